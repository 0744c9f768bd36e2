package gate

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/kb"
)

// A vocabulary holds the names that witnesses may use: those in the old version's class and property
// axioms, as far as the policy protects them, and as renaming and obsoleting leave them.
type vocabulary struct {
	names     func() []kb.Term
	terms     func() *kb.Set
	protected func(name kb.Term) bool // nil for all
	// formerly gives the old name of each new one, and retired holds the obsolete terms.
	formerly map[kb.Term]kb.Term
	retired  map[kb.Term]bool
}

func newVocabulary(old []kb.Term, protected func(kb.Term) bool) vocabulary {
	names := sync.OnceValue(func() []kb.Term { return namesOf(keep(old, isSchema)) })
	return vocabulary{names: names, terms: sync.OnceValue(func() *kb.Set { return impact.Terms(names()) }), protected: protected}
}

func (v *vocabulary) has(name kb.Term) bool {
	if old, renamed := v.formerly[name]; renamed {
		name = old
	}
	return v.terms().Has(name) && (v.protected == nil || v.protected(name)) && !v.retired[name]
}

// fit prepares two versions for a comparison, which sees the names of the first: it adds a tautology for each name
// of the vocabulary that the first has lost, and returns the test that hides those that it has gained, if there are any.
func (v *vocabulary) fit(from, to *kb.Base) (_, _ *kb.Base, visible func(kb.Term) bool) {
	names := namesOf(from.Axioms(kb.TBox | kb.RBox))
	if slices.ContainsFunc(names, func(name kb.Term) bool { return !v.has(name) }) {
		visible = v.has
	}
	var padding kb.Change
	known := impact.Terms(names)
	for _, name := range namesOf(bare(keep(from.Diff(to).Added, isSchema))) {
		if axiom := tautology(name); axiom != 0 && !known.Has(name) && v.has(name) {
			padding.Added = append(padding.Added, axiom)
		}
	}
	return from.Apply(padding), to.Apply(padding), visible
}

func tautology(name kb.Term) kb.Term {
	switch name.Kind() {
	case kb.Class:
		return kb.New(kb.SubClassOf, name, kb.Thing)
	case kb.ObjectProperty:
		return kb.New(kb.ObjectPropertyDomain, name, kb.Thing)
	case kb.DataProperty:
		return kb.New(kb.DataPropertyDomain, name, kb.Thing)
	case kb.NamedIndividual:
		return kb.New(kb.SubClassOf, kb.New(kb.ObjectOneOf, name), kb.Thing)
	}
	return 0
}

// namesOf returns the entities in some axioms that are not built in.
func namesOf(axioms []kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(axioms...), kb.Term.IsBuiltIn)
}

// mentions reports whether a name in an axiom passes a test.
func mentions(axiom kb.Term, wanted func(name kb.Term) bool) (found bool) {
	axiom.Walk(func(t kb.Term) bool {
		found = found || t.Kind().IsEntity() && !t.IsBuiltIn() && wanted(t)
		return !found
	})
	return found
}
