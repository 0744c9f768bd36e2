package rdf

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Describer describes single statements, for a file that is edited rather than written anew.
type Describer struct {
	// Repeat says that a reification repeats the expressions of its axiom, rather than share their blank nodes.
	Repeat bool

	d describer
}

// NewDescriber returns a describer for a file that will hold the statements. If they do not name the ontology,
// its node has the given label.
func NewDescriber(statements []kb.Term, layout Layout, label string) *Describer {
	statements = slices.Clone(statements)
	if i := slices.IndexFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Ontology }); i > 0 {
		statements[0], statements[i] = statements[i], statements[0]
	}
	d := describer{layout: layout, roles: map[string]roles{}, claimed: map[string]bool{}, taken: map[string]bool{}}
	if d.survey(statements); d.ontology.Name == 0 {
		d.ontology.Label = label
	}
	return &Describer{d: d}
}

// Header returns the ontology's node, with its type.
func (d *Describer) Header() Resource {
	header := d.d.ontology
	header.Properties = []Property{typed(ontologyType)}
	return header
}

// Version returns the property that gives an ontology its version.
func Version(iri kb.Term) Property { return Property{words[versionIRI], leaf(iri)} }

// Typing returns a resource that tells what an entity or a variable is, and is no statement.
func Typing(t kb.Term) Resource {
	d := describer{implied: []kb.Term{t}}
	d.describeImplied()
	return d.block[0]
}

// Describe returns the subject of a statement with the properties that it gains, which may be none, and the other
// resources that the statement needs. If stated, the file already has the triple of the bare axiom.
func (d *Describer) Describe(statement kb.Term, stated bool) (subject Resource, others []Resource) {
	if subject = leaf(source.Subject(statement)); statement.Box() == kb.HeaderBox {
		subject = d.d.ontology
	}
	d.d.block = []Resource{subject}
	d.d.describe(statement)
	block := d.d.block
	if d.d.layout != Flat && (d.Repeat || stated) {
		block = unshared(block, "genid-"+d.d.stem+"-")
	}
	if subject, others = block[0], block[1:]; stated {
		if subject.Properties = nil; d.d.layout != Flat || !slices.ContainsFunc(others, isAxiomResource) {
			others = slices.DeleteFunc(others, func(r Resource) bool { return !isAxiomResource(r) })
		}
	}
	return subject, others
}

func isAxiomResource(r Resource) bool {
	return len(r.Properties) > 0 && r.Properties[0].IsType() && wordNamed[r.Properties[0].Object.Name.Text()].in(axiomType, imp)
}

// unshared repeats each expression that an axiom shares with its reification, as some versions of the OWL API do.
// The labels of such expressions start with the stem.
func unshared(block []Resource, stem string) (kept []Resource) {
	shared := map[string]Resource{}
	var expand func(r Resource) Resource
	expand = func(r Resource) Resource {
		properties := slices.Clone(r.Properties)
		for i := range properties {
			properties[i].Object = expand(properties[i].Object)
		}
		if r.Properties = properties; shared[r.Label].Properties != nil {
			return Resource{Properties: slices.Concat(shared[r.Label].Properties, properties)}
		}
		return r
	}
	for _, r := range block {
		if _, seen := shared[r.Label]; strings.HasPrefix(r.Label, stem) && !seen && !isAxiomResource(r) {
			shared[r.Label] = expand(r)
		} else {
			kept = append(kept, r)
		}
	}
	for i := range kept {
		kept[i] = expand(kept[i])
	}
	return kept
}
