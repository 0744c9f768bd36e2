package profile

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/kb"
)

func outsideDL(statements, axioms []kb.Term) []Breach {
	return slices.Concat(notOWL(statements), illTyped(statements), oddData(axioms), misplacedNames(axioms), undecidable(axioms))
}

func undecidable(axioms []kb.Term) (breaches []Breach) {
	for _, violation := range tableau.Violations(axioms) {
		breaches = append(breaches, Breach{violation.Axioms[0], violation.Reason})
	}
	return breaches
}

func notOWL(statements []kb.Term) (breaches []Breach) {
	for _, s := range statements {
		switch s.Box() {
		case kb.RuleBox:
			breaches = append(breaches, Breach{s, "SWRL rules are not part of OWL 2"})
		case kb.TripleBox:
			breaches = append(breaches, Breach{s, "this triple is part of no axiom"})
		}
	}
	return breaches
}

// rivals are the kinds of entity that one IRI may not name together.
var rivals = map[kb.Kind][]kb.Kind{
	kb.Datatype:           {kb.Class},
	kb.DataProperty:       {kb.ObjectProperty},
	kb.AnnotationProperty: {kb.ObjectProperty, kb.DataProperty},
}

// illTyped gives one breach for each name that is of two such kinds.
func illTyped(statements []kb.Term) (breaches []Breach) {
	var used kb.Set
	names := kb.Signature(statements...)
	for _, name := range names {
		used.Add(name)
	}
	for _, name := range names {
		for _, kind := range rivals[name.Kind()] {
			if used.Has(kb.Leaf(kind, name.Text())) {
				breaches = append(breaches, Breach{kb.New(kb.Declaration, name), fmt.Sprintf("the name is also used as %v", kind)})
			}
		}
	}
	return breaches
}

func oddData(axioms []kb.Term) (breaches []Breach) {
	opaque, invalid := datatype.NewMap(axioms).Oddities(axioms)
	reasons := map[kb.Term]string{}
	for _, t := range append(opaque, slices.DeleteFunc(kb.Signature(axioms...), func(name kb.Term) bool { return !datatype.IsCalendar(name) })...) {
		reasons[t] = describe(t) + " is outside the OWL 2 datatype map"
	}
	for _, t := range invalid {
		reasons[t] = "a literal is not valid for its datatype"
	}
	for _, axiom := range axioms {
		if t := find(axiom, func(t kb.Term) bool { return reasons[t] != "" }); t != 0 {
			breaches = append(breaches, Breach{axiom, reasons[t]})
		}
	}
	return breaches
}

// individualised are the kinds of term in which an individual must have a name.
var individualised = []kb.Kind{kb.SameIndividual, kb.DifferentIndividuals, kb.ObjectOneOf, kb.ObjectHasValue,
	kb.NegativeObjectPropertyAssertion, kb.NegativeDataPropertyAssertion}

func misplacedNames(axioms []kb.Term) (breaches []Breach) {
	isAnonymous := func(t kb.Term) bool { return t.Kind() == kb.AnonymousIndividual }
	holdsAnonymous := func(t kb.Term) bool {
		return slices.Contains(individualised, t.Kind()) && slices.ContainsFunc(t.Args(), isAnonymous)
	}
	var defined kb.Set
	for _, axiom := range axioms {
		switch {
		case find(axiom, holdsAnonymous) != 0:
			breaches = append(breaches, Breach{axiom, "an anonymous individual may not stand there"})
		case find(axiom, isReserved) != 0:
			breaches = append(breaches, Breach{axiom, describe(find(axiom, isReserved)) + " is reserved vocabulary"})
		case find(axiom, func(t kb.Term) bool { return t == kb.TopDataProperty }) != 0 &&
			(axiom.Kind() != kb.SubDataPropertyOf || axiom.Arg(0) == kb.TopDataProperty):
			breaches = append(breaches, Breach{axiom, "owl:topDataProperty may only be a super-property"})
		case axiom.Kind() == kb.DatatypeDefinition && (axiom.Arg(0).IsBuiltIn() || !defined.Add(axiom.Arg(0))):
			breaches = append(breaches, Breach{axiom, "the datatype already has a definition"})
		}
	}
	return breaches
}

func isReserved(t kb.Term) bool {
	return t.IsBuiltIn() && t.Kind().IsEntity() && t.Kind() != kb.Datatype && !slices.Contains([]kb.Term{
		kb.Thing, kb.Nothing, kb.TopObjectProperty, kb.BottomObjectProperty, kb.TopDataProperty, kb.BottomDataProperty}, t)
}
