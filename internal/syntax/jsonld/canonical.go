package jsonld

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

var escapes = func() (table [256]string) {
	for c := range ' ' {
		table[c] = fmt.Sprintf(`\u%04x`, c)
	}
	table['\b'], table['\t'], table['\n'], table['\f'], table['\r'], table['"'], table['\\'] = `\b`, `\t`, `\n`, `\f`, `\r`, `\"`, `\\`
	return table
}()

func appendQuoted(out []byte, s string) []byte {
	return append(source.AppendEscaped(append(out, '"'), s, &escapes), '"')
}

// appendCanonical appends JSON in the form of RFC 8785, which an rdf:JSON literal has.
func (v *value) appendCanonical(out []byte) []byte {
	switch v.kind {
	case text:
		return appendQuoted(out, v.text)
	case number:
		return append(out, shortest(v.float())...)
	case null, boolean:
		return append(out, v.text...)
	}
	items, brackets := v.items, "[]"
	if v.kind == object {
		items, brackets = slices.Clone(items), "{}"
		slices.SortFunc(items, func(a, b value) int {
			return slices.Compare(utf16.Encode([]rune(a.key)), utf16.Encode([]rune(b.key)))
		})
	}
	out = append(out, brackets[0])
	for i := range items {
		if i > 0 {
			out = append(out, ',')
		}
		if v.kind == object {
			out = append(appendQuoted(out, items[i].key), ':')
		}
		out = items[i].appendCanonical(out)
	}
	return append(out, brackets[1])
}

func (v *value) float() float64 {
	f, _ := strconv.ParseFloat(v.text, 64) // one that is too large is infinite
	return f
}

// shortest writes a number as JavaScript does.
func shortest(f float64) string {
	switch size := math.Abs(f); {
	case size == 0:
		return "0"
	case size >= 1e-6 && size < 1e21:
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(f, 'e', -1, 64), "e-0", "e-", 1)
}

// numeral returns the lexical form of a number in RDF. A whole number keeps all its digits.
func (v *value) numeral(asDouble bool) (lexical string, isDouble bool) {
	f := v.float()
	switch {
	case math.IsInf(f, 0):
		return strings.TrimPrefix(strings.ToUpper(shortest(f)), "+"), true
	case asDouble || f != math.Trunc(f) || math.Abs(f) >= 1e21:
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'E', -1, 64), "E")
		if !strings.Contains(mantissa, ".") {
			mantissa += ".0"
		}
		power, _ := strconv.Atoi(exponent)
		return mantissa + "E" + strconv.Itoa(power), true
	case f == 0 || strings.ContainsAny(v.text, ".eE"):
		return shortest(f), false
	}
	return v.text, false
}
