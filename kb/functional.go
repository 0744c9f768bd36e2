package kb

import "strings"

// String returns the term in OWL functional syntax with full IRIs. This is its canonical form:
// it depends on no file format, prefix or order of operands. What OWL lacks is written in the same style.
func (t Term) String() string { return string(t.AppendFunctional(nil, nil)) }

// AppendFunctional appends the term in functional syntax to b. If appendIRI is not nil, it writes each IRI.
func (t Term) AppendFunctional(b []byte, appendIRI func(b []byte, iri string) []byte) []byte {
	p := printer{b, appendIRI}
	p.term(t)
	return p.out
}

type printer struct {
	out       []byte
	appendIRI func([]byte, string) []byte
}

func (p *printer) write(s string) { p.out = append(p.out, s...) }

func (p *printer) term(t Term) {
	switch kind := t.Kind(); kind {
	case 0:
		p.write("<none>")
	case Class, Datatype, ObjectProperty, DataProperty, AnnotationProperty, NamedIndividual, IRI:
		p.iri(t.Text())
	case AnonymousIndividual:
		p.write("_:" + t.Text())
	case Text:
		p.quoted(t.Text())
	case Number:
		p.write(t.Text())
	case Parameter:
		p.write("?" + t.Text())
	case Variable:
		p.typedName(t)
	case Literal:
		p.literal(t)
	case FacetRestriction:
		p.terms(t.Args())
	case Annotated:
		p.compound(t.Arg(0), t.Args()[1:])
	default:
		p.compound(t, nil)
	}
}

func (p *printer) terms(terms []Term) {
	for i, t := range terms {
		if i > 0 {
			p.write(" ")
		}
		p.term(t)
	}
}

func (p *printer) compound(t Term, annotations []Term) {
	kind, args := t.Kind(), t.Args()
	p.write(kind.String())
	p.write("(")
	p.terms(annotations)
	if len(annotations) > 0 && len(args) > 0 {
		p.write(" ")
	}
	switch {
	case kind == Declaration:
		p.typedName(args[0])
	case kind == HasKey:
		p.key(args[0], args[1:])
	case kind.Is(ClassExpressions) && kind.Operand(0) == Numbers && (args[2] == Thing || args[2] == RDFSLiteral):
		p.terms(args[:2])
	default:
		p.terms(args)
	}
	p.write(")")
}

func (p *printer) typedName(t Term) {
	p.write(t.Kind().String())
	p.write("(")
	p.iri(t.Text())
	p.write(")")
}

func (p *printer) key(class Term, properties []Term) {
	p.term(class)
	for _, category := range []Category{ObjectPropertyExpressions, DataProperties} {
		var group []Term
		for _, property := range properties {
			if property.Is(category) {
				group = append(group, property)
			}
		}
		p.write(" (")
		p.terms(group)
		p.write(")")
	}
}

func (p *printer) iri(iri string) {
	if p.appendIRI != nil {
		p.out = p.appendIRI(p.out, iri)
		return
	}
	p.out = AppendIRI(p.out, iri)
}

// AppendIRI appends <iri>. Characters that no IRI may hold and that would end it, but which some
// files have all the same, are written as in Turtle: \u003E for ">".
func AppendIRI(b []byte, iri string) []byte {
	const hex = "0123456789ABCDEF"
	b = append(b, '<')
	start := 0
	for i := range len(iri) {
		if c := iri[i]; c < ' ' || c == '>' || c == '<' || c == '\\' {
			b = append(append(b, iri[start:i]...), '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
			start = i + 1
		}
	}
	return append(append(b, iri[start:]...), '>')
}

func (p *printer) literal(t Term) {
	lexical, datatype, language := t.Literal()
	p.quoted(lexical)
	if language != "" {
		p.write("@")
		p.write(language)
	} else if datatype != XSDString {
		p.write("^^")
		p.iri(datatype.Text())
	}
}

func (p *printer) quoted(s string) {
	p.write(`"`)
	for {
		i := strings.IndexAny(s, `"\`)
		if i < 0 {
			break
		}
		p.out = append(append(p.out, s[:i]...), '\\', s[i])
		s = s[i+1:]
	}
	p.write(s)
	p.write(`"`)
}
