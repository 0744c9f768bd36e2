package tableau

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// subsume turns an inclusion into rules. As much of it as can be recognised without guessing goes into
// their bodies, so that they leave alone the elements which they are not about.
func (p *program) subsume(sub, super concept) {
	switch {
	case sub == super || sub == bottom || super == top:
	case p.kinds[sub] == isOr:
		for _, part := range p.entries[sub].parts {
			p.subsume(part, super)
		}
	case p.kinds[super] == isAnd:
		for _, part := range p.entries[super].parts {
			p.subsume(sub, part)
		}
	case sub == top && p.kinds[super] == isAll && p.entries[super].state == 0:
		p.addRange(p.entries[super].role, p.entries[super].filler)
	case sub != top && p.weaken(sub) == top:
		p.subsume(top, p.or(sub.not(), super))
	case sub == top:
		p.absorb(complements(p.operands(super, isOr)), nil)
	case len(p.entries[super].parts) > mostOptions: // a rule for each element would spell out the whole union
		p.absorb(p.operands(sub, isAnd), []concept{super})
	default:
		p.absorb(p.operands(sub, isAnd), p.operands(super, isOr))
	}
}

// absorb adds the rule that the conjunction of conditions implies the disjunction of heads.
func (p *program) absorb(conditions, heads []concept) {
	signs := make([]concept, 0, 8)
	heads = slices.Clone(heads)
	for _, c := range conditions {
		sign := p.weaken(c)
		if sign != c {
			heads = append(heads, c.not())
		}
		if sign != top {
			signs = append(signs, sign)
		}
	}
	if len(signs) == 1 {
		if e := p.entries[signs[0]]; (e.kind == isSome || e.kind == isDataSome) && e.filler == top {
			p.addRange(e.role.inverse(), p.or(heads...))
			return
		}
	}
	p.addRule(signs, heads...)
}

// weaken returns a consequence of c that rules can recognise: one made of atoms, and, or and some.
func (p *program) weaken(c concept) concept {
	e := p.entries[c]
	switch e.kind {
	case isName, isNominal, isLink:
		return c
	case isDataSome:
		return p.restriction(isDataSome, 1, e.role, top)
	case isAnd, isOr, isSome:
	default:
		return top
	}
	if e.weakened != 0 {
		return e.weakened - 1
	}
	var weak concept
	parts := make([]concept, len(e.parts))
	for i, part := range e.parts {
		parts[i] = p.weaken(part)
	}
	switch e.kind {
	case isAnd:
		weak = p.and(parts...)
	case isOr:
		weak = p.or(parts...)
	default:
		weak = p.restriction(isSome, 1, e.role, p.weaken(e.filler))
	}
	e.weakened = weak + 1
	return weak
}

// trigger returns an atom that rules make true wherever a weakened concept holds.
func (p *program) trigger(c concept) concept {
	e := p.entries[c]
	if e.kind < isNot {
		return c
	}
	if e.trigger != top {
		return e.trigger
	}
	atom := p.newName(0)
	e.trigger = atom
	switch {
	case e.kind == isAnd:
		p.addRule(e.parts, atom)
	case e.kind == isOr:
		for _, part := range e.parts {
			p.addRule(p.operands(part, isAnd), atom)
		}
	case e.filler == top:
		p.addRange(e.role.inverse(), atom)
	default: // ∃r.C ⊑ A says the same as C ⊑ ∀r⁻.A
		p.addRule(p.operands(e.filler, isAnd), p.only(e.role.inverse(), atom))
	}
	return atom
}

func (p *program) addRule(signs []concept, heads ...concept) {
	rule := make([]sat.Lit, 0, len(signs)+len(heads))
	for _, sign := range signs {
		rule = append(rule, p.trigger(sign).neg())
	}
	rule = p.appendChoice(rule, heads)
	body := make([]concept, 0, 8)
	for _, l := range rule {
		if !l.Positive() && conceptOf(l) != top && !slices.Contains(body, conceptOf(l)) {
			body = append(body, conceptOf(l))
		}
	}
	if len(body) == 0 {
		body, rule = append(body, top), append(rule, top.neg())
	}
	for _, c := range body {
		p.entries[c].rules = append(p.entries[c].rules, rule)
	}
}

// effort ranks the kinds of concept by the work that choosing one is likely to cause.
var effort = [isUnused + 1]int{isAll: 1, isDataAll: 1, isMost: 2, isDataMost: 2, isName: 3, isAnd: 4, isOr: 4, isDataSome: 5, isSome: 6, isLink: 7, isAt: 7, isNominal: 8}

// appendChoice appends the literals of alternatives, the cheapest first.
func (p *program) appendChoice(clause []sat.Lit, alternatives []concept) []sat.Lit {
	start := len(clause)
	for _, c := range alternatives {
		if c != bottom {
			clause = append(clause, p.lit(c))
		}
	}
	slices.SortStableFunc(clause[start:], func(a, b sat.Lit) int {
		return cmp.Compare(effort[p.kinds[conceptOf(a)]], effort[p.kinds[conceptOf(b)]])
	})
	return clause
}
