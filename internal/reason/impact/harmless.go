package impact

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// factsBearOnClasses is false if a model of the facts and a model of a class can simply be put side by side.
func factsBearOnClasses(axioms []kb.Term) (bear bool) {
	var inSchema, inFacts kb.Set
	for _, axiom := range axioms {
		isFact, seen := isFact(axiom), &inSchema
		if isFact {
			seen = &inFacts
		}
		axiom.Walk(func(t kb.Term) bool {
			bear = bear || !isFact && t.Is(kb.Individuals) || t == kb.TopObjectProperty || t == kb.TopDataProperty
			return seen.Add(t)
		})
	}
	return bear
}

// Terms returns some axioms, and all that occurs in them.
func Terms(axioms []kb.Term) *kb.Set {
	var terms kb.Set
	for _, axiom := range axioms {
		axiom.Walk(terms.Add)
	}
	return &terms
}

// keepsModels reports whether it could prove that each model of the old axioms satisfies the added ones,
// once their new names get the least meaning that those allow. Then only a new class can be newly unsatisfiable.
// The proof uses the old axioms within the given module.
func keepsModels(ctx context.Context, old *kb.Set, added, module []kb.Term) bool {
	least := leastMeanings{old: old, below: subclassesIn(added), meaning: map[kb.Term]kb.Term{}}
	// Keys, rules and UniqueNames speak of every named individual, and DisjointUnion takes only a name.
	if slices.ContainsFunc(kb.Signature(added...), func(t kb.Term) bool { return t.Kind() == kb.NamedIndividual && !least.old.Has(t) }) ||
		slices.ContainsFunc(added, func(t kb.Term) bool { return t.Kind() == kb.DisjointUnion || t.Kind() == kb.DLSafeRule }) {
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
	old     *kb.Set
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
