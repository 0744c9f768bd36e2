package rdf

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Annotation properties with which writers say what the standard mapping cannot.
var (
	// partOf has the same value on all the pairs that one axiom with more operands was split into.
	partOf = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:partOf")
	// readAs gives the type that a name with several has in one axiom.
	readAs = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:readAs")
	// ownName keeps the IRI of a rule or axiom that has one.
	ownName = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:name")
)

var (
	deprecated = kb.Leaf(kb.AnnotationProperty, kb.OWL+"deprecated")
	yes        = kb.TypedLiteral("true", kb.Leaf(kb.Datatype, kb.XSD+"boolean"))
)

// declares has the kind of entity that each type declares.
var declares = [vocabularySize]kb.Kind{
	classType: kb.Class, rdfsClass: kb.Class, datatypeType: kb.Datatype, dataRangeType: kb.Datatype,
	objectPropertyType: kb.ObjectProperty, dataPropertyType: kb.DataProperty,
	annotationPropertyType: kb.AnnotationProperty, ontologyProperty: kb.AnnotationProperty,
	namedIndividual: kb.NamedIndividual,
}

// A meaning has the kinds of term that a word stands for with object, data and annotation properties.
type meaning struct{ object, data, annotation kb.Kind }

var meanings = [vocabularySize]meaning{
	someValuesFrom:         {object: kb.ObjectSomeValuesFrom, data: kb.DataSomeValuesFrom},
	allValuesFrom:          {object: kb.ObjectAllValuesFrom, data: kb.DataAllValuesFrom},
	hasValue:               {object: kb.ObjectHasValue, data: kb.DataHasValue},
	hasSelf:                {object: kb.ObjectHasSelf},
	minCardinality:         {object: kb.ObjectMinCardinality, data: kb.DataMinCardinality},
	maxCardinality:         {object: kb.ObjectMaxCardinality, data: kb.DataMaxCardinality},
	cardinality:            {object: kb.ObjectExactCardinality, data: kb.DataExactCardinality},
	intersectionOf:         {object: kb.ObjectIntersectionOf, data: kb.DataIntersectionOf},
	unionOf:                {object: kb.ObjectUnionOf, data: kb.DataUnionOf},
	oneOf:                  {object: kb.ObjectOneOf, data: kb.DataOneOf},
	complementOf:           {object: kb.ObjectComplementOf},
	datatypeComplementOf:   {data: kb.DataComplementOf},
	subClassOf:             {object: kb.SubClassOf},
	equivalentClass:        {object: kb.EquivalentClasses, data: kb.DatatypeDefinition},
	disjointWith:           {object: kb.DisjointClasses},
	disjointUnionOf:        {object: kb.DisjointUnion},
	hasKey:                 {object: kb.HasKey},
	inverseOf:              {object: kb.InverseObjectProperties},
	subPropertyOf:          {kb.SubObjectPropertyOf, kb.SubDataPropertyOf, kb.SubAnnotationPropertyOf},
	equivalentProperty:     {object: kb.EquivalentObjectProperties, data: kb.EquivalentDataProperties},
	propertyDisjointWith:   {object: kb.DisjointObjectProperties, data: kb.DisjointDataProperties},
	domain:                 {kb.ObjectPropertyDomain, kb.DataPropertyDomain, kb.AnnotationPropertyDomain},
	rangeOf:                {kb.ObjectPropertyRange, kb.DataPropertyRange, kb.AnnotationPropertyRange},
	sameAs:                 {object: kb.SameIndividual},
	differentFrom:          {object: kb.DifferentIndividuals},
	classAtom:              {object: kb.ClassAtom},
	dataRangeAtom:          {data: kb.DataRangeAtom},
	individualPropertyAtom: {object: kb.ObjectPropertyAtom},
	datavaluedPropertyAtom: {data: kb.DataPropertyAtom},
	builtinAtom:            {data: kb.BuiltInAtom},
	sameIndividualAtom:     {object: kb.SameIndividualAtom},

	differentIndividualsAtom:  {object: kb.DifferentIndividualsAtom},
	negativePropertyAssertion: {object: kb.NegativeObjectPropertyAssertion, data: kb.NegativeDataPropertyAssertion},
	functionalProperty:        {object: kb.FunctionalObjectProperty, data: kb.FunctionalDataProperty},
	inverseFunctionalProperty: {object: kb.InverseFunctionalObjectProperty},
	reflexiveProperty:         {object: kb.ReflexiveObjectProperty},
	irreflexiveProperty:       {object: kb.IrreflexiveObjectProperty},
	symmetricProperty:         {object: kb.SymmetricObjectProperty},
	asymmetricProperty:        {object: kb.AsymmetricObjectProperty},
	transitiveProperty:        {object: kb.TransitiveObjectProperty},
}

// qualified is what turns the word of a cardinality into that of its qualified form.
const qualified = minQualifiedCardinality - minCardinality

// with returns the first kind that a property in one of the given roles allows, or zero.
func (m meaning) with(r roles) kb.Kind {
	switch {
	case r&isObjectProperty != 0 && m.object != 0:
		return m.object
	case r&isDataProperty != 0 && m.data != 0:
		return m.data
	case r&isAnnotationProperty != 0:
		return m.annotation
	}
	return 0
}

// wordFor is the reverse of meanings and declares.
var wordFor = func() (table [256]Node) {
	for n := Nil; n > none; n-- {
		m := meanings[n]
		table[m.object], table[m.data], table[m.annotation], table[declares[n]] = n, n, n, n
	}
	return table
}()

// roles is a set of the things that a node can be.
type roles uint8

const (
	isClass roles = 1 << iota
	isDatatype
	isObjectProperty
	isDataProperty
	isAnnotationProperty
	isIndividual
	isSchema   // is used as a class, a property, an ontology or an axiom
	isReserved // is in a built-in namespace, but is no built-in entity

	isLogicalProperty = isObjectProperty | isDataProperty
	isProperty        = isLogicalProperty | isAnnotationProperty
)

func roleOf(entity kb.Kind) roles { return 1 << (entity - kb.Class) }

// isPunned reports whether these are the roles of several kinds of property, which OWL 2 DL forbids.
func (r roles) isPunned() bool { r &= isProperty; return r&(r-1) != 0 }

// builtInRoles returns the roles that a name has without a declaration.
func builtInRoles(name kb.Term) roles {
	if !name.IsBuiltIn() {
		return 0
	}
	switch name.Text() {
	case kb.OWL + "Thing", kb.OWL + "Nothing":
		return isClass
	case kb.OWL + "topObjectProperty", kb.OWL + "bottomObjectProperty":
		return isObjectProperty
	case kb.OWL + "topDataProperty", kb.OWL + "bottomDataProperty":
		return isDataProperty
	case kb.RDFS + "label", kb.RDFS + "comment", kb.RDFS + "seeAlso", kb.RDFS + "isDefinedBy", kb.OWL + "deprecated",
		kb.OWL + "versionInfo", kb.OWL + "priorVersion", kb.OWL + "backwardCompatibleWith", kb.OWL + "incompatibleWith":
		return isAnnotationProperty
	case kb.RDFS + "Literal", kb.RDF + "PlainLiteral", kb.RDF + "XMLLiteral", kb.RDF + "langString", kb.RDF + "HTML",
		kb.RDF + "JSON", kb.OWL + "real", kb.OWL + "rational":
		return isDatatype
	}
	if strings.HasPrefix(name.Text(), kb.XSD) {
		return isDatatype
	}
	return isReserved
}
