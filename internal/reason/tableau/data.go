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
	needs, alls, limits := p.ofKind(restrictions, isDataSome), p.ofKind(restrictions, isDataAll), p.ofKind(restrictions, isDataMost)
	for _, need := range needs {
		if n := p.entries[need].n; p.size(p.rangesOf(need, alls), n) < n {
			return append(alls, need)
		}
	}
	// Values can be chosen need by need, unless they compete for a limit or must differ.
	slack := func(limit concept) bool { return p.demand(needs, limit) <= p.entries[limit].n }
	if limits = slices.DeleteFunc(limits, slack); len(limits) > 0 {
		needs = p.withoutMet(needs)
		limits = slices.DeleteFunc(limits, slack)
	}
	for _, limit := range limits {
		if values := p.countedValues(needs, limit); int64(len(values)) > p.entries[limit].n {
			return append(values[:p.entries[limit].n+1], limit)
		}
	}
	for len(needs) > 0 {
		var rivals []concept
		rivals, needs = p.takeRivals(needs, limits)
		own := slices.DeleteFunc(slices.Clone(limits), func(limit concept) bool { return p.demand(rivals, limit) == 0 })
		if r := p.entries[rivals[0]].role; len(own) == 0 && len(rivals) == 1 && !p.exclusive(r, r) {
			continue
		}
		for size := 2; size/2 < max(len(rivals), 2); size *= 2 {
			if some := rivals[:min(size, len(rivals))]; !p.valuesExist(some, own, alls) {
				return slices.Concat(alls, own, some)
			}
		}
	}
	return nil
}

func (p *program) isValue(r concept) bool {
	term := p.entries[r].term
	return term != 0 && term.Kind() == kb.DataOneOf && len(term.Args()) == 1
}

// withoutMet drops the needs for one value in a range that another need gives.
func (p *program) withoutMet(needs []concept) []concept {
	return slices.DeleteFunc(slices.Clone(needs), func(need concept) bool {
		e := p.entries[need]
		return e.n == 1 && !p.isValue(e.filler) && slices.ContainsFunc(needs, func(other concept) bool {
			given := p.entries[other]
			return p.isValue(given.filler) && p.implies(given.role, e.role) && p.size([]concept{given.filler, e.filler.not()}, 1) == 0
		})
	})
}

// countedValues returns needs for given values that surely differ, and count towards a limit.
func (p *program) countedValues(needs []concept, limit concept) (counted []concept) {
	l, seen := p.entries[limit], map[concept]bool{}
	for _, need := range needs {
		e := p.entries[need]
		if !p.isValue(e.filler) || seen[e.filler] || !p.implies(e.role, l.role) || p.size([]concept{e.filler, l.filler}, 1) > 0 {
			continue
		}
		if opaque, _ := p.datatypes.Oddities([]kb.Term{p.rangeTerm(e.filler)}); len(opaque) == 0 {
			seen[e.filler], counted = true, append(counted, need)
		}
	}
	return counted
}

// demand returns how many values the needs could put under a limit.
func (p *program) demand(needs []concept, limit concept) (total int64) {
	for _, need := range needs {
		if e := p.entries[need]; p.implies(e.role, p.entries[limit].role) {
			total = count.Sum(total, e.n)
		}
	}
	return total
}

// takeRivals parts the needs that are connected with the first, by limits or disjoint roles, from the rest.
func (p *program) takeRivals(needs, limits []concept) (rivals, rest []concept) {
	rivals, rest = []concept{needs[0]}, needs[1:]
	for i := 0; i < len(rivals); i++ {
		r := p.entries[rivals[i]].role
		if len(limits) == 0 && len(p.roles[r].disjoint) == 0 {
			continue
		}
		rest = slices.DeleteFunc(rest, func(need concept) bool {
			s := p.entries[need].role
			rival := p.exclusive(r, s) || slices.ContainsFunc(limits, func(limit concept) bool {
				return p.implies(r, p.entries[limit].role) && p.implies(s, p.entries[limit].role)
			})
			if rival {
				rivals = append(rivals, need)
			}
			return rival
		})
	}
	return rivals, rest
}

// allowed returns the ranges that every value of a role must lie in.
func (p *program) allowed(r role, alls []concept) []concept {
	ranges := slices.Clone(p.operands(p.arrival(r), isAnd))
	for _, all := range alls {
		if e := p.entries[all]; p.implies(r, e.role) {
			ranges = append(ranges, e.filler)
		}
	}
	return ranges
}

func (p *program) rangesOf(need concept, alls []concept) []concept {
	return append(p.allowed(p.entries[need].role, alls), p.entries[need].filler)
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

// valuesExist counts. A sort of value is a cell with a set of roles, and each cell is a limit of its own.
func (p *program) valuesExist(needs, limits, alls []concept) bool {
	var problem count.Problem
	var ranges []concept
	var roles []role
	var total int64
	for _, need := range needs {
		e := p.entries[need]
		problem.Need, ranges, total = append(problem.Need, e.n), append(ranges, p.rangesOf(need, alls)...), count.Sum(total, e.n)
		if !slices.Contains(roles, e.role) {
			roles = append(roles, e.role)
		}
	}
	for _, limit := range limits {
		problem.Room, ranges = append(problem.Room, p.entries[limit].n), append(ranges, p.entries[limit].filler)
	}
	cells := p.cells([]concept{top}, ranges)
	for k, cell := range cells {
		problem.Room = append(problem.Room, p.size(cell, total))
		for _, chosen := range p.roleSets(roles, cell, alls) {
			sort := count.NewSet(len(needs) + len(limits) + len(cells))
			for w, restriction := range slices.Concat(needs, limits) {
				e := p.entries[restriction]
				has := slices.ContainsFunc(chosen, func(r role) bool { return p.implies(r, e.role) })
				if in := slices.Contains(cell, e.filler); has && in || w >= len(needs) && (in || !has) {
					sort.Add(w)
				}
			}
			for other := range cells {
				if other != k {
					sort.Add(len(needs) + len(limits) + other)
				}
			}
			problem.Sorts = append(problem.Sorts, sort)
		}
	}
	_, ok := problem.Solve(p.poll)
	return ok
}

// roleSets returns the sets of roles, but for the empty one, that a value in a cell can have.
func (p *program) roleSets(roles []role, cell, alls []concept) [][]role {
	sets := [][]role{nil}
	for _, r := range roles {
		if p.exclusive(r, r) || slices.ContainsFunc(p.allowed(r, alls), func(c concept) bool { return !slices.Contains(cell, c) }) {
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
