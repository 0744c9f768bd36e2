package triples

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/xmltext"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/rdfxml"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
	"github.com/kbctl/kbctl/kb"
)

// An xmlPrinter writes RDF/XML in the style of a text.
type xmlPrinter struct {
	*xmltext.Document
	prefixFor map[string]string // by namespace, with its colon
	rdfPrefix string
}

func newXMLPrinter(d *xmltext.Document) *xmlPrinter {
	p := &xmlPrinter{d, map[string]string{}, "rdf:"}
	declared := d.Prefixes("xmlns:%s")
	for _, name := range declared.Names() {
		prefix := strings.TrimPrefix(name+":", ":")
		if other, taken := p.prefixFor[declared[name]]; !taken || other == "" && d.Count("<"+prefix) > 0 {
			p.prefixFor[declared[name]] = prefix
		}
		if declared[name] == kb.RDF && name != "" {
			p.rdfPrefix = prefix
		}
	}
	return p
}

// syntax returns a name of RDF's own grammar.
func (p *xmlPrinter) syntax(local string) string { return p.rdfPrefix + local }

// tag returns the name of a property's element, and the declaration that it needs if the root has no prefix for it.
func (p *xmlPrinter) tag(name kb.Term) (tag, declaration string) {
	space, local := xmlscan.SplitName(name.Text())
	if prefix, ok := p.prefixFor[space]; ok {
		return prefix + local, ""
	}
	for name, standard := range source.StandardPrefixes() {
		if standard == space {
			return name + ":" + local, " xmlns:" + name + "=" + p.Quote(space)
		}
	}
	return "ns_:" + local, " xmlns:ns_=" + p.Quote(space)
}

// typeTag returns the tag of a node that says the same as a property, or "".
func (p *xmlPrinter) typeTag(property *rdf.Property) string {
	class := property.Object.Name
	if !property.IsType() || class.Kind() != kb.IRI || !class.IsBuiltIn() || p.Count(":Ontology ", ":Class ", "<Ontology ") == 0 {
		return ""
	}
	if tag, declaration := p.tag(class); declaration == "" {
		return tag
	}
	return ""
}

func (p *xmlPrinter) identity(r *rdf.Resource, attr string) string {
	switch {
	case r.Label != "":
		return " " + p.syntax("nodeID") + "=" + p.Quote(rdfxml.NodeID(r.Label))
	case r.Name == 0:
		return ""
	}
	if fragment, ok := p.Relative(r.Name.Text()); ok {
		return " " + p.syntax(attr) + "=" + p.Quote(fragment)
	}
	return " " + p.syntax(attr) + "=" + p.QuoteIRI(r.Name.Text())
}

func (p *xmlPrinter) node(r *rdf.Resource, indent string) string {
	tag, properties := p.syntax("Description"), r.Properties
	if len(properties) > 0 && p.typeTag(&properties[0]) != "" {
		tag, properties = p.typeTag(&properties[0]), properties[1:]
	}
	var content strings.Builder
	for i := range properties {
		content.WriteString("\n" + p.Deeper(indent) + p.property(&properties[i], p.Deeper(indent)))
	}
	return element(tag, p.identity(r, "about"), content.String(), indent)
}

func (p *xmlPrinter) property(property *rdf.Property, indent string) string {
	tag, attrs := p.tag(property.Predicate)
	object, values := &property.Object, []rdf.Resource{property.Object}
	switch {
	case object.Name.Kind() == kb.Literal:
		more, text := p.Literal(object.Name, p.syntax("datatype"), p.QuoteIRI)
		return "<" + tag + attrs + more + ">" + text + "</" + tag + ">"
	case !object.IsNested():
		attrs, values = attrs+p.identity(object, "resource"), nil
	case object.Items != nil && strings.HasPrefix(property.Predicate.Text(), swrl) && p.Count("#AtomList", ":AtomList") > 0:
		values = []rdf.Resource{atomList(object.Items)}
	case object.Items != nil:
		attrs, values = attrs+" "+p.syntax("parseType")+`="Collection"`, object.Items
	}
	var content strings.Builder
	for i := range values {
		content.WriteString("\n" + p.Deeper(indent) + p.node(&values[i], p.Deeper(indent)))
	}
	return element(tag, attrs, content.String(), indent)
}

const swrl = "http://www.w3.org/2003/11/swrl#"

// atomList spells out the cells of a rule's body or head, as the OWL API does.
func atomList(atoms []rdf.Resource) rdf.Resource {
	name := func(iri string) kb.Term { return kb.Leaf(kb.IRI, iri) }
	if len(atoms) == 0 {
		return rdf.Resource{Name: name(kb.RDF + "nil")}
	}
	return rdf.Resource{Properties: []rdf.Property{
		{Predicate: name(kb.RDF + "type"), Object: rdf.Resource{Name: name(swrl + "AtomList")}},
		{Predicate: name(kb.RDF + "first"), Object: atoms[0]},
		{Predicate: name(kb.RDF + "rest"), Object: atomList(atoms[1:])},
	}}
}

func element(tag, attrs, children, indent string) string {
	if children == "" {
		return "<" + tag + attrs + "/>"
	}
	return "<" + tag + attrs + ">" + children + "\n" + indent + "</" + tag + ">"
}
