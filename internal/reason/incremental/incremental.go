// Package incremental brings a class hierarchy up to date with a change, by classifying only a part of the new version.
//
// A class whose ⊥-module holds no edit, in either version, keeps its superclasses. So does each of those, whose module
// lies within its own, and so the class keeps its direct parents and its equivalents too. The other classes find
// all of theirs in their new module. See Cuenca Grau, Halaschek-Wiener, Kazakov and Suntisrivaraporn,
// "Incremental classification of description logics ontologies", 2010.
package incremental

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// ErrFarReaching says that a change cannot be confined to a part that is quicker to classify than the whole.
var ErrFarReaching = errors.New("the change may affect much of the hierarchy")

// A Source looks up the logical statements of the new version. It may give more than is asked for, and may fail with [ErrFarReaching].
type Source interface {
	// Mentioning returns those in which any of the names occurs. It need not repeat what it has returned before.
	Mentioning(ctx context.Context, names []kb.Term) ([]kb.Term, error)
	// Module returns the ⊥-module of the names.
	Module(ctx context.Context, names []kb.Term) ([]kb.Term, error)
}

// A Change is the difference between a version that was classified and a new one.
type Change struct {
	// Edits are the bare axioms that were added or removed.
	Edits []kb.Term
	// New are the classes that only the new version has, and Gone those that only the old one has.
	New, Gone []kb.Term
}

// A Part is what has to be classified again.
type Part struct {
	// Classes are those whose place in the hierarchy may have changed.
	Classes []kb.Term
	// Statements give each of them its place, if the new version has it.
	Statements []kb.Term

	growth int // in the number of classes
	set    kb.Set
}

// Part returns the part that a change affects, if that has at most so many classes.
func (c Change) Part(ctx context.Context, source Source, most int) (*Part, error) {
	dependents, err := c.dependents(ctx, source, most)
	if err != nil {
		return nil, err
	}
	p := &Part{growth: len(c.New) - len(c.Gone)}
	for _, name := range slices.Concat(dependents, c.New, c.Gone) {
		if name.Kind() == kb.Class && p.set.Add(name) {
			p.Classes = append(p.Classes, name)
		}
	}
	if len(p.Classes) > most {
		return nil, ErrFarReaching
	}
	if len(p.Classes)+len(c.Edits) == 0 {
		return p, nil
	}
	if p.Statements, err = source.Module(ctx, append(slices.Clip(p.Classes), kb.Thing)); err != nil {
		return nil, err
	}
	// Unique names speak of every individual, those outside the module too.
	if slices.ContainsFunc(p.Statements, func(s kb.Term) bool { return s.Bare().Kind() == kb.UniqueNames }) {
		return nil, ErrFarReaching
	}
	gone := setOf(c.Gone)
	for _, class := range p.Classes {
		if !gone.Has(class) {
			p.Statements = append(p.Statements, kb.New(kb.Declaration, class))
		}
	}
	return p, nil
}

// dependents is [module.Dependents], which needs only the axioms that mention the names that it returns.
func (c Change) dependents(ctx context.Context, source Source, most int) ([]kb.Term, error) {
	var axioms []kb.Term
	var asked kb.Set
	for {
		names, ok := module.Dependents(axioms, c.Edits)
		if !ok || len(names) > most {
			return nil, ErrFarReaching
		}
		wanted := slices.DeleteFunc(slices.Clone(names), func(name kb.Term) bool { return !asked.Add(name) })
		if len(wanted) == 0 {
			return names, nil
		}
		more, err := source.Mentioning(ctx, wanted)
		if err != nil || len(more) == 0 {
			return names, err
		}
		for _, statement := range more {
			axioms = append(axioms, statement.Bare())
		}
	}
}

// Update returns the summary of the new hierarchy, and the change in its pairs. It takes the old summary, the old pairs
// of the part's classes, and the summary and the pairs that come of classifying the part. Pairs are SubClassOf axioms.
func (p *Part) Update(old *Summary, oldPairs []kb.Term, found *Summary, foundPairs []kb.Term) (*Summary, kb.Change) {
	// Equivalent classes are all inside the part, or all outside.
	inside := func(axiom kb.Term) bool { return p.set.Has(axiom.Arg(0)) }
	outside := func(axiom kb.Term) bool { return !inside(axiom) }
	change := kb.NewBase(oldPairs...).Diff(kb.NewBase(slices.DeleteFunc(slices.Clone(foundPairs), outside)...))
	news := slices.DeleteFunc(slices.Clone(old.News), inside)
	news = merge(news, slices.DeleteFunc(slices.Clone(found.News), outside))
	return &Summary{Classes: old.Classes + p.growth, Pairs: old.Pairs + len(change.Added) - len(change.Removed), News: news}, change
}

// merge joins two lists that are in canonical order, with few comparisons if the second is short.
func merge(long, short []kb.Term) (merged []kb.Term) {
	for _, t := range short {
		at, _ := slices.BinarySearchFunc(long, t, kb.Compare)
		merged, long = append(append(merged, long[:at]...), t), long[at:]
	}
	return append(merged, long...)
}

func setOf(terms []kb.Term) (set kb.Set) {
	for _, t := range terms {
		set.Add(t)
	}
	return set
}

// InMemory returns the source of some bare logical axioms, for one call of [Change.Part].
func InMemory(axioms []kb.Term) Source { return &inMemory{axioms: axioms} }

type inMemory struct {
	axioms []kb.Term
	given  bool
}

func (m *inMemory) Mentioning(context.Context, []kb.Term) ([]kb.Term, error) {
	if m.given {
		return nil, nil
	}
	m.given = true
	return m.axioms, nil
}

func (m *inMemory) Module(_ context.Context, names []kb.Term) ([]kb.Term, error) {
	return module.NewIndex(m.axioms).Bottom(names), nil
}
