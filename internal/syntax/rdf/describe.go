package rdf

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Resource is a node for a writer to print, with what is said of it in that place.
type Resource struct {
	Name       kb.Term // a leaf with an IRI, or a literal; zero for a blank node
	Label      string  // of a blank node that is mentioned elsewhere too
	Properties []Property
	Items      []Resource // of a list that is not empty
	Implied    bool       // its one property is a type, to be followed by ImpliedComment
}

// A Property is a predicate and its object.
type Property struct {
	Predicate kb.Term
	Object    Resource
}

// IsType reports whether the predicate is rdf:type.
func (p *Property) IsType() bool { return p.Predicate == words[Type] }

// IsNested reports whether the resource is described where it is used, rather than referred to.
func (r *Resource) IsNested() bool { return r.Name == 0 && r.Label == "" }

// A Layout is what a format can nest.
type Layout int

// The layouts.
const (
	Nested         Layout = iota // blank nodes and lists
	NoLiteralLists               // the same, but for lists with a literal in them
	Flat                         // nothing
)

// Describe returns the top-level resources of a document with the given statements, in canonical order.
// Blank nodes are labelled by the statement that they are part of, so no edit moves the label of another.
func Describe(statements []kb.Term, layout Layout) iter.Seq[*Resource] {
	statements = slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return s.Kind() == kb.Prefix })
	source.Sort(statements)
	return describeAll(statements, layout)
}

// describeAll takes statements that start with the ontology's name and the rest of its header, and have no prefixes.
func describeAll(statements []kb.Term, layout Layout) iter.Seq[*Resource] {
	return func(yield func(*Resource) bool) {
		d := &describer{layout: layout, roles: map[string]roles{}, claimed: map[string]bool{}, taken: map[string]bool{}}
		d.survey(statements)
		flush := func() bool {
			for i := range d.block {
				if len(d.block[i].Properties) > 0 && !yield(&d.block[i]) {
					return false
				}
			}
			d.block = d.block[:0]
			return true
		}
		body := d.describeHeader(statements)
		if !flush() {
			return
		}
		d.describeImplied()
		for i, s := range body {
			if subject := source.Subject(s); i == 0 || subject == 0 || !sameNode(leaf(subject), d.block[0]) {
				if !flush() {
					return
				}
				d.block = append(d.block, leaf(subject))
			}
			d.describe(s)
		}
		flush()
	}
}

// A describer turns statements into resources.
type describer struct {
	layout   Layout
	ontology Resource
	roles    map[string]roles // of each name
	typed    kb.Set           // the entities that are declared or implied
	implied  []kb.Term        // what is used but not declared
	twinned  kb.Set           // axioms that also occur with annotations
	claimed  map[string]bool  // the triples of axioms that a reader would at first take for others
	taken    map[string]bool  // the labels of anonymous individuals, which may stem from an earlier export

	block []Resource // the subject at hand, and then the nodes that its statements need

	statement kb.Term
	stem      string // of the statement's labels
	labels    int
}

// describeHeader describes the ontology itself, and returns the other statements.
func (d *describer) describeHeader(statements []kb.Term) []kb.Term {
	header := []Property{{words[Type], word(ontologyType)}}
	if len(statements) > 0 && statements[0].Kind() == kb.Ontology {
		for _, version := range statements[0].Args()[1:] {
			header = append(header, Property{words[versionIRI], leaf(version)})
		}
		statements = statements[1:]
	}
	d.block = append(d.block, d.ontology)
	d.block[0].Properties = header
	for ; len(statements) > 0 && statements[0].Box() == kb.HeaderBox; statements = statements[1:] {
		d.describe(statements[0])
	}
	if len(d.block) == 1 && d.layout != Flat {
		d.block[0].Label = ""
	}
	return statements
}

func (d *describer) describeImplied() {
	for _, t := range d.implied {
		r := Resource{Name: t, Properties: []Property{{words[Type], word(variableType)}}}
		if t.Kind() != kb.Variable {
			r.Properties[0].Object, r.Implied = word(wordFor[t.Kind()]), true
		}
		d.block = append(d.block, r)
	}
}

func word(n Node) Resource { return Resource{Name: words[n]} }

func leaf(t kb.Term) Resource {
	if t.Kind() == kb.AnonymousIndividual {
		return Resource{Label: writtenLabel(t.Text())}
	}
	return Resource{Name: t}
}

func sameNode(a, b Resource) bool {
	return !a.IsNested() && !b.IsNested() && a.Label == b.Label && a.Name.Text() == b.Name.Text()
}

// state adds a triple to the block.
func (d *describer) state(subject Resource, predicate kb.Term, object Resource) {
	if sameNode(subject, d.block[0]) {
		d.block[0].Properties = append(d.block[0].Properties, Property{predicate, object})
		return
	}
	subject.Properties = append(subject.Properties, Property{predicate, object})
	d.block = append(d.block, subject)
}

// fingerprint identifies the statement at hand.
func (d *describer) fingerprint() string {
	if d.stem == "" {
		sum := sha256.Sum256(d.statement.AppendFunctional(nil, nil))
		d.stem = fmt.Sprintf("%x", sum[:10])
	}
	return d.stem
}

// share moves a nested resource to the top level, and returns a reference to it.
func (d *describer) share(r Resource) Resource {
	if !r.IsNested() {
		return r
	}
	if r.Items != nil {
		r = Resource{Properties: []Property{{words[First], r.Items[0]}, {words[Rest], d.list(r.Items[1:])}}}
	}
	r.Label = d.newLabel(d.fingerprint())
	d.block = append(d.block, r)
	return Resource{Label: r.Label}
}

func (d *describer) newLabel(stem string) string {
	for {
		d.labels++
		if label := fmt.Sprintf("genid-%s-%d", stem, d.labels); !d.taken[label] {
			return label
		}
	}
}

// blank returns a blank node with the given properties.
func (d *describer) blank(properties ...Property) Resource {
	if d.layout == Flat {
		return d.share(Resource{Properties: properties})
	}
	return Resource{Properties: properties}
}

func (d *describer) list(items []Resource) Resource {
	if len(items) == 0 {
		return word(Nil)
	}
	isLiteral := func(r Resource) bool { return r.Name.Kind() == kb.Literal }
	if d.layout == Nested || d.layout == NoLiteralLists && !slices.ContainsFunc(items, isLiteral) {
		return Resource{Items: items}
	}
	const longest = 16 // nesting more cells than this would make a long list a deep one
	rest := word(Nil)
	for _, item := range slices.Backward(items) {
		if rest = d.blank(Property{words[First], item}, Property{words[Rest], rest}); len(items) > longest {
			rest = d.share(rest)
		}
	}
	return rest
}
