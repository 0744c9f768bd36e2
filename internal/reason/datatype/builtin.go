package datatype

import (
	"encoding/base64"
	"encoding/hex"
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// A datatype of the OWL 2 map. Its facets are those of its space.
type datatype struct {
	space  space
	values *formula
	parse  func(lexical string) (value, bool)
}

var builtIn = func() map[kb.Term]datatype {
	numbers := func(g grain) *formula { return &formula{op: opSpace, space: reals, grain: g} }
	times := anyOf(in(localTimes), in(zonedTimes))
	types := map[kb.Term]datatype{
		owlReal:              {reals, in(reals), func(string) (value, bool) { return value{}, false }},
		owlRational:          {reals, numbers(rational), parseReal(rationalForm)},
		xsd("decimal"):       {reals, numbers(decimal), parseReal(decimalForm)},
		xsd("float"):         {floats, in(floats), parseFloat(floats, 32)},
		xsd("double"):        {doubles, in(doubles), parseFloat(doubles, 64)},
		xsd("boolean"):       {booleans, in(booleans), parseBoolean},
		xsd("dateTime"):      {localTimes, times, parseTime},
		xsd("dateTimeStamp"): {localTimes, in(zonedTimes), parseTime},
		xsd("anyURI"):        {uris, in(uris), parseText(uris)},
		xsd("hexBinary"):     {hexBinaries, in(hexBinaries), parseBinary(hexBinaries, hex.DecodeString)},
		xsd("base64Binary"):  {base64Binaries, in(base64Binaries), parseBinary(base64Binaries, base64.StdEncoding.DecodeString)},
		xmlLiteral:           {xmlLiterals, in(xmlLiterals), parseText(xmlLiterals)},
		kb.XSDString:         {strs, in(strs), parseText(strs)},
		kb.PlainLiteral:      {strs, anyOf(in(strs), in(taggedStrs)), parseText(strs)},

		kb.Leaf(kb.Datatype, kb.RDF+"langString"): {strs, in(taggedStrs), parseText(strs)},
	}
	for s := localCalendars; s < strs; s += 2 {
		types[xsd(s.calendar().name)] = calendarType(s)
	}
	for name, ends := range map[string][2]string{
		"integer": {}, "nonNegativeInteger": {"0", ""}, "positiveInteger": {"1", ""},
		"nonPositiveInteger": {"", "0"}, "negativeInteger": {"", "-1"},
		"long": {"-9223372036854775808", "9223372036854775807"}, "unsignedLong": {"0", "18446744073709551615"},
		"int": {"-2147483648", "2147483647"}, "unsignedInt": {"0", "4294967295"},
		"short": {"-32768", "32767"}, "unsignedShort": {"0", "65535"},
		"byte": {"-128", "127"}, "unsignedByte": {"0", "255"},
	} {
		values := allOf(numbers(whole))
		for i, end := range ends {
			if position, ok := new(big.Rat).SetString(end); ok {
				values.operands = append(values.operands, bound(reals, position, i == 0, false))
			}
		}
		types[xsd(name)] = datatype{reals, values, parseReal(integerForm)}
	}
	for name, expression := range map[string]string{
		"normalizedString": `[^\t\n\r]*`, "token": `(\S+( \S+)*)?`, "language": `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`,
		"Name": `\i\c*`, "NCName": `[\i-[:]][\c-[:]]*`, "NMTOKEN": `\c+`,
	} {
		types[xsd(name)] = datatype{strs, allOf(in(strs), &formula{op: opPattern, pattern: newPattern(expression)}), parseText(strs)}
	}
	return types
}()

// facet returns the test for a facet of a datatype in the given space, or nil if OWL 2 has no such facet.
func facet(s space, name string, literal kb.Term) *formula {
	if isOpaque(literal) {
		return nil
	}
	v, ok := parse(literal)
	if !ok {
		return nil
	}
	hasLength, hasText := s >= strs && s <= base64Binaries, s == strs || s == uris
	switch name = strings.TrimPrefix(name, kb.XSD); name {
	case "minInclusive", "minExclusive", "maxInclusive", "maxExclusive":
		return orderFacet(s, v, strings.HasPrefix(name, "min"), strings.HasSuffix(name, "Exclusive"))
	case "length", "minLength", "maxLength":
		if hasLength && v.space == reals && v.grain == whole && v.position.Num().IsInt64() {
			return lengthFacet(s, v.position, name != "maxLength", name != "minLength")
		}
	case "pattern":
		if p := newPattern(v.text); hasText && v.space == strs && p.program() != nil {
			return &formula{op: opPattern, pattern: p}
		}
	case kb.RDF + "langRange":
		if s == strs && v.space == strs {
			return &formula{op: opLanguage, language: strings.ToLower(v.text)}
		}
	}
	return nil
}

func orderFacet(s space, v value, lower, open bool) *formula {
	switch {
	case s.isTime() && (v.space == s || v.space == s+1):
		return timeBound(v, lower, open)
	case s != v.space || s > doubles:
		return nil
	case s == reals:
		return bound(s, v.position, lower, open)
	}
	rank := v.position.Num().Int64()
	if rank > infinity(s) { // nothing compares with NaN
		return anyOf()
	}
	if rank == 0 || rank == -1 { // the two zeros compare equal
		if rank = 0; lower != open {
			rank = -1
		}
	}
	return allOf(bound(s, big.NewRat(rank, 1), lower, open), bound(s, big.NewRat(infinity(s), 1), false, false))
}

func lengthFacet(s space, length *big.Rat, atLeast, atMost bool) *formula {
	within := func(s space) *formula {
		f := allOf()
		if atLeast {
			f.operands = append(f.operands, bound(s, length, true, false))
		}
		if atMost {
			f.operands = append(f.operands, bound(s, length, false, false))
		}
		return f
	}
	if s == strs {
		return anyOf(within(strs), within(taggedStrs))
	}
	return within(s)
}
