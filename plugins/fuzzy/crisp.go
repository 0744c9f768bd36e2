package fuzzy

import (
	"context"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A translation is fuzzy knowledge as plain OWL. Each cut is a name of its own, whatever n is, and all that
// depends on n is which clauses hold: chiefly, which cut of a name lies within which other.
type translation struct {
	over    span
	fixed   []kb.Term
	clauses []clause
}

const cutPrefix = "urn:kbctl:cut:"

// crisp returns t with a plain name in place of each cut.
func crisp(t kb.Term) kb.Term {
	return mapCuts(t, func(cut kb.Term) kb.Term {
		name, at := cut.Arg(0), cut.Arg(1)
		if levelOf(cut).cut(name) == name {
			return name
		}
		return kb.Leaf(name.Kind(), cutPrefix+at.Arg(0).Text()+":"+at.Arg(1).Text()+":"+name.Text())
	})
}

// uncrisp undoes crisp.
func uncrisp(t kb.Term) kb.Term {
	rest, isCut := strings.CutPrefix(t.Text(), cutPrefix)
	if parts := strings.SplitN(rest, ":", 3); isCut && len(parts) == 3 {
		return level{parseNumber(parts[0]), parseNumber(parts[1])}.cut(kb.Leaf(t.Kind(), parts[2]))
	}
	return t.Map(uncrisp)
}

// restoreCuts rewords what an engine said of a translation that it could not decide.
func restoreCuts(request *plugins.Request, result *plugins.Result) {
	for _, name := range kb.Signature(result.Doubts...) {
		result.Reason = strings.ReplaceAll(result.Reason, name.String(), request.Show(uncrisp(name)))
	}
	for i, doubt := range result.Doubts {
		result.Doubts[i] = uncrisp(doubt)
	}
}

// translate stops early if ctx ends.
func translate(ctx context.Context, g *grounding) *translation {
	t := &translation{over: g.over}
	for _, axiom := range g.fixed {
		t.fixed = append(t.fixed, crisp(axiom))
	}
	for _, c := range g.clauses {
		t.add(crisp(c.axiom), c.when)
	}
	cutsOf := map[kb.Term][]rung{}
	for cut, sign := range g.uses {
		if isCut(cut) {
			cutsOf[nameOf(cut)] = append(cutsOf[nameOf(cut)], rung{crisp(cut), levelOf(cut), sign})
		}
	}
	for name, rungs := range cutsOf {
		t.order(ctx, append(rungs, rung{name, constant(one), g.uses[name]}))
	}
	slices.Sort(t.fixed)
	t.fixed = slices.Compact(t.fixed)
	return t
}

func (t *translation) add(axiom kb.Term, when span) {
	if when.contains(t.over) {
		t.fixed = append(t.fixed, axiom)
	} else if !when.isEmpty() {
		t.clauses = append(t.clauses, clause{axiom, when})
	}
}

// A rung is one of the cuts of a name.
type rung struct {
	name kb.Term
	level
	sign sign
}

// order relates the cuts of one name by
//
//	─────────────   while f(n) ≥ g(n), if A[f] is positive and A[g] negative
//	A[f] ⊑ A[g]
//
// No other comparison can matter: given a model of these, let each thing's degree be the highest
// positive cut that it is in. Positive cuts then only grow, and negative ones only shrink.
func (t *translation) order(ctx context.Context, rungs []rung) {
	include := func(sub, super rung) {
		kind := kb.SubClassOf
		if sub.name.Kind() == kb.ObjectProperty {
			kind = kb.SubObjectPropertyOf
		}
		if sub.name != super.name && sub.sign&positive != 0 && super.sign&negative != 0 {
			t.add(kb.New(kind, sub.name, super.name), sub.reaches(super.level, t.over))
		}
	}
	var constants []rung
	for _, r := range rungs {
		if r.isConstant() {
			constants = append(constants, r)
			continue
		}
		if ctx.Err() != nil {
			return
		}
		for _, other := range rungs {
			include(r, other)
			if other.isConstant() {
				include(other, r)
			}
		}
	}
	// Constant cuts can be many, so they form a chain.
	slices.SortFunc(constants, func(a, b rung) int { return a.offset.Cmp(b.offset) })
	var below rung
	for _, r := range constants {
		if below.name != 0 && r.sign != 0 {
			include(rung{r.name, r.level, positive}, below)
		}
		if r.sign&negative != 0 {
			below = r
		}
	}
}

// axioms returns the fixed axioms, and those of the clauses that pass the test.
func (t *translation) axioms(holds func(when span) bool) []kb.Term {
	axioms := slices.Clone(t.fixed)
	for _, c := range t.clauses {
		if holds(c.when) {
			axioms = append(axioms, c.axiom)
		}
	}
	return axioms
}

func always(span) bool { return true }

// throughout passes the clauses that hold at every n of s: what they entail is entailed all over s.
func throughout(s span) func(span) bool { return func(when span) bool { return when.contains(s) } }

// somewhere passes the clauses that hold at some n of s: what they do not entail is entailed nowhere in s.
func somewhere(s span) func(span) bool {
	return func(when span) bool { return !when.intersect(s).isEmpty() }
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
