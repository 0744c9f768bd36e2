package rules

import (
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A builtIn is a relation between values that can be computed from some of them, its inputs.
type builtIn struct {
	// least and most bound the number of arguments.
	least, most int
	// isInput says which of them must be known.
	isInput func(i int) bool
	// solve returns each list of all the arguments that is in the relation. Arguments of the wrong type are in none.
	solve func(args []*value) ([][]*value, error)
}

const many = 1 << 20

var errBeyond = errors.New("it has a pattern that cannot be read")

// nameOf returns the name of one of SWRL's built-ins, and nothing for any other predicate.
func nameOf(iri kb.Term) string {
	if iri.Kind() != kb.IRI {
		return ""
	}
	name, ok := strings.CutPrefix(iri.Text(), "http://www.w3.org/2003/11/swrlb#")
	if !ok {
		return ""
	}
	return name
}

// predicate makes a built-in that tests two arguments, or up to so many.
func predicate(most int, holds func(args []*value) (bool, error)) builtIn {
	return builtIn{2, most, func(int) bool { return true }, func(args []*value) ([][]*value, error) {
		if ok, err := holds(args); !ok {
			return nil, err
		}
		return [][]*value{args}, nil
	}}
}

// function makes a built-in whose first argument is computed from so many others.
func function(least, most int, apply func(args []*value) ([]*value, error)) builtIn {
	return builtIn{1 + least, 1 + most, func(i int) bool { return i > 0 }, func(args []*value) (solutions [][]*value, err error) {
		results, err := apply(args[1:])
		for _, result := range results {
			if result.isHuge() {
				return nil, errEndless
			}
			solutions = append(solutions, append([]*value{result}, args[1:]...))
		}
		return solutions, err
	}}
}

func one(v *value) ([]*value, error) {
	if v == nil {
		return nil, nil
	}
	return []*value{v}, nil
}

func ordered(orders ...int) builtIn {
	return predicate(2, func(args []*value) (bool, error) {
		order, ok := compare(args[0], args[1])
		return ok && slices.Contains(orders, order), nil
	})
}

// fields makes a built-in that takes its first argument apart: into numbers, and then perhaps its time zone.
func fields(datatype, form string) builtIn {
	pattern := source.Pattern("^" + form + `(.*)$`)
	numbers := strings.Count(form, "(")
	return builtIn{numbers + 1, numbers + 2, func(i int) bool { return i == 0 }, func(args []*value) ([][]*value, error) {
		if args[0].term().Arg(1) != xsd(datatype) {
			return nil, nil
		}
		parts, solution := pattern().FindStringSubmatch(args[0].text), args[:1:1]
		for _, part := range parts[1 : len(parts)-1] {
			solution = append(solution, valueOf(kb.TypedLiteral(part, xsd("decimal"))))
		}
		zone := strings.Replace(parts[len(parts)-1], "+00:00", "Z", 1)
		return [][]*value{append(solution, textValue(zone))[:len(args)]}, nil
	}}
}

const dateFields, timeFields = `(-?\d+)-(\d\d)-(\d\d)`, `(\d\d):(\d\d):([\d.]+)`

var builtIns = map[string]builtIn{
	"equal":              function(1, 1, func(args []*value) ([]*value, error) { return args, nil }),
	"notEqual":           predicate(2, func(args []*value) (bool, error) { return !equal(args[0], args[1]), nil }),
	"lessThan":           ordered(-1),
	"lessThanOrEqual":    ordered(-1, 0),
	"greaterThan":        ordered(1),
	"greaterThanOrEqual": ordered(0, 1),

	"add":             arithmetic(1, many, add),
	"subtract":        arithmetic(2, 2, subtract),
	"multiply":        arithmetic(1, many, multiply),
	"divide":          arithmetic(2, 2, divide),
	"integerDivide":   arithmetic(2, 2, integerDivide),
	"mod":             arithmetic(2, 2, mod),
	"pow":             numeric(2, 2, pow),
	"unaryPlus":       unary(func(v *value) *value { return v }),
	"unaryMinus":      unary(negate),
	"abs":             unary(abs),
	"ceiling":         unary(func(v *value) *value { return negate(floor(negate(v))) }),
	"floor":           unary(floor),
	"round":           unary(round),
	"roundHalfToEven": numeric(1, 2, roundHalfToEven),

	"booleanNot": function(1, 1, func(args []*value) ([]*value, error) {
		if args[0].sort != boolean {
			return nil, nil
		}
		return one(&value{sort: boolean, text: map[string]string{"true": "false", "false": "true"}[args[0].text]})
	}),

	"stringEqualIgnoreCase": textTest(strings.EqualFold),
	"contains":              textTest(strings.Contains),
	"containsIgnoreCase":    textTest(func(s, part string) bool { return strings.Contains(strings.ToLower(s), strings.ToLower(part)) }),
	"startsWith":            textTest(strings.HasPrefix),
	"endsWith":              textTest(strings.HasSuffix),
	"matches":               predicate(3, matches),
	"stringConcat":          function(0, many, concatenate),
	"substring":             function(2, 3, substring),
	"stringLength":          textual(1, func(s []string) *value { return integerValue(len([]rune(s[0]))) }),
	"normalizeSpace":        textual(1, normalizeSpace),
	"upperCase":             textual(1, func(s []string) *value { return textValue(strings.ToUpper(s[0])) }),
	"lowerCase":             textual(1, func(s []string) *value { return textValue(strings.ToLower(s[0])) }),
	"translate":             textual(3, translate),
	"substringBefore":       textual(2, func(s []string) *value { return textValue(s[0][:max(0, strings.Index(s[0], s[1]))]) }),
	"substringAfter":        textual(2, substringAfter),
	"replace":               function(3, 4, replace),
	"tokenize":              function(2, 3, tokenize),

	"date":     fields("date", dateFields),
	"time":     fields("time", timeFields),
	"dateTime": fields("dateTime", dateFields+"T"+timeFields),
}
