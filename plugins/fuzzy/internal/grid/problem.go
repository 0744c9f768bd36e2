package grid

import (
	"maps"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A problem is a statement and the axioms that bear on it, with the numbers from which its grids are made.
type problem struct {
	theory    *zadeh.Theory
	axioms    []kb.Term
	statement kb.Term

	// constants are the degrees that the axioms mention or give to data values, and 1 minus each, in ascending order.
	constants []cuts.Level
	// shifts lead from the degree of one name to that of another, through a modifier or a "for n" axiom.
	shifts []shift
	// numbers are the data values and the bounds of facets, in ascending order, and integers says that some range has no others.
	numbers  []cuts.Level
	integers bool
	// unhandled are the labels and axioms of which no model can be shown, and leftOut the axioms that prove nothing.
	unhandled, leftOut []kb.Term
}

type shift struct {
	cuts.Level
	domain cuts.Span
}

func newProblem(theory *zadeh.Theory, axioms []kb.Term, statement kb.Term) *problem {
	p := &problem{statement: statement}
	p.theory, p.axioms = theory.Unfold(theory.Module(axioms, statement))
	terms := append(slices.Clone(p.axioms), statement)
	for _, name := range p.theory.Dependencies(terms...) {
		if d := p.theory.Definitions[name]; d != nil {
			terms = append(terms, d.Uses()...)
			p.addDefinition(d)
		}
	}
	for _, axiom := range p.axioms {
		if axiom.Kind() == kb.ForEvery {
			p.addSchema(axiom)
		} else if p.theory.LeavesOut(axiom) {
			p.leftOut = append(p.leftOut, axiom)
		}
	}
	p.addData(terms)

	r := p.reduction(&cell{n: cuts.One, span: cuts.Point(cuts.One)}, nil)
	for _, axiom := range p.axioms {
		r.axiom(axiom, nil)
	}
	p.constants = append(p.constants, cuts.Constant(cuts.One), cuts.Constant(big.NewRat(1, 2)))
	for _, at := range r.rungs {
		if !at.always && !at.never {
			p.constants = append(p.constants, at.Level)
		}
	}
	for _, degree := range p.constants {
		p.constants = append(p.constants, cuts.Constant(cuts.Negate(degree.Offset)))
	}
	p.constants, p.numbers = r.sorted(p.constants), r.sorted(p.numbers)
	return p
}

func (p *problem) reduction(c *cell, degrees []cuts.Level) *reduction {
	return &reduction{Theory: p.theory, cell: c, degrees: degrees, rungs: map[string]*rung{}}
}

func (p *problem) addDefinition(d *zadeh.Definition) {
	if d.Function == nil {
		p.unhandled = append(p.unhandled, d.Label)
	}
	for i := 1; i < len(d.Function) && d.Base != 0; i++ {
		from, to := d.Function[i-1], d.Function[i]
		p.constants = append(p.constants, cuts.Constant(from.Y), cuts.Constant(to.Y))
		if from.X.Cmp(to.X) != 0 && from.Y.Cmp(to.Y) != 0 {
			p.addShift(zadeh.Line(from, to), cuts.Span{From: cuts.Edge{Value: from.X}, To: cuts.Edge{Value: to.X, After: true}})
		}
	}
}

func (p *problem) addShift(line cuts.Level, domain cuts.Span) {
	if !line.IsIdentity() {
		p.shifts = append(p.shifts, shift{line, domain}, shift{line.Inverse(), line.Image(domain)})
	}
}

func (p *problem) addSchema(forEvery kb.Term) {
	varying := cuts.Varying(forEvery)
	for i, cut := range varying {
		if p.theory.Definitions[cuts.NameOf(cut)] != nil { // its degrees cannot be confined to a grid
			p.unhandled = append(p.unhandled, forEvery)
		}
		for _, other := range varying[:i] {
			p.addShift(cuts.LevelOf(other).After(cuts.LevelOf(cut).Inverse()), cuts.LevelOf(cut).Image(cuts.RangeOf(forEvery)))
		}
	}
}

var integerName = source.Pattern(`(?i)#.*(int|long|short|byte)`)

// addData finds the numbers in the terms, and the degrees that fuzzy datatypes give to the values that are tested with them.
func (p *problem) addData(terms []kb.Term) {
	values, tests := map[kb.Term][]*big.Rat{}, map[[2]kb.Term]bool{}
	hierarchy := false
	var seen kb.Set
	visit := func(t kb.Term) bool {
		if !seen.Add(t) {
			return false
		}
		switch t.Kind() {
		case kb.Literal:
			if value := zadeh.Value(t); value != nil {
				p.numbers = append(p.numbers, cuts.Constant(value))
			}
			return false
		case kb.Datatype:
			p.integers = p.integers || t.IsBuiltIn() && integerName().MatchString(t.Text())
		case kb.SubDataPropertyOf, kb.EquivalentDataProperties:
			hierarchy = true
		case kb.DataPropertyAssertion, kb.DataHasValue:
			values[t.Arg(0)] = append(values[t.Arg(0)], zadeh.Value(t.Arg(len(t.Args())-1)))
		}
		if last := len(t.Args()) - 1; last > 0 && t.Arg(last-1).Kind() == kb.DataProperty && t.Arg(last).Is(kb.DataRanges) {
			for _, name := range p.theory.Dependencies(t.Arg(last)) {
				tests[[2]kb.Term{t.Arg(last - 1), name}] = true
			}
		}
		return true
	}
	for _, t := range terms {
		t.Walk(visit)
	}
	for test := range tests {
		tested, membership := values[test[0]], p.theory.Membership(test[1])
		if hierarchy {
			tested = slices.Concat(slices.Collect(maps.Values(values))...)
		}
		for i := 0; i < len(tested) && membership != nil; i++ {
			p.constants = append(p.constants, cuts.Constant(membership(tested[i])))
		}
	}
}
