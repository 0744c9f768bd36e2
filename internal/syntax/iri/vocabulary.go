package iri

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Vocabulary returns the local names that the W3C has defined in the namespace of OWL, RDF, RDFS or XSD.
func Vocabulary(namespace string) []string { return vocabularies[namespace] }

var vocabularies = map[string][]string{
	kb.XSD: strings.Fields(`anyType anySimpleType anyAtomicType string boolean decimal float double duration dateTime time date
		gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION normalizedString token language
		NMTOKEN NMTOKENS Name NCName ID IDREF IDREFS ENTITY ENTITIES integer nonPositiveInteger negativeInteger long int short
		byte nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger yearMonthDuration
		dayTimeDuration dateTimeStamp length minLength maxLength pattern enumeration whiteSpace maxInclusive maxExclusive
		minInclusive minExclusive totalDigits fractionDigits assertions explicitTimezone`),
	kb.RDF: strings.Fields(`type Property Statement subject predicate object Bag Seq Alt value List nil first rest XMLLiteral
		PlainLiteral langRange langString dirLangString HTML JSON CompoundLiteral language direction reifies`),
	kb.RDFS: strings.Fields(`Resource Class subClassOf subPropertyOf comment label domain range seeAlso isDefinedBy Literal
		Container ContainerMembershipProperty member Datatype`),
	kb.OWL: strings.Fields(`AllDifferent AllDisjointClasses AllDisjointProperties Annotation AnnotationProperty AsymmetricProperty
		Axiom Class DataRange DatatypeProperty DeprecatedClass DeprecatedProperty FunctionalProperty InverseFunctionalProperty
		IrreflexiveProperty NamedIndividual NegativePropertyAssertion Nothing ObjectProperty Ontology OntologyProperty
		ReflexiveProperty Restriction SymmetricProperty TransitiveProperty Thing allValuesFrom annotatedProperty annotatedSource
		annotatedTarget assertionProperty backwardCompatibleWith bottomDataProperty bottomObjectProperty cardinality complementOf
		datatypeComplementOf deprecated differentFrom disjointUnionOf disjointWith distinctMembers equivalentClass
		equivalentProperty hasKey hasSelf hasValue imports incompatibleWith intersectionOf inverseOf maxCardinality
		maxQualifiedCardinality members minCardinality minQualifiedCardinality onClass onDataRange onDatatype oneOf onProperties
		onProperty priorVersion propertyChainAxiom propertyDisjointWith qualifiedCardinality sameAs someValuesFrom
		sourceIndividual targetIndividual targetValue topDataProperty topObjectProperty unionOf versionInfo versionIRI
		withRestrictions real rational`),
}
