// Folder measures what it costs to keep the files of the Gene Ontology, to check them out, and to import them from git.
//
//	go run ./bench/folder
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

type bench struct {
	*measure.Bench
	server string
	terms  int // how many were added
}

func main() {
	measure.Main(func(m *measure.Bench) {
		b := &bench{Bench: m, server: strings.TrimSpace(measure.Run(m.Kbctl, "db", "url").Output)}
		packed, plain := measure.Data("ontologies/go.obo.gz"), b.Unpack("ontologies/go.obo")
		measure.Check(os.Chdir(b.Dir))
		measure.Header("work", "target", "measured")
		b.firstCommit(packed)
		b.laterCommits(plain)
		b.checkout()
	})
}

// firstCommit takes the layout apart from the rest, whose time varies by more than all that a layout takes. A commit of standard
// input keeps none. Then the file is committed to branches of that revision, with --layout and, to no effect, without.
func (b *bench) firstCommit(file string) {
	const size = "select sum(pg_total_relation_size(oid)) from pg_class where relnamespace = 'kb_private'::regnamespace and relkind = 'r'"
	first := measure.Medians(func() measure.Sample {
		return measure.Run("sh", "-c", `exec "$0" commit - --db "$1" <"$2"`, b.Kbctl, b.create("first"), file)
	})[0]
	psql(b.url("first"), "vacuum analyze") // or the server would do it in the middle
	before, branches := b.number("first", size), 0
	commit := func(answer string, flags ...string) func() measure.Sample {
		return func() measure.Sample {
			branches++
			name := fmt.Sprint("b", branches)
			b.done("", "branch", name, "--db", b.url("first"))
			return b.done(answer, append([]string{"commit", file, "--base", "1", "--branch", name, "--db", b.url("first")}, flags...)...)
		}
	}
	medians := measure.Medians(commit("committed", "--layout"), commit("unchanged"))
	space, time := (b.number("first", size)-before)/float64(branches/2), medians[0].Time-medians[1].Time
	measure.Row("layout adds to the first commit of go.obo.gz: space", "≤ 0.15× the rest",
		fmt.Sprintf("%s (%.1f MB / %.0f MB)", measure.Ratio(space/before), space/1e6, before/1e6))
	measure.Row("layout adds to the first commit of go.obo.gz: time", "≤ 0.15× the rest", measure.Times(measure.Sample{Time: time}, first))
}

// laterCommits adds one term at a time, and takes each version into one database from git and into another as a file.
func (b *bench) laterCommits(file string) {
	git := func(args ...string) measure.Sample {
		return measure.Run(append([]string{"git", "-c", "user.name=Editor", "-c", "user.email=editor@example.org"}, args...)...)
	}
	imported, committed := b.create("imported"), b.create("committed")
	take := func() measure.Sample { return b.done("imported 1", "git", "import", ".", "go.obo", "--db", imported) }
	commit := func() measure.Sample { return b.done("committed", "commit", file, "--db", committed) }
	git("init", "-q")
	git("add", file)
	git("commit", "-qm", "Start")
	take()
	commit()
	psql(b.server, "checkpoint")

	var diffs float64
	medians := measure.Medians(func() measure.Sample {
		b.addTerm(file)
		diffs += float64(len(measure.Run("sh", "-c", `git show HEAD:go.obo | diff - go.obo; test $? = 1`).Output))
		return git("commit", "-qam", "Add a term")
	}, take, commit)
	stored := b.number("committed", "select sum(length(data)) from kb_private.layouts where revision > 1")
	measure.Row("layout of a one-term revision", "≤ 2× the output of `diff`",
		fmt.Sprintf("%s (%.0f B / %.0f B)", measure.Ratio(stored/diffs), stored/float64(b.terms), diffs/float64(b.terms)))
	measure.Row("`git import` of a one-term commit", "≤ 1.5× `commit` of the file", measure.Times(medians[1], medians[2]))
}

// addTerm puts a stanza in the middle of the file.
func (b *bench) addTerm(file string) {
	b.terms++
	text := string(measure.Must(os.ReadFile(file)))
	at := len(text) / 2
	at += strings.Index(text[at:], "[Term]\n")
	stanza := fmt.Sprintf("[Term]\nid: GO:99%05d\nname: new part %[1]d\nnamespace: cellular_component\nis_a: GO:0005634 ! nucleus\n\n", b.terms)
	measure.Check(os.WriteFile(file, []byte(text[:at]+stanza+text[at:]), 0o644))
}

func (b *bench) checkout() {
	measure.Check(os.Setenv("KBCTL_DB", b.url("committed")))
	afresh := func(args ...string) func() measure.Sample {
		return func() measure.Sample {
			measure.Check(os.RemoveAll("out"))
			measure.Check(os.Mkdir("out", 0o777))
			return b.done("", args...)
		}
	}
	compare := func(work, target string) {
		medians := measure.Medians(afresh("checkout", "out"), afresh("export", "-o", "out/export.obo"))
		measure.Row(work, target, measure.Times(medians[0], medians[1]))
	}
	compare("`checkout` of go", "≤ 1× `export` as OBO")
	b.done("committed", "commit", "--add", b.Write("leaf.kb", "GO:9999999 SubClassOf nucleus\nGO:9999999 rdfs:label \"a leaf\"\n"))
	compare("`checkout` of go after a patch, which is spliced in", "")
}

// done runs kbctl, whose output must start as given.
func (b *bench) done(start string, args ...string) measure.Sample {
	run := measure.Run(append([]string{b.Kbctl}, args...)...)
	if run.Status != 0 || !strings.HasPrefix(run.Output, start) {
		log.Panicf("kbctl %q: %s", args, run.Output)
	}
	return run
}

func (b *bench) url(database string) string { return b.server + "&dbname=" + database }

// create returns the URL of an empty database.
func (b *bench) create(database string) string {
	for _, command := range []string{"drop database if exists " + database, "create database " + database, "checkpoint"} {
		psql(b.server, command)
	}
	return b.url(database)
}

func (b *bench) number(database, query string) float64 {
	return measure.Must(strconv.ParseFloat(psql(b.url(database), query), 64))
}

func psql(url, command string) string {
	return strings.TrimSpace(measure.Run("psql", "-XAt", url, "-c", command).Output)
}
