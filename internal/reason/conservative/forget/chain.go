package forget

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Unchain takes out the inclusions and chains that imply hidden properties, wherever it can. This is exact.
func Unchain(ctx context.Context, pieces []kb.Term, hidden Hidden) []kb.Term {
	return newAxiomSet(pieces, hidden).eliminate(ctx, unchain)
}

// leastProperty eliminates a property that nothing asks values of: it holds just where other properties imply it.
func leastProperty(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	clauses, _ := partition(uses)
	if restrictions, _ := restrictionsOn(name, clauses); slices.ContainsFunc(restrictions, func(c kb.Term) bool { return needs(c) > 0 }) {
		return nil, false
	}
	return unchain(name, uses)
}

// unchain makes each ∀p.C follow all the paths that imply p, and drops the axioms that say so. In a model of the
// result, let p hold along those paths too. Then the dropped axioms hold, each ∀p.C is still true, and
// so is whatever asks for values. Nothing else may depend on p.
func unchain(name kb.Term, uses []kb.Term) ([]kb.Term, bool) {
	clauses, inclusions := partition(uses)
	if name.Kind() != kb.ObjectProperty || len(inclusions) == 0 {
		return nil, false
	}
	restrictions, ok := restrictionsOn(name, clauses)
	forwards, regular := pathsOf(name, inclusions)
	backwards, _ := pathsOf(nnf.Inverse(name), inclusions)
	if !ok || !regular || !every(restrictions, func(c kb.Term) bool { return needs(c) > 0 || c.Kind() == kb.ObjectAllValuesFrom }) {
		return nil, false
	}
	var states []kb.Term
	clauses = rewriteAll(clauses, func(c kb.Term) kb.Term {
		if c.Kind() != kb.ObjectAllValuesFrom || nnf.Named(c.Arg(0)) != name {
			return c
		}
		along := forwards
		if c.Arg(0) != name {
			along = backwards
		}
		start, axioms := along.all(c)
		states = append(states, axioms...)
		return start
	})
	return append(clauses, nnf.Pieces(states...)...), true
}

// paths are those that imply a property: before* middle after*, and any number of those in a row if it is transitive.
type paths struct {
	before, middle, after []kb.Term
	transitive            bool
}

// pathsOf reads inclusions that all imply the property expression, or its inverse, and are regular.
func pathsOf(role kb.Term, inclusions []kb.Term) (p paths, ok bool) {
	p.middle = []kb.Term{role}
	for _, inclusion := range inclusions {
		if inclusion.Kind() != kb.SubObjectPropertyOf || nnf.Named(inclusion.Arg(1)) != nnf.Named(role) {
			return p, false
		}
		path := slices.Clone(nnf.Path(inclusion.Arg(0)))
		if inclusion.Arg(1) != role {
			slices.Reverse(path)
			for i := range path {
				path[i] = nnf.Inverse(path[i])
			}
		}
		list, last := &p.middle, len(path)-1
		switch {
		case slices.Equal(path, []kb.Term{role, role}):
			p.transitive = true
			continue
		case last > 0 && path[0] == role:
			list, path = &p.after, path[1:]
		case last > 0 && path[last] == role:
			list, path = &p.before, path[:last]
		}
		chain := kb.New(kb.ObjectPropertyChain, path...)
		if nnf.Mentions(chain, nnf.Named(role)) {
			return p, false
		}
		*list = append(*list, chain)
	}
	return p, true
}

// all returns a class whose members have the filler of ∀p.C at the end of every path, given some axioms.
// These have a hidden class for each state that the paths can return to.
func (p paths) all(c kb.Term) (start kb.Term, axioms []kb.Term) {
	along := func(chains []kb.Term, filler kb.Term) kb.Term {
		var parts []kb.Term
		for _, chain := range chains {
			parts = append(parts, nnf.Of(nnf.Along(kb.ObjectAllValuesFrom, chain, filler)))
		}
		return nnf.And(parts...)
	}
	require := func(state, class kb.Term) { axioms = append(axioms, kb.New(kb.SubClassOf, state, class)) }
	end := c.Arg(1)
	if end != kb.Nothing && (p.transitive || len(p.after) > 0) {
		end = auxiliary("end", c)
		require(end, nnf.And(c.Arg(1), along(p.after, end)))
	}
	if start = along(p.middle, end); len(p.before) > 0 {
		state := auxiliary("start", c)
		require(state, nnf.And(start, along(p.before, state)))
		start = state
	}
	if p.transitive {
		require(end, start)
	}
	return start, axioms
}
