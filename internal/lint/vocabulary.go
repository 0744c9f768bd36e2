package lint

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

const (
	obo      = "http://purl.obolibrary.org/obo/"
	oboInOwl = "http://www.geneontology.org/formats/oboInOwl#"
	dcTerms  = "http://purl.org/dc/terms/"
	dc11     = "http://purl.org/dc/elements/1.1/"
)

func property(iri string) kb.Term { return kb.Leaf(kb.AnnotationProperty, iri) }

var (
	definition      = property(obo + "IAO_0000115")
	elucidation     = property(obo + "IAO_0000600")
	alternativeTerm = property(obo + "IAO_0000118")
	replacedBy      = property(obo + "IAO_0100001")
	exactSynonym    = property(oboInOwl + "hasExactSynonym")
	xref            = property(oboInOwl + "hasDbXref")
	inSubset        = property(oboInOwl + "inSubset")
	hasSynonymType  = property(oboInOwl + "hasSynonymType")
	subsets         = property(oboInOwl + "SubsetProperty")
	synonymTypes    = property(oboInOwl + "SynonymTypeProperty")
	deprecated      = property(kb.OWL + "deprecated")

	labels        = []kb.Term{kb.Label}
	definitions   = []kb.Term{definition, elucidation}
	exactSynonyms = []kb.Term{exactSynonym, alternativeTerm}
	synonyms      = []kb.Term{
		exactSynonym, alternativeTerm,
		property(oboInOwl + "hasBroadSynonym"), property(oboInOwl + "hasNarrowSynonym"), property(oboInOwl + "hasRelatedSynonym"),
	}
	// shortForms are the synonym types abbreviation and acronym, which terms may well share.
	shortForms = []string{obo + "OMO_0003000", obo + "OMO_0003012"}

	obsoleteClass = kb.Leaf(kb.Class, oboInOwl+"ObsoleteClass")
	boolean       = kb.Leaf(kb.Datatype, kb.XSD+"boolean")

	subClassOf      = kb.Leaf(kb.IRI, kb.RDFS+"subClassOf")
	subPropertyOf   = kb.Leaf(kb.IRI, kb.RDFS+"subPropertyOf")
	equivalentClass = kb.Leaf(kb.IRI, kb.OWL+"equivalentClass")
	rdfType         = kb.Leaf(kb.IRI, kb.RDF+"type")
)

// predicates gives the property by which RDF states an axiom.
var predicates = map[kb.Kind]string{
	kb.SubClassOf: kb.RDFS + "subClassOf", kb.EquivalentClasses: kb.OWL + "equivalentClass", kb.DisjointClasses: kb.OWL + "disjointWith",
	kb.DisjointUnion: kb.OWL + "disjointUnionOf", kb.HasKey: kb.OWL + "hasKey", kb.ClassAssertion: kb.RDF + "type", kb.Declaration: kb.RDF + "type",
	kb.SubObjectPropertyOf: kb.RDFS + "subPropertyOf", kb.SubDataPropertyOf: kb.RDFS + "subPropertyOf", kb.SubAnnotationPropertyOf: kb.RDFS + "subPropertyOf",
	kb.EquivalentObjectProperties: kb.OWL + "equivalentProperty", kb.EquivalentDataProperties: kb.OWL + "equivalentProperty",
	kb.DisjointObjectProperties: kb.OWL + "propertyDisjointWith", kb.DisjointDataProperties: kb.OWL + "propertyDisjointWith",
	kb.ObjectPropertyDomain: kb.RDFS + "domain", kb.DataPropertyDomain: kb.RDFS + "domain", kb.ObjectPropertyRange: kb.RDFS + "range",
	kb.InverseObjectProperties: kb.OWL + "inverseOf",
}

func predicateOf(axiom kb.Term) kb.Term {
	if iri, ok := predicates[axiom.Kind()]; ok {
		return kb.Leaf(kb.IRI, iri)
	}
	return 0
}

// prefixes are those of ROBOT's reports, in which dc stands for the terms namespace.
var prefixes = [][2]string{
	{"obo", obo}, {"oboInOwl", oboInOwl}, {"rdf", kb.RDF}, {"rdfs", kb.RDFS}, {"owl", kb.OWL}, {"xsd", kb.XSD}, {"dc", dcTerms}, {"dc11", dc11},
}

// CURIE returns the short form of an IRI that has a well-known one, such as GO:0005634, and otherwise the IRI.
func CURIE(iri string) string {
	for _, p := range prefixes {
		local, ok := strings.CutPrefix(iri, p[1])
		if !ok {
			continue
		}
		if space, number, ok := strings.Cut(local, "_"); ok && p[1] == obo && space != "" && number != "" && !strings.ContainsAny(local, "/#.") {
			return space + ":" + number
		}
		return p[0] + ":" + local
	}
	return iri
}

// textOf returns the text of a literal, and "" for anything else.
func textOf(value kb.Term) string {
	if value.Kind() != kb.Literal {
		return ""
	}
	return value.Arg(0).Text()
}
