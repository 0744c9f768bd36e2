// Package rdf maps between RDF graphs and OWL 2 statements. Parsers fill a [Graph], which turns into a
// document; writers print the resources that [Describe] makes of statements.
package rdf

import (
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Node is an IRI, a blank node or a literal of one graph. The zero Node stands for none.
type Node int32

// Literal returns the node of a literal, which is the same in every graph.
func Literal(literal kb.Term) Node { return -Node(literal) }

func (n Node) isLiteral() bool { return n < 0 }

// literal returns the literal that n is, or zero.
func (n Node) literal() kb.Term { return kb.Term(max(-n, 0)) }

type triple struct{ s, p, o Node }

// A Graph holds the triples of one file.
type Graph struct {
	head    source.Document // the file, its prefixes and the parser's warnings
	triples []triple
	offsets []int
	implied map[int32]bool // triples that type a name without declaring it

	names    []kb.Term // the IRI of each node; zero for a blank one
	named    nodeTable
	labelled map[string]Node
	reported map[string]*source.Error // the first of each kind of oddity, by its format
	graphs   []namedGraph

	start, end int // of the text that the triples will come from
	tracer     *tracer
}

// NewGraph returns an empty graph for the triples of file.
func NewGraph(file *source.File) *Graph {
	g := &Graph{
		head: source.Document{File: file}, implied: map[int32]bool{}, end: len(file.Text),
		names: append([]kb.Term{}, words[:]...), labelled: map[string]Node{}, reported: map[string]*source.Error{},
	}
	for n := First; n < vocabularySize; n++ {
		*g.named.at(words[n]) = n
	}
	return g
}

// Resolve returns the IRI that a reference at offset stands for. Without a base it stays relative,
// since the meaning of a file should not depend on where it lies.
func (g *Graph) Resolve(base, ref string, offset int) string {
	if g.head.File.Strict && !iri.IsWellFormed(ref) {
		g.head.File.Fail(offset, "the IRI %s has a space or another character that it may not hold", source.Excerpt(ref))
	}
	if base == "" && ref != "" && !iri.IsAbsolute(ref) {
		g.WarnOncef(offset, "the file gives no base for relative IRIs such as %s, so they are kept as written", source.Excerpt(ref))
	}
	return iri.Resolve(base, ref)
}

// Warnf records something odd at offset.
func (g *Graph) Warnf(offset int, format string, args ...any) { g.head.Warnf(offset, format, args...) }

// WarnOncef is [Graph.Warnf] for what a file may do throughout. Only the first place is reported.
func (g *Graph) WarnOncef(offset int, format string, args ...any) {
	if g.reported[format] == nil {
		g.Warnf(offset, format, args...)
		g.reported[format] = g.head.Warnings[len(g.head.Warnings)-1]
	}
}

// Toleratef records a breach of the grammar whose meaning is plain. It is an error only in a strict reading.
func (g *Graph) Toleratef(offset int, format string, args ...any) {
	if g.head.File.Strict {
		g.head.File.Fail(offset, format, args...)
	}
	g.WarnOncef(offset, format+"; other tools may reject the file", args...)
}

// Warnings returns those of the parser.
func (g *Graph) Warnings() []*source.Error { return g.head.Warnings }

// Text returns the node of a text, whose language may be "". A tag that is nearly right is mended later, with those of other formats.
func (g *Graph) Text(text, language string, offset int) Node {
	if language != "" && (!source.IsLanguageTag(language) || g.head.File.Strict && iri.MendLanguage(language) != language) {
		g.head.File.Fail(offset, "%s is not a language tag", source.Excerpt(language))
	}
	return Literal(kb.StringLiteral(text, language))
}

// Blank returns a new blank node without a label.
func (g *Graph) Blank() Node {
	g.names = append(g.names, 0)
	return Node(len(g.names) - 1)
}

// Labelled returns the blank node with the given label.
func (g *Graph) Labelled(label string) Node {
	n, ok := g.labelled[label]
	if !ok {
		n = g.Blank()
		g.labelled[label] = n
	}
	return n
}

// Add records a triple that is written at offset.
func (g *Graph) Add(subject, predicate, object Node, offset int) {
	if len(g.triples) == cap(g.triples) {
		g.grow(offset)
	}
	g.triples, g.offsets = append(g.triples, triple{subject, predicate, object}), append(g.offsets, offset)
}

// grow makes room for as many triples as the rest of the file is likely to have, since copying them is costly.
func (g *Graph) grow(offset int) {
	count := len(g.triples)
	toCome := float64(max(g.end-offset, 0)) / float64(max(offset-g.start, 0)+1)
	more := 64 + int(float64(count)*min(1.1*toCome+0.1, 32))
	g.triples, g.offsets = withRoom(g.triples, more), withRoom(g.offsets, more)
}

// withRoom is slices.Grow, but leaves the new memory untouched until it is used.
func withRoom[T any](s []T, more int) []T { return append(make([]T, 0, len(s)+more), s...) }

// ImpliedComment follows a declaration that a writer added because RDF needs it. Other tools see a
// declaration; here it types the name but is no statement, so that a round trip changes nothing.
const ImpliedComment = "implied by use"

// MarkImplied records that the last triple was followed by [ImpliedComment].
func (g *Graph) MarkImplied() { g.implied[int32(len(g.triples)-1)] = true }

// DeclarePrefix records a prefix declaration.
func (g *Graph) DeclarePrefix(name, namespace string, offset int) {
	g.head.DeclarePrefix(name, namespace, offset)
}

func (g *Graph) isBlank(n Node) bool { return n > 0 && g.names[n] == 0 }
func (g *Graph) isNamed(n Node) bool { return n > 0 && g.names[n] != 0 }

// Imports returns the IRIs of the ontologies that the graph imports.
func (g *Graph) Imports() []string {
	var found []string
	var seen kb.Set
	for _, t := range g.triples {
		if t.p == imports && g.isNamed(t.o) && seen.Add(g.names[t.o]) {
			found = append(found, g.names[t.o].Text())
		}
	}
	return found
}

// Declarations returns the entities that the graph declares.
func (g *Graph) Declarations() []kb.Term {
	var entities []kb.Term
	for _, t := range g.triples {
		if kind := t.declared(); kind != 0 && g.isNamed(t.s) {
			entities = append(entities, kb.Leaf(kind, g.names[t.s].Text()))
		}
	}
	return entities
}

// declared returns the kind of entity that the triple says its subject is, or zero.
func (t triple) declared() kb.Kind {
	switch {
	case t.p != Type || !t.o.isWord():
		return 0
	case t.o.in(reflexiveProperty, transitiveProperty): // as in OWL 1, these need no other declaration
		return kb.ObjectProperty
	}
	return declares[t.o]
}

// A List builds an RDF list, an item at a time.
type List struct{ first, last Node }

// Extend adds a cell to the list and returns it, for the caller to give it its [First].
func (l *List) Extend(g *Graph, offset int) Node {
	cell := g.Blank()
	if l.last == none {
		l.first = cell
	} else {
		g.Add(l.last, Rest, cell, offset)
	}
	l.last = cell
	return cell
}

// Close ends the list and returns its node.
func (l *List) Close(g *Graph, offset int) Node {
	if l.last == none {
		return Nil
	}
	g.Add(l.last, Rest, Nil, offset)
	return l.first
}
