package defaults

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A goal is a class that subjects are tested for, with what can bear on the test.
//
// In a minimal inconsistent set of clauses, any two are joined by a path that enters each clause by one literal
// and leaves by another, for a clause with its complement (Plaisted and Yahya, 2003). So a fact that no such
// path joins to the complement of the class has no part in any proof of it.
type goal struct {
	class kb.Term
	// facts has the classes that can help to prove it: each with how far from the subject it may be. If nil, any can.
	facts map[kb.Term]distance
	// extent is the greatest distance on any path, or unrelated if there is no path and so no proof.
	extent distance
	// known holds the answers so far, by the facts that bear on them.
	known map[string]bool
}

func (p *goal) from(fact kb.Term) distance {
	switch d := p.facts[fact]; {
	case p.facts == nil && fact != 0:
		return global
	case d > near && p.extent >= far: // a step may then be by a link that was itself derived, from any number of others
		return p.extent
	default:
		return d
	}
}

// heeds reports whether a class of the same subject, or of some other, can help to prove the goal.
func (p *goal) heeds(fact kb.Term, same bool) bool {
	d := p.from(fact)
	return d > near || d == near && same
}

// A view is the part of a connection graph that can be in a proof, given which classes may be facts and which are tested.
type view struct {
	*connectionGraph
	dead  []bool  // by clause
	uses  []int32 // by literal: how many live clauses, facts and goals have it
	facts map[literal][]kb.Term
	goals map[kb.Term]*goal
	// merges says that two things may be proved equal, so that what holds of one bears on the other.
	merges  bool
	isName  []bool
	reached []distance
}

// The views are two, so that complements are tested apart from other classes. In most ontologies few
// conclusions can be contradicted, and that does not show while everything they imply may be tested for.
type views struct{ proving, refuting *view }

func (s *connectionGraph) views(facts, goals []kb.Term) views {
	var plain, complements []kb.Term
	for _, class := range goals {
		if class.Kind() == kb.ObjectComplementOf {
			complements = append(complements, class)
		} else {
			plain = append(plain, class)
		}
	}
	return views{s.view(facts, plain), s.view(facts, complements)}
}

func (v views) goal(class kb.Term) *goal {
	if class.Kind() == kb.ObjectComplementOf {
		return v.refuting.goal(class)
	}
	return v.proving.goal(class)
}

func (v views) isLive(l literal) bool { return v.proving.isLive(l) || v.refuting.isLive(l) }

func (s *connectionGraph) view(facts, goals []kb.Term) *view {
	v := &view{connectionGraph: s, facts: map[literal][]kb.Term{}, goals: map[kb.Term]*goal{}}
	roots := []literal{equal, unequal}
	for _, fact := range facts {
		if l := s.is(fact); !slices.Contains(v.facts[l], fact) {
			v.facts[l], roots = append(v.facts[l], fact), append(roots, l)
		}
	}
	for _, class := range goals {
		roots = append(roots, s.class(class, false, true))
	}
	size := len(s.containing)
	v.dead, v.uses, v.isName, v.reached = make([]bool, len(s.clauses)), make([]int32, size), make([]bool, size), make([]distance, size)
	for l, clauses := range s.containing {
		v.uses[l] = int32(len(clauses))
	}
	for _, l := range roots {
		v.uses[l]++
	}
	for _, l := range s.names {
		v.isName[l], v.isName[l.not()] = true, true
	}
	v.prune()
	v.merges = v.uses[equal] > 1
	return v
}

// prune removes each clause with a literal whose complement occurs nowhere, since that literal can just be true.
func (v *view) prune() {
	var unused []literal
	for l, n := range v.uses {
		if n == 0 {
			unused = append(unused, literal(l))
		}
	}
	for i := 0; i < len(unused); i++ {
		for _, c := range v.containing[unused[i].not()] {
			if v.dead[c] {
				continue
			}
			v.dead[c] = true
			for _, l := range v.clauses[c].literals {
				if v.uses[l]--; v.uses[l] == 0 {
					unused = append(unused, l)
				}
			}
		}
	}
}

// isLive reports whether a literal can be in a proof. One that was made after the view cannot.
func (v *view) isLive(l literal) bool { return int(l) < len(v.uses) && v.uses[l] > 0 }

// goal returns the goal of a class that the view was made for, or of a name whose complement is one of its facts.
func (v *view) goal(class kb.Term) *goal {
	if p := v.goals[class]; p != nil {
		return p
	}
	p := &goal{class: class, facts: map[kb.Term]distance{}, known: map[string]bool{}}
	v.goals[class] = p
	start := v.class(class, false, true)
	if start == falsity {
		p.extent = near
	}
	reached := v.search(p, start)
	for _, l := range reached {
		for _, fact := range v.facts[l.not()] {
			p.facts[fact], p.extent = v.reached[l], max(p.extent, near)
		}
	}
	for _, l := range reached {
		v.reached[l] = unrelated
	}
	return p
}

// search follows the paths from a literal. It returns the literals by which they leave clauses, and sets their distances.
func (v *view) search(p *goal, start literal) (queue []literal) {
	visit := func(l literal, d distance) {
		if p.extent = max(p.extent, d); v.reached[l] < d {
			v.reached[l], queue = d, append(queue, l)
		}
	}
	v.reached[start], queue = near, append(queue, start)
	for i := 0; i < len(queue); i++ {
		l := queue[i]
		for _, at := range v.containing[l.not()] {
			if int(at) >= len(v.dead) || v.dead[at] || v.clauses[at].private && v.clauses[at].literals[0] != l.not() {
				continue
			}
			c := v.clauses[at]
			p.extent = max(p.extent, c.distance)
			entry := slices.Index(c.literals, l.not())
			for j, exit := range c.literals {
				if j != entry {
					visit(exit, v.reached[l].plus(c.distance))
				}
			}
		}
		if v.merges {
			v.substitute(l, visit)
		}
	}
	return queue
}

// substitute follows the clauses x ≠ y ∨ ¬A(x) ∨ A(y), which there would be one of for each name.
func (v *view) substitute(l literal, visit func(literal, distance)) {
	if l == equal {
		visit(unequal, far)
		for name, isName := range v.isName {
			if isName && v.uses[name] > 0 {
				visit(literal(name), far)
			}
		}
	} else if v.isName[l] && v.uses[l.not()] > 0 {
		visit(l, far)
		visit(unequal, far)
	}
}
