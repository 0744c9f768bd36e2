// Actions measures whether the ABox and the cost of a move stay as they were over 1,000 moves in the blocks world,
// and what one action costs beside one consistency check of a large base.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/actions"
	"github.com/kbctl/kbctl/plugins/owl"
)

func main() {
	measure.Main(func(b *measure.Bench) {
		measure.Header("blocks world", "assertions, last / first", "symbols, last / first", "cost of a move, last / first")
		for _, w := range worlds {
			w.measure()
		}
		measure.Header("one action / one consistency check, on 100,000 plain facts", "the tasks alone", "commands on a file", "commands on the database")
		for i, school := range schools {
			text := school.tbox + schoolFacts()
			measure.Row(school.name, inMemory(read(text)), onFile(b, text), onDatabase(b, fmt.Sprint("school", i), text))
		}
	})
}

const there, back = "transfer(p7, s7, s8)", "transfer(p7, s8, s7)"

func inMemory(base *kb.Base) string {
	consistent := task(owl.New(), "consistent", &plugins.Request{Base: base})
	return ratio(executor(base, there, new(*kb.Base)), measure.Func(func() { expect(plugins.Yes, consistent().Answer) }))
}

func onFile(b *measure.Bench, text string) string {
	file := b.Write("school.kb", text)
	return ratio(
		func() measure.Sample {
			return run(plugins.Done, b.Kbctl, "run", "actions", "execute", there, "--file", file)
		},
		func() measure.Sample { return run(plugins.Yes, b.Kbctl, "run", "owl", "consistent", "--file", file) })
}

func onDatabase(b *measure.Bench, name, text string) string {
	run("committed", b.Kbctl, "commit", b.Write("school.kb", text), "--kb", name)
	this, next := back, there
	return ratio(
		func() measure.Sample {
			this, next = next, this
			return run(plugins.Done, b.Kbctl, "run", "actions", "execute", this, "--kb", name)
		},
		func() measure.Sample {
			return run(plugins.Yes, b.Kbctl, "run", "owl", "consistent", "--fresh", "--kb", name)
		})
}

func ratio(action, check func() measure.Sample) string {
	samples := measure.Medians(action, check)
	return measure.Times(samples[0], samples[1])
}

func run(answer string, command ...string) measure.Sample {
	sample := measure.Run(command...)
	expect(answer, sample.Output)
	return sample
}

func expect(answer, output string) {
	if !strings.HasPrefix(output, answer) {
		log.Panicf("got %q, want %s", output, answer)
	}
}

var schools = []struct{ name, tbox string }{
	{"no TBox", ""},
	{"an EL TBox", "Student SubClassOf Person\nattends Domain Person\nattends Range School\nPerson DisjointWith School\nattends SubPropertyOf knowsOf\n"},
	{"with a functional property", "Student SubClassOf Person\nattends Domain Person\nattends Range School\nFunctional: attends\n"},
}

// schoolFacts are connected, so that no part of them can be set aside for being about something else.
func schoolFacts() string {
	const people, schools = 33_000, 1_000
	var text strings.Builder
	text.WriteString(`UniqueNames
Action transfer(?p, ?from, ?to): if ?p Type Student, ?p attends ?from, ?to Type School
    then ?p not attends ?from, ?p attends ?to, ?p Type Newcomer
`)
	for i := range people {
		fmt.Fprintf(&text, "p%d Type Student\np%[1]d attends s%d\np%[1]d likes p%[3]d\n", i, i%schools, (i+1)%people)
	}
	for i := range schools {
		fmt.Fprintf(&text, "s%d Type School\n", i)
	}
	return text.String()
}

func read(text string) *kb.Base {
	return kb.NewBase(measure.Must(kbl.Read(&source.File{Name: "bench.kb", Text: text})).Statements...)
}

func task(plugin plugins.Plugin, name string, request *plugins.Request) func() *plugins.Result {
	tasks := plugin.Tasks()
	do := tasks[slices.IndexFunc(tasks, func(t plugins.Task) bool { return t.Name == name })].Run
	return func() *plugins.Result { return measure.Must(do(context.Background(), request)) }
}

// executor returns the work of executing an action, from the base alone. That leaves the new base in next.
func executor(base *kb.Base, action string, next **kb.Base) func() measure.Sample {
	call := measure.Must(kbl.ParseQuestion(&source.File{Name: "action", Text: action}, kb.Programs, kbl.NewNames(base)))
	values := map[string]plugins.Value{"program": {Terms: []kb.Term{call}}, "max-update": {Number: 20_000}}
	execute := task(actions.New(), "execute", &plugins.Request{Base: base, Values: values})
	return measure.Func(func() {
		result := execute()
		expect(plugins.Done, result.Answer+" "+result.Reason)
		*next = base.Apply(result.Steps[0].Change)
	})
}
