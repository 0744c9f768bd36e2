// Actions measures whether the ABox and the cost of a move stay as they were over 1,000 moves in the blocks world,
// what one action or operation costs beside one consistency check of a large base, and how long plans take.
package main

import (
	"context"
	"flag"
	"log"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/actions"
)

var only = flag.String("only", "", "measure just one of blocks, actions, operations and planning")

func main() {
	measure.Main(func(b *measure.Bench) {
		wanted := func(part string) bool { return *only == "" || *only == part }
		if wanted("blocks") {
			measure.Header("blocks world", "assertions, last / first", "symbols, last / first", "cost of a move, last / first")
			for _, w := range worlds {
				w.measure()
			}
		}
		if wanted("actions") {
			measureLarge(b, "action", schools(transferAction))
		}
		if wanted("operations") {
			measureLarge(b, "operation", append(schools(transferOperation),
				parts("a transitive property", ""), parts("a transitive property with an inverse", "partOf InverseOf hasPart\n")))
		}
		if wanted("planning") {
			measurePlanning(b)
		}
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
