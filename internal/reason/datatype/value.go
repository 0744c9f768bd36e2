package datatype

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A space is one of the pairwise disjoint families of values.
type space uint8

const (
	reals space = iota
	floats
	doubles
	booleans
	localTimes
	zonedTimes
	localCalendars // each of the calendars has two spaces, without zones and with
)

const (
	strs = localCalendars + 2*space(len(calendars)) + iota
	taggedStrs
	uris
	hexBinaries
	base64Binaries
	xmlLiterals
	others // whatever belongs to no datatype of the map
)

// A grain says how fine a real number is. Each is part of the next.
type grain uint8

const (
	whole grain = iota
	decimal
	rational
	irrational
)

// A value is a data value, or a sample that stands for a cell of values which no range at hand tells apart.
type value struct {
	// literal is the canonical literal, and zero for a sample.
	literal kb.Term
	space   space
	// position is what bounds compare: a number, the rank of a float, an instant, or a length.
	position *big.Rat
	grain    grain
	// text has a rune for each octet of a binary value.
	text, language string
	// matched, for a sample text, tells which patterns it matches.
	matched map[*pattern]bool
}

func xsd(name string) kb.Term { return kb.Leaf(kb.Datatype, kb.XSD+name) }

var (
	owlReal     = kb.Leaf(kb.Datatype, kb.OWL+"real")
	owlRational = kb.Leaf(kb.Datatype, kb.OWL+"rational")
	xmlLiteral  = kb.Leaf(kb.Datatype, kb.RDF+"XMLLiteral")

	integerForm  = source.Pattern(`^[+-]?\d+$`)
	decimalForm  = source.Pattern(`^[+-]?(\d+(\.\d*)?|\.\d+)$`)
	rationalForm = source.Pattern(`^[+-]?\d+/0*[1-9]\d*$`)
	floatForm    = source.Pattern(`^([+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|INF)|NaN)$`)
)

// parse returns the value of a literal whose datatype is in the map, or false if its form is not valid.
func parse(literal kb.Term) (value, bool) {
	lexical, datatype, language := literal.Literal()
	if language != "" || datatype == kb.XSDString {
		return textValue(strs, lexical, language), true
	}
	t := builtIn[datatype]
	v, ok := t.parse(lexical)
	return v, ok && t.values.contains(&v, nil) == yes
}

func trim(lexical string) string { return strings.Trim(lexical, " \t\r\n") }

func parseReal(form func() *regexp.Regexp) func(string) (value, bool) {
	return func(lexical string) (value, bool) {
		if lexical = trim(lexical); !form().MatchString(lexical) {
			return value{}, false
		}
		// Read apart, because big.Rat takes a leading zero in a fraction for octal.
		numerator, denominator, isFraction := strings.Cut(lexical, "/")
		r, ok := new(big.Rat).SetString(numerator)
		if !ok {
			return value{}, false
		}
		if isFraction {
			d, _ := new(big.Int).SetString(denominator, 10)
			r.Quo(r, new(big.Rat).SetInt(d))
		}
		return realValue(r), true
	}
}

func realValue(r *big.Rat) value {
	v := value{space: reals, position: r}
	switch digits, exact := r.FloatPrec(); {
	case r.IsInt():
		v.literal = kb.TypedLiteral(r.Num().String(), xsd("integer"))
	case exact:
		v.grain, v.literal = decimal, kb.TypedLiteral(r.FloatString(digits), xsd("decimal"))
	default:
		v.grain, v.literal = rational, kb.TypedLiteral(r.String(), owlRational)
	}
	return v
}

// Floats are ranked by whole numbers: -0 is -1, +0 is 0, and NaN comes after +INF.
func infinity(s space) int64 {
	if s == floats {
		return int64(math.Float32bits(float32(math.Inf(1))))
	}
	return int64(math.Float64bits(math.Inf(1)))
}

func parseFloat(s space, size int) func(string) (value, bool) {
	return func(lexical string) (value, bool) {
		if lexical = trim(lexical); !floatForm().MatchString(lexical) {
			return value{}, false
		}
		f, _ := strconv.ParseFloat(lexical, size) // one that is too large is infinite, as XML Schema wants
		rank := int64(math.Float64bits(math.Abs(f)))
		if s == floats {
			rank = int64(math.Float32bits(float32(math.Abs(f))))
		}
		if math.IsNaN(f) {
			rank = infinity(s) + 1
		} else if math.Signbit(f) {
			rank = -rank - 1
		}
		return floatValue(s, rank), true
	}
}

func floatValue(s space, rank int64) value {
	bits, sign := rank, ""
	if rank < 0 {
		bits, sign = -rank-1, "-"
	}
	name, lexical := "double", strconv.FormatFloat(math.Float64frombits(uint64(bits)), 'E', -1, 64)
	if s == floats {
		name, lexical = "float", strconv.FormatFloat(float64(math.Float32frombits(uint32(bits))), 'E', -1, 32)
	}
	if bits == infinity(s) {
		lexical = "INF"
	}
	return value{literal: kb.TypedLiteral(sign+lexical, xsd(name)), space: s, position: big.NewRat(rank, 1)}
}

func parseBoolean(lexical string) (value, bool) {
	rank, ok := map[string]int64{"false": 0, "0": 0, "true": 1, "1": 1}[trim(lexical)]
	return booleanValue(rank), ok
}

func booleanValue(rank int64) value {
	return value{literal: kb.TypedLiteral(strconv.FormatBool(rank == 1), xsd("boolean")), space: booleans, position: big.NewRat(rank, 1)}
}

func parseText(s space) func(string) (value, bool) {
	return func(lexical string) (value, bool) { return textValue(s, lexical, ""), true }
}

func parseBinary(s space, decode func(string) ([]byte, error)) func(string) (value, bool) {
	return func(lexical string) (value, bool) {
		octets, err := decode(strings.Join(strings.Fields(lexical), ""))
		runes := make([]rune, len(octets))
		for i, octet := range octets {
			runes[i] = rune(octet)
		}
		return textValue(s, string(runes), ""), err == nil
	}
}

func textValue(s space, text, language string) value {
	v := value{space: s, text: text, language: language, position: big.NewRat(int64(utf8.RuneCountInString(text)), 1)}
	octets := func() (octets []byte) {
		for _, r := range text {
			octets = append(octets, byte(r))
		}
		return octets
	}
	switch s {
	case uris:
		v.literal = kb.TypedLiteral(text, xsd("anyURI"))
	case hexBinaries:
		v.literal = kb.TypedLiteral(hex.EncodeToString(octets()), xsd("hexBinary"))
	case base64Binaries:
		v.literal = kb.TypedLiteral(base64.StdEncoding.EncodeToString(octets()), xsd("base64Binary"))
	case xmlLiterals:
		v.literal = kb.TypedLiteral(text, xmlLiteral)
	default:
		v.literal = kb.StringLiteral(text, language)
		if language != "" {
			v.space = taggedStrs
		}
	}
	return v
}
