package sweep

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A translation is fuzzy knowledge as plain OWL. Each cut is a name of its own, whatever n is, and all that
// depends on n is which clauses hold: chiefly, which cut of a name lies within which other.
type translation struct {
	over    cuts.Span
	fixed   []kb.Term
	clauses []clause
}

// translate stops early if ctx ends.
func translate(ctx context.Context, g *grounding) *translation {
	t := &translation{over: g.over}
	for _, axiom := range g.fixed {
		t.fixed = append(t.fixed, cuts.Crisp(axiom))
	}
	for _, c := range g.clauses {
		t.add(cuts.Crisp(c.axiom), c.when)
	}
	cutsOf := map[kb.Term][]rung{}
	for cut, sign := range g.uses {
		if cuts.Is(cut) {
			cutsOf[cuts.NameOf(cut)] = append(cutsOf[cuts.NameOf(cut)], rung{cuts.Crisp(cut), cuts.ThresholdOf(cut), sign})
		}
	}
	for name, rungs := range cutsOf {
		t.order(ctx, append(rungs, rung{name, cuts.Full, g.uses[name]}))
	}
	slices.Sort(t.fixed)
	t.fixed = slices.Compact(t.fixed)
	return t
}

func (t *translation) add(axiom kb.Term, when cuts.Span) {
	if when.Contains(t.over) {
		t.fixed = append(t.fixed, axiom)
	} else if !when.IsEmpty() {
		t.clauses = append(t.clauses, clause{axiom, when})
	}
}

// A rung is one of the cuts of a name.
type rung struct {
	name kb.Term
	cuts.Threshold
	sign cuts.Sign
}

// order relates the cuts of one name by
//
//	─────────────   while f(n) ≥ g(n), if A[f] is positive and A[g] negative
//	A[f] ⊑ A[g]
//
// where f(n) > g(n) is needed if only A[g] is strict.
// No other comparison can matter: given a model of these, let each thing's degree be the highest
// positive cut that it is in, or just above if that is strict. Positive cuts then only grow, and negative ones only shrink.
func (t *translation) order(ctx context.Context, rungs []rung) {
	include := func(sub, super rung) {
		kind := kb.SubClassOf
		if sub.name.Kind() == kb.ObjectProperty {
			kind = kb.SubObjectPropertyOf
		}
		if sub.name != super.name && sub.sign&cuts.Positive != 0 && super.sign&cuts.Negative != 0 {
			t.add(kb.New(kind, sub.name, super.name), sub.Implies(super.Threshold, t.over))
		}
	}
	var constants []rung
	for _, r := range rungs {
		if r.IsConstant() {
			constants = append(constants, r)
			continue
		}
		if ctx.Err() != nil {
			return
		}
		for _, other := range rungs {
			include(r, other)
			if other.IsConstant() {
				include(other, r)
			}
		}
	}
	// Constant cuts can be many, so they form a chain.
	slices.SortFunc(constants, func(a, b rung) int { return a.Edge().Compare(b.Edge()) })
	var below rung
	for _, r := range constants {
		if below.name != 0 && r.sign != 0 {
			include(rung{r.name, r.Threshold, cuts.Positive}, below)
		}
		if r.sign&cuts.Negative != 0 {
			below = r
		}
	}
}

// axioms returns the fixed axioms, and those of the clauses that pass the test.
func (t *translation) axioms(holds func(when cuts.Span) bool) []kb.Term {
	axioms := slices.Clone(t.fixed)
	for _, c := range t.clauses {
		if holds(c.when) {
			axioms = append(axioms, c.axiom)
		}
	}
	return axioms
}

func always(cuts.Span) bool { return true }

// throughout passes the clauses that hold at every n of s: what they entail is entailed all over s.
func throughout(s cuts.Span) func(cuts.Span) bool {
	return func(when cuts.Span) bool { return when.Contains(s) }
}

// somewhere passes the clauses that hold at some n of s: what they do not entail is entailed nowhere in s.
func somewhere(s cuts.Span) func(cuts.Span) bool {
	return func(when cuts.Span) bool { return !when.Intersect(s).IsEmpty() }
}

// module returns the part that can matter to the names in a crisp term.
func (t *translation) module(term kb.Term) *translation {
	var kept kb.Set
	for _, axiom := range module.NewIndex(t.axioms(always)).Star(kb.Signature(term)) {
		kept.Add(axiom)
	}
	return &translation{
		over:    t.over,
		fixed:   slices.DeleteFunc(slices.Clone(t.fixed), func(axiom kb.Term) bool { return !kept.Has(axiom) }),
		clauses: slices.DeleteFunc(slices.Clone(t.clauses), func(c clause) bool { return !kept.Has(c.axiom) }),
	}
}
