package template

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// axiomKinds has, for each keyword, the axiom that it makes for each kind of term.
var axiomKinds = map[string]map[kb.Kind]kb.Kind{
	"SC": {kb.Class: kb.SubClassOf}, "EC": {kb.Class: kb.EquivalentClasses}, "DC": {kb.Class: kb.DisjointClasses},
	"SP": {kb.ObjectProperty: kb.SubObjectPropertyOf, kb.DataProperty: kb.SubDataPropertyOf, kb.AnnotationProperty: kb.SubAnnotationPropertyOf},
	"EP": {kb.ObjectProperty: kb.EquivalentObjectProperties, kb.DataProperty: kb.EquivalentDataProperties},
	"DP": {kb.ObjectProperty: kb.DisjointObjectProperties, kb.DataProperty: kb.DisjointDataProperties},
	"IP": {kb.ObjectProperty: kb.InverseObjectProperties},
	"TI": {kb.NamedIndividual: kb.ClassAssertion}, "SI": {kb.NamedIndividual: kb.SameIndividual}, "DI": {kb.NamedIndividual: kb.DifferentIndividuals},
	"I":      {kb.NamedIndividual: kb.ObjectPropertyAssertion},
	"DOMAIN": {kb.ObjectProperty: kb.ObjectPropertyDomain, kb.DataProperty: kb.DataPropertyDomain, kb.AnnotationProperty: kb.AnnotationPropertyDomain},
	"RANGE":  {kb.ObjectProperty: kb.ObjectPropertyRange, kb.DataProperty: kb.DataPropertyRange, kb.AnnotationProperty: kb.AnnotationPropertyRange},
}

// meanings has the keyword that C or P stands for, by what a row has in CLASS_TYPE or PROPERTY_TYPE.
var meanings = map[string]map[string]string{
	"CLASS_TYPE":    {"subclass": "SC", "equivalent": "EC", "disjoint": "DC"},
	"PROPERTY_TYPE": {"subproperty": "SP", "equivalent": "EP", "disjoint": "DP", "inverse": "IP"},
}

var characteristics = map[string]kb.Kind{
	"functional": kb.FunctionalObjectProperty, "inverse functional": kb.InverseFunctionalObjectProperty,
	"reflexive": kb.ReflexiveObjectProperty, "irreflexive": kb.IrreflexiveObjectProperty, "transitive": kb.TransitiveObjectProperty,
	"symmetric": kb.SymmetricObjectProperty, "asymmetric": kb.AsymmetricObjectProperty,
}

// fill adds what a row states. All its equivalents make one definition.
func (f *filling) fill(r *row) {
	var conjuncts, onDefinition []kb.Term
	for _, c := range r.columns {
		keyword := r.keywordOf(c)
		terms := f.cell(r, c, func(value string) (kb.Term, error) {
			if keyword == "EC" && r.subject.Kind() == kb.Class {
				return f.operand(c, value, kb.ClassExpressions)
			}
			return f.axiom(r, c, keyword, value)
		})
		annotations := f.annotations(r, c)
		if keyword == "EC" && len(terms) > 0 {
			conjuncts, onDefinition = append(conjuncts, terms...), append(onDefinition, annotations...)
			continue
		}
		for _, axiom := range terms {
			f.noteRange(axiom)
			f.statements = append(f.statements, kb.Annotate(axiom, annotations...))
		}
	}
	if len(conjuncts) > 0 {
		definition := kb.New(kb.EquivalentClasses, r.subject, kb.New(kb.ObjectIntersectionOf, conjuncts...))
		f.statements = append(f.statements, kb.Annotate(definition, onDefinition...))
	}
	if !r.subject.IsBuiltIn() {
		f.statements = append(f.statements, kb.New(kb.Declaration, r.subject))
	}
}

// cell reads each value that a row has in a column, and reports those at fault.
func (f *filling) cell(r *row, c *column, read func(value string) (kb.Term, error)) (terms []kb.Term) {
	if c.broken && !slices.Contains(expressionKeywords, c.keyword) {
		return nil
	} else if c.broken {
		read = func(value string) (kb.Term, error) { return 0, f.unknownIn(value) }
	}
	for _, value := range c.values(r.cells) {
		if fault := table.Fault(value); fault != "" {
			f.fail(r.sheet, r.number, c.index, errors.New(fault))
		} else if t, err := read(value); err != nil {
			f.fail(r.sheet, r.number, c.index, err)
		} else if t != 0 {
			terms = append(terms, t)
		}
	}
	return terms
}

// annotations returns those that a row has for what a column states.
func (f *filling) annotations(r *row, annotated *column) (annotations []kb.Term) {
	for _, c := range annotated.annotations {
		values := f.cell(r, c, func(value string) (kb.Term, error) { return f.annotationValue(r, c, value) })
		if len(values) > 0 && cellOf(r.cells, annotated.index) == "" {
			f.warn(r.sheet, r.number, c.index, "this annotates %s, which is empty, so it is left out", table.CellName(r.number, annotated.index))
		}
		inner := f.annotations(r, c)
		for _, value := range values {
			annotations = append(annotations, kb.Annotate(kb.New(kb.Annotation, c.property, value), inner...))
		}
	}
	return annotations
}

// keywordOf settles the keywords whose meaning depends on the row.
func (r *row) keywordOf(c *column) string {
	switch isClass := c.keyword == "C" || c.keyword == "CI"; {
	case isClass && r.subject.Kind() == kb.NamedIndividual:
		return "TI"
	case isClass:
		return cmp.Or(meanings["CLASS_TYPE"][strings.ToLower(r.first("CLASS_TYPE"))], "SC")
	case c.keyword == "P":
		return cmp.Or(meanings["PROPERTY_TYPE"][strings.ToLower(r.first("PROPERTY_TYPE"))], "SP")
	}
	return c.keyword
}

// axiom returns what a value states of a row's term, or zero.
func (f *filling) axiom(r *row, c *column, keyword, value string) (kb.Term, error) {
	switch keyword {
	case "ID":
		return 0, nil
	case "CLASS_TYPE", "PROPERTY_TYPE":
		return 0, oneOf(value, meanings[keyword])
	case "CHARACTERISTIC":
		return characteristic(r.subject, value)
	case "LABEL", "A", "AT", "AL", "AI":
		if keyword == "LABEL" && len(c.annotations) == 0 && f.names.Had(r.iri, value) { // perhaps with a language
			return 0, nil
		}
		v, err := f.annotationValue(r, c, value)
		if err != nil {
			return 0, err
		}
		return kb.Make(kb.AnnotationAssertion, c.property, kb.Leaf(kb.IRI, r.iri), v)
	case "TYPE":
		if kinds[strings.ToLower(value)] == r.subject.Kind() {
			return 0, nil
		}
		keyword = "TI"
	}
	kind := axiomKinds[keyword][r.subject.Kind()]
	switch {
	case kind == 0:
		return 0, fmt.Errorf("%s does not apply to %s; is the row's TYPE right?", keyword, names.Noun(r.subject.Kind()))
	case keyword == "I":
		return f.fact(r, c, value)
	case kind == kb.ClassAssertion:
		class, err := f.operand(c, value, kb.ClassExpressions)
		if err != nil {
			return 0, err
		}
		return kb.Make(kind, class, r.subject)
	}
	operand, err := f.operand(c, value, kind.Operand(1))
	if err != nil {
		return 0, err
	}
	return kb.Make(kind, r.subject, operand)
}

func oneOf[T any](value string, choices map[string]T) error {
	if _, ok := choices[strings.ToLower(value)]; ok {
		return nil
	}
	return fmt.Errorf("%s is none of %s", source.Excerpt(value), strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
}

func characteristic(property kb.Term, value string) (kb.Term, error) {
	switch kind := characteristics[strings.ToLower(value)]; {
	case kind == 0:
		return 0, oneOf(value, characteristics)
	case property.Kind() == kb.ObjectProperty:
		return kb.New(kind, property), nil
	case property.Kind() == kb.DataProperty && kind == kb.FunctionalObjectProperty:
		return kb.New(kb.FunctionalDataProperty, property), nil
	}
	return 0, fmt.Errorf("%s cannot be %s; is the row's TYPE right?", names.Noun(property.Kind()), value)
}

func (f *filling) fact(r *row, c *column, value string) (kb.Term, error) {
	kind, read := kb.ObjectPropertyAssertion, func(name string) (kb.Term, error) { return f.names.Entity(name, kb.NamedIndividual) }
	if c.property.Kind() == kb.DataProperty {
		kind, read = kb.DataPropertyAssertion, func(text string) (kb.Term, error) { return f.dataValue(r, c, text) }
	}
	object, err := read(value)
	if err != nil {
		return 0, err
	}
	return kb.Make(kind, c.property, r.subject, object)
}

func (f *filling) noteRange(axiom kb.Term) {
	if axiom.Kind() == kb.DataPropertyRange && axiom.Arg(1).Kind() == kb.Datatype && strings.HasPrefix(axiom.Arg(1).Text(), kb.XSD) {
		if other := f.ranges[axiom.Arg(0)]; other == 0 || kb.Compare(axiom.Arg(1), other) < 0 {
			f.ranges[axiom.Arg(0)] = axiom.Arg(1)
		}
	}
}
