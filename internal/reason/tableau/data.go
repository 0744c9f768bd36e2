package tableau

import (
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// checkData learns which of the node's restrictions on data properties no choice of values can meet.
func (c *checker) checkData() {
	if len(c.data) == 0 {
		return
	}
	culprits := c.dataClash(c.data)
	for i := min(len(culprits), mostOptions) - 1; i >= 0; i-- {
		if fewer := slices.Concat(culprits[:i], culprits[i+1:]); c.dataClash(fewer) != nil {
			culprits = fewer
		}
	}
	if culprits != nil {
		var lemma []sat.Lit
		for _, restriction := range culprits {
			lemma = append(lemma, restriction.neg())
		}
		c.learn(lemma...)
	}
}

func (p *program) ofKind(concepts []concept, k kind) (found []concept) {
	for _, c := range concepts {
		if p.kinds[c] == k {
			found = append(found, c)
		}
	}
	return found
}

// dataClash returns some of the restrictions that cannot hold together, or nil if all can.
func (p *program) dataClash(restrictions []concept) []concept {
	atLeasts, universals, atMosts := p.ofKind(restrictions, isDataSome), p.ofKind(restrictions, isDataAll), p.ofKind(restrictions, isDataMost)
	for _, atLeast := range atLeasts {
		if n := p.entries[atLeast].n; p.size(p.rangesOf(atLeast, universals), n) < n {
			return append(universals, atLeast)
		}
	}
	// Values can be chosen for each at-least restriction apart, unless they compete for an at-most restriction or must differ.
	slack := func(atMost concept) bool { return p.demand(atLeasts, atMost) <= p.entries[atMost].n }
	if atMosts = slices.DeleteFunc(atMosts, slack); len(atMosts) > 0 {
		atLeasts = p.withoutMet(atLeasts)
		atMosts = slices.DeleteFunc(atMosts, slack)
	}
	for _, atMost := range atMosts {
		if values := p.countedValues(atLeasts, atMost); int64(len(values)) > p.entries[atMost].n {
			return append(values[:p.entries[atMost].n+1], atMost)
		}
	}
	for len(atLeasts) > 0 {
		var rivals []concept
		rivals, atLeasts = p.takeRivals(atLeasts, atMosts)
		own := slices.DeleteFunc(slices.Clone(atMosts), func(atMost concept) bool { return p.demand(rivals, atMost) == 0 })
		if r := p.entries[rivals[0]].role; len(own) == 0 && len(rivals) == 1 && !p.exclusive(r, r) {
			continue
		}
		for size := 2; size/2 < max(len(rivals), 2); size *= 2 {
			if some := rivals[:min(size, len(rivals))]; !p.valuesExist(some, own, universals) {
				return slices.Concat(universals, own, some)
			}
		}
	}
	return nil
}

func (p *program) isValue(r concept) bool {
	term := p.entries[r].term
	return term != 0 && term.Kind() == kb.DataOneOf && len(term.Args()) == 1
}

// withoutMet drops the at-least restrictions for one value in a range that another at-least restriction gives.
func (p *program) withoutMet(atLeasts []concept) []concept {
	return slices.DeleteFunc(slices.Clone(atLeasts), func(atLeast concept) bool {
		e := p.entries[atLeast]
		return e.n == 1 && !p.isValue(e.filler) && slices.ContainsFunc(atLeasts, func(other concept) bool {
			given := p.entries[other]
			return p.isValue(given.filler) && p.implies(given.role, e.role) && p.size([]concept{given.filler, e.filler.not()}, 1) == 0
		})
	})
}

// countedValues returns at-least restrictions for given values that surely differ, and count towards an at-most restriction.
func (p *program) countedValues(atLeasts []concept, atMost concept) (counted []concept) {
	l, seen := p.entries[atMost], map[concept]bool{}
	for _, atLeast := range atLeasts {
		e := p.entries[atLeast]
		if !p.isValue(e.filler) || seen[e.filler] || !p.implies(e.role, l.role) || p.size([]concept{e.filler, l.filler}, 1) > 0 {
			continue
		}
		if opaque, _ := p.datatypes.Oddities([]kb.Term{p.rangeTerm(e.filler)}); len(opaque) == 0 {
			seen[e.filler], counted = true, append(counted, atLeast)
		}
	}
	return counted
}

// demand returns how many values the at-least restrictions could put under an at-most restriction.
func (p *program) demand(atLeasts []concept, atMost concept) (total int64) {
	for _, atLeast := range atLeasts {
		if e := p.entries[atLeast]; p.implies(e.role, p.entries[atMost].role) {
			total = count.Sum(total, e.n)
		}
	}
	return total
}

// takeRivals parts the at-least restrictions that are connected with the first, by at-most restrictions or disjoint roles, from the rest.
func (p *program) takeRivals(atLeasts, atMosts []concept) (rivals, rest []concept) {
	rivals, rest = []concept{atLeasts[0]}, atLeasts[1:]
	for i := 0; i < len(rivals); i++ {
		r := p.entries[rivals[i]].role
		if len(atMosts) == 0 && len(p.roles[r].disjoint) == 0 {
			continue
		}
		rest = slices.DeleteFunc(rest, func(atLeast concept) bool {
			s := p.entries[atLeast].role
			rival := p.exclusive(r, s) || slices.ContainsFunc(atMosts, func(atMost concept) bool {
				return p.implies(r, p.entries[atMost].role) && p.implies(s, p.entries[atMost].role)
			})
			if rival {
				rivals = append(rivals, atLeast)
			}
			return rival
		})
	}
	return rivals, rest
}

// allowed returns the ranges that every value of a role must lie in.
func (p *program) allowed(r role, universals []concept) []concept {
	ranges := slices.Clone(p.operands(p.arrival(r), isAnd))
	for _, all := range universals {
		if e := p.entries[all]; p.implies(r, e.role) {
			ranges = append(ranges, e.filler)
		}
	}
	return ranges
}

func (p *program) rangesOf(atLeast concept, universals []concept) []concept {
	return append(p.allowed(p.entries[atLeast].role, universals), p.entries[atLeast].filler)
}

func (p *program) rangeTerms(ranges []concept) []kb.Term {
	terms := make([]kb.Term, len(ranges))
	for i, r := range ranges {
		terms[i] = p.rangeTerm(r)
	}
	return terms
}

// size returns how many values lie in all of the ranges, or limit if that is less.
func (p *program) size(ranges []concept, limit int64) int64 {
	p.poll()
	return int64(p.datatypes.Size(p.rangeTerms(ranges), int(min(limit, math.MaxInt/2))))
}

// cells cuts a region into the parts that lie wholly inside or outside each range, and are not empty.
func (p *program) cells(region, ranges []concept) [][]concept {
	cells := [][]concept{region}
	for _, r := range ranges {
		var finer [][]concept
		for _, cell := range cells {
			if slices.Contains(cell, r) || slices.Contains(cell, r.not()) {
				finer = append(finer, cell)
				continue
			}
			for _, side := range []concept{r, r.not()} {
				if part := append(slices.Clip(cell), side); p.size(part, 1) > 0 {
					finer = append(finer, part)
				}
			}
		}
		cells = finer
	}
	return cells
}

// valuesExist counts. A sort of value is a cell with a set of roles, and each cell is an upper bound of its own.
func (p *program) valuesExist(atLeasts, atMosts, universals []concept) bool {
	var problem count.Problem
	var ranges []concept
	var roles []role
	var total int64
	for _, atLeast := range atLeasts {
		e := p.entries[atLeast]
		problem.AtLeast, ranges, total = append(problem.AtLeast, e.n), append(ranges, p.rangesOf(atLeast, universals)...), count.Sum(total, e.n)
		if !slices.Contains(roles, e.role) {
			roles = append(roles, e.role)
		}
	}
	for _, atMost := range atMosts {
		problem.AtMost, ranges = append(problem.AtMost, p.entries[atMost].n), append(ranges, p.entries[atMost].filler)
	}
	cells := p.cells([]concept{top}, ranges)
	for k, cell := range cells {
		problem.AtMost = append(problem.AtMost, p.size(cell, total))
		for _, chosen := range p.roleSets(roles, cell, universals) {
			sort := count.NewSet(len(atLeasts) + len(atMosts) + len(cells))
			for w, restriction := range slices.Concat(atLeasts, atMosts) {
				e := p.entries[restriction]
				has := slices.ContainsFunc(chosen, func(r role) bool { return p.implies(r, e.role) })
				if in := slices.Contains(cell, e.filler); has && in || w >= len(atLeasts) && (in || !has) {
					sort.Add(w)
				}
			}
			for other := range cells {
				if other != k {
					sort.Add(len(atLeasts) + len(atMosts) + other)
				}
			}
			problem.Sorts = append(problem.Sorts, sort)
		}
	}
	_, ok := problem.Solve(p.poll)
	return ok
}

// roleSets returns the sets of roles, but for the empty one, that a value in a cell can have.
func (p *program) roleSets(roles []role, cell, universals []concept) [][]role {
	sets := [][]role{nil}
	for _, r := range roles {
		if p.exclusive(r, r) || slices.ContainsFunc(p.allowed(r, universals), func(c concept) bool { return !slices.Contains(cell, c) }) {
			continue
		}
		for _, set := range sets {
			if p.afford(200 * len(sets)); !slices.ContainsFunc(set, func(s role) bool { return p.exclusive(r, s) }) {
				sets = append(sets, append(slices.Clip(set), r))
			}
		}
	}
	return sets[1:]
}
