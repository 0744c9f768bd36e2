package datatype_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

func ranges(text string) []kb.Term {
	short := strings.NewReplacer("R(", "DatatypeRestriction(", "Not(", "DataComplementOf(", "{", "DataOneOf(", "}", ")", "«", "{", "»", "}",
		">=", "xsd:minInclusive", "<=", "xsd:maxInclusive", ">", "xsd:minExclusive", "<", "xsd:maxExclusive", "^", "^^xsd:")
	return kbtest.Terms(kb.DataRanges, short.Replace(text))
}

func TestSizes(t *testing.T) {
	const many = 5000
	m := datatype.NewMap(kbtest.Statements("DatatypeDefinition(Octet xsd:unsignedByte) DatatypeDefinition(Loop DataComplementOf(Loop))"))
	for text, want := range map[string]int{
		`xsd:byte xsd:nonNegativeInteger`:                                   128,
		`Octet Not({"3"^int "3.0"^decimal "4"^float})`:                      255,
		`xsd:integer xsd:float`:                                             0,
		`xsd:decimal Not(xsd:integer)`:                                      many,
		`owl:real Not(owl:rational)`:                                        many,
		`R(xsd:integer > "1.5"^decimal < "4"^int)`:                          2,
		`R(xsd:decimal >= "1.5"^decimal <= "1.50"^decimal)`:                 1,
		`R(owl:real >= "1"^int <= "1"^int) Not(xsd:integer)`:                0,
		`xsd:boolean Not({"1"^boolean})`:                                    1,
		`R(xsd:float > "0.0"^float < "1.401298464324817e-45"^float)`:        0,
		`R(xsd:double >= "0"^double <= "-0"^double)`:                        2,
		`xsd:float Not(R(xsd:float >= "-INF"^float))`:                       1,
		`{"256"^unsignedByte "abc"^integer "2021-02-30T00:00:00"^dateTime}`: 0,

		`R(xsd:dateTimeStamp >= "2020-01-01T00:00:00Z"^dateTime <= "2020-01-01T01:00:00+01:00"^dateTime)`:                      1681,
		`R(xsd:dateTime >= "2020-01-01T00:00:00"^dateTime <= "2019-12-31T24:00:00"^dateTime)`:                                  1,
		`{"2020-01-01T13:00:00"^dateTime "2020-01-01T15:00:00.25"^dateTime} R(xsd:dateTime > "2020-01-01T00:00:00Z"^dateTime)`: 1,

		`R(xsd:string xsd:pattern "a(b|c)«1,2»")`:                                               6,
		`R(xsd:string xsd:pattern "[a-e-[bd]][Aa]") Not({"aa" "zz"})`:                           5,
		`R(xsd:string xsd:pattern "(ab)*" xsd:length "1000001"^int)`:                            0,
		`R(xsd:string xsd:pattern "(ab)*" xsd:length "100000"^int)`:                             1,
		`R(xsd:string xsd:pattern "(ab)*" xsd:maxLength "7"^int)`:                               4,
		`R(xsd:string xsd:minLength "3"^int) R(xsd:token xsd:maxLength "2"^int)`:                0,
		`xsd:NCName Not(xsd:token)`:                                                             0,
		`xsd:Name Not(xsd:NCName) R(xsd:string xsd:length "1"^int)`:                             1,
		`R(xsd:hexBinary xsd:maxLength "1"^int) Not({"0A"^hexBinary})`:                          256,
		`R(rdf:PlainLiteral rdf:langRange "en") {"a"@en-GB "a"@eng "a" "b"@en}`:                 2,
		`R(rdf:PlainLiteral rdf:langRange "en-gb") Not(R(rdf:PlainLiteral rdf:langRange "en"))`: 0,
		`xsd:anyURI xsd:string`: 0,

		`xsd:date xsd:dateTime`: 0,
		`R(xsd:date > "2020-02-28"^date < "2020-03-01"^date) Not({"2020-02-29"^date})`:                   1199, // those with a zone that start over 14 hours from both ends
		`R(xsd:date >= "2020-02-28"^date <= "2020-02-29"^date)`:                                          2,
		`R(xsd:date >= "2020-01-01+12:00"^date <= "2019-12-31-12:00"^date)`:                              2,
		`{"2020-01-01"^date "2020-01-01Z"^date "2020-01-01+00:00"^date} R(xsd:date > "1999-12-31"^date)`: 2,
		`{"2020-01-01"^date} {"2021-01-01"^date}`:                                                        0,
		`{"1 May 2020"^date} xsd:date`:                                                                   1,

		`R(xsd:gYear >= "2020"^gYear <= "2021"^gYear)`:                     2,
		`R(xsd:gYear > "-0001"^gYear < "0001"^gYear)`:                      1 + 1681,
		`R(xsd:gYearMonth > "2019-12"^gYearMonth <= "2020-01"^gYearMonth)`: 1,
		`xsd:gYear xsd:gYearMonth`:                                         0,
		`{"2020"^gYear} {"2021"^gYear}`:                                    0,
		`R(xsd:gMonth > "--11"^gMonth)`:                                    1 + 1681,
		`R(xsd:gMonth < "--01"^gMonth)`:                                    0,
		`R(xsd:gDay >= "---31"^gDay)`:                                      1,
		`R(xsd:gMonthDay > "--02-28"^gMonthDay <= "--02-29"^gMonthDay)`:    1,
		`R(xsd:time >= "24:00:00"^time <= "00:00:00.0"^time)`:              1,
		`R(xsd:time < "00:00:00"^time)`:                                    0,
		`R(xsd:time > "23:59:59"^time)`:                                    many,
		`R(xsd:time >= "00:00:00Z"^time <= "00:00:00Z"^time)`:              841,

		`xsd:duration`:                       many,
		`xsd:duration Not(xsd:duration)`:     0,
		`{"P1D"^duration} Not(xsd:duration)`: 0,
		`{"P1D"^duration} {"P2D"^duration}`:  1,
		`{"P1D"^duration "P2D"^duration}`:    2,
		`Loop`:                               many,
	} {
		if got := m.Size(ranges(text), many); got != want {
			t.Errorf("%s has %d values, want %d", text, got, want)
		}
		if values, few := m.Values(ranges(text), many-1); few != (want < many) || few && len(values) != want {
			t.Errorf("%s lists %d values (%v), want %d", text, len(values), few, want)
		}
	}
}

func TestEqualValuesHaveOneLiteral(t *testing.T) {
	for text, want := range map[string]int{
		`{"1"^int "+01"^integer "1.0"^decimal " 1 "^byte}`:                            1,
		`{"1"^int "1"^float "1"^double "1"^boolean "1"}`:                              5,
		`{"0"^float "-0"^float "NaN"^float "1e99"^float "INF"^float}`:                 4,
		`{"a" "a"^token "a"^NCName}`:                                                  1,
		`{"2020-01-01T00:00:00.50Z"^dateTime "2020-01-01T00:00:00.5+00:00"^dateTime}`: 1,
	} {
		distinct := map[kb.Term]bool{}
		for _, literal := range ranges(text)[0].Args() {
			distinct[datatype.Canonical(literal)] = true
		}
		if len(distinct) != want {
			t.Errorf("%s are %d values, want %d", text, len(distinct), want)
		}
	}
}

// Random ranges within 0..7 are bit masks, against which counting and assigning are checked.
func TestAgainstBitMasks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var draw func(depth int) (string, uint8)
	draw = func(depth int) (string, uint8) {
		n := random.IntN(8)
		if depth == 0 {
			if random.IntN(2) == 0 {
				return fmt.Sprintf(`{"%d"^int}`, n), 1 << n
			}
			return fmt.Sprintf(`R(xsd:decimal > "%d.5"^decimal)`, n), 0xFE << n
		}
		a, x := draw(depth - 1)
		b, y := draw(depth - 1)
		if n < 4 {
			return "DataUnionOf(" + a + " " + b + ")", x | y
		}
		return "DataIntersectionOf(" + a + " Not(" + b + "))", x &^ y
	}
	m := datatype.NewMap(nil)
	for range 300 {
		variables, masks := make([][]kb.Term, 4), make([]uint8, 4)
		for v := range variables {
			var text string
			text, masks[v] = draw(2)
			variables[v] = ranges(text + ` R(xsd:unsignedByte < "8"^int)`)
		}
		different := [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, random.IntN(2)}, {0, 2}}
		want := false
		for code := range 1 << 12 {
			ok := true
			for v, mask := range masks {
				ok = ok && mask>>(code>>(3*v)&7)&1 == 1
			}
			for _, pair := range different {
				ok = ok && code>>(3*pair[0])&7 != code>>(3*pair[1])&7
			}
			want = want || ok
		}
		if got := m.Satisfiable(variables, different); got != want {
			t.Fatalf("masks %08b, pairs %v: got %v", masks, different, got)
		}
	}
}
