package reason

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

func isAnonymous(t kb.Term) bool { return t.Kind() == kb.AnonymousIndividual }

func anonymousIn(axiom kb.Term) (found []kb.Term) {
	var seen kb.Set
	axiom.Walk(func(t kb.Term) bool {
		if isAnonymous(t) && seen.Add(t) {
			found = append(found, t)
		}
		return !t.Kind().IsLeaf() && seen.Add(t)
	})
	return found
}

// groupByAnonymous puts axioms that are connected by anonymous individuals together, and each other axiom alone.
func groupByAnonymous(axioms []kb.Term) (groups [][]kb.Term) {
	about := map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		for _, individual := range anonymousIn(axiom) {
			about[individual] = append(about[individual], axiom)
		}
	}
	var placed kb.Set
	for _, axiom := range axioms {
		if !placed.Add(axiom) {
			continue
		}
		group := []kb.Term{axiom}
		for i := 0; i < len(group); i++ {
			for _, individual := range anonymousIn(group[i]) {
				for _, other := range about[individual] {
					if placed.Add(other) {
						group = append(group, other)
					}
				}
				delete(about, individual)
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// rollUp turns connected assertions about anonymous individuals into one class assertion without any:
// r(a, _:x) and C(_:x) become (∃r.C)(a). It returns zero unless they form a tree.
func rollUp(group []kb.Term) kb.Term {
	t := tree{edges: map[kb.Term][]edge{}, classes: map[kb.Term][]kb.Term{}}
	for _, axiom := range group {
		if !t.add(axiom) {
			return 0
		}
	}
	// With no named individual to hang it from, the tree may be anywhere in the domain.
	root, entry := fresh(kb.NamedIndividual, 0), edge{property: kb.TopObjectProperty, to: anonymousIn(group[0])[0]}
	if t.anchor.axiom != 0 {
		root, entry = t.anchorName, t.anchor
	}
	class := t.describe(entry)
	if class == 0 || len(anonymousIn(class)) > 0 {
		return 0
	}
	return kb.New(kb.ClassAssertion, class, root)
}

type tree struct {
	edges   map[kb.Term][]edge
	classes map[kb.Term][]kb.Term
	visited kb.Set
	// anchor is an edge from the named individual anchorName into the tree.
	anchor     edge
	anchorName kb.Term
}

type edge struct{ axiom, property, to kb.Term }

func (t *tree) add(axiom kb.Term) bool {
	describe := func(individual, class kb.Term) bool {
		t.classes[individual] = append(t.classes[individual], class)
		return isAnonymous(individual)
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.ClassAssertion:
		return describe(args[1], args[0])
	case kb.DataPropertyAssertion:
		return describe(args[1], kb.New(kb.DataHasValue, args[0], args[2]))
	case kb.ObjectPropertyAssertion:
		forward, backward := edge{axiom, args[0], args[2]}, edge{axiom, kb.New(kb.ObjectInverseOf, args[0]), args[1]}
		t.edges[args[1]] = append(t.edges[args[1]], forward)
		t.edges[args[2]] = append(t.edges[args[2]], backward)
		if !isAnonymous(args[1]) {
			t.anchor, t.anchorName = forward, args[1]
		} else if !isAnonymous(args[2]) && t.anchor.axiom == 0 {
			t.anchor, t.anchorName = backward, args[2]
		}
		return true
	}
	return false
}

// describe returns the class of things that have such an edge, or zero if it leads round in a circle.
func (t *tree) describe(e edge) kb.Term {
	if !isAnonymous(e.to) {
		return kb.New(kb.ObjectHasValue, e.property, e.to)
	}
	if !t.visited.Add(e.to) {
		return 0
	}
	parts := t.classes[e.to]
	for _, next := range t.edges[e.to] {
		if next.axiom != e.axiom {
			parts = append(parts, t.describe(next))
		}
	}
	if slices.Contains(parts, 0) {
		return 0
	}
	return some(e.property, kb.New(kb.ObjectIntersectionOf, parts...))
}
