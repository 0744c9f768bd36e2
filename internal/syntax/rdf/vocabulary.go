package rdf

import "github.com/kbctl/kbctl/kb"

const swrl = "http://www.w3.org/2003/11/swrl#"

// The vocabulary of the mapping has the same nodes in every graph. The order matters: the groups are
// told apart by range, and the predicates up to inverseOf fit the bits of a word.
const (
	none Node = iota

	// Predicates that build expressions, lists and rule atoms.
	First
	Rest
	onProperty
	onProperties
	someValuesFrom
	allValuesFrom
	hasValue
	hasSelf
	minCardinality
	maxCardinality
	cardinality
	minQualifiedCardinality
	maxQualifiedCardinality
	qualifiedCardinality
	onClass
	onDataRange
	onDatatype
	withRestrictions
	datatypeComplementOf
	classPredicate
	propertyPredicate
	dataRange
	builtin
	argument1
	argument2
	arguments

	// Facets.
	length
	minLength
	maxLength
	pattern
	minInclusive
	minExclusive
	maxInclusive
	maxExclusive
	totalDigits
	fractionDigits
	langRange

	// Predicates that build the axioms that have a node of their own.
	annotatedSource
	annotatedProperty
	annotatedTarget
	members
	distinctMembers
	sourceIndividual
	assertionProperty
	targetIndividual
	targetValue
	body
	head

	// Predicates that build an expression on a blank node, and state an axiom about a name.
	intersectionOf
	unionOf
	complementOf
	oneOf
	inverseOf

	// Predicates that state axioms.
	Type
	subClassOf
	equivalentClass
	disjointWith
	disjointUnionOf
	hasKey
	subPropertyOf
	equivalentProperty
	propertyDisjointWith
	propertyChainAxiom
	domain
	rangeOf
	sameAs
	differentFrom
	imports
	versionIRI

	// Types of axiom nodes.
	axiomType
	annotationType
	allDisjointClasses
	allDisjointProperties
	allDifferent
	negativePropertyAssertion
	imp

	// Types of the nodes that axioms are built from.
	restrictionType
	listType
	atomList
	variableType
	builtinType
	classAtom
	dataRangeAtom
	individualPropertyAtom
	datavaluedPropertyAtom
	builtinAtom
	sameIndividualAtom
	differentIndividualsAtom

	// Types that mark an expression on a blank node, and declare a name.
	classType
	rdfsClass
	datatypeType
	dataRangeType
	objectPropertyType

	// Other types.
	dataPropertyType
	annotationPropertyType
	ontologyProperty
	namedIndividual
	rdfProperty
	ontologyType
	deprecatedClass
	deprecatedProperty
	functionalProperty
	inverseFunctionalProperty
	reflexiveProperty
	irreflexiveProperty
	symmetricProperty
	asymmetricProperty
	transitiveProperty

	// The empty list.
	Nil

	vocabularySize
)

var vocabulary = [vocabularySize]string{
	First:                     kb.RDF + "first",
	Rest:                      kb.RDF + "rest",
	onProperty:                kb.OWL + "onProperty",
	onProperties:              kb.OWL + "onProperties",
	someValuesFrom:            kb.OWL + "someValuesFrom",
	allValuesFrom:             kb.OWL + "allValuesFrom",
	hasValue:                  kb.OWL + "hasValue",
	hasSelf:                   kb.OWL + "hasSelf",
	minCardinality:            kb.OWL + "minCardinality",
	maxCardinality:            kb.OWL + "maxCardinality",
	cardinality:               kb.OWL + "cardinality",
	minQualifiedCardinality:   kb.OWL + "minQualifiedCardinality",
	maxQualifiedCardinality:   kb.OWL + "maxQualifiedCardinality",
	qualifiedCardinality:      kb.OWL + "qualifiedCardinality",
	onClass:                   kb.OWL + "onClass",
	onDataRange:               kb.OWL + "onDataRange",
	onDatatype:                kb.OWL + "onDatatype",
	withRestrictions:          kb.OWL + "withRestrictions",
	datatypeComplementOf:      kb.OWL + "datatypeComplementOf",
	classPredicate:            swrl + "classPredicate",
	propertyPredicate:         swrl + "propertyPredicate",
	dataRange:                 swrl + "dataRange",
	builtin:                   swrl + "builtin",
	argument1:                 swrl + "argument1",
	argument2:                 swrl + "argument2",
	arguments:                 swrl + "arguments",
	length:                    kb.XSD + "length",
	minLength:                 kb.XSD + "minLength",
	maxLength:                 kb.XSD + "maxLength",
	pattern:                   kb.XSD + "pattern",
	minInclusive:              kb.XSD + "minInclusive",
	minExclusive:              kb.XSD + "minExclusive",
	maxInclusive:              kb.XSD + "maxInclusive",
	maxExclusive:              kb.XSD + "maxExclusive",
	totalDigits:               kb.XSD + "totalDigits",
	fractionDigits:            kb.XSD + "fractionDigits",
	langRange:                 kb.RDF + "langRange",
	annotatedSource:           kb.OWL + "annotatedSource",
	annotatedProperty:         kb.OWL + "annotatedProperty",
	annotatedTarget:           kb.OWL + "annotatedTarget",
	members:                   kb.OWL + "members",
	distinctMembers:           kb.OWL + "distinctMembers",
	sourceIndividual:          kb.OWL + "sourceIndividual",
	assertionProperty:         kb.OWL + "assertionProperty",
	targetIndividual:          kb.OWL + "targetIndividual",
	targetValue:               kb.OWL + "targetValue",
	body:                      swrl + "body",
	head:                      swrl + "head",
	intersectionOf:            kb.OWL + "intersectionOf",
	unionOf:                   kb.OWL + "unionOf",
	complementOf:              kb.OWL + "complementOf",
	oneOf:                     kb.OWL + "oneOf",
	inverseOf:                 kb.OWL + "inverseOf",
	Type:                      kb.RDF + "type",
	subClassOf:                kb.RDFS + "subClassOf",
	equivalentClass:           kb.OWL + "equivalentClass",
	disjointWith:              kb.OWL + "disjointWith",
	disjointUnionOf:           kb.OWL + "disjointUnionOf",
	hasKey:                    kb.OWL + "hasKey",
	subPropertyOf:             kb.RDFS + "subPropertyOf",
	equivalentProperty:        kb.OWL + "equivalentProperty",
	propertyDisjointWith:      kb.OWL + "propertyDisjointWith",
	propertyChainAxiom:        kb.OWL + "propertyChainAxiom",
	domain:                    kb.RDFS + "domain",
	rangeOf:                   kb.RDFS + "range",
	sameAs:                    kb.OWL + "sameAs",
	differentFrom:             kb.OWL + "differentFrom",
	imports:                   kb.OWL + "imports",
	versionIRI:                kb.OWL + "versionIRI",
	axiomType:                 kb.OWL + "Axiom",
	annotationType:            kb.OWL + "Annotation",
	allDisjointClasses:        kb.OWL + "AllDisjointClasses",
	allDisjointProperties:     kb.OWL + "AllDisjointProperties",
	allDifferent:              kb.OWL + "AllDifferent",
	negativePropertyAssertion: kb.OWL + "NegativePropertyAssertion",
	imp:                       swrl + "Imp",
	restrictionType:           kb.OWL + "Restriction",
	listType:                  kb.RDF + "List",
	atomList:                  swrl + "AtomList",
	variableType:              swrl + "Variable",
	builtinType:               swrl + "Builtin",
	classAtom:                 swrl + "ClassAtom",
	dataRangeAtom:             swrl + "DataRangeAtom",
	individualPropertyAtom:    swrl + "IndividualPropertyAtom",
	datavaluedPropertyAtom:    swrl + "DatavaluedPropertyAtom",
	builtinAtom:               swrl + "BuiltinAtom",
	sameIndividualAtom:        swrl + "SameIndividualAtom",
	differentIndividualsAtom:  swrl + "DifferentIndividualsAtom",
	classType:                 kb.OWL + "Class",
	rdfsClass:                 kb.RDFS + "Class",
	datatypeType:              kb.RDFS + "Datatype",
	dataRangeType:             kb.OWL + "DataRange",
	objectPropertyType:        kb.OWL + "ObjectProperty",
	dataPropertyType:          kb.OWL + "DatatypeProperty",
	annotationPropertyType:    kb.OWL + "AnnotationProperty",
	ontologyProperty:          kb.OWL + "OntologyProperty",
	namedIndividual:           kb.OWL + "NamedIndividual",
	rdfProperty:               kb.RDF + "Property",
	ontologyType:              kb.OWL + "Ontology",
	deprecatedClass:           kb.OWL + "DeprecatedClass",
	deprecatedProperty:        kb.OWL + "DeprecatedProperty",
	functionalProperty:        kb.OWL + "FunctionalProperty",
	inverseFunctionalProperty: kb.OWL + "InverseFunctionalProperty",
	reflexiveProperty:         kb.OWL + "ReflexiveProperty",
	irreflexiveProperty:       kb.OWL + "IrreflexiveProperty",
	symmetricProperty:         kb.OWL + "SymmetricProperty",
	asymmetricProperty:        kb.OWL + "AsymmetricProperty",
	transitiveProperty:        kb.OWL + "TransitiveProperty",
	Nil:                       kb.RDF + "nil",
}

// words has the IRI of each node of the vocabulary, and wordNamed the reverse.
var words, wordNamed = func() (terms [vocabularySize]kb.Term, nodes map[string]Node) {
	nodes = map[string]Node{}
	for n := First; n < vocabularySize; n++ {
		terms[n], nodes[vocabulary[n]] = kb.Leaf(kb.IRI, vocabulary[n]), n
	}
	return terms, nodes
}()

func (n Node) in(first, last Node) bool { return first <= n && n <= last }
func (n Node) isWord() bool             { return n.in(First, Nil) }
