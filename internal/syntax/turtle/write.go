package turtle

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether Turtle can carry the statement.
func Holds(statement kb.Term) bool { return rdf.Holds(statement) }

// NTriplesHolds is [Holds] for N-Triples, which has no relative IRIs. Its prefixes are only comments.
func NTriplesHolds(statement kb.Term) bool {
	return Holds(statement) && (statement.Kind() == kb.Prefix || rdf.IsAbsolute(statement))
}

// Write writes the statements as one Turtle document, in canonical order. Every property ends its
// line with ";", so that adding one changes no other line.
func Write(w io.Writer, statements []kb.Term) error {
	prefixes := source.PrefixesOf(statements)
	p := &printer{abbreviator: prefixes.Abbreviator()}
	p.prefixes("@prefix ", prefixes)
	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	wasImplied := false
	for r := range rdf.Describe(statements, rdf.Nested) {
		if !r.Implied || !wasImplied {
			p.write("\n")
		}
		if wasImplied = r.Implied; r.Implied {
			p.triple(r, &r.Properties[0])
		} else {
			p.block(r)
		}
		_, _ = out.Write(p.out)
		p.out = p.out[:0]
	}
	return out.Flush()
}

// WriteNTriples writes the statements as N-Triples, in canonical order. The format has no prefixes,
// so comments at the top keep them for the way back.
func WriteNTriples(w io.Writer, statements []kb.Term) error {
	out := bufio.NewWriterSize(w, 1<<16)
	var head printer
	head.prefixes(prefixComment, source.PrefixesOf(statements))
	_, _ = out.Write(head.out)
	for r := range rdf.Describe(statements, rdf.Flat) {
		p := printer{out: out.AvailableBuffer()}
		for i := range r.Properties {
			p.triple(r, &r.Properties[i])
		}
		_, _ = out.Write(p.out)
	}
	return out.Flush()
}

type printer struct {
	out         []byte
	abbreviator *source.Abbreviator // nil for N-Triples
}

func (p *printer) write(s string) { p.out = append(p.out, s...) }

func (p *printer) prefixes(keyword string, prefixes source.Prefixes) {
	for _, name := range prefixes.Names() {
		if source.IsPrefixName(name) {
			p.write(keyword + name + ": ")
			p.bracketed(prefixes[name])
			p.write(" .\n")
		}
	}
}

func (p *printer) triple(subject *rdf.Resource, property *rdf.Property) {
	p.reference(subject)
	p.write(" ")
	p.property(property, 0)
	if p.write(" ."); subject.Implied {
		p.write(" " + impliedComment)
	}
	p.write("\n")
}

func (p *printer) block(r *rdf.Resource) {
	if r.IsNested() {
		p.write("[]")
	} else {
		p.reference(r)
	}
	p.properties(r, 1)
	p.write("\n.\n")
}

func (p *printer) properties(r *rdf.Resource, depth int) {
	for i := range r.Properties {
		p.out = source.AppendLine(p.out, depth)
		p.property(&r.Properties[i], depth)
		p.write(" ;")
	}
}

func (p *printer) property(property *rdf.Property, depth int) {
	if property.IsType() && p.abbreviator != nil {
		p.write("a")
	} else {
		p.iri(property.Predicate.Text())
	}
	p.write(" ")
	p.object(&property.Object, depth)
}

func (p *printer) object(r *rdf.Resource, depth int) {
	switch {
	case !r.IsNested():
		p.reference(r)
	case r.Items != nil:
		p.list(r.Items, depth)
	default:
		p.write("[")
		p.properties(r, depth+1)
		p.out = append(source.AppendLine(p.out, depth), ']')
	}
}

func (p *printer) list(items []rdf.Resource, depth int) {
	short := len(items) <= 3 && !slices.ContainsFunc(items, func(r rdf.Resource) bool { return r.IsNested() })
	space := func(depth int) {
		if short {
			p.write(" ")
		} else {
			p.out = source.AppendLine(p.out, depth)
		}
	}
	p.write("(")
	for i := range items {
		space(depth + 1)
		p.object(&items[i], depth+1)
	}
	space(depth)
	p.write(")")
}

func (p *printer) reference(r *rdf.Resource) {
	switch r.Name.Kind() {
	case 0:
		p.write("_:")
		p.write(r.Label)
	case kb.Literal:
		p.literal(r.Name)
	default:
		p.iri(r.Name.Text())
	}
}

func (p *printer) iri(iri string) {
	if p.abbreviator != nil {
		if name, local, ok := p.abbreviator.Split(iri); ok {
			p.out = append(append(append(p.out, name...), ':'), local...)
			return
		}
	}
	p.bracketed(iri)
}

var iriEscapes, stringEscapes = func() (inIRI, inString [256]string) {
	for c := range 0x80 {
		if c <= ' ' || strings.ContainsRune("<>\"{}|^`\\", rune(c)) {
			inIRI[c] = fmt.Sprintf(`\u%04X`, c)
		}
		if c < ' ' {
			inString[c] = inIRI[c]
		}
	}
	inString['\t'], inString['\n'], inString['\r'], inString['"'], inString['\\'] = `\t`, `\n`, `\r`, `\"`, `\\`
	return inIRI, inString
}()

func (p *printer) bracketed(iri string) {
	p.out = append(source.AppendEscaped(append(p.out, '<'), iri, &iriEscapes), '>')
}

func (p *printer) literal(t kb.Term) {
	text, datatype, language := t.Literal()
	p.out = append(source.AppendEscaped(append(p.out, '"'), text, &stringEscapes), '"')
	if language != "" {
		p.write("@")
		p.write(language)
	} else if datatype != kb.XSDString {
		p.write("^^")
		p.iri(datatype.Text())
	}
}
