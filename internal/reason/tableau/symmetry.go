package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// A class name is free if no rule or range mentions it. Exchanging free names with their complements is
// a symmetry of the clauses: it turns a model of one key into a model of the key's image. So of two
// successors that are images of each other only one is explored, which can make a tree a path.

// symmetryCost is how many propagations must pay for each concept that is mapped in vain.
var symmetryCost = 64

type symmetries struct {
	// mentioned marks the even concepts in rules and ranges. It is nil until it is first needed.
	mentioned map[concept]bool
	// wasted counts the concepts that were mapped in vain.
	wasted int
}

// mirror makes n final, with the image of the label of a final node, if a symmetry maps one key to the other.
func (s *session) mirror(final, n *node) {
	if !final.final || final.keyEnd != n.keyEnd || len(n.assumptions) > int(n.keyEnd) ||
		s.cache.solver.Steps() < symmetryCost*(len(s.kinds)+s.symmetries.wasted) {
		return
	}
	flipped := s.freeDifferences(final.label, n.label)
	if len(flipped) == 0 {
		return
	}
	sigma := symmetry{s.program, map[concept]concept{}}
	for _, name := range flipped {
		sigma.images[name] = name.not()
	}
	if slices.ContainsFunc(n.assumptions, func(l sat.Lit) bool { return final.isFact(sigma.ofLit(l)) }) {
		s.symmetries.wasted += len(sigma.images)
		return
	}
	label := slices.DeleteFunc(flipped, func(name concept) bool { return slices.Contains(final.label, name) })
	for _, c := range final.label {
		if image := sigma.of(c); s.kinds[image] != isNot {
			label = append(label, image)
		}
	}
	vars := make([]sat.Var, len(label))
	for i, c := range label {
		vars[i] = sat.Var(c)
	}
	s.store(n, vars, slices.Repeat([]sat.Support{sat.Guessed}, len(vars)))
	n.checked, n.verified, n.final, n.successors = true, true, true, nil
}

// freeDifferences returns the free names that are in just one of two labels.
func (s *session) freeDifferences(a, b []concept) (names []concept) {
	if s.symmetries.mentioned == nil {
		s.symmetries.mentioned = s.mentioned()
	}
	for _, pair := range [...][2][]concept{{a, b}, {b, a}} {
		for _, c := range pair[0] {
			if e := s.entries[c]; e.kind == isName && e.term != 0 && c != top && !s.symmetries.mentioned[c] && !slices.Contains(pair[1], c) {
				names = append(names, c)
			}
		}
	}
	return names
}

// mentioned returns the even concepts that occur in rules and ranges, at any depth.
func (p *program) mentioned() map[concept]bool {
	found := map[concept]bool{}
	var visit func(concepts ...concept)
	visit = func(concepts ...concept) {
		for _, c := range concepts {
			if c &^= 1; !found[c] {
				found[c] = true
				visit(p.entries[c].filler)
				visit(p.entries[c].parts...)
			}
		}
	}
	for _, e := range p.entries {
		for _, rule := range e.rules {
			for _, l := range rule {
				visit(conceptOf(l))
			}
		}
	}
	for _, ranges := range p.ranges {
		visit(ranges...)
	}
	for _, ranges := range p.pathRanges {
		visit(ranges...)
	}
	return found
}

// A symmetry maps concepts to their images. It starts with those of the names that it negates.
type symmetry struct {
	*program
	images map[concept]concept // of even concepts
}

func (s symmetry) of(c concept) concept {
	if c&1 == 1 {
		return s.of(c.not()).not()
	}
	image, ok := s.images[c]
	if ok {
		return image
	}
	switch e := s.entries[c]; e.kind {
	case isAnd:
		parts := make([]concept, len(e.parts))
		for i, part := range e.parts {
			parts[i] = s.of(part)
		}
		image = s.conjunction(parts...)
	case isSome:
		image = s.restriction(isSome, e.n, e.role, s.of(e.filler))
	case isAll:
		image = s.along(e.state, s.of(e.filler))
	case isAt:
		image = s.at(e.who, s.of(e.filler))
	default:
		return c
	}
	s.images[c] = image
	return image
}

func (s symmetry) ofLit(l sat.Lit) sat.Lit { return s.lit(s.of(conceptOf(l))) ^ l&1 }
