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

// Certain returns the knowledge base without what OWL would misread: the axioms that hold to a degree below 1, and those
// that mention a fuzzy datatype, whose OWL definition only says over what range it is drawn. For those it needs the annotations.
func Certain(base *kb.Base) *kb.Base {
	var datatypes kb.Set
	hasDatatypes := false
	for _, statement := range base.Statements(kb.AnnotationBox) {
		if label := statement.Bare(); IsLabel(label) {
			datatypes.Add(kb.Leaf(kb.Datatype, label.Arg(1).Text()))
			hasDatatypes = true
		}
	}
	var removed []kb.Term
	degrees := Degrees{}
	for _, statement := range base.Statements(kb.LogicalBoxes) {
		if degrees.IsGraded(statement) || hasDatatypes && slices.ContainsFunc(kb.Signature(statement.Bare()), datatypes.Has) {
			removed = append(removed, statement)
		}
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
