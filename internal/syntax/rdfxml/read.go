// Package rdfxml reads and writes RDF/XML.
package rdfxml

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an ontology that needs no declarations from elsewhere.
func Read(file *source.File) (*source.Document, error) {
	graph, err := Parse(file)
	if err != nil {
		return nil, err
	}
	return graph.Document(nil)
}

const impliedComment = "<!-- " + rdf.ImpliedComment + " -->"

// Parse reads the triples of a file.
func Parse(file *source.File) (_ *rdf.Graph, err error) {
	defer source.Recover(&err)
	p := &parser{Scanner: xmlscan.New(file), file: file, graph: rdf.NewGraph(file), ids: map[rdf.Node]bool{}}
	root := p.Root()
	for _, b := range p.Bindings() {
		p.graph.DeclarePrefix(b.Prefix, b.Space, root.Offset)
	}
	if root.Space == kb.RDF && root.Local == "RDF" {
		var e xmlscan.Element
		for p.Child(&e) {
			if p.node(&e); strings.HasPrefix(p.Rest(), impliedComment) {
				p.graph.MarkImplied()
			}
		}
	} else {
		p.node(&root)
	}
	p.Finish()
	return p.graph, nil
}

type parser struct {
	*xmlscan.Scanner
	file    *source.File
	graph   *rdf.Graph
	ids     map[rdf.Node]bool // that rdf:ID has given
	depth   int
	scratch []byte
}

// isSyntax reports whether a local name in RDF's namespace belongs to the grammar, and so names no class or property.
func isSyntax(local string) bool {
	switch local {
	case "RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "Description", "li", "aboutEach", "aboutEachPrefix", "bagID":
		return true
	}
	return false
}

// name returns the class or property that an element or attribute stands for.
func (p *parser) name(name xmlscan.Name, offset int) rdf.Node {
	if name.Space == "" {
		p.file.Fail(offset, "%s has no namespace; give it a prefix, or declare one with xmlns", source.Excerpt(name.Tag))
	}
	if name.Space == kb.RDF && isSyntax(name.Local) {
		p.file.Fail(offset, "%s cannot stand here", name.Tag)
	}
	p.scratch = append(append(p.scratch[:0], name.Space...), name.Local...)
	return p.graph.IRI(source.View(p.scratch))
}

// attributes are those of one element, by their part in the grammar.
type attributes struct {
	about, id, nodeID, resource, datatype, parseType, annotation *xmlscan.Attr

	properties []xmlscan.Attr
}

func (p *parser) attributesOf(e *xmlscan.Element) (found attributes) {
	for i := range e.Attrs {
		a := &e.Attrs[i]
		local := ""
		if a.Space == kb.RDF || a.Space == "" { // early RDF left out the prefix
			local = a.Local
		}
		if a.Space == "" && (local == "nodeID" || local == "datatype") {
			p.graph.Toleratef(a.Offset, "%s needs the prefix of RDF's namespace", local)
		}
		switch local {
		case "about":
			found.about = a
		case "ID":
			found.id = a
		case "nodeID":
			found.nodeID = a
		case "resource":
			found.resource = a
		case "datatype":
			found.datatype = a
		case "parseType":
			found.parseType = a
		case "annotation", "annotationNodeID":
			found.annotation = a
		default:
			if a.Space != xmlscan.Namespace && (a.Space != "" || !strings.HasPrefix(strings.ToLower(a.Tag), "xml")) {
				found.properties = append(found.properties, *a)
			}
		}
	}
	return found
}

// forbid fails if any of the attributes is there.
func (p *parser) forbid(where string, attrs ...*xmlscan.Attr) {
	for _, a := range attrs {
		if a != nil {
			p.file.Fail(a.Offset, "%s cannot stand %s", a.Tag, where)
		}
	}
}

func (p *parser) reference(e *xmlscan.Element, ref string) rdf.Node {
	return p.graph.IRI(p.graph.Resolve(e.Base, ref, e.Offset))
}

// newID returns the node that an rdf:ID names.
func (p *parser) newID(e *xmlscan.Element, id *xmlscan.Attr) rdf.Node {
	p.checkName(id)
	node := p.reference(e, "#"+id.Value)
	if p.ids[node] {
		p.graph.Toleratef(id.Offset, "the rdf:ID %s is given twice, where the second should be rdf:about", source.Excerpt(id.Value))
	}
	p.ids[node] = true
	return node
}

func (p *parser) checkName(a *xmlscan.Attr) {
	if !xmlscan.IsName(a.Value) {
		p.graph.Toleratef(a.Offset, "the value of %s must be an XML name, which %s is not", a.Tag, source.Excerpt(a.Value))
	}
}

// identify returns the node that the attributes name, by IRI or by label, or else a new one.
func (p *parser) identify(e *xmlscan.Element, ref, nodeID *xmlscan.Attr) rdf.Node {
	switch {
	case ref != nil:
		p.forbid("together with an IRI", nodeID)
		return p.reference(e, ref.Value)
	case nodeID != nil:
		p.checkName(nodeID)
		return p.graph.Labelled(labelOf(nodeID.Value))
	}
	return p.graph.Blank()
}

// node reads an element that describes a resource.
func (p *parser) node(e *xmlscan.Element) rdf.Node {
	attrs := p.attributesOf(e)
	p.forbid("on an element that describes a resource; it belongs on a property", attrs.resource, attrs.datatype, attrs.parseType)
	var subject rdf.Node
	if attrs.id != nil {
		p.forbid("together with rdf:ID", attrs.about, attrs.nodeID)
		subject = p.newID(e, attrs.id)
	} else {
		subject = p.identify(e, attrs.about, attrs.nodeID)
	}
	if e.Local != "Description" || e.Space != kb.RDF {
		p.graph.Add(subject, rdf.Type, p.name(e.Name, e.Offset), e.Offset)
	}
	p.propertyAttributes(subject, e, attrs.properties)
	p.properties(subject, e.Offset)
	return subject
}

func (p *parser) propertyAttributes(subject rdf.Node, e *xmlscan.Element, attrs []xmlscan.Attr) {
	for _, a := range attrs {
		if a.Local == "type" && (a.Space == kb.RDF || a.Space == "") {
			p.graph.Add(subject, rdf.Type, p.reference(e, a.Value), a.Offset)
		} else {
			p.graph.Add(subject, p.name(a.Name, a.Offset), p.text(e, a.Value), a.Offset)
		}
	}
}

func (p *parser) text(e *xmlscan.Element, text string) rdf.Node {
	return p.graph.Text(text, e.Language, e.Offset)
}

// properties reads the children of the open element as statements about subject.
func (p *parser) properties(subject rdf.Node, offset int) {
	p.file.CheckDepth(offset, p.depth)
	p.depth++
	members := 0
	var e xmlscan.Element
	for p.Child(&e) {
		if e.Local == "li" && e.Space == kb.RDF {
			members++
			e.Local = "_" + strconv.Itoa(members)
		}
		predicate, attrs := p.name(e.Name, e.Offset), p.attributesOf(&e)
		var statement rdf.Node
		if attrs.id != nil {
			statement = p.newID(&e, attrs.id)
		}
		object := p.object(&e, &attrs)
		p.graph.Add(subject, predicate, object, e.Offset)
		if statement != 0 {
			p.graph.Add(statement, rdf.Type, p.graph.IRI(kb.RDF+"Statement"), e.Offset)
			p.graph.Add(statement, p.graph.IRI(kb.RDF+"subject"), subject, e.Offset)
			p.graph.Add(statement, p.graph.IRI(kb.RDF+"predicate"), predicate, e.Offset)
			p.graph.Add(statement, p.graph.IRI(kb.RDF+"object"), object, e.Offset)
		}
	}
	p.depth--
}

// object reads the value of a property element.
func (p *parser) object(e *xmlscan.Element, attrs *attributes) rdf.Node {
	p.forbid("on a property; did you mean rdf:resource?", attrs.about)
	p.forbid("in an ontology: it annotates a triple (RDF 1.2), which has no meaning in OWL 2", attrs.annotation)
	if attrs.parseType != nil {
		p.forbid("together with rdf:parseType", attrs.resource, attrs.nodeID, attrs.datatype)
		if len(attrs.properties) > 0 {
			p.forbid("together with rdf:parseType", &attrs.properties[0])
		}
		return p.parsed(e, attrs.parseType.Value)
	}
	if attrs.resource != nil || attrs.nodeID != nil || len(attrs.properties) > 0 {
		p.forbid("on a property whose value is a resource", attrs.datatype)
		object := p.identify(e, attrs.resource, attrs.nodeID)
		p.propertyAttributes(object, e, attrs.properties)
		if text, more := p.Content(); more || !xmlscan.IsSpace(text) {
			p.file.Fail(e.Offset, "<%s> has its value in attributes, so it must be empty", e.Tag)
		}
		return object
	}
	if attrs.datatype != nil {
		datatype := kb.Leaf(kb.Datatype, p.graph.Resolve(e.Base, attrs.datatype.Value, e.Offset))
		text := p.Text()
		if e.Language != "" && (datatype == kb.PlainLiteral || datatype.Text() == kb.RDF+"langString") {
			return p.text(e, text)
		}
		return rdf.Literal(kb.TypedLiteral(text, datatype))
	}
	text, more := p.Content()
	if !more {
		return p.text(e, text)
	}
	if !xmlscan.IsSpace(text) {
		p.file.Fail(e.Offset, `<%s> mixes text and elements; write "<" as &lt;, or add rdf:parseType="Literal"`, e.Tag)
	}
	var child xmlscan.Element
	p.Child(&child)
	object := p.node(&child)
	if p.Child(&child) {
		p.file.Fail(child.Offset, `<%s> has a second value; repeat the property, or add rdf:parseType="Collection" for a list`, e.Tag)
	}
	return object
}

var xmlLiteral = kb.Leaf(kb.Datatype, kb.RDF+"XMLLiteral")

func (p *parser) parsed(e *xmlscan.Element, parseType string) rdf.Node {
	switch parseType {
	case "Resource":
		object := p.graph.Blank()
		p.properties(object, e.Offset)
		return object
	case "Collection":
		var list rdf.List
		var item xmlscan.Element
		for p.Child(&item) {
			cell := list.Extend(p.graph, item.Offset)
			p.graph.Add(cell, rdf.First, p.node(&item), item.Offset)
		}
		return list.Close(p.graph, e.Offset)
	case "Triple":
		p.graph.Warnf(e.Offset, `rdf:parseType="Triple" makes a triple term of RDF 1.2, which has no meaning in OWL 2; it is kept as a piece of XML`)
	case "Literal":
	default:
		p.graph.Warnf(e.Offset, "the unknown rdf:parseType %s keeps its content as a piece of XML%s", source.Excerpt(parseType),
			source.DidYouMean(parseType, []string{"Resource", "Collection", "Literal"}))
	}
	return rdf.Literal(kb.TypedLiteral(p.Markup(), xmlLiteral))
}

// A label may start with a digit, but an rdf:nodeID may not: it gets this guard in front.
const guard = "_."

func needsGuard(label string) bool {
	return strings.HasPrefix(label, guard) || label != "" && '0' <= label[0] && label[0] <= '9'
}

func labelOf(nodeID string) string {
	if label, ok := strings.CutPrefix(nodeID, guard); ok && needsGuard(label) {
		return label
	}
	return nodeID
}
