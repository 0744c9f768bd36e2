package main

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

func (b *bench) commitGO() {
	url := b.firstCommit()
	commit := b.smallCommits()
	classify := func() measure.Sample { return b.done("run", "owl", "classify") }
	classify()                                                // the first result of a task is stored whole, and later ones as differences
	measure.Run(psql(url, "vacuum analyze", "checkpoint")...) // or the server would do these in the middle
	medians := measure.Medians(commit, classify, measure.Command(b.Konclude(b.Unpack("ontologies/go.ofn"))...))
	measure.Row("a gated 10-axiom `commit --add` on go", "≤ 0.02× Konclude classifying go", measure.Times(medians[0], medians[2]))
	measure.Row("`run owl classify` after it, loaded and recorded", "≤ 0.04× the same", measure.Times(medians[1], medians[2]))

	b.commitFile()

	question := []string{b.Kbctl, "run", "owl", "entails", "nucleus SubClassOf cellular_component"}
	measure.Run(question...)
	medians = measure.Medians(measure.Command(psql(url, "select 1")...),
		measure.Command(question...), measure.Command(b.Kbctl, "log"), measure.Command(b.Kbctl, "--help"))
	for i, work := range []string{"a repeated question", "`log`", "`--help`"} {
		measure.Row(work, "≤ 3× `psql -c 'select 1'`", measure.Times(medians[i+1], medians[0]))
	}
}

// commitFile edits one term in go.obo before each commit: its text, and then its place in the hierarchy.
func (b *bench) commitFile() {
	file := b.Unpack("ontologies/go.obo")
	b.done("commit", file, "--kb", "file")
	b.done("policy", "gate=editorial", "--kb", "file")
	text, edits := read(file), 0
	edit := func(id string, line func() string) func() measure.Sample {
		return func() measure.Sample {
			edits++
			text = strings.Replace(text, "\nid: "+id+"\n", "\nid: "+id+"\n"+line()+"\n", 1)
			b.Write(filepath.Base(file), text)
			return b.done("commit", file, "--kb", "file")
		}
	}
	parents := regexp.MustCompile(`(?m)^is_a: GO:0004\d+`).FindAllString(text, -1)
	parents = slices.Compact(slices.Sorted(slices.Values(parents)))
	medians := measure.Medians(
		edit("GO:0005634", func() string { return fmt.Sprintf(`synonym: "kernel %d" RELATED []`, edits) }),
		edit("GO:0008047", func() string { return parents[edits] }),
		measure.Command(b.Konclude(b.Unpack("ontologies/go.ofn"))...))
	measure.Row("`commit go.obo` after a term got a synonym", "≤ 0.15× Konclude classifying go", measure.Times(medians[0], medians[2]))
	measure.Row("`commit go.obo` after a term got a parent", "≤ 0.15× the same", measure.Times(medians[1], medians[2]))
}

// smallCommits returns the work of committing the patch, each time with other new names.
func (b *bench) smallCommits(flags ...string) func() measure.Sample {
	edits := 0
	return func() measure.Sample {
		edits++
		file := b.Write("patch.kb", strings.ReplaceAll(patch, "#", fmt.Sprint(edits)))
		return b.done(append([]string{"commit", "--add", file, "-m", "Add terms"}, flags...)...)
	}
}

// patch has ten axioms: leaves, a defined class, and a class between two.
const patch = `
Leaf#a SubClassOf nucleus
Leaf#a SubClassOf part_of some cell
Leaf#b SubClassOf 'apoptotic process'
Leaf#b SubClassOf part_of some 'embryo development'
Leaf#c SubClassOf 'kinase activity'
Leaf#d SubClassOf Leaf#c
Leaf#e SubClassOf mitochondrion
Defined# EquivalentTo membrane and part_of some Leaf#e
chloroplast SubClassOf Between#
Between# SubClassOf plastid
`

// done runs kbctl, which must succeed.
func (b *bench) done(args ...string) measure.Sample {
	run := measure.Run(append([]string{b.Kbctl}, args...)...)
	if run.Status != 0 {
		log.Panicf("kbctl %q: %s", args, run.Output)
	}
	return run
}

func psql(url string, commands ...string) []string {
	args := []string{"psql", "-X", "-v", "ON_ERROR_STOP=1", url}
	for _, command := range commands {
		args = append(args, "-c", command)
	}
	return args
}

// firstCommit commits go to a new database each time, so that no statement is there already.
// It leaves the last as KBCTL_DB, and returns its URL.
func (b *bench) firstCommit() (url string) {
	b.done("commit", "--kb", "start", b.Write("start.kb", "A SubClassOf B\n"))
	server, file, databases := strings.TrimSpace(b.done("db", "url").Output), measure.Data("ontologies/go.obo.gz"), 0
	rows := b.writeRows(file)
	commit := func() measure.Sample {
		databases++
		measure.Run(psql(server, fmt.Sprint("drop database if exists go", databases-1), fmt.Sprint("create database go", databases), "checkpoint")...)
		url = fmt.Sprintf("%s&dbname=go%d", server, databases)
		measure.Check(os.Setenv("KBCTL_DB", url))
		return b.done("commit", file)
	}
	plainCopy := func() measure.Sample {
		measure.Run(psql(server, "drop table if exists plain",
			"create table plain (id bigserial primary key, hash bytea unique, statement text)", "checkpoint")...)
		return measure.Run(psql(server, fmt.Sprintf(`\copy plain (hash, statement) from '%s' csv`, rows))...)
	}
	medians := measure.Medians(commit, plainCopy)
	measure.Row("first commit of go.obo.gz", "≤ 1.2× COPY of its statements", measure.Times(medians[0], medians[1]))
	return url
}

// writeRows writes the statements of an ontology, each with its hash, as CSV.
func (b *bench) writeRows(ontology string) string {
	b.done("convert", ontology, b.Path("statements.ofn"))
	file := measure.Must(os.Create(b.Path("statements.csv")))
	out, n := bufio.NewWriter(file), 0
	eachLine(b.Path("statements.ofn"), func(line string) {
		n++ // lines may repeat where a text has several
		fmt.Fprintf(out, "\\x%x,\"%s\"\n", sha256.Sum256(fmt.Append(nil, n, line)), strings.ReplaceAll(line, `"`, `""`))
	})
	measure.Check(out.Flush())
	measure.Check(file.Close())
	return file.Name()
}
