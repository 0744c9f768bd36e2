package release

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// The methods of [Extract]: three kinds of syntactic locality module, and the terms with their stated ancestors.
const (
	Bottom = "bot"
	Top    = "top"
	Star   = "star"
	MIREOT = "mireot"
)

var dcSource = kb.Leaf(kb.AnnotationProperty, "http://purl.org/dc/elements/1.1/source")

// Extract returns the part of an ontology and its imports that some terms need, with the annotations of the terms
// and axioms in it. It has the given IRI, or else the ontology's, and names the version that it was taken from.
func Extract(base *kb.Base, terms []kb.Term, method, iri string) *kb.Base {
	base = Merge(base)
	var axioms []kb.Term
	switch index := module.NewIndex(base.Axioms(reason.Boxes)); method {
	case Bottom:
		axioms = index.Bottom(terms)
	case Top:
		axioms = index.Top(terms)
	case Star:
		axioms = index.Star(terms)
	case MIREOT:
		base = Relax(base) // the genus of a definition is a parent too
		axioms = ancestry(base, terms)
	}
	names := kb.Signature(slices.Concat(terms, axioms)...)
	wanted, kept := setOf(axioms), base.Statements(kb.PrefixBox)
	for _, name := range names {
		wanted.Add(iriOf(name))
		wanted.Add(kb.New(kb.Declaration, name))
	}
	var unnamed []kb.Term
	for _, s := range base.Statements(reason.Boxes | kb.DeclarationBox | kb.LabelBox | kb.AnnotationBox) {
		switch bare := s.Bare(); {
		case wanted.Has(bare):
			kept = append(kept, s)
		case bare.Kind() != kb.AnnotationAssertion:
		case wanted.Has(bare.Arg(1)):
			kept = append(kept, s)
		case bare.Arg(1).Kind() == kb.AnonymousIndividual:
			unnamed = append(unnamed, s)
		}
	}
	for _, term := range terms {
		if !term.IsBuiltIn() {
			kept = append(kept, kb.New(kb.Declaration, term))
		}
	}
	ontology, version := IRIsOf(base)
	if iri = cmp.Or(iri, ontology); iri != "" {
		kept = append(kept, kb.New(kb.Ontology, kb.Leaf(kb.IRI, iri)))
	}
	if origin := cmp.Or(version, ontology); origin != "" && origin != iri {
		kept = append(kept, kb.New(kb.Annotation, dcSource, kb.Leaf(kb.IRI, origin)))
	}
	return declared(withAnonymous(kept, unnamed))
}

// ancestry returns the stated links from the terms up to their named ancestors.
func ancestry(base *kb.Base, terms []kb.Term) (links []kb.Term) {
	upward := map[kb.Term][]kb.Term{}
	for _, axiom := range base.Axioms(kb.LogicalBoxes | kb.AnnotationBox) {
		if sub, _, ok := linkOf(axiom); ok {
			upward[sub] = append(upward[sub], axiom)
		}
	}
	seen := setOf(terms)
	for queue := slices.Clone(terms); len(queue) > 0; queue = queue[1:] {
		for _, link := range upward[queue[0]] {
			links = append(links, link)
			if _, super, _ := linkOf(link); seen.Add(super) {
				queue = append(queue, super)
			}
		}
	}
	return links
}

// linkOf reads a bare axiom that puts a named class, property or individual under a named one.
func linkOf(axiom kb.Term) (sub, super kb.Term, ok bool) {
	switch axiom.Kind() {
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.SubDataPropertyOf, kb.SubAnnotationPropertyOf:
		sub, super = axiom.Arg(0), axiom.Arg(1)
	case kb.ClassAssertion:
		sub, super = axiom.Arg(1), axiom.Arg(0)
	default:
		return 0, 0, false
	}
	return sub, super, sub.Kind().IsEntity() && super.Kind().IsEntity() && super != kb.Thing
}
