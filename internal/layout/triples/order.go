package triples

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The sections of a file, as the OWL API has them.
const (
	prefixes = iota
	header
	implied
	annotationProperties
	datatypes
	objectProperties
	dataProperties
	classes
	individuals
	annotations
	general
	rules
)

var termSections = map[kb.Kind]int{
	kb.AnnotationProperty: annotationProperties, kb.Datatype: datatypes, kb.ObjectProperty: objectProperties,
	kb.DataProperty: dataProperties, kb.Class: classes, kb.NamedIndividual: individuals, 0: annotations,
}

var headingWords = []string{
	annotationProperties: "Annotation properties", "Datatypes", "Object Properties", "Data properties", "Classes", "Individuals",
	"Annotations", "General axioms", "Rules",
}

// sectionNamed returns the section that a heading opens, or zero.
func sectionNamed(words string) int {
	return max(slices.IndexFunc(headingWords, func(w string) bool { return strings.EqualFold(w, words) }), 0)
}

// predicateOrder has the predicates that the OWL API writes before all others.
var predicateOrder = func() map[string]int {
	order := map[string]int{}
	names := strings.Fields(`rdf:type owl:versionIRI owl:imports owl:equivalentClass owl:equivalentProperty rdfs:subClassOf rdfs:subPropertyOf
		owl:inverseOf rdfs:domain rdfs:range owl:disjointWith owl:disjointUnionOf owl:propertyDisjointWith owl:propertyChainAxiom owl:hasKey owl:sameAs`)
	for i, name := range names {
		prefix, local, _ := strings.Cut(name, ":")
		order[map[string]string{"rdf": kb.RDF, "rdfs": kb.RDFS, "owl": kb.OWL}[prefix]+local] = i - len(names)
	}
	return order
}()

// A listed property is one that a node has or gains. Of one that it has, only the axiom tells the object.
type listed struct {
	predicate string
	axiom     kb.Term
}

// A gain is a property to be added to a node.
type gain struct {
	rdf.Property
	axiom kb.Term
}

func (g gain) listed() listed { return listed{g.Predicate.Text(), g.axiom} }

func compareListed(a, b listed) int {
	if a.predicate != b.predicate {
		return cmp.Or(predicateOrder[a.predicate]-predicateOrder[b.predicate], source.CompareIRIs(a.predicate, b.predicate))
	}
	if a.axiom == 0 || b.axiom == 0 {
		return 0
	}
	return edit.Compare(a.axiom, b.axiom)
}

// positions returns a function that tells before which of the properties at the offsets a new one belongs.
func (g *graph) positions(offsets []int) func(gain) int {
	properties := make([]listed, len(offsets))
	for i, offset := range offsets {
		if t := g.own(offset); t >= 0 {
			properties[i] = listed{g.Triples[t].Predicate.Text(), g.Triples[t].Axiom}
		}
	}
	position := edit.Positions(properties, func(l listed) string { return l.predicate }, compareListed)
	return func(added gain) int { return position(added.listed()) }
}

func propertiesOf(gains []gain) []rdf.Property {
	properties := make([]rdf.Property, len(gains))
	for i, g := range gains {
		properties[i] = g.Property
	}
	return properties
}
