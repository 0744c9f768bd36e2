package rdfxml

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether RDF/XML can carry the statement. Beyond what RDF asks, XML must have all of its
// characters, and each of its predicates must end in an XML name.
func Holds(statement kb.Term) bool {
	switch bare := statement.Bare(); bare.Kind() {
	case kb.Triple:
		if !isPredicate(bare.Arg(1)) {
			return false
		}
	case kb.Annotation, kb.AnnotationAssertion, kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
		if !isPredicate(bare.Arg(0)) {
			return false
		}
	}
	return holdsAnnotations(statement) && xmlscan.Holds(statement) && rdf.Holds(statement)
}

func holdsAnnotations(t kb.Term) bool {
	return !slices.ContainsFunc(t.Annotations(), func(a kb.Term) bool { return !isPredicate(a.Bare().Arg(0)) || !holdsAnnotations(a) })
}

func isPredicate(name kb.Term) bool {
	space, local := xmlscan.SplitName(name.Text())
	return local != "" && (space != kb.RDF || !isSyntax(local)) && !xmlscan.IsReserved(space)
}

// Write writes the statements as one RDF/XML document, in canonical order.
func Write(w io.Writer, statements []kb.Term) error {
	p := &printer{prefixFor: map[string]string{}, tags: map[kb.Term]tag{}}
	p.header(source.PrefixesOf(statements))
	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	wasImplied := false
	for r := range rdf.Describe(statements, rdf.NoLiteralLists) {
		if !r.Implied || !wasImplied {
			p.write("\n")
		}
		p.node(r, 1)
		if wasImplied = r.Implied; r.Implied {
			p.write(" " + impliedComment)
		}
		_, _ = out.Write(p.out)
		p.out = p.out[:0]
	}
	_, _ = out.WriteString("\n</rdf:RDF>\n")
	return out.Flush()
}

type printer struct {
	out       []byte
	prefixFor map[string]string // by namespace, with its colon
	tags      map[kb.Term]tag
}

// A tag is the name of an element, and the namespace to declare on it if no prefix fits.
type tag struct{ name, space string }

func (p *printer) write(s string)          { p.out = append(p.out, s...) }
func (p *printer) attr(name, value string) { p.out = xmlscan.AppendAttr(p.out, name, value) }

func (p *printer) header(prefixes source.Prefixes) {
	for name, space := range source.StandardPrefixes() {
		if name != "xsd" {
			prefixes[name] = space
		}
	}
	p.write("<?xml version=\"1.0\"?>\n<rdf:RDF")
	first := true
	for _, name := range prefixes.Names() {
		space := prefixes[name]
		if space == "" || xmlscan.IsReserved(space) || name == "xml" || name == "xmlns" || name != "" && !xmlscan.IsName(name) {
			continue
		}
		if !first {
			p.write("\n    ")
		}
		first = false
		p.attr(xmlscan.Binding{Prefix: name}.Attr(), space)
		if _, taken := p.prefixFor[space]; !taken || name == "rdf" || name == "rdfs" || name == "owl" {
			p.prefixFor[space] = strings.TrimPrefix(name+":", ":")
		}
	}
	p.write(">")
}

// tagOf never invents a prefix, since that would change the head of the file, and come back as a statement.
func (p *printer) tagOf(name kb.Term) tag {
	t, ok := p.tags[name]
	if !ok {
		space, local := xmlscan.SplitName(name.Text())
		if prefix, declared := p.prefixFor[space]; declared {
			t = tag{name: prefix + local}
		} else {
			t = tag{local, space}
		}
		p.tags[name] = t
	}
	return t
}

func (p *printer) open(t tag, depth int) {
	p.out = append(source.AppendLine(p.out, depth), '<')
	p.write(t.name)
	if t.space != "" {
		p.attr("xmlns", t.space)
	}
}

func (p *printer) close(t tag) {
	p.write("</")
	p.write(t.name)
	p.write(">")
}

func (p *printer) node(r *rdf.Resource, depth int) {
	element, properties := tag{name: "rdf:Description"}, r.Properties
	if len(properties) > 0 && properties[0].IsType() {
		if class := properties[0].Object.Name; class.Kind() == kb.IRI && class.IsBuiltIn() && isPredicate(class) && p.tagOf(class).space == "" {
			element, properties = p.tagOf(class), properties[1:]
		}
	}
	p.open(element, depth)
	p.identify(r, "rdf:about")
	if len(properties) == 0 {
		p.write("/>")
		return
	}
	p.write(">")
	for i := range properties {
		p.property(&properties[i], depth+1)
	}
	p.out = source.AppendLine(p.out, depth)
	p.close(element)
}

func (p *printer) identify(r *rdf.Resource, attr string) {
	switch {
	case r.Name != 0:
		p.attr(attr, r.Name.Text())
	case needsGuard(r.Label):
		p.attr("rdf:nodeID", guard+r.Label)
	case r.Label != "":
		p.attr("rdf:nodeID", r.Label)
	}
}

func (p *printer) property(property *rdf.Property, depth int) {
	element, object := p.tagOf(property.Predicate), &property.Object
	p.open(element, depth)
	switch {
	case object.Name.Kind() == kb.Literal:
		p.literal(object.Name)
	case !object.IsNested():
		p.identify(object, "rdf:resource")
		p.write("/>")
		return
	case object.Items != nil:
		p.write(` rdf:parseType="Collection">`)
		for i := range object.Items {
			p.node(&object.Items[i], depth+1)
		}
		p.out = source.AppendLine(p.out, depth)
	default:
		p.write(">")
		p.node(object, depth+1)
		p.out = source.AppendLine(p.out, depth)
	}
	p.close(element)
}

func (p *printer) literal(t kb.Term) {
	text, datatype, language := t.Literal()
	if language != "" {
		p.attr("xml:lang", language)
	} else if datatype != kb.XSDString {
		p.attr("rdf:datatype", datatype.Text())
	}
	p.write(">")
	p.out = xmlscan.AppendText(p.out, text)
}
