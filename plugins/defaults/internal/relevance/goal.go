package relevance

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Goal is a class that subjects are tested for, with what can bear on the test.
//
// In a minimal inconsistent set of clauses, any two are joined by a path that enters each clause by one literal
// and leaves by another, for a clause with its complement (Plaisted and Yahya, 2003). So a fact that no such
// path joins to the complement of the class has no part in any proof of it.
type Goal struct {
	Class kb.Term
	// Facts has the classes that can help to prove it: each with how far from the subject it may be. If nil, any can.
	Facts map[kb.Term]Distance
	// Extent is the greatest distance on any path, or unrelated if there is no path and so no proof.
	Extent Distance
	// Known holds the answers so far, by the facts that bear on them.
	Known map[string]bool
}

// From returns how far from the subject a fact may be and still help to prove the goal.
func (p *Goal) From(fact kb.Term) Distance {
	switch d := p.Facts[fact]; {
	case p.Facts == nil && fact != 0:
		return Global
	case d > Near && p.Extent >= Far: // a step may then be by a link that was itself derived, from any number of others
		return p.Extent
	default:
		return d
	}
}

// Heeds reports whether a class of the same subject, or of some other, can help to prove the goal.
func (p *Goal) Heeds(fact kb.Term, same bool) bool {
	d := p.From(fact)
	return d > Near || d == Near && same
}

// A View is the part of a connection graph that can be in a proof, given which classes may be facts and which are tested.
type View struct {
	*Graph
	dead  []bool  // by clause
	uses  []int32 // by literal: how many live clauses, facts and goals have it
	facts map[literal][]kb.Term
	goals map[kb.Term]*Goal
	// merges says that two things may be proved equal, so that what holds of one bears on the other.
	merges  bool
	isName  []bool
	reached []Distance
}

// The Views are two, so that complements are tested apart from other classes. In most ontologies few
// conclusions can be contradicted, and that does not show while everything they imply may be tested for.
type Views struct{ Proving, refuting *View }

// Views returns both views for the facts and goals.
func (s *Graph) Views(facts, goals []kb.Term) Views {
	var plain, complements []kb.Term
	for _, class := range goals {
		if class.Kind() == kb.ObjectComplementOf {
			complements = append(complements, class)
		} else {
			plain = append(plain, class)
		}
	}
	return Views{s.View(facts, plain), s.View(facts, complements)}
}

// Goal is [View.Goal] in the view that fits the class.
func (v Views) Goal(class kb.Term) *Goal {
	if class.Kind() == kb.ObjectComplementOf {
		return v.refuting.Goal(class)
	}
	return v.Proving.Goal(class)
}

// IsLive reports whether a literal can be in a proof of either view.
func (v Views) IsLive(l literal) bool { return v.Proving.isLive(l) || v.refuting.isLive(l) }

// View returns the clauses that can help to prove one of the goals from some of the facts.
func (s *Graph) View(facts, goals []kb.Term) *View {
	v := &View{Graph: s, facts: map[literal][]kb.Term{}, goals: map[kb.Term]*Goal{}}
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
	v.dead, v.uses, v.isName, v.reached = make([]bool, len(s.clauses)), make([]int32, size), make([]bool, size), make([]Distance, size)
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
func (v *View) prune() {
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
func (v *View) isLive(l literal) bool { return int(l) < len(v.uses) && v.uses[l] > 0 }

// Goal returns the goal of a class that the view was made for, or of a name whose complement is one of its facts.
func (v *View) Goal(class kb.Term) *Goal {
	if p := v.goals[class]; p != nil {
		return p
	}
	p := &Goal{Class: class, Facts: map[kb.Term]Distance{}, Known: map[string]bool{}}
	v.goals[class] = p
	start := v.class(class, false, true)
	if start == falsity {
		p.Extent = Near
	}
	reached := v.search(p, start)
	for _, l := range reached {
		for _, fact := range v.facts[l.not()] {
			p.Facts[fact], p.Extent = v.reached[l], max(p.Extent, Near)
		}
	}
	for _, l := range reached {
		v.reached[l] = Unrelated
	}
	return p
}

// search follows the paths from a literal. It returns the literals by which they leave clauses, and sets their distances.
func (v *View) search(p *Goal, start literal) (queue []literal) {
	visit := func(l literal, d Distance) {
		if p.Extent = max(p.Extent, d); v.reached[l] < d {
			v.reached[l], queue = d, append(queue, l)
		}
	}
	v.reached[start], queue = Near, append(queue, start)
	for i := 0; i < len(queue); i++ {
		l := queue[i]
		for _, at := range v.containing[l.not()] {
			if int(at) >= len(v.dead) || v.dead[at] || v.clauses[at].private && v.clauses[at].literals[0] != l.not() {
				continue
			}
			c := v.clauses[at]
			p.Extent = max(p.Extent, c.distance)
			entry := slices.Index(c.literals, l.not())
			for j, exit := range c.literals {
				if j != entry {
					visit(exit, v.reached[l].Plus(c.distance))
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
func (v *View) substitute(l literal, visit func(literal, Distance)) {
	if l == equal {
		visit(unequal, Far)
		for name, isName := range v.isName {
			if isName && v.uses[name] > 0 {
				visit(literal(name), Far)
			}
		}
	} else if v.isName[l] && v.uses[l.not()] > 0 {
		visit(l, Far)
		visit(unequal, Far)
	}
}
