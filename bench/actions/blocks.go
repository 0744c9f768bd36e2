package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/kb"
)

const blocks, moves, table = 10, 1000, -1

const blockActions = `UniqueNames
Action move(?b, ?f, ?t): if ?b on ?f, ?b Type Clear, ?t Type Clear, ?b DifferentFrom ?t
    then ?b not on ?f, ?b on ?t, ?f Type Clear, ?t Type not Clear
Action unstack(?b, ?f): if ?b on ?f, ?b Type Clear then ?b not on ?f, ?b Type OnTable, ?f Type Clear
Action stack(?b, ?t): if ?b Type OnTable, ?b Type Clear, ?t Type Clear, ?b DifferentFrom ?t
    then ?b Type not OnTable, ?b on ?t, ?t Type not Clear
`

// A world is a way to describe the blocks. Each move makes it known that a block is not where it was, and an exact
// ABox must keep that, unless it was known before. So only in the last world is there something to learn.
type world struct {
	name, tbox string
	complete   bool // it states what is false, too
}

var worlds = []world{
	{"with its laws as a TBox", `Functional: on
InverseFunctional: on
OnTable DisjointWith on some Thing
Clear DisjointWith inverse on some Thing
`, false},
	{"no TBox, every fact stated", "", true},
	{"no TBox, only what is true stated", "", false},
}

func (w world) measure() {
	under := make([]int, blocks) // towers of three
	for b := range under {
		if under[b] = b - 1; b%3 == 0 {
			under[b] = table
		}
	}
	first := read(blockActions + w.tbox + w.facts(under))
	random, base := rand.New(rand.NewPCG(1, 1)), first
	var work []func() measure.Sample
	for i := range moves {
		work = append(work, executor(base, randomMove(random, under), &base))
		work[i]()
	}
	last := base
	// Moves differ, and one is too quick to time, so the first ten stand for the first, and likewise the last.
	costs := measure.Medians(meanCost(work[:10]), meanCost(work[moves-10:]))
	measure.Row(w.name, growth(first, last, func(kb.Term) int { return 1 }), growth(first, last, symbols), measure.Times(costs[1], costs[0]))
}

// meanCost returns the work of timing each move many times, and taking the mean of their medians.
func meanCost(work []func() measure.Sample) func() measure.Sample {
	return func() (mean measure.Sample) {
		for _, do := range work {
			samples := make([]measure.Sample, 21)
			for i := range samples {
				samples[i] = do()
			}
			mean.Time += measure.Median(samples).Time / time.Duration(len(work))
		}
		return mean
	}
}

func (w world) facts(under []int) string {
	var text strings.Builder
	state := func(holds bool, format string, args ...any) {
		if holds {
			fmt.Fprintf(&text, strings.Replace(format, "not ", "", 1), args...)
		} else if w.complete {
			fmt.Fprintf(&text, format, args...)
		}
	}
	for b := range blocks {
		state(under[b] == table, "b%d Type not OnTable\n", b)
		state(!slices.Contains(under, b), "b%d Type not Clear\n", b)
		for other := range blocks {
			state(under[b] == other, "b%d not on b%d\n", b, other)
		}
	}
	return text.String()
}

// randomMove makes a legal move, and returns its call.
func randomMove(random *rand.Rand, under []int) string {
	for {
		b, to := random.IntN(blocks), random.IntN(blocks+1)-1
		from := under[b]
		if b == to || from == to || slices.Contains(under, b) || to != table && slices.Contains(under, to) {
			continue
		}
		switch under[b] = to; table {
		case from:
			return fmt.Sprintf("stack(b%d, b%d)", b, to)
		case to:
			return fmt.Sprintf("unstack(b%d, b%d)", b, from)
		}
		return fmt.Sprintf("move(b%d, b%d, b%d)", b, from, to)
	}
}

func symbols(t kb.Term) int {
	n := 1
	for _, arg := range t.Args() {
		n += symbols(arg)
	}
	return n
}

func growth(first, last *kb.Base, size func(kb.Term) int) string {
	var sizes [2]int
	for i, base := range []*kb.Base{first, last} {
		for _, assertion := range base.Statements(kb.ABox) {
			sizes[i] += size(assertion)
		}
	}
	return fmt.Sprintf("%s (%d / %d)", measure.Ratio(float64(sizes[1])/float64(sizes[0])), sizes[1], sizes[0])
}
