package main

import (
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/owl"
)

// A workload is a knowledge base of 100,000 facts, a call, and another that undoes it.
type workload struct{ name, text, there, back string }

const (
	transferAction = `Action transfer(?p, ?from, ?to): if ?p Type Student, ?p attends ?from, ?to Type School
    then ?p not attends ?from, ?p attends ?to, ?p Type Newcomer
`
	transferOperation = `Operation transfer(?p, ?from, ?to): if ?p Type Student, ?p attends ?from, ?to Type School unless ?p attends ?to
    add ?p attends ?to, ?p Type Newcomer remove ?p attends ?from
    each ?friend if ?p likes ?friend add ?friend Type Informed
`
)

// schools have connected facts, so that no part of them can be set aside for being about something else.
func schools(definition string) (all []workload) {
	const people, schools = 33_000, 1_000
	var facts strings.Builder
	for i := range people {
		fmt.Fprintf(&facts, "p%d Type Student\np%[1]d attends s%d\np%[1]d likes p%[3]d\n", i, i%schools, (i+1)%people)
	}
	for i := range schools {
		fmt.Fprintf(&facts, "s%d Type School\n", i)
	}
	const typed = "Student SubClassOf Person\nattends Domain Person\nattends Range School\n"
	for _, school := range [][2]string{
		{"no TBox", ""},
		{"an EL TBox", typed + "Person DisjointWith School\nattends SubPropertyOf knowsOf\n"},
		{"with a functional property", typed + "Functional: attends\n"},
	} {
		all = append(all, workload{school[0], "UniqueNames\n" + definition + school[1] + facts.String(), "transfer(p7, s7, s8)", "transfer(p7, s8, s7)"})
	}
	return all
}

// parts are one tree under a transitive property, which no action could change. The operation's conditions have to be inferred.
func parts(name, axioms string) workload {
	var text strings.Builder
	text.WriteString(axioms + `UniqueNames
Transitive: partOf
fittedTo SubPropertyOf partOf
Installed EquivalentTo partOf some Plant
Installed DisjointWith Scrapped
x0 Type Plant
Operation refit(?part, ?from, ?to): if ?part partOf ?from, ?to Type Installed unless ?to partOf ?part
    add ?part fittedTo ?to remove ?part fittedTo ?from
    each ?inner if ?inner partOf ?part add ?inner Type DueForInspection
`)
	for i := 1; i <= 50_000; i++ {
		fmt.Fprintf(&text, "x%d Type Part\nx%[1]d fittedTo x%d\n", i, i/8)
	}
	return workload{name, text.String(), "refit(x800, x100, x101)", "refit(x800, x101, x100)"}
}

func measureLarge(b *measure.Bench, kind string, workloads []workload) {
	measure.Header("one "+kind+" / one consistency check, on 100,000 facts (target 1.5×)", "the tasks alone", "commands on a file", "commands on the database")
	for i, w := range workloads {
		measure.Row(w.name, w.inMemory(), w.onFile(b), w.onDatabase(b, fmt.Sprint(kind, i)))
	}
}

func (w workload) inMemory() string {
	base := read(w.text)
	consistent := task(owl.New(), "consistent", &plugins.Request{Base: base})
	return ratio(executor(base, w.there, new(*kb.Base)), measure.Func(func() { expect(plugins.Yes, consistent().Answer) }))
}

func (w workload) onFile(b *measure.Bench) string {
	file := b.Write("large.kb", w.text)
	return ratio(
		func() measure.Sample {
			return run(plugins.Done, b.Kbctl, "run", "actions", "execute", w.there, "--file", file)
		},
		func() measure.Sample { return run(plugins.Yes, b.Kbctl, "run", "owl", "consistent", "--file", file) })
}

func (w workload) onDatabase(b *measure.Bench, name string) string {
	run("committed", b.Kbctl, "commit", b.Write("large.kb", w.text), "--kb", name)
	this, next := w.back, w.there
	return ratio(
		func() measure.Sample {
			this, next = next, this
			return run(plugins.Done, b.Kbctl, "run", "actions", "execute", this, "--kb", name)
		},
		func() measure.Sample {
			return run(plugins.Yes, b.Kbctl, "run", "owl", "consistent", "--fresh", "--kb", name)
		})
}
