package owx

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

// Holds reports whether OWL/XML can carry the statement. XML lacks most control characters,
// and readers trim the space around an IRI.
func Holds(statement kb.Term) bool {
	if rdf.Unwrap(statement) != statement {
		return false
	}
	statement = rdf.Wrap(statement)
	kind := statement.Bare().Kind()
	if kind >= kb.Triple || kind == kb.UniqueNames || statement.HasCut() {
		return false
	}
	padded := func(t kb.Term) bool { return t.Kind() == kb.IRI && t.Text() != strings.TrimSpace(t.Text()) }
	holds := true
	statement.Walk(func(t kb.Term) bool {
		holds = holds && !padded(t)
		return holds
	})
	return holds && xmlscan.Holds(statement)
}

// Write writes the statements as one ontology document, in canonical order.
func Write(w io.Writer, statements []kb.Term) error {
	prefixes := source.PrefixesOf(statements)
	statements = slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return s.Kind() == kb.Prefix })
	source.Sort(statements)
	p := &printer{abbreviator: prefixes.Abbreviator()}
	p.write("<?xml version=\"1.0\"?>\n<Ontology")
	p.attr("xmlns", kb.OWL)
	if len(statements) > 0 && statements[0].Kind() == kb.Ontology {
		for i, name := range statements[0].Args() {
			p.write("\n    ")
			p.attr([]string{"ontologyIRI", "versionIRI"}[i], name.Text())
		}
		statements = statements[1:]
	}
	p.write(">")
	for _, name := range prefixes.Names() {
		p.open("Prefix", 1)
		p.attr("name", name)
		p.attr("IRI", prefixes[name])
		p.write("/>")
	}

	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	_, _ = out.Write(p.out)
	for _, s := range statements {
		p.out = p.out[:0]
		p.term(rdf.Wrap(s), 1)
		_, _ = out.Write(p.out)
	}
	_, _ = out.WriteString("\n</Ontology>\n")
	return out.Flush()
}

type printer struct {
	out         []byte
	abbreviator *source.Abbreviator
}

func (p *printer) write(s string)          { p.out = append(p.out, s...) }
func (p *printer) attr(name, value string) { p.out = xmlscan.AppendAttr(p.out, name, value) }

func (p *printer) open(tag string, depth int) {
	p.out = append(append(source.AppendLine(p.out, depth), '<'), tag...)
}

func (p *printer) close(tag string) { p.out = append(append(append(p.out, "</"...), tag...), '>') }

// text ends the start tag, and writes the rest of an element that holds text.
func (p *printer) text(tag, text string) {
	p.out = xmlscan.AppendText(append(p.out, '>'), text)
	p.close(tag)
}

func (p *printer) term(t kb.Term, depth int) {
	kind := t.Bare().Kind()
	tag, text, attr := kind.String(), t.Text(), "IRI"
	if kind <= kb.IRI {
		if prefix, local, ok := p.abbreviator.Split(text); ok {
			text, attr = prefix+":"+local, "abbreviatedIRI"
			if kind == kb.IRI {
				tag = "AbbreviatedIRI"
			}
		}
	}
	p.open(tag, depth)
	switch {
	case kind == kb.IRI:
		p.text(tag, text)
	case kind == kb.Import:
		p.text(tag, t.Arg(0).Text())
	case kind == kb.Literal:
		p.literal(t)
	case kind == kb.AnonymousIndividual:
		p.attr("nodeID", text)
		p.write("/>")
	case kind.IsLeaf():
		p.attr(attr, text)
		p.write("/>")
	default:
		p.compound(t.Bare(), t.Annotations(), depth)
	}
}

func (p *printer) literal(t kb.Term) {
	text, datatype, language := t.Literal()
	if language != "" {
		p.attr("xml:lang", language)
	} else if datatype != kb.XSDString {
		p.attr("datatypeIRI", datatype.Text())
	}
	p.text("Literal", text)
}

func (p *printer) compound(t kb.Term, annotations []kb.Term, depth int) {
	kind, args := t.Kind(), t.Args()
	switch {
	case kind == kb.FacetRestriction:
		p.attr("facet", args[0].Text())
		args = args[1:]
	case kind == kb.BuiltInAtom:
		p.attr("IRI", args[0].Text())
		args = args[1:]
	case isCardinality(kind):
		p.attr("cardinality", args[0].Text())
		if args = args[1:]; args[1] == anything(kind) {
			args = args[:1]
		}
	case kind == kb.HasKey:
		args = objectPropertiesFirst(args)
	}
	p.write(">")
	for _, a := range annotations {
		p.term(a, depth+1)
	}
	for _, arg := range args {
		p.term(arg, depth+1)
	}
	p.out = source.AppendLine(p.out, depth)
	p.close(kind.String())
}

func objectPropertiesFirst(key []kb.Term) []kb.Term {
	var others, data []kb.Term
	for _, t := range key {
		if t.Kind() == kb.DataProperty {
			data = append(data, t)
		} else {
			others = append(others, t)
		}
	}
	return append(others, data...)
}
