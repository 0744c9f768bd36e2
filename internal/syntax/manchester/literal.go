package manchester

import (
	"cmp"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var (
	xsdInteger = kb.Leaf(kb.Datatype, kb.XSD+"integer")
	xsdDecimal = kb.Leaf(kb.Datatype, kb.XSD+"decimal")
	xsdFloat   = kb.Leaf(kb.Datatype, kb.XSD+"float")
	xsdDouble  = kb.Leaf(kb.Datatype, kb.XSD+"double")
	xsdBoolean = kb.Leaf(kb.Datatype, kb.XSD+"boolean")
)

// numberType returns the datatype of a number such as 1, 1.5, 1.5e3 or 1.5f, and zero for any other word.
func numberType(word string) kb.Term {
	const digits = "0123456789"
	unsigned := func(s string) string {
		if s != "" && (s[0] == '+' || s[0] == '-') {
			return s[1:]
		}
		return s
	}
	word = unsigned(word)
	if word == "" || word[0] != '.' && (word[0] < '0' || word[0] > '9') {
		return 0
	}
	datatype, rest := xsdInteger, strings.TrimLeft(word, digits)
	if fraction, ok := strings.CutPrefix(rest, "."); ok {
		if datatype, rest = xsdDecimal, strings.TrimLeft(fraction, digits); rest == fraction {
			return 0
		}
	}
	if rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		exponent := unsigned(rest[1:])
		if datatype, rest = xsdDouble, strings.TrimLeft(exponent, digits); rest == exponent {
			return 0
		}
	}
	switch rest {
	case "":
		return datatype
	case "f", "F":
		return xsdFloat
	}
	return 0
}

// AtLiteral reports whether a literal starts here.
func (p *Parser) AtLiteral() bool {
	t := p.Token
	return t.first() == '"' || t.Text == "true" || t.Text == "false" || numberType(t.Text) != 0 ||
		p.mode == Frames && looseNumber(t.Text) != 0 && p.File.Corrects("the OWL API writes numbers such as INFf and 5.")
}

// Literal reads a literal.
func (p *Parser) Literal() kb.Term {
	if !p.AtLiteral() {
		p.Unexpected("a literal")
	}
	t := p.Next()
	if t.first() != '"' {
		switch datatype := numberType(t.Text); datatype {
		case 0:
			return cmp.Or(looseNumber(t.Text), kb.TypedLiteral(t.Text, xsdBoolean))
		case xsdFloat:
			return kb.TypedLiteral(t.Text[:len(t.Text)-1], datatype)
		default:
			return kb.TypedLiteral(t.Text, datatype)
		}
	}
	switch {
	case p.Accept("^^"):
		start := p.Token.Start
		return kb.TypedLiteral(p.unquote(t), p.state(p.name(Datatype), kb.Datatype, start))
	case p.Accept("@"):
		if !source.IsLanguageTag(p.Token.Text) {
			p.Unexpected("a language tag")
		}
		return kb.StringLiteral(p.unquote(t), p.Next().Text)
	}
	return kb.StringLiteral(p.unquote(t), "")
}

type shortFacet struct{ sign, iri string }

// facets has the short form of each facet, longer signs first.
var facets = []shortFacet{
	{"<=", kb.XSD + "maxInclusive"}, {">=", kb.XSD + "minInclusive"}, {"≤", kb.XSD + "maxInclusive"}, {"≥", kb.XSD + "minInclusive"},
	{"<", kb.XSD + "maxExclusive"}, {">", kb.XSD + "minExclusive"},
	{"length", kb.XSD + "length"}, {"minLength", kb.XSD + "minLength"}, {"maxLength", kb.XSD + "maxLength"},
	{"pattern", kb.XSD + "pattern"}, {"langRange", kb.RDF + "langRange"},
	{"totalDigits", kb.XSD + "totalDigits"}, {"fractionDigits", kb.XSD + "fractionDigits"},
}

// facetAfter returns the facet that follows the current token in its short form, and the offset after it.
// Facets are not tokens, since "<" would start an IRI.
func (p *Parser) facetAfter() (iri string, end int) {
	start, _ := p.skipSpace(p.Token.End())
	for _, facet := range facets {
		if rest, ok := strings.CutPrefix(p.File.Text[start:], facet.sign); ok && (facet.sign != "<" || !startsScheme(rest)) {
			return facet.iri, start + len(facet.sign)
		}
	}
	return "", start
}

func startsScheme(s string) bool { return s != "" && 'a' <= s[0]|0x20 && s[0]|0x20 <= 'z' }

// atFacet reports whether the current "[" opens the facets of a datatype, rather than a cut.
func (p *Parser) atFacet() bool {
	if p.strictCut() != "" {
		return false
	}
	iri, at := p.facetAfter()
	rest := p.File.Text[at:]
	return iri != "" || strings.HasPrefix(rest, "<") || strings.HasPrefix(rest, "xsd:") || strings.HasPrefix(rest, "rdf:")
}

func (p *Parser) datatypeRestriction() kb.Term {
	if !p.Token.IsName() {
		p.Unexpected("a data range")
	}
	args := []kb.Term{p.Entity(kb.Datatype)}
	if p.Token.Text != "[" {
		return args[0]
	}
	for len(args) == 1 || p.Token.Text == "," {
		facet, isPlain := p.facet(), numberType(p.Token.Text) != 0 || looseNumber(p.Token.Text) != 0
		value := p.Literal()
		if isPlain && castsNumbers(args[0], facet) {
			value = kb.TypedLiteral(value.Arg(0).Text(), args[0])
		}
		args = append(args, kb.New(kb.FacetRestriction, facet, value))
	}
	p.Expect("]")
	return kb.New(kb.DatatypeRestriction, args...)
}

// castsNumbers reports whether a number without quotes takes on the datatype that its facet restricts,
// as in the OWL API. Else xsd:double[> 0] would compare doubles with an integer, which OWL forbids.
func castsNumbers(datatype, facet kb.Term) bool {
	return (datatype == xsdDecimal || datatype == xsdFloat || datatype == xsdDouble) && strings.HasSuffix(facet.Text(), "clusive")
}

func (p *Parser) facet() kb.Term {
	iri, end := p.facetAfter()
	if p.Seek(end); iri != "" {
		return kb.Leaf(kb.IRI, iri)
	}
	if !p.Token.IsName() || !strings.Contains(p.Token.Text, ":") {
		p.Unexpected("a facet, such as >= or maxLength")
	}
	return p.Entity(kb.IRI)
}
