// Logics times the defaults and fuzzy plugins against the questions that they stand on.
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
	"github.com/kbctl/kbctl/plugins/fuzzy"
)

func main() {
	measure.Main(func(b *measure.Bench) {
		realize(b)
		interval(b)
	})
}

// run is the work of a task on a file, which must get an answer.
func run(b *measure.Bench, file string, task ...string) func() measure.Sample {
	return func() measure.Sample {
		sample := measure.Run(slices.Concat([]string{b.Kbctl, "run"}, task, []string{"--file", file})...)
		if sample.Status != 0 {
			log.Panicf("%q: %s", task, sample.Output)
		}
		return sample
	}
}

func realize(b *measure.Bench) {
	measure.Header("100 rules", "`defaults realize` / `owl realize`, 10,000 individuals", "10,000 / 1,000 individuals", "100,000 / 10,000")
	for _, shape := range shapes {
		file := func(individuals int) string {
			return b.Write(fmt.Sprintf("defaults-%d.kb", individuals), shape.write(individuals))
		}
		base := file(10_000)
		m := measure.Medians(run(b, base, "owl", "realize"), run(b, file(1000), "defaults", "realize"),
			run(b, base, "defaults", "realize"), run(b, file(100_000), "defaults", "realize"))
		measure.Row(shape.name, measure.Times(m[2], m[0]), measure.Times(m[2], m[1]), measure.Times(m[3], m[2]))
	}
}

// interval also times the tasks alone, since starting a process costs more than either.
func interval(b *measure.Bench) {
	measure.Header("30 cut functions", "answer", "`interval` / `satisfiable`", "the same, without start-up and reading")
	for _, q := range fuzzyQuestions() {
		file, fixed := b.Write("fuzzy.kb", q.base), strings.ReplaceAll(q.class, "*n", "*0.5")
		m := measure.Medians(run(b, file, "fuzzy", "interval", q.class), run(b, file, "fuzzy", "satisfiable", fixed),
			task(q.base, "interval", q.class), task(q.base, "satisfiable", fixed))
		answer, _, _ := strings.Cut(m[0].Output, "\n")
		measure.Row(q.name, answer, measure.Times(m[0], m[1]), measure.Times(m[2], m[3]))
	}
}

func task(text, name, class string) func() measure.Sample {
	base := measure.Must(kbl.Read(&source.File{Text: text})).Base()
	term := measure.Must(kbl.ParseQuestion(&source.File{Text: class}, kb.ClassExpressions, kbl.NewNames(base)))
	request := &plugins.Request{Base: base, Values: map[string]plugins.Value{"class": {Terms: []kb.Term{term}}}}
	tasks := fuzzy.New().Tasks()
	chosen := tasks[slices.IndexFunc(tasks, func(t plugins.Task) bool { return t.Name == name })]
	return measure.Func(func() { measure.Must(chosen.Run(context.Background(), request)) })
}
