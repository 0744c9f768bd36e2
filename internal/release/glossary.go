package release

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

var (
	deprecated = kb.Leaf(kb.AnnotationProperty, kb.OWL+"deprecated")
	replacedBy = kb.Leaf(kb.AnnotationProperty, purl+"IAO_0100001")
	prefLabel  = kb.Leaf(kb.AnnotationProperty, "http://www.w3.org/2004/02/skos/core#prefLabel")
)

// A Glossary is what a reader sees of the terms of one version, by IRI.
type Glossary map[string]*entry

type entry struct {
	label        kb.Term // the assertion, if there is one
	obsolete     bool
	parents      []string
	replacements []string // IRIs or IDs
}

// NewGlossary takes the parents of classes from the hierarchy, unless that is nil, and all others as they are stated.
func NewGlossary(base *kb.Base, hierarchy *taxonomy.Taxonomy) Glossary {
	g := Glossary{}
	for _, name := range kb.Signature(base.Axioms(kb.DeclarationBox | kb.LogicalBoxes)...) {
		if !name.IsBuiltIn() {
			g[name.Text()] = &entry{}
		}
	}
	link := func(sub, super kb.Term) {
		if e := g[sub.Text()]; e != nil && !slices.Contains(e.parents, super.Text()) {
			e.parents = append(e.parents, super.Text())
		}
	}
	for _, s := range base.Statements(kb.LogicalBoxes | kb.LabelBox | kb.AnnotationBox) {
		if s = s.Bare(); s.Kind() == kb.AnnotationAssertion {
			g.annotate(s)
		} else if sub, super, ok := linkOf(s); ok && (hierarchy == nil || sub.Kind() != kb.Class) {
			link(sub, super)
		}
	}
	if hierarchy != nil {
		for sub, super := range hierarchy.Pairs {
			link(sub, super)
		}
	}
	return g
}

func (g Glossary) annotate(assertion kb.Term) {
	property, value := assertion.Arg(0), assertion.Arg(2)
	if property != kb.Label && property != prefLabel && property != deprecated && property != replacedBy {
		return
	}
	switch e := g[assertion.Arg(1).Text()]; {
	case e == nil:
	case property == deprecated:
		e.obsolete = e.obsolete || textOf(value) == "true" || textOf(value) == "1"
	case property == replacedBy:
		e.replacements = append(e.replacements, textOf(value))
	case e.label == 0 || cmp.Or(rankOf(assertion)-rankOf(e.label), kb.Compare(assertion, e.label)) < 0:
		e.label = assertion
	}
}

// rankOf prefers a label in English or in no language, and then rdfs:label.
func rankOf(label kb.Term) (rank int) {
	if value := label.Arg(2); value.Kind() != kb.Literal {
		rank = 4
	} else if _, _, language := value.Literal(); language != "" && language != "en" && !strings.HasPrefix(language, "en-") {
		rank = 2
	}
	if label.Arg(0) != kb.Label {
		rank++
	}
	return rank
}

// labelOf returns "" for a term that has none, or is not there.
func (g Glossary) labelOf(iri string) string {
	if e := g[iri]; e != nil && e.label != 0 {
		return textOf(e.label.Arg(2))
	}
	return ""
}

// textOf returns the text of a literal or an IRI.
func textOf(value kb.Term) string {
	if value.Kind() == kb.Literal {
		return value.Arg(0).Text()
	}
	return value.Text()
}
