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

// A node is a piece of text at the top level, which says something of one subject.
type node struct {
	edit.Span
	banner *edit.Span
	// update takes out the triples that go, and adds properties. It reports whether anything is left.
	update func(gains []gain) bool
	rename func(subject rdf.Resource)

	key       edit.Key
	isSubject bool    // it describes the name in its key, rather than an axiom about that
	statement kb.Term // the first that stands in it
}

// A block is a run of nodes about one name: its own node, and those of its annotated axioms.
type block struct {
	edit.Block
	nodes []*node
}

// A document is a text as nodes, and how its format writes more.
type document struct {
	*graph
	layout  rdf.Layout
	nodes   []*node
	outline edit.Outline
	print   func(r *rdf.Resource) string
	// banner returns the lines above a new term, if the file has banners.
	banner func(iri string) string
	gap    string // the blank lines between the nodes of a block, unless the file shows otherwise

	blocks   []*block
	sections bool // terms of each kind stand together
}

func nameOf(r rdf.Resource) string {
	if r.Label != "" {
		return "_:" + r.Label
	}
	return r.Name.Text()
}

// keyFor returns the key of the block about a name, or of a statement that is about none.
func (d *document) keyFor(name string, statement kb.Term) edit.Key {
	switch {
	case statement.Box() == kb.HeaderBox:
		return edit.Key{Section: header}
	case statement.Bare().Kind() == kb.DLSafeRule:
		return edit.Key{Section: rules}
	case name == "":
		return edit.Key{Section: general}
	case !d.sections:
		return edit.Key{Section: classes, Name: name}
	}
	return edit.Key{Section: termSections[d.KindOf(name)], Name: name}
}

// subjectOf returns the name in whose block a statement stands, or "" if its triples are all of blank nodes.
func (d *document) subjectOf(statement kb.Term) string {
	switch bare := statement.Bare(); bare.Kind() {
	case 0:
		return ""
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.DifferentIndividuals:
		if len(bare.Args()) > 2 {
			return ""
		}
	}
	name, _ := d.Subject(statement)
	return name
}

// findBlocks gives the nodes their keys, and groups them.
func (d *document) findBlocks() {
	statements := d.At()
	d.sections = true
	for i, n := range d.nodes {
		triples := d.within(n.Span)
		if at := slices.IndexFunc(triples, func(t int32) bool { return statements[d.Triples[t].Offset] != 0 }); at >= 0 {
			n.statement = statements[d.Triples[triples[at]].Offset]
		}
		var first rdf.Traced
		if len(triples) > 0 {
			first = d.Triples[d.own(d.Triples[triples[0]].Offset)]
		}
		name := d.subjectOf(n.statement)
		switch subject := nameOf(first.Subject); {
		case first.Implied != 0:
			n.key = edit.Key{Section: implied, Name: subject}
		case first.IsOntology:
			n.key, n.isSubject = edit.Key{Section: header}, true
		case first.Subject.Name != 0 || subject != "" && subject == name:
			n.key, n.isSubject = d.keyFor(subject, 0), true
		case n.statement == 0 && i > 0 && n.banner == nil:
			n.key = d.nodes[i-1].key
		default:
			n.key = d.keyFor(name, n.statement)
		}
	}
	if d.sections = len(d.outline.Headings) > 0 || d.hasSections(); !d.sections {
		for _, n := range d.nodes {
			if n.key.Section > implied && n.key.Section < general {
				n.key.Section = classes
			}
		}
	}
	for _, n := range d.nodes {
		if n.banner != nil || len(d.blocks) == 0 || d.blocks[len(d.blocks)-1].Key != n.key {
			d.blocks = append(d.blocks, &block{Block: edit.Block{Key: n.key, Span: *cmp.Or(n.banner, &n.Span)}})
		}
		b := d.blocks[len(d.blocks)-1]
		b.nodes, b.End = append(b.nodes, n), n.End
	}
}

// hasSections reports whether the terms are sooner in the order of their kinds than of their names alone.
func (d *document) hasSections() bool {
	var keys []edit.Key
	for i := 0; i < len(d.nodes); i += len(d.nodes)/500 + 1 {
		if key := d.nodes[i].key; key.Section > implied && key.Section < general {
			keys = append(keys, key)
		}
	}
	byName := func(a, b edit.Key) int { return source.CompareIRIs(a.Name, b.Name) }
	bySection := func(a, b edit.Key) int { return cmp.Or(a.Section-b.Section, byName(a, b)) }
	sorted := len(edit.Ascending(keys, byName))
	return 3*sorted < 2*len(keys) || len(edit.Ascending(keys, bySection)) > sorted
}

// takeComments tells banners, headings and the marks of implied types from the user's comments. It is given
// functions that return the IRI in a banner, and the section and length in comments of a heading.
func (d *document) takeComments(mark string, banner func(comment string) string, heading func(comments []edit.Span) (section, length int)) (hasBanners bool) {
	d.outline.Headings = map[int]edit.Span{}
	var others []edit.Span
	for i := 0; i < len(d.Comments); i++ {
		c := d.Comments[i]
		next, _ := slices.BinarySearchFunc(d.nodes, c.Start, func(n *node, at int) int { return n.Start - at })
		isBetween := next == 0 || d.nodes[next-1].End <= c.Start
		switch section, length := heading(d.Comments[i:]); {
		case isBetween && section != 0:
			i += length - 1
			d.outline.Headings[section] = edit.Span{Start: c.Start, End: d.Comments[i].End}
		case isBetween && next > 0 && strings.TrimSpace(d.Of(c)) == mark:
			d.nodes[next-1].End = c.End
		case isBetween && next < len(d.nodes) && d.describes(d.nodes[next], banner(d.Of(c))):
			d.nodes[next].banner, hasBanners = &c, true
		default:
			others = append(others, c)
		}
	}
	d.Comments = others
	return hasBanners
}

func (d *document) describes(n *node, iri string) bool {
	return iri != "" && slices.ContainsFunc(d.within(n.Span), func(t int32) bool { return d.Triples[t].Subject.Name.Text() == iri })
}
