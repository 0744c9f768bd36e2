// Package alc decides whether one ALC TBox has a consequence over the visible names that another lacks.
//
// Ghilardi, Lutz and Wolter (2006) pair each type of the given TBox with the types of the wanted one that fit the
// same visible description; where none fits, the description is a witness. There are doubly exponentially many
// pairs, so this package works backwards and builds only those that it needs. A misfit is the claim, about a thing in
// a model of the given TBox, that no wanted type with certain expressions fits it. It holds if each such type is
// defeated: by a visible class, by a value that none of its values fits, or by a lack of any that fits one it needs.
// The search is for a thing that no wanted type fits at all, at growing depths. It stops when all that it has
// learnt to be impossible at one depth is impossible at the next.
package alc

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
)

// A Problem is two sets of [nnf.Pieces]. What goes beyond ALC in either is weakened or passed over.
type Problem struct {
	Given, Wanted []kb.Term
	// Hidden tells the names that the wanted pieces may interpret in their own way.
	Hidden func(kb.Term) bool
	// Transitive tells the visible properties that are transitive on both sides.
	Transitive func(role kb.Term) bool
	// GivenSatisfiable and WantedSatisfiable ask the whole ontologies that the pieces come from.
	GivenSatisfiable, WantedSatisfiable func(class kb.Term) (bool, error)
}

// Separate returns a visible class that is satisfiable on the given side only, or zero if there is none.
func Separate(ctx context.Context, problem Problem) (kb.Term, error) {
	s := &search{
		Problem: problem,
		given:   newSolver(problem.Given, func(kb.Term) bool { return false }),
		built:   map[kb.Term]descriptions{},
	}
	s.wanted = newWanted(&s.Problem)
	root := s.wanted.misfit(nil)
	for depth := 1; ; depth++ {
		found, _, err := s.build(ctx, []kb.Term{root}, depth)
		if found != nil || err != nil {
			return found[root], err
		}
		if settled, err := s.deepen(ctx, depth); settled || err != nil {
			return 0, err
		}
	}
}

type search struct {
	Problem
	given  *solver
	wanted *wanted
	built  map[kb.Term]descriptions
	lemmas []lemma
}

// descriptions has, for each misfit that holds of a thing, a visible class of the thing that proves it.
type descriptions map[kb.Term]kb.Term

// A lemma is a rule against restrictions that ask for a value which cannot be built below the rule's depth.
type lemma struct {
	*rule
	value []kb.Term
}

// deepen lets each lemma hold one level deeper if it can, and reports whether some depth is left with none of
// its own. The deeper lemmas then follow from each other, and so hold at any depth.
func (s *search) deepen(ctx context.Context, deepest int) (settled bool, err error) {
	for depth := 1; depth <= deepest; depth++ {
		settled = true
		for i := 0; i < len(s.lemmas); i++ {
			if l := s.lemmas[i]; l.depth == depth {
				found, _, err := s.build(ctx, l.value, depth)
				if err != nil {
					return false, err
				}
				if settled = settled && found == nil; found == nil {
					l.depth++
				}
			}
		}
		if settled {
			return true, nil
		}
	}
	return false, nil
}

// build looks for a thing in a model of the given side that is in all the classes, and whose misfits show within
// the depth. If there is none, it returns some of the classes that are enough to fail.
func (s *search) build(ctx context.Context, classes []kb.Term, depth int) (found descriptions, clash []kb.Term, err error) {
	misfits := slices.DeleteFunc(slices.Clone(classes), func(c kb.Term) bool { return !s.wanted.isMisfit(c) })
	key := kb.New(kb.ObjectIntersectionOf, classes...)
	switch {
	case s.built[key] != nil:
		return s.built[key], nil, nil
	case len(misfits) == 0:
		clash, ok, err := unsatisfiablePart(classes, s.GivenSatisfiable)
		if !ok {
			return nil, clash, err
		}
		found = descriptions{}
	case depth == 0:
		return nil, misfits[:1], nil
	}
	for found == nil {
		members, ok := s.given.solve(ctx, classes, depth)
		if ctx.Err() != nil || !ok {
			return nil, members, ctx.Err()
		}
		if found, err = s.complete(ctx, members, misfits, depth); err != nil {
			return nil, nil, err
		}
	}
	s.built[key] = found
	return found, nil, nil
}

// complete checks that a type proves its misfits, and that its values can be built. If not, it adds a rule
// that the type breaks, and returns nil.
func (s *search) complete(ctx context.Context, members, misfits []kb.Term, depth int) (descriptions, error) {
	proofs := make([][]kb.Term, len(misfits))
	for i, misfit := range misfits {
		defeaters, defeated, err := s.wanted.defeat(ctx, misfit, members)
		if err != nil {
			return nil, err
		}
		if proofs[i] = defeaters; !defeated {
			s.given.add(&rule{when: []kb.Term{misfit}, then: defeaters, depth: always})
			return nil, nil
		}
	}
	values := map[kb.Term]descriptions{}
	for _, some := range members {
		if some.Kind() != kb.ObjectSomeValuesFrom {
			continue
		}
		value := s.valueOf(some, members)
		found, clash, err := s.build(ctx, value.classes(), depth-1)
		if found == nil {
			s.learn(lemma{&rule{when: value.causes(clash), depth: depth}, clash})
			return nil, err
		}
		values[some] = found
	}
	found := descriptions{}
	for i, misfit := range misfits {
		found[misfit] = s.describe(proofs[i], values)
	}
	return found, nil
}

func (s *search) learn(l lemma) {
	if slices.ContainsFunc(l.value, s.wanted.isMisfit) {
		s.lemmas = append(s.lemmas, l)
	} else {
		l.depth = always
	}
	s.given.add(l.rule)
}

// valueOf returns what a type asks of the value for one of its ∃. A misfit is not passed on along a transitive
// property, since it could then never be proved within any depth.
func (s *search) valueOf(some kb.Term, members []kb.Term) demands {
	return demandsOn(some.Arg(0), members, func(all kb.Term) bool {
		return s.Transitive(all.Arg(0)) && !s.wanted.isMisfit(all.Arg(1))
	}).with(some)
}

// describe returns the intersection of the defeaters, with what the values proved in place of their misfits.
func (s *search) describe(defeaters []kb.Term, values map[kb.Term]descriptions) kb.Term {
	parts := slices.Clone(defeaters)
	for i, defeater := range defeaters {
		role, misfit := nnf.Restriction(defeater)
		switch {
		case !s.wanted.isMisfit(misfit):
		case defeater.Kind() == kb.ObjectSomeValuesFrom:
			parts[i] = nnf.Some(role, values[defeater][misfit])
		default:
			var each []kb.Term
			for some, value := range values {
				if some.Arg(0) == role {
					each = append(each, value[misfit])
				}
			}
			parts[i] = nnf.All(role, nnf.Or(each...))
		}
	}
	return nnf.And(parts...)
}

// unsatisfiablePart returns a least part of the classes that has no common member, or ok if they all have one.
func unsatisfiablePart(classes []kb.Term, satisfiable func(kb.Term) (bool, error)) (part []kb.Term, ok bool, err error) {
	if ok, err = satisfiable(nnf.And(classes...)); ok || err != nil {
		return nil, ok, err
	}
	parts, err := explain.Justifications(classes, 1, func(some []kb.Term) (bool, error) {
		ok, err := satisfiable(nnf.And(some...))
		return !ok && err == nil, err
	})
	if len(parts) == 0 {
		return classes, false, err
	}
	return parts[0], false, err
}
