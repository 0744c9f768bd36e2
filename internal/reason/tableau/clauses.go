package tableau

import (
	"errors"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A sink takes the clauses about one element.
type sink interface {
	// woken reports whether the variable of a concept has ever been true.
	woken(c concept) bool
	add(clause ...sat.Lit)
}

// errSpyPoint asks for a new program, in which every element has an edge to the spy point.
var errSpyPoint = errors.New("the universal property is needed")

// unfold supplies the clauses that matter once c has become true for the first time.
func (p *program) unfold(c concept, to sink) {
	p.supplyRules(c, to)
	e := p.entries[c]
	implies := func(consequence concept) {
		if consequence != top {
			to.add(c.neg(), p.lit(consequence))
		}
	}
	if e.kind > isNot && e.kind != isAt && to.woken(c.not()) {
		to.add(c.neg(), c.not().neg())
	}
	switch e.kind {
	case isAnd:
		for _, part := range e.parts {
			implies(part)
		}
	case isOr:
		to.add(p.appendChoice([]sat.Lit{c.neg()}, e.parts)...)
	case isSome, isDataSome:
		implies(p.arrival(e.role.inverse()))
		implies(e.trigger)
		if filler := p.entries[e.filler]; filler.kind == isNominal {
			implies(p.link(e.role, filler.who))
		}
	case isAll, isMost:
		if e.role == spyRole.inverse() && !p.spied {
			panic(interruption{errSpyPoint})
		}
		if p.states[e.state].accepting {
			implies(e.filler)
		}
		if e.kind == isMost && !p.simple(e.role) {
			if p.doubtful = true; p.strict {
				implies(p.beyond(e.role, e.filler))
			}
		}
	case isLink:
		implies(p.arrival(e.role.inverse()))
		if e.who == self {
			implies(p.link(e.role.inverse(), self))
			for _, super := range p.roles[e.role].supers {
				implies(p.link(super.role, self))
			}
		}
	}
}

func (p *program) supplyRules(c concept, to sink) {
rules:
	for _, rule := range p.entries[c].rules {
		for _, l := range rule {
			if !l.Positive() && conceptOf(l) != c && !to.woken(conceptOf(l)) {
				continue rules
			}
		}
		to.add(rule...)
	}
}
