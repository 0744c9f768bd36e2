package fuzzyowl

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// In reports whether a knowledge base has a label, and so is a fuzzy ontology.
func In(base *kb.Base) bool {
	return slices.ContainsFunc(base.Statements(Boxes), func(statement kb.Term) bool { return LabelOf(statement) != 0 })
}

// MayBeIn tells from the header and the logical boxes whether it is worth loading the annotations to look for labels.
func MayBeIn(base *kb.Base) bool {
	return slices.ContainsFunc(base.Statements(Boxes&^kb.AnnotationBox), func(statement kb.Term) bool {
		return LabelOf(statement) != 0 || statement.Bare().Kind() == kb.DatatypeDefinition
	})
}

// Certain returns the knowledge base without what OWL would misread: the axioms that hold to a degree below 1, and
// the definitions of fuzzy datatypes, which only say over what range they are drawn. For those it needs the annotations.
func Certain(base *kb.Base) *kb.Base {
	var removed, definitions []kb.Term
	degrees := Degrees{}
	for _, statement := range base.Statements(kb.LogicalBoxes) {
		if degrees.IsGraded(statement) {
			removed = append(removed, statement)
		} else if statement.Bare().Kind() == kb.DatatypeDefinition {
			definitions = append(definitions, statement)
		}
	}
	if len(definitions) > 0 {
		labelled := map[string]bool{}
		for _, axiom := range base.Axioms(kb.AnnotationBox) {
			if IsLabel(axiom) {
				labelled[axiom.Arg(1).Text()] = true
			}
		}
		removed = append(removed, slices.DeleteFunc(definitions, func(d kb.Term) bool { return !labelled[d.Bare().Arg(0).Text()] })...)
	}
	if len(removed) == 0 {
		return base
	}
	return base.Apply(kb.Change{Removed: removed})
}

// Replaced returns the statements that give a degree, by a label or a cut, to one of some plain facts or to its negation.
// Whatever makes those facts true must remove them.
func Replaced(base *kb.Base, facts []kb.Term) []kb.Term {
	var atoms kb.Set
	for _, fact := range facts {
		atoms.Add(atomOf(fact.Bare()))
	}
	degrees := Degrees{}
	return slices.DeleteFunc(base.Statements(kb.ABox|kb.FuzzyBox), func(statement kb.Term) bool {
		return !statement.HasCut() && !degrees.IsGraded(statement) || !atoms.Has(atomOf(statement.Bare()))
	})
}

// atomOf returns an assertion without its negation and its cut.
func atomOf(fact kb.Term) kb.Term {
	kind := fact.Kind()
	switch kind {
	case kb.NegativeObjectPropertyAssertion:
		kind = kb.ObjectPropertyAssertion
	case kb.NegativeDataPropertyAssertion:
		kind = kb.DataPropertyAssertion
	case kb.ClassAssertion, kb.ObjectPropertyAssertion:
	default:
		return fact
	}
	args := slices.Clone(fact.Args())
	for args[0].Kind() == kb.ObjectComplementOf || args[0].Kind() == kb.ClassCut || args[0].Kind() == kb.PropertyCut {
		args[0] = args[0].Arg(0)
	}
	return kb.New(kind, args...)
}
