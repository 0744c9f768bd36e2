// Sql measures the questions about one term, in a long history of the Gene Ontology.
//
//	go run ./bench/sql [-revisions N]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

var revisions = flag.Int("revisions", 1000, "the length of the history")

type bench struct {
	*measure.Bench
	url string
}

// A point is a classified revision, with the classified one before it.
type point struct{ before, at string }

func main() {
	measure.Main(func(m *measure.Bench) {
		b := &bench{m, strings.TrimSpace(measure.Run(m.Kbctl, "db", "url").Output)}
		measure.Run("sh", "-c", `exec "$0" commit - <"$1"`, b.Kbctl, measure.Data("ontologies/go.obo.gz"))
		b.classifyHead()
		large, busy := b.largest("SELECT super, count(*) FROM kb.subclasses_at('default', 1) GROUP BY 1", 1000),
			b.largest("SELECT object, count(*) FROM kb.edges_at('default', 1) GROUP BY 1", 950)
		b.grow(*revisions / 4)
		old := b.move(large, "Old")
		b.grow(*revisions - *revisions/4 - 3)
		head := b.move(large, "New")
		b.ask("VACUUM ANALYZE")

		label := b.ask("SELECT kb.label('default', '" + busy + "')")
		curie := b.ask("SELECT curie FROM kb.terms_at('default', 1) WHERE iri = '" + busy + "'")
		measure.Header("question", "rows", "target", "at the head", "at an old revision")
		for _, q := range []struct{ title, query string }{
			{"`terms_at`, by label", "kb.terms_at('default', @) WHERE label = $$" + label + "$$"},
			{"`terms_at`, by CURIE", "kb.terms_at('default', @) WHERE curie = '" + curie + "'"},
			{"`edges_at`, by object", "kb.edges_at('default', @) WHERE object = '" + busy + "'"},
			{"`axioms_at`", "kb.axioms_at('default', @, '" + curie + "')"},
			{"`term_history`", "kb.term_history('default', $$" + label + "$$)"},
			{"`descendants_at`", "kb.descendants_at('default', @, '" + large + "')"},
			{"`ancestors_at`", "kb.ancestors_at('default', @, 'nucleus')"},
			{"`hierarchy_diff` across one edit", "kb.hierarchy_diff('default', ^, @)"},
		} {
			b.row(q.title, head, old, func(p point) []string {
				return b.psql("SELECT * FROM " + strings.NewReplacer("@", p.at, "^", p.before).Replace(q.query))
			})
		}
		b.row("`blame`", head, old, func(p point) []string { return []string{b.Kbctl, "blame", label, "--rev", p.at} })
		b.row("`log --term`", head, old, func(p point) []string { return []string{b.Kbctl, "log", "--term", curie, p.at} })
	})
}

func (b *bench) row(title string, head, old point, command func(point) []string) {
	medians := measure.Medians(measure.Command(b.psql("select 1")...), measure.Command(command(head)...), measure.Command(command(old)...))
	rows := strings.Count(medians[1].Output, "\n")
	if rows == 0 {
		log.Panicf("%s gave nothing", title)
	}
	measure.Row(title, fmt.Sprint(rows), "≤ 3× `psql -c 'select 1'`", measure.Times(medians[1], medians[0]), measure.Times(medians[2], medians[0]))
}

func (b *bench) psql(query string) []string {
	return []string{"psql", "-XAt", "-v", "ON_ERROR_STOP=1", b.url, "-c", query}
}

func (b *bench) ask(query string) string {
	return strings.TrimSpace(measure.Run(b.psql(query)...).Output)
}

// largest returns the term with the highest count that is within a limit.
func (b *bench) largest(counts string, limit int) string {
	return b.ask(fmt.Sprintf("SELECT iri FROM (%s) AS c (iri, n) WHERE n <= %d ORDER BY n DESC, iri LIMIT 1", counts, limit))
}

func (b *bench) classifyHead() string {
	measure.Run(b.Kbctl, "run", "owl", "classify")
	return b.ask("SELECT kb.revision('default', 'main')")
}

// move gives a class one more parent, and so a subsumption to each class below it.
func (b *bench) move(class, parent string) point {
	before := b.classifyHead()
	measure.Run(b.Kbctl, "commit", "--add", b.Write("patch.kb", "<"+class+"> SubClassOf "+parent+"\n"))
	return point{before, b.classifyHead()}
}

// grow makes revisions that each add a labelled class below a random one.
func (b *bench) grow(revisions int) {
	ctx := context.Background()
	s := measure.Must(store.Open(ctx, b.url))
	defer s.Close()
	k := measure.Must(s.KB(ctx, "default"))
	head := measure.Must(k.Head(ctx, "main"))
	classes := kb.Signature(measure.Must(k.Load(ctx, head, kb.TBox)).Statements(kb.TBox)...)
	classes = slices.DeleteFunc(classes, func(t kb.Term) bool { return t.Kind() != kb.Class })
	slices.SortFunc(classes, kb.Compare)
	random := rand.New(rand.NewPCG(1, uint64(revisions)))
	for range revisions {
		iri := fmt.Sprint("http://example.org/leaf", head.Number)
		change := kb.Change{Added: []kb.Term{
			kb.New(kb.SubClassOf, kb.Leaf(kb.Class, iri), classes[random.IntN(len(classes))]),
			kb.New(kb.AnnotationAssertion, kb.Label, kb.Leaf(kb.IRI, iri), kb.StringLiteral(fmt.Sprint("leaf ", head.Number), "")),
		}}
		head = measure.Must(k.Commit(ctx, store.Attempt{Branch: "main", Head: head, Change: change, Message: "Add a leaf"}, store.Verdict{Verdict: store.Accepted}))
	}
}
