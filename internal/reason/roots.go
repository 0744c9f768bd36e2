package reason

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A RootCause is an unsatisfiable class with a justification, no smaller part of which makes another class unsatisfiable.
type RootCause struct {
	Class   kb.Term
	Because []kb.Term
	// Inheritors are unsatisfiable because Class is: each is under it, or needs a member of it.
	Inheritors []kb.Term
}

// RootCauses sorts unsatisfiable classes under their causes, the one with most inheritors first.
// Each class is a root or the inheritor of one.
func (r *Reasoner) RootCauses(ctx context.Context, unsatisfiable []kb.Term) ([]RootCause, error) {
	var roots []RootCause
	for rest := slices.Clone(unsatisfiable); len(rest) > 0; {
		r.Progress("finding root causes", len(unsatisfiable)-len(rest), len(unsatisfiable))
		root, err := r.rootOf(ctx, rest[0], rest)
		if err != nil {
			return nil, err
		}
		rest = slices.DeleteFunc(rest, func(class kb.Term) bool { return class == root.Class })
		if root.Inheritors, rest, err = r.inheritors(ctx, root.Class, rest); err != nil {
			return nil, err
		}
		roots = append(roots, root)
	}
	slices.SortStableFunc(roots, func(a, b RootCause) int { return len(b.Inheritors) - len(a.Inheritors) })
	return roots, nil
}

// rootOf follows a justification down, for as long as a part of it makes another of the candidates unsatisfiable.
func (r *Reasoner) rootOf(ctx context.Context, class kb.Term, candidates []kb.Term) (RootCause, error) {
	because, err := r.whyEmpty(ctx, class)
	if err != nil {
		return RootCause{}, err
	}
	within := New(because)
	for _, other := range kb.Signature(because...) {
		if other == class || !slices.Contains(candidates, other) {
			continue
		}
		if smaller, err := within.whyEmpty(ctx, other); err != nil {
			return RootCause{}, err
		} else if smaller != nil && len(smaller) < len(because) {
			return New(smaller).rootOf(ctx, other, candidates)
		}
	}
	return RootCause{Class: class, Because: because}, nil
}

func (r *Reasoner) whyEmpty(ctx context.Context, class kb.Term) ([]kb.Term, error) {
	found, err := r.Justify(ctx, kb.New(kb.SubClassOf, class, kb.Nothing), 1)
	if len(found) == 0 {
		return nil, err
	}
	return found[0], err
}

// inheritors parts classes into those that the root's emptiness empties and the others. One mistake can empty
// thousands, so it reads this off the axioms instead of finding a justification for each.
func (r *Reasoner) inheritors(ctx context.Context, root kb.Term, classes []kb.Term) (inheritors, others []kb.Term, err error) {
	var wanted, empty kb.Set
	for _, class := range classes {
		wanted.Add(class)
	}
	neededBy := map[kb.Term][]kb.Term{}
	for _, axiom := range r.axioms {
		for _, class := range axiom.Args() {
			if wanted.Has(class) && (axiom.Kind() == kb.EquivalentClasses || axiom.Kind() == kb.SubClassOf && class == axiom.Arg(0)) {
				for _, super := range axiom.Args() {
					needs(super, func(needed kb.Term) { neededBy[needed] = append(neededBy[needed], class) })
				}
			}
		}
	}
	for queue := []kb.Term{root}; len(queue) > 0; queue = queue[1:] {
		for _, class := range neededBy[queue[0]] {
			if empty.Add(class) {
				queue = append(queue, class)
			}
		}
	}
	for _, class := range classes {
		if empty.Has(class) {
			inheritors = append(inheritors, class)
		} else {
			others = append(others, class)
		}
	}
	return inheritors, others, ctx.Err()
}

// needs calls visit on named classes that have a member whenever the given class has one.
func needs(class kb.Term, visit func(kb.Term)) {
	switch args := class.Args(); class.Kind() {
	case kb.Class:
		visit(class)
	case kb.ObjectIntersectionOf:
		for _, part := range args {
			needs(part, visit)
		}
	case kb.ObjectSomeValuesFrom:
		needs(args[1], visit)
	case kb.ObjectMinCardinality, kb.ObjectExactCardinality:
		if args[0] != kb.Int(0) {
			needs(args[2], visit)
		}
	}
}
