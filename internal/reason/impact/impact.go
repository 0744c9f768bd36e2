// Package impact finds what a change does to the hierarchy of named classes.
// It classifies only the part of each version that the edits can reach.
package impact

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// An Impact holds the same part of two versions. Every class outside it has the same superclasses in both.
type Impact struct {
	Old, New Part
	// wasInconsistent says that the old version has no model, and so no hierarchy.
	wasInconsistent bool
	oldTerms        func() *kb.Set
}

// A Part is a locality module of a version: it has all that the version says of the names in it.
type Part struct {
	Axioms []kb.Term
	*reason.Reasoner
	hierarchy *taxonomy.Taxonomy
}

func newPart(axioms []kb.Term) Part { return Part{Axioms: axioms, Reasoner: reason.New(axioms)} }

// Of compares two versions, given as bare logical axioms. The error is
// [reason.ErrInconsistent] if the new one has no model, unless the change has no part in that.
func Of(ctx context.Context, old, next []kb.Term) (*Impact, error) {
	change := kb.NewBase(old...).Diff(kb.NewBase(next...))
	i := &Impact{oldTerms: sync.OnceValue(func() *kb.Set { return Terms(old) })}
	if len(old) == 0 {
		return i, i.classify(ctx, nil, next)
	}
	both := slices.Concat(next, change.Removed)
	modules, edits := module.NewIndex(both), slices.Concat(change.Added, change.Removed)
	if len(change.Removed) == 0 && slices.ContainsFunc(edits, isSchema) {
		go i.oldTerms() // this and the index each read the whole ontology
		if part := modules.Bottom(kb.Signature(edits...)); keepsModels(ctx, i.oldTerms(), edits, part) {
			return i, i.classify(ctx, without(part, change.Added), part)
		}
	}
	if slices.ContainsFunc(both, isFact) && !factsBearOnClasses(both) {
		if err := checkFacts(ctx, both, next, change); err != nil {
			return nil, err
		}
		both, edits = slices.DeleteFunc(slices.Clone(both), isFact), slices.DeleteFunc(edits, isFact)
		modules = module.NewIndex(both)
	}
	if len(edits) == 0 {
		return i, i.classify(ctx, nil, nil)
	}
	if names, ok := module.Dependents(both, edits); ok {
		both = modules.Bottom(names)
	}
	return i, i.classify(ctx, without(both, change.Added), without(both, change.Removed))
}

// checkFacts requires the new version to be consistent, if what is added can reach a fact.
func checkFacts(ctx context.Context, both, next []kb.Term, change kb.Change) error {
	if len(change.Added) == 0 {
		return nil
	}
	if !slices.ContainsFunc(change.Added, func(axiom kb.Term) bool { return axiom.Box() != kb.ABox }) {
		return abox.RequireConsistent(ctx, next, change.Added)
	}
	if _, apart := module.Dependents(both, change.Added); apart {
		return nil
	}
	return reason.New(next).RequireConsistent(ctx)
}

// isFact is true of rules too, since they speak of named individuals only.
func isFact(axiom kb.Term) bool   { return axiom.Box()&(kb.ABox|kb.RuleBox) != 0 }
func isSchema(axiom kb.Term) bool { return !isFact(axiom) }

func without(axioms, unwanted []kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(axioms), kb.NewBase(unwanted...).Has)
}

func (i *Impact) classify(ctx context.Context, old, next []kb.Term) error {
	i.Old, i.New = newPart(old), newPart(next)
	names := kb.Signature(slices.Concat(old, next)...)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var oldErr, newErr error
	var wg sync.WaitGroup
	wg.Go(func() { i.Old.hierarchy, oldErr = i.Old.Classify(ctx, names...) })
	if i.New.hierarchy, newErr = i.New.Classify(ctx, names...); newErr != nil {
		cancel()
	}
	wg.Wait()
	if i.wasInconsistent = errors.Is(oldErr, reason.ErrInconsistent); i.wasInconsistent {
		i.Old.hierarchy, oldErr = reason.New(nil).Classify(ctx, names...)
	}
	return cmp.Or(newErr, oldErr)
}

// Unsatisfiable returns the classes, old or new, that are unsatisfiable and were not.
func (i *Impact) Unsatisfiable() []kb.Term {
	return slices.DeleteFunc(i.New.hierarchy.Unsatisfiable(), func(class kb.Term) bool { return i.wasInconsistent || i.Old.isEmpty(class) })
}

// Repairs reports whether fewer classes are unsatisfiable than were.
func (i *Impact) Repairs() bool {
	return i.wasInconsistent || len(i.New.hierarchy.Bottom.Members) < len(i.Old.hierarchy.Bottom.Members)
}

func (p Part) isEmpty(class kb.Term) bool { return p.hierarchy.Node(class) == p.hierarchy.Bottom }

// Equivalent returns the sets of satisfiable classes in which two have become equivalent by accident. Two such come first in each.
func (i *Impact) Equivalent() [][]kb.Term {
	return Accidents(i.New.hierarchy, i.New.Axioms, i.differed)
}

// AccidentalPairs returns the equivalences between two of such a set that have come about by accident.
func (i *Impact) AccidentalPairs(classes []kb.Term) (axioms []kb.Term) {
	leaders := statedEquivalents(i.New.Axioms)
	for at, a := range classes {
		for _, b := range classes[at+1:] {
			if cmp.Or(leaders[a], a) != cmp.Or(leaders[b], b) && i.differed(a, b) {
				axioms = append(axioms, kb.New(kb.EquivalentClasses, a, b))
			}
		}
	}
	return axioms
}

func (i *Impact) differed(a, b kb.Term) bool {
	return i.Old.hierarchy.Node(a) != i.Old.hierarchy.Node(b) || i.Old.isEmpty(a)
}
