package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// history checks each version of PATO against the one before, as a whole process that reads both OBO files.
func history(b *measure.Bench) {
	old := b.Unpack("history/pato/000.obo")
	var steps, peers []measure.Sample
	var slowest measure.Sample
	undecided := 0
	for i, diff := range measure.Must(filepath.Glob(filepath.Join(measure.Data("history/pato"), "*.diff"))) {
		next := b.Path(fmt.Sprintf("%03d.obo", i+1))
		measure.Run("cp", old, next)
		measure.Run("patch", "-s", next, diff)
		samples := measure.Medians(
			measure.Command(b.Kbctl, "run", "conservative", "check", next, "--file", old),
			measure.Command(b.Konclude(logicalCopy(b, next))...))
		steps, peers, old = append(steps, samples[0]), append(peers, samples[1]), next
		if samples[0].Time > slowest.Time {
			slowest = samples[0]
		}
		if strings.HasPrefix(samples[0].Output, "unknown") {
			undecided++
		}
	}
	peer := measure.Median(peers)
	measure.Header("steps of PATO", "undecided", "median step / Konclude's classification", "slowest step / the same")
	measure.Row(fmt.Sprint(len(steps)), fmt.Sprint(undecided), measure.Times(measure.Median(steps), peer), measure.Times(slowest, peer))
}

// logicalCopy writes what the peer needs of a file, so that it spends no time on annotations.
func logicalCopy(b *measure.Bench, path string) string {
	lines := []string{"Ontology("}
	for _, axiom := range read(path).Axioms(kb.DeclarationBox | kb.LogicalBoxes) {
		lines = append(lines, axiom.String())
	}
	return b.Write("pato.ofn", strings.Join(lines, "\n")+"\n)\n")
}

func read(path string) *kb.Base {
	return measure.Must(syntax.ReadFiles(context.Background(), []string{path}, syntax.Options{})).Base
}
