package owl

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// suspects returns unsatisfiable classes of the proposed version, among them all that were satisfiable before,
// or [reason.ErrInconsistent]. Most changes are settled without classifying the whole.
func suspects(ctx context.Context, r *reason.Reasoner, proposal *plugins.Proposal) ([]kb.Term, error) {
	added := kb.NewBase(proposal.Old.Diff(proposal.Base).Added...)
	axioms := added.Axioms(kb.LogicalBoxes)
	switch {
	case len(axioms) == 0:
		return nil, nil
	case proposal.Old.Len() == 0:
	case len(added.Axioms(kb.TBox|kb.RBox)) == 0 && !factsBearOnClasses(proposal.Base):
		return nil, r.RequireConsistent(ctx)
	default:
		old := make(chan kb.Set, 1) // each of these reads the whole ontology
		go func() { old <- termsOf(proposal.Old) }()
		module := r.Modules().Bottom(kb.Signature(axioms...))
		if keepsModels(ctx, <-old, axioms, module) {
			r = reason.New(module)
		}
	}
	t, err := r.Classify(ctx)
	if err != nil {
		return nil, err
	}
	return t.Unsatisfiable(), nil
}

// factsBearOnClasses is false if a model of the facts and a model of a class can simply be put side by side.
func factsBearOnClasses(base *kb.Base) bool {
	isUniversal := func(name kb.Term) bool { return name == kb.TopObjectProperty || name == kb.TopDataProperty }
	var hasNominal bool
	var seen kb.Set
	for _, axiom := range base.Axioms(kb.TBox | kb.RBox) {
		axiom.Walk(func(t kb.Term) bool {
			hasNominal = hasNominal || t.Is(kb.Individuals)
			return seen.Add(t)
		})
	}
	return hasNominal || slices.ContainsFunc(kb.Signature(base.Axioms(kb.LogicalBoxes)...), isUniversal)
}

// termsOf returns the logical axioms of a base, and all that occurs in them.
func termsOf(base *kb.Base) (terms kb.Set) {
	for _, statement := range base.Statements(kb.LogicalBoxes) {
		statement.Bare().Walk(terms.Add)
	}
	return terms
}

// keepsModels reports whether it could prove that each model of the old axioms satisfies the added ones,
// once their new names get the least meaning that those allow. Then only a new class can be newly unsatisfiable.
// The proof uses the old axioms within the given module.
func keepsModels(ctx context.Context, old kb.Set, added, module []kb.Term) bool {
	least := leastMeanings{old: old, below: subclassesIn(added), meaning: map[kb.Term]kb.Term{}}
	// Keys and UniqueNames speak of every named individual, and DisjointUnion takes only a name.
	if slices.ContainsFunc(kb.Signature(added...), func(t kb.Term) bool { return t.Kind() == kb.NamedIndividual && !least.old.Has(t) }) ||
		slices.ContainsFunc(added, func(t kb.Term) bool { return t.Kind() == kb.DisjointUnion }) {
		return false
	}
	goals := make([]kb.Term, len(added))
	for i, axiom := range added {
		goals[i] = least.of(axiom)
	}
	premises := slices.DeleteFunc(slices.Clone(module), func(axiom kb.Term) bool { return !least.old.Has(axiom) })
	missing, err := reason.New(premises).FirstNotEntailed(ctx, goals)
	return missing == 0 && err == nil
}

type leastMeanings struct {
	old     kb.Set
	below   map[kb.Term][]kb.Term
	meaning map[kb.Term]kb.Term
}

// of returns the term with each new class and property replaced by its meaning.
func (l *leastMeanings) of(t kb.Term) kb.Term {
	if meaning, ok := l.meaning[t]; ok {
		return meaning
	}
	switch kind := t.Kind(); {
	case !kind.IsEntity() || l.old.Has(t) || t.IsBuiltIn():
		l.meaning[t] = t.Map(l.of)
	case kind == kb.ObjectProperty:
		l.meaning[t] = kb.BottomObjectProperty
	case kind == kb.DataProperty:
		l.meaning[t] = kb.BottomDataProperty
	case kind == kb.Class:
		l.meaning[t] = kb.Nothing // for a definition that leads back here
		l.meaning[t] = l.of(kb.New(kb.ObjectUnionOf, l.below[t]...))
	default:
		l.meaning[t] = t
	}
	return l.meaning[t]
}

// subclassesIn returns, for each class, those that the axioms put directly under it.
func subclassesIn(axioms []kb.Term) map[kb.Term][]kb.Term {
	below := map[kb.Term][]kb.Term{}
	for _, axiom := range axioms {
		switch args := axiom.Args(); axiom.Kind() {
		case kb.SubClassOf:
			below[args[1]] = append(below[args[1]], args[0])
		case kb.EquivalentClasses:
			for i, class := range args {
				below[class] = slices.Concat(below[class], args[:i], args[i+1:])
			}
		}
	}
	return below
}
