package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/conservative"
)

const budget = 20 * time.Second

// ordinaryEdits puts generated edits to the guard, each on its own, and classifies the ontology after each that it accepts.
func ordinaryEdits(b *measure.Bench, name string) {
	old := read(b.Unpack("ontologies/" + strings.Replace(name, "cl", "cl.logical", 1) + ".ofn"))
	g := newGenerator(old, *seed)
	before := superclasses(old, g.classes)
	samples, wrong, slowest := map[string][]measure.Sample{}, 0, time.Duration(0)
	for i := range *edits {
		kind, change := g.edit(i)
		next := old.Apply(change)
		var result *plugins.Result
		sample := measure.Func(func() { result = check(old, next) })()
		samples[result.Answer], slowest = append(samples[result.Answer], sample), max(slowest, sample.Time)
		changed := result.Answer == "conservative" && !maps.EqualFunc(before, superclasses(next, g.classes), slices.Equal)
		if changed {
			wrong++
		}
		if changed || *verbose && (result.Answer == plugins.Unknown || sample.Time > budget/5) {
			fmt.Fprintf(os.Stderr, "%s, edit %d (%s): %s after %v %s\n  added %v\n  removed %v\n",
				name, i, kind, result.Answer, sample.Time, result.Reason, change.Added, change.Removed)
		}
	}
	accepted, refused := samples["conservative"], samples["not-conservative"]
	measure.Row(name, fmt.Sprint(len(accepted)), fmt.Sprint(len(refused)), fmt.Sprint(len(samples[plugins.Unknown])), fmt.Sprint(wrong),
		median(accepted), median(refused), measure.Duration(slowest))
}

func median(samples []measure.Sample) string {
	if len(samples) == 0 {
		return ""
	}
	return measure.Duration(measure.Median(samples).Time)
}

func check(old, next *kb.Base) *plugins.Result {
	ctx, cancel := context.WithTimeout(context.Background(), budget)
	defer cancel()
	return measure.Must(conservative.New().(plugins.Guard).Check(ctx, &plugins.Proposal{Request: plugins.Request{Base: next}, Old: old}))
}

// superclasses classifies a version, and returns for each of the classes those among them that are above it.
func superclasses(base *kb.Base, classes []kb.Term) map[kb.Term][]kb.Term {
	t := measure.Must(reason.New(base.Axioms(kb.LogicalBoxes)).Classify(context.Background(), classes...))
	above := map[kb.Term][]kb.Term{}
	for _, class := range classes {
		above[class] = nil
	}
	for _, class := range classes {
		for _, node := range append([]*taxonomy.Node{t.Node(class)}, t.Node(class).Ancestors()...) {
			for _, super := range node.Members {
				if _, old := above[super]; old || super == kb.Nothing {
					above[class] = append(above[class], super)
				}
			}
		}
		slices.Sort(above[class])
	}
	return above
}
