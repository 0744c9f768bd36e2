// Store measures how loading and storage grow with the length of a history.
//
//	go run ./bench/store [-revisions N] [-only REGEXP]
package main

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/db"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

var (
	revisions = flag.Int("revisions", 10_000, "the length of the long history")
	only      = flag.String("only", "", "use only the ontologies that match: pato, go")
)

// loadVariable makes this program a child that only loads the head of a database, with nothing cached or interned.
const loadVariable = "KBCTL_BENCH_LOAD"

func main() {
	if url := os.Getenv(loadVariable); url != "" {
		ctx := context.Background()
		k := measure.Must(measure.Must(db.Open(ctx, url)).KB(ctx, "default"))
		fmt.Println(measure.Must(k.Load(ctx, measure.Must(k.Resolve(ctx, "main")).Number, kb.AllBoxes)).Len())
		return
	}
	measure.Main(func(b *measure.Bench) {
		server := strings.TrimSpace(measure.Run(b.Kbctl, "db", "url").Output)
		measure.Header("ontology", "statements", fmt.Sprintf("loading after %d revisions, against 10", *revisions),
			"first revision", "each later one", "against a copy each")
		for _, o := range []struct{ name, file string }{{"pato", "history/pato/000.obo.gz"}, {"go", "ontologies/go.obo.gz"}} {
			if regexp.MustCompile(*only).MatchString(o.name) {
				compare(b, server, o.name, measure.Data(o.file))
			}
		}
	})
}

func compare(b *measure.Bench, server, name, file string) {
	short, long := newHistory(b, server, name+"_short", file), newHistory(b, server, name+"_long", file)
	first := long.bytes()
	short.edit(10)
	long.edit(*revisions)
	each := float64(long.bytes()-first) / float64(*revisions)

	load := func(h history) func() measure.Sample {
		return measure.Command("env", loadVariable+"="+h.url, measure.Must(os.Executable()))
	}
	medians := measure.Medians(load(long), load(short))
	measure.Row(name, strings.TrimSpace(medians[0].Output), measure.Times(medians[0], medians[1]),
		fmt.Sprintf("%.3g MB", float64(first)/1e6), fmt.Sprintf("%.3g kB", each/1e3), measure.Ratio(each/float64(first)))
}

// A history has a database of its own.
type history struct{ url string }

func newHistory(b *measure.Bench, server, database, file string) history {
	measure.Run("psql", "-X", server, "-c", "create database "+database, "-c", "alter database "+database+" set synchronous_commit = off")
	h := history{server + "&dbname=" + database}
	// Through standard input, so that no working folder is left behind.
	measure.Run("sh", "-c", `exec "$0" commit - --ignore-imports --db "$1" <"$2"`, b.Kbctl, h.url, file)
	return h
}

// edit makes revisions that each replace a random statement by a new axiom, so that the size stays the same.
func (h history) edit(revisions int) {
	ctx := context.Background()
	s := measure.Must(store.Open(ctx, h.url))
	defer s.Close()
	k := measure.Must(s.KB(ctx, "default"))
	head := measure.Must(k.Head(ctx, "main"))
	content := measure.Must(k.Load(ctx, head, kb.AllBoxes))
	statements := content.Statements(kb.AllBoxes)
	classes := slices.DeleteFunc(kb.Signature(content.Statements(kb.TBox)...), func(t kb.Term) bool { return t.Kind() != kb.Class })
	random := rand.New(rand.NewPCG(1, 2))
	for i := range revisions {
		old := &statements[random.IntN(len(statements))]
		leaf := kb.New(kb.SubClassOf, kb.Leaf(kb.Class, fmt.Sprint("http://example.org/leaf", i)), classes[random.IntN(len(classes))])
		attempt := store.Attempt{Branch: "main", Head: head, Change: kb.Change{Added: []kb.Term{leaf}, Removed: []kb.Term{*old}}, Message: "Replace a statement"}
		head, *old = measure.Must(k.Commit(ctx, attempt, store.Verdict{Verdict: store.Accepted})), leaf
	}
}

// bytes returns the size of kbctl's tables, with their indexes.
func (h history) bytes() int {
	const query = "select sum(pg_total_relation_size(oid)) from pg_class where relnamespace = 'kb_private'::regnamespace and relkind = 'r'"
	return measure.Must(strconv.Atoi(strings.TrimSpace(measure.Run("psql", "-XAt", h.url, "-c", query).Output)))
}
