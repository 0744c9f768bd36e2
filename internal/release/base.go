package release

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Base returns what an ontology and its imports say about its own terms, with its header and no import. It may still mention other terms.
func Base(base *kb.Base, own Own) *kb.Base {
	isOwn := func(name kb.Term) bool { return !name.IsBuiltIn() && own.Has(name) }
	var kept, unnamed []kb.Term
	for _, s := range Merge(base).Statements(kb.AllBoxes) {
		switch subjects := subjectsOf(s.Bare()); {
		case s.Box()&(kb.HeaderBox|kb.PrefixBox) != 0 || len(subjects) == 0:
			kept = append(kept, s)
		case subjects[0].Kind() == kb.AnonymousIndividual:
			unnamed = append(unnamed, s)
		case slices.ContainsFunc(subjects, isOwn):
			kept = append(kept, s)
		}
	}
	return declared(withAnonymous(kept, unnamed))
}

// subjectsOf returns the names that a bare statement is about, or else one anonymous individual.
func subjectsOf(s kb.Term) []kb.Term {
	about := s.Args()
	switch s.Kind() {
	case kb.AnnotationAssertion, kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion,
		kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion:
		return about[1:2]
	case kb.EquivalentClasses, kb.DisjointClasses:
		if named := slices.DeleteFunc(slices.Clone(about), func(class kb.Term) bool { return class.Kind() != kb.Class || class.IsBuiltIn() }); len(named) > 0 {
			return named
		}
	case kb.SubObjectPropertyOf:
		if about[0].Kind() != kb.ObjectPropertyChain {
			about = about[:1]
		}
	case kb.SubClassOf:
		if !about[0].IsBuiltIn() {
			about = about[:1]
		}
	case kb.Declaration, kb.Triple, kb.SubAnnotationPropertyOf, kb.AnnotationPropertyDomain, kb.AnnotationPropertyRange,
		kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.SubDataPropertyOf, kb.DataPropertyDomain, kb.DataPropertyRange,
		kb.DatatypeDefinition, kb.DisjointUnion, kb.HasKey:
		about = about[:1]
	}
	if len(about) == 1 && (about[0].Kind() <= kb.AnonymousIndividual) {
		return about
	}
	return kb.Signature(about...)
}

// withAnonymous adds those of some statements about anonymous individuals that the kept ones lead to.
func withAnonymous(kept, unnamed []kb.Term) []kb.Term {
	if len(unnamed) == 0 {
		return kept
	}
	about := map[kb.Term][]kb.Term{}
	for _, s := range unnamed {
		subject := subjectsOf(s.Bare())[0]
		about[subject] = append(about[subject], s)
	}
	var seen kb.Set
	for i := 0; i < len(kept); i++ {
		kept[i].Walk(func(t kb.Term) bool {
			isNew := seen.Add(t)
			if isNew && t.Kind() == kb.AnonymousIndividual {
				kept = append(kept, about[t]...)
			}
			return isNew
		})
	}
	return kept
}

// declared returns the statements with a declaration for each name that lacks one, which OWL 2 DL asks for.
func declared(statements []kb.Term) *kb.Base {
	base := kb.NewBase(statements...)
	have := setOf(base.Axioms(kb.DeclarationBox))
	var lacking []kb.Term
	for _, name := range kb.Signature(statements...) {
		if declaration := kb.New(kb.Declaration, name); !name.IsBuiltIn() && !have.Has(declaration) {
			lacking = append(lacking, declaration)
		}
	}
	return base.Apply(kb.Change{Added: lacking})
}
