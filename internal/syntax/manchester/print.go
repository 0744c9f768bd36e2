package manchester

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Printer appends terms in Manchester syntax to Out.
type Printer struct {
	Out []byte
	// Name appends an entity or an IRI.
	Name func(b []byte, leaf kb.Term) []byte
	// Strict keeps to what other tools read: no escapes for line breaks, and more parentheses.
	Strict bool
}

var (
	strictEscapes = [256]string{'"': `\"`, '\\': `\\`}
	stringEscapes = [256]string{'"': `\"`, '\\': `\\`, '\n': `\n`, '\r': `\r`, '\t': `\t`}
	labelEscapes  = [256]string{'\'': `\'`, '\\': `\\`, '\n': `\n`, '\r': `\r`, '\t': `\t`}
)

func appendQuoted(b []byte, text string, quote byte, escapes *[256]string) []byte {
	return append(source.AppendEscaped(append(b, quote), text, escapes), quote)
}

// AppendPrefixed appends a prefixed name if there is one, and else the full IRI.
func AppendPrefixed(b []byte, iri string, prefixes *source.Abbreviator) []byte {
	if prefix, local, ok := prefixes.Split(iri); ok {
		return append(append(append(b, prefix...), ':'), local...)
	}
	return kb.AppendIRI(b, iri)
}

// AppendShort is [AppendPrefixed], but for a bare name where that can stand.
func AppendShort(b []byte, leaf kb.Term, prefixes *source.Abbreviator) []byte {
	if leaf == kb.Thing || leaf == kb.Nothing {
		return append(b, leaf.Text()[len(kb.OWL):]...)
	}
	prefix, local, ok := prefixes.Split(leaf.Text())
	switch {
	case !ok:
		return kb.AppendIRI(b, leaf.Text())
	case prefix == "" && isBareAs(local, leaf):
		return append(b, local...)
	}
	return append(append(append(b, prefix...), ':'), local...)
}

func isBareAs(word string, leaf kb.Term) bool {
	return IsBare(word) && (only(leaf.Kind())&^Properties != 0 || !ResemblesVerb(word))
}

// Text appends text as it is.
func (p *Printer) Text(text string) { p.Out = append(p.Out, text...) }

// List appends terms with a separator between them.
func (p *Printer) List(terms []kb.Term, separator string) {
	for i, t := range terms {
		if i > 0 {
			p.Text(separator)
		}
		p.Term(t)
	}
}

// Annotations appends "Annotations:" and its list.
func (p *Printer) Annotations(annotations []kb.Term) {
	p.Text("Annotations: ")
	p.List(annotations, ", ")
}

// Term appends a name, a literal, an expression, an annotation or a rule.
func (p *Printer) Term(t kb.Term) {
	switch kind, args := t.Kind(), t.Args(); {
	case kind <= kb.IRI:
		p.Out = p.Name(p.Out, t)
	case kind == kb.Variable:
		p.variable(t.Text())
	case kind.IsLeaf():
		p.Out = t.AppendFunctional(p.Out, nil)
	case kind == kb.Literal:
		p.literal(t)
	case kind == kb.Annotation:
		p.List(args, " ")
	case kind == kb.Annotated:
		p.Annotations(args[1:])
		p.Text(" ")
		p.Term(args[0])
	case kind == kb.DLSafeRule:
		p.rule(t)
	case kb.ClassAtom <= kind && kind <= kb.DifferentIndividualsAtom:
		p.atom(t)
	default:
		p.expression(t)
	}
}

func (p *Printer) expression(t kb.Term) {
	switch args := t.Args(); t.Kind() {
	case kb.ObjectIntersectionOf, kb.DataIntersectionOf:
		p.junction(args, " and ")
	case kb.ObjectUnionOf, kb.DataUnionOf:
		p.junction(args, " or ")
	case kb.ObjectComplementOf, kb.DataComplementOf:
		p.Text("not ")
		p.operand(args[0])
	case kb.ObjectOneOf, kb.DataOneOf:
		p.Text("{")
		p.List(args, ", ")
		p.Text("}")
	case kb.ObjectInverseOf:
		p.inverse(args[0])
	case kb.ObjectPropertyChain:
		p.List(args, " o ")
	case kb.DatatypeRestriction:
		p.Term(args[0])
		for i, restriction := range args[1:] {
			p.Text([...]string{"[", ", "}[min(i, 1)])
			p.facet(args[0], restriction.Arg(0), restriction.Arg(1))
		}
		p.Text("]")
	case kb.ClassCut, kb.PropertyCut:
		p.Term(args[0])
		p.Text("[" + FormatLevel(args[1]) + "]")
	case kb.ObjectHasSelf:
		p.Term(args[0])
		p.Text(" Self")
	default:
		p.restriction(t)
	}
}

func (p *Printer) inverse(property kb.Term) {
	if p.Text("inverse "); p.Strict {
		p.parenthesised(property)
	} else {
		p.Term(property)
	}
}

var restrictionKeywords = func() map[kb.Kind]string {
	keywords := map[kb.Kind]string{}
	for keyword, kinds := range restrictions {
		keywords[kinds[0]], keywords[kinds[1]] = " "+keyword+" ", " "+keyword+" "
	}
	return keywords
}()

func (p *Printer) restriction(t kb.Term) {
	keyword, ok := restrictionKeywords[t.Kind()]
	if !ok { // a kind that is newer than this printer
		p.Out = t.AppendFunctional(p.Out, nil)
		return
	}
	args := t.Args()
	property, filler := args[len(args)-2], args[len(args)-1]
	p.Term(property)
	p.Text(keyword)
	if len(args) == 3 {
		if p.Text(args[0].Text()); !p.Strict && (filler == kb.Thing || filler == kb.RDFSLiteral) {
			return
		}
		p.Text(" ")
	}
	p.operand(filler)
}

func (p *Printer) junction(operands []kb.Term, word string) {
	if last := len(operands) - 1; operands[last].Kind() == kb.ClassCut { // cuts sort last, but read best beside the names
		operands = slices.Clone(operands)
		slices.SortStableFunc(operands, func(a, b kb.Term) int { return namesFirst(a) - namesFirst(b) })
	}
	for i, t := range operands {
		if i > 0 {
			p.Text(word)
		}
		switch kind := t.Kind(); {
		case p.Strict, kind == kb.ObjectIntersectionOf, kind == kb.ObjectUnionOf, kind == kb.DataIntersectionOf, kind == kb.DataUnionOf:
			p.operand(t)
		default:
			p.Term(t)
		}
	}
}

func namesFirst(t kb.Term) int {
	if t.Kind() == kb.Class || t.Kind() == kb.ClassCut {
		return 0
	}
	return 1
}

// operand appends a term, in parentheses unless it is plainly one piece.
func (p *Printer) operand(t kb.Term) {
	switch kind := t.Kind(); {
	case kind.IsLeaf(), kind == kb.Literal, kind == kb.ObjectOneOf, kind == kb.DataOneOf, kind == kb.DatatypeRestriction, kind == kb.ClassCut:
		p.Term(t)
	default:
		p.parenthesised(t)
	}
}

func (p *Printer) parenthesised(t kb.Term) {
	p.Text("(")
	p.Term(t)
	p.Text(")")
}

func (p *Printer) facet(restricted, facet, value kb.Term) {
	if i := slices.IndexFunc(facets, func(f shortFacet) bool { return f.iri == facet.Text() }); i >= 0 {
		p.Text(facets[i].sign)
	} else {
		p.Out = kb.AppendIRI(p.Out, facet.Text())
	}
	p.Text(" ")
	switch lexical, datatype, _ := value.Literal(); {
	case datatype == restricted && !p.Strict && castsNumbers(restricted, facet) && numberType(lexical) != 0 && numberType(lexical) != xsdFloat:
		p.Text(lexical)
	case datatype != restricted && (p.Strict || castsNumbers(restricted, facet)):
		p.quoted(value)
	default:
		p.literal(value)
	}
}

func (p *Printer) literal(t kb.Term) {
	if lexical, datatype, _ := t.Literal(); p.isPlain(lexical, datatype) {
		p.Text(lexical)
	} else {
		p.quoted(t)
	}
}

func (p *Printer) quoted(literal kb.Term) {
	lexical, datatype, language := literal.Literal()
	escapes := &stringEscapes
	if p.Strict {
		escapes = &strictEscapes
	}
	p.Out = appendQuoted(p.Out, lexical, '"', escapes)
	if language != "" {
		p.Text("@")
		p.Text(language)
	} else if datatype != kb.XSDString {
		p.Text("^^")
		p.Term(datatype)
	}
}

// isPlain reports whether a literal needs no quotes. Other tools take only small numbers that way, and rewrite them.
func (p *Printer) isPlain(lexical string, datatype kb.Term) bool {
	switch datatype {
	case xsdBoolean:
		return lexical == "true" || lexical == "false"
	case xsdInteger:
		return numberType(lexical) == datatype && (!p.Strict || len(lexical) < 10 && strings.TrimLeft(lexical, "+-0") == lexical)
	}
	return datatype == xsdDecimal && numberType(lexical) == datatype && !p.Strict
}
