package functions

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/kb"
)

const (
	// maxDigits bounds integers and decimals, which a few multiplications could otherwise make fill any memory.
	maxDigits = 1000
	// fractionDigits is how far a quotient is taken.
	fractionDigits = 18
)

// A rank is a numeric type. An operation is done in the higher rank of its operands.
type rank uint8

const (
	notNumeric rank = iota
	integer
	decimal
	float
	double
)

var datatypeOf = [...]string{integer: term.XSDInteger, decimal: term.XSDDecimal, float: term.XSDFloat, double: term.XSDDouble}

// integerRanges has the least and the greatest value of each type that is derived from xsd:integer.
var integerRanges = map[string][2]string{
	"long": {"-9223372036854775808", "9223372036854775807"}, "int": {"-2147483648", "2147483647"},
	"short": {"-32768", "32767"}, "byte": {"-128", "127"},
	"unsignedLong": {"0", "18446744073709551615"}, "unsignedInt": {"0", "4294967295"},
	"unsignedShort": {"0", "65535"}, "unsignedByte": {"0", "255"},
	"nonNegativeInteger": {"0", ""}, "positiveInteger": {"1", ""}, "nonPositiveInteger": {"", "0"}, "negativeInteger": {"", "-1"},
}

// A number is the value of a numeric literal. The zero number is an error.
type number struct {
	rank rank
	// approximate is the value of a float or double, and also of a whole number that it holds exactly.
	approximate float64
	exact       *big.Rat // of other integers and decimals
}

const wholeLimit = 1 << 53

func rankOf(datatype string) rank {
	switch datatype {
	case term.XSDString, "":
		return notNumeric
	case term.XSDInteger:
		return integer
	case term.XSDDecimal:
		return decimal
	case term.XSDFloat:
		return float
	case term.XSDDouble:
		return double
	}
	if name, ok := strings.CutPrefix(datatype, kb.XSD); ok && integerRanges[name] != [2]string{} {
		return integer
	}
	return notNumeric
}

func numberOf(t term.Term) number {
	n := parseNumber(t.Value, rankOf(t.Datatype))
	if n.rank == integer && t.Datatype != term.XSDInteger {
		bounds := integerRanges[t.Datatype[len(kb.XSD):]]
		if bounds[0] != "" && n.compare(parseNumber(bounds[0], integer)) == less || bounds[1] != "" && n.compare(parseNumber(bounds[1], integer)) == greater {
			return number{}
		}
	}
	return n
}

func parseNumber(text string, r rank) number {
	if r == notNumeric {
		return number{}
	}
	if r >= float {
		if text != "NaN" && unsigned(text) != "INF" && strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "xX_") {
			return number{}
		}
		f, err := strconv.ParseFloat(text, r.bits())
		if err != nil && !math.IsInf(f, 0) {
			return number{}
		}
		return number{rank: r, approximate: f}
	}
	if i, err := strconv.ParseInt(text, 10, 53); err == nil {
		return number{rank: r, approximate: float64(i)}
	}
	whole, fraction, hasPoint := strings.Cut(unsigned(text), ".")
	if digits := whole + fraction; hasPoint && r == integer || digits == "" || len(digits) > maxDigits || strings.Trim(digits, "0123456789") != "" {
		return number{}
	}
	exact, _ := new(big.Rat).SetString(text)
	return number{rank: r, exact: exact}
}

func unsigned(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func (r rank) bits() int {
	if r == float {
		return 32
	}
	return 64
}

func (n number) rat() *big.Rat {
	if n.exact != nil {
		return n.exact
	}
	return new(big.Rat).SetFloat64(n.approximate)
}

// in returns the nearest value that a float or a double has.
func (n number) in(r rank) float64 {
	f := n.approximate
	if n.exact != nil {
		f, _ = n.exact.Float64()
	}
	if r == float {
		return float64(float32(f))
	}
	return f
}

func (n number) isTrue() bool {
	if n.exact != nil {
		return n.exact.Sign() != 0
	}
	return n.approximate != 0 && !math.IsNaN(n.approximate)
}

func (n number) compare(m number) order {
	r := max(n.rank, m.rank)
	if r < float && (n.exact != nil || m.exact != nil) {
		return order(n.rat().Cmp(m.rat()))
	}
	x, y := n.in(r), m.in(r)
	if math.IsNaN(x) || math.IsNaN(y) {
		return unequal
	}
	return order(cmp.Compare(x, y))
}

// term returns the literal in its canonical form.
func (n number) term() term.Term {
	var text string
	switch f := n.approximate; {
	case n.rank == notNumeric:
		return term.Term{}
	case n.exact != nil:
		digits, _ := n.exact.FloatPrec()
		if text = n.exact.FloatString(digits); len(text) > maxDigits {
			return term.Term{}
		}
	case n.rank < float:
		text = strconv.FormatInt(int64(f), 10)
	case math.IsNaN(f):
		text = "NaN"
	case math.IsInf(f, 1):
		text = "INF"
	case math.IsInf(f, -1):
		text = "-INF"
	default:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'E', -1, n.rank.bits()), "E")
		power, _ := strconv.Atoi(exponent)
		text = withPoint(mantissa) + "E" + strconv.Itoa(power)
	}
	if n.rank == decimal {
		text = withPoint(text)
	}
	return term.Typed(text, datatypeOf[n.rank])
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

// Integer returns an xsd:integer.
func Integer(n int) term.Term { return term.Typed(strconv.Itoa(n), term.XSDInteger) }

// apply does one of + - * /.
func (n number) apply(operator byte, m number) number {
	if n.rank == notNumeric || m.rank == notNumeric {
		return number{}
	}
	r := max(n.rank, m.rank)
	if r >= float {
		return number{rank: r, approximate: number{approximate: calculate(n.in(r), operator, m.in(r))}.in(r)}
	}
	if n.exact == nil && m.exact == nil && operator != '/' {
		if f := calculate(n.approximate, operator, m.approximate); math.Abs(f) < wholeLimit {
			return number{rank: r, approximate: f}
		}
	}
	z := new(big.Rat)
	switch operator {
	case '+':
		z.Add(n.rat(), m.rat())
	case '-':
		z.Sub(n.rat(), m.rat())
	case '*':
		z.Mul(n.rat(), m.rat())
	default:
		if r = decimal; !m.isTrue() {
			return number{}
		}
		if _, finite := z.Quo(n.rat(), m.rat()).FloatPrec(); !finite {
			z.SetString(z.FloatString(fractionDigits))
		}
	}
	return number{rank: r, exact: z}
}

func calculate(x float64, operator byte, y float64) float64 {
	switch operator {
	case '+':
		return x + y
	case '-':
		return x - y
	case '*':
		return x * y
	}
	return x / y
}

func (n number) negated() number {
	if n.approximate = -n.approximate; n.exact != nil {
		n.exact = new(big.Rat).Neg(n.exact)
	}
	return n
}

func (n number) abs() number {
	if math.Signbit(n.in(double)) {
		return n.negated()
	}
	return n
}

func (n number) floor() number {
	if n.approximate = math.Floor(n.approximate); n.exact != nil {
		n.exact = new(big.Rat).SetInt(new(big.Int).Div(n.exact.Num(), n.exact.Denom()))
	}
	return n
}

func (n number) ceil() number { return n.negated().floor().negated() }

// round takes a half upwards.
func (n number) round() number {
	if n.apply('-', n.floor()).compare(number{rank: double, approximate: 0.5}) == less {
		return n.floor()
	}
	return n.ceil()
}
