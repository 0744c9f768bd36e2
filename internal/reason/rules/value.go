package rules

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// A sort is a family of values that built-ins treat alike. Numbers are promoted to the later of their sorts.
type sort uint8

const (
	opaque sort = iota // of a datatype whose values are not known
	exact
	single
	double
	text
	boolean
	moment
	other
)

// A value is a data value. The literal of one that was computed is made only if it is needed.
type value struct {
	sort    sort
	literal kb.Term
	exact   *big.Rat
	float   float64
	// text is the canonical form of a value that is no number.
	text string
	time datatype.Time
}

func xsd(name string) kb.Term { return kb.Leaf(kb.Datatype, kb.XSD+name) }

func valueOf(literal kb.Term) *value {
	v := &value{literal: datatype.Canonical(literal)}
	if !datatype.IsKnown(literal) {
		return v
	}
	lexical, kind, language := v.literal.Literal()
	var isTime bool
	v.time, isTime = datatype.TimeOf(v.literal)
	switch name := strings.TrimPrefix(kind.Text(), kb.XSD); {
	case name == "integer" || name == "decimal" || name == kb.OWL+"rational":
		v.sort = exact
		v.exact, _ = new(big.Rat).SetString(lexical)
	case name == "float":
		v.sort = single
		v.float, _ = strconv.ParseFloat(lexical, 32)
	case name == "double":
		v.sort = double
		v.float, _ = strconv.ParseFloat(lexical, 64)
	case name == "string" || name == "anyURI" || language != "":
		v.sort = text
	case name == "boolean":
		v.sort = boolean
	case isTime:
		v.sort = moment
	default:
		v.sort = other
	}
	v.text = lexical
	return v
}

func exactValue(r *big.Rat) *value { return &value{sort: exact, exact: r} }
func integerValue(n int) *value    { return exactValue(big.NewRat(int64(n), 1)) }
func textValue(s string) *value    { return &value{sort: text, text: s} }

func floatValue(s sort, f float64) *value {
	if s == single {
		f = float64(float32(f))
	}
	return &value{sort: s, float: f}
}

func (v *value) isNumber() bool { return v.sort >= exact && v.sort <= double }

// as promotes a number.
func (v *value) as(s sort) *value {
	switch {
	case v.sort == s:
		return v
	case v.sort != exact:
		return floatValue(s, v.float)
	case s == single:
		f, _ := v.exact.Float32()
		return floatValue(s, float64(f))
	}
	f, _ := v.exact.Float64()
	return floatValue(s, f)
}

// term returns the canonical literal.
func (v *value) term() kb.Term {
	if v.literal != 0 {
		return v.literal
	}
	switch v.sort {
	case exact:
		v.literal = kb.TypedLiteral(v.exact.String(), kb.Leaf(kb.Datatype, kb.OWL+"rational"))
	case single:
		v.literal = kb.TypedLiteral(floatText(v.float, 32), xsd("float"))
	case double:
		v.literal = kb.TypedLiteral(floatText(v.float, 64), xsd("double"))
	case boolean:
		v.literal = kb.TypedLiteral(v.text, xsd("boolean"))
	default:
		v.literal = kb.StringLiteral(v.text, "")
	}
	v.literal = datatype.Canonical(v.literal)
	return v.literal
}

func floatText(f float64, size int) string {
	return strings.NewReplacer("+Inf", "INF", "-Inf", "-INF").Replace(strconv.FormatFloat(f, 'f', -1, size))
}

// String returns the value as it appears within a longer text.
func (v *value) String() string {
	switch v.sort {
	case exact:
		lexical, _, _ := v.term().Literal()
		return lexical
	case single:
		return floatText(v.float, 32)
	case double:
		return floatText(v.float, 64)
	}
	return v.text
}

// mostBytes bounds a computed value, since one that is squared or doubled again and again soon fills any memory.
const mostBytes = 10_000

func (v *value) isHuge() bool {
	return len(v.text) > mostBytes || v.sort == exact && v.exact.Num().BitLen()+v.exact.Denom().BitLen() > 8*mostBytes
}

// compare orders two values, and fails if they have no order.
func compare(a, b *value) (int, bool) {
	switch {
	case a.sort == exact && b.sort == exact:
		if a.exact.IsInt() && b.exact.IsInt() {
			return a.exact.Num().Cmp(b.exact.Num()), true
		}
		return a.exact.Cmp(b.exact), true
	case a.isNumber() && b.isNumber():
		x, y := a.as(max(a.sort, b.sort)).float, b.as(max(a.sort, b.sort)).float
		return cmp.Compare(x, y), !math.IsNaN(x) && !math.IsNaN(y)
	case a.sort != b.sort:
		return 0, false
	case a.sort == moment:
		return a.time.Compare(b.time)
	}
	return strings.Compare(a.text, b.text), a.sort != other
}

func equal(a, b *value) bool {
	order, ok := compare(a, b)
	return ok && order == 0 || a.sort == other && a.term() == b.term()
}
