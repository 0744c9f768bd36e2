// Package functions has the operators, functions and aggregates of SPARQL 1.1. The zero term stands for an error of type.
package functions

import (
	"crypto/md5"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"errors"
	"fmt"
	"math"
	random "math/rand/v2"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/cases"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/kb"
)

// MaxLength is the most bytes that a computed string may have.
const MaxLength = 16 << 20

// A Context is what the calls of one query share.
type Context struct {
	Now term.Term
	// Fail ends the query, and does not return. It is for what we cannot compute, which must not pass for an error of type.
	Fail func(error)

	regexps map[[2]string]*regexp.Regexp
}

func (c *Context) checkLength(bytes int) {
	if bytes > MaxLength {
		c.Fail(errors.New("a computed string has more than 16 MB"))
	}
}

// A Function takes from Least to Most arguments.
type Function struct {
	Least, Most int
	// Apply is given no argument that is in error. It is nil for the forms that the evaluator must handle itself.
	Apply func(c *Context, args []term.Term) term.Term
	// Volatile functions give another value at each call.
	Volatile bool
}

// Named returns an operator, a built-in function by its name in upper case, or a cast by its IRI.
func Named(name string) (Function, bool) {
	f, found := all()[name]
	return f, found
}

var all = sync.OnceValue(func() map[string]Function {
	named := map[string]Function{
		"BOUND": {Least: 1, Most: 1}, "IF": {Least: 3, Most: 3}, "COALESCE": {Most: math.MaxInt}, "BNODE": {Most: 1, Volatile: true},

		"!": unary(not), "=": equality(true), "!=": equality(false),
		"<": inequality(less, less), "<=": inequality(less, equal), ">": inequality(greater, greater), ">=": inequality(greater, equal),
		"+": arithmetic('+'), "-": arithmetic('-'), "*": arithmetic('*'), "/": arithmetic('/'),

		"SAMETERM": binary(func(s, t term.Term) term.Term { return Boolean(s == t) }),
		"ISIRI":    isKind(term.IRI), "ISURI": isKind(term.IRI), "ISBLANK": isKind(term.Blank), "ISLITERAL": isKind(term.Literal),
		"ISNUMERIC": unary(func(t term.Term) term.Term { return Boolean(numberOf(t).rank != notNumeric) }),
		"STR":       unary(str),
		"LANG":      ofLiteral(func(t term.Term) term.Term { return plain(t.Language) }),
		"DATATYPE":  ofLiteral(func(t term.Term) term.Term { return term.NewIRI(t.Datatype) }),
		"IRI":       {Least: 1, Most: 1, Apply: resolve}, "URI": {Least: 1, Most: 1, Apply: resolve},
		"STRDT": binary(withDatatype), "STRLANG": binary(withLanguage),
		"UUID":    volatile(func() term.Term { return term.NewIRI("urn:uuid:" + uuid()) }),
		"STRUUID": volatile(func() term.Term { return plain(uuid()) }),

		"STRLEN": ofText(func(t term.Term) term.Term { return Integer(utf8.RuneCountInString(t.Value)) }),
		"SUBSTR": {Least: 2, Most: 3, Apply: substring}, "CONCAT": {Most: math.MaxInt, Apply: concat},
		"UCASE": recase(strings.ToUpper, cases.Upper), "LCASE": recase(strings.ToLower, cases.Lower),
		"STRSTARTS": search(strings.HasPrefix), "STRENDS": search(strings.HasSuffix), "CONTAINS": search(strings.Contains),
		"STRBEFORE": ofTexts(before), "STRAFTER": ofTexts(after),
		"ENCODE_FOR_URI": ofText(encodeForURI), "LANGMATCHES": binary(languageMatches),
		"REGEX": {Least: 2, Most: 3, Apply: matches}, "REPLACE": {Least: 3, Most: 4, Apply: replace},

		"ABS": ofNumber(number.abs), "ROUND": ofNumber(number.round), "CEIL": ofNumber(number.ceil), "FLOOR": ofNumber(number.floor),
		"RAND": volatile(func() term.Term { return number{rank: double, approximate: random.Float64()}.term() }),

		"NOW":     {Apply: func(c *Context, _ []term.Term) term.Term { return c.Now }},
		"YEAR":    ofMoment(func(m moment) term.Term { return Integer(m.Year()) }),
		"MONTH":   ofMoment(func(m moment) term.Term { return Integer(int(m.Month())) }),
		"DAY":     ofMoment(func(m moment) term.Term { return Integer(m.Day()) }),
		"HOURS":   ofMoment(func(m moment) term.Term { return Integer(m.Hour()) }),
		"MINUTES": ofMoment(func(m moment) term.Term { return Integer(m.Minute()) }),
		"SECONDS": ofMoment(seconds), "TIMEZONE": ofMoment(timezone),
		"TZ": ofMoment(func(m moment) term.Term { return plain(m.zone) }),

		"MD5": digest(md5.New), "SHA1": digest(sha1.New),
		"SHA256": digest(sha256.New), "SHA384": digest(sha512.New384), "SHA512": digest(sha512.New),

		term.XSDString: unary(castToString), term.XSDBoolean: unary(castToBoolean),
		term.XSDDateTime: castToMoment(term.XSDDateTime), term.XSDDate: castToMoment(term.XSDDate),
	}
	for _, datatype := range datatypeOf[integer:] {
		named[datatype] = castToNumber(datatype)
	}
	for name := range integerRanges {
		named[kb.XSD+name] = castToNumber(kb.XSD + name)
	}
	return named
})

func unary(f func(term.Term) term.Term) Function {
	return Function{Least: 1, Most: 1, Apply: func(_ *Context, args []term.Term) term.Term { return f(args[0]) }}
}

func binary(f func(s, t term.Term) term.Term) Function {
	return Function{Least: 2, Most: 2, Apply: func(_ *Context, args []term.Term) term.Term { return f(args[0], args[1]) }}
}

func volatile(f func() term.Term) Function {
	return Function{Volatile: true, Apply: func(*Context, []term.Term) term.Term { return f() }}
}

func ofNumber(f func(number) number) Function {
	return unary(func(t term.Term) term.Term { return f(numberOf(t)).term() })
}

func ofLiteral(f func(term.Term) term.Term) Function {
	return unary(func(t term.Term) term.Term {
		if t.Kind != term.Literal {
			return term.Term{}
		}
		return f(t)
	})
}

func isKind(kind term.Kind) Function {
	return unary(func(t term.Term) term.Term { return Boolean(t.Kind == kind) })
}

func arithmetic(operator byte) Function {
	return Function{Least: 1, Most: 2, Apply: func(_ *Context, args []term.Term) term.Term {
		n := numberOf(args[0])
		if len(args) == 2 {
			n = n.apply(operator, numberOf(args[1]))
		} else if operator == '-' {
			n = n.negated()
		}
		return n.term()
	}}
}

func not(t term.Term) term.Term {
	if value, ok := Truth(t); ok {
		return Boolean(!value)
	}
	return term.Term{}
}

func str(t term.Term) term.Term {
	if t.Kind == term.Blank {
		return term.Term{}
	}
	return plain(t.Value)
}

// resolve is IRI. The parser adds the base as a second argument.
func resolve(_ *Context, args []term.Term) term.Term {
	if args[0].Kind == term.IRI {
		return args[0]
	}
	if name := iri.Resolve(args[1].Value, args[0].Value); isPlain(args[0]) && iri.IsAbsolute(name) && iri.IsWellFormed(name) {
		return term.NewIRI(name)
	}
	return term.Term{}
}

func withDatatype(text, datatype term.Term) term.Term {
	if !isPlain(text) || datatype.Kind != term.IRI || datatype.Value == term.LangString {
		return term.Term{}
	}
	return term.Typed(text.Value, datatype.Value)
}

func withLanguage(text, tag term.Term) term.Term {
	if !isPlain(text) || !isPlain(tag) || !term.IsLanguage(tag.Value) {
		return term.Term{}
	}
	return term.Text(text.Value, strings.ToLower(tag.Value))
}

func uuid() string {
	var b [16]byte
	_, _ = rand.Read(b[:]) // it never fails
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}
