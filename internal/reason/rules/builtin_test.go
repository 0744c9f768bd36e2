package rules

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// literals writes arguments in functional syntax: ? is the result, and a word without quotes a decimal.
func literals(text string) string {
	args := strings.Split(text, ", ")
	for i, arg := range args {
		switch {
		case arg == "?":
			args[i] = "Variable(v)"
		case arg[0] != '"':
			args[i] = `"` + arg + `"^^xsd:decimal`
		default:
			args[i] = strings.Replace(arg, `"^`, `"^^xsd:`, 1)
		}
	}
	return strings.Join(args, " ")
}

// solve returns the values that a built-in gives to the result, "yes" if it has none and holds, or "unknown".
func solve(name, args string) string {
	head := "ClassAtom(A a)"
	if strings.Contains(args, "?,") || strings.HasSuffix(args, "?") {
		head = "DataPropertyAtom(p a Variable(v))"
	}
	source := kbtest.Statement(fmt.Sprintf("DLSafeRule(Body(BuiltInAtom(<http://www.w3.org/2003/11/swrlb#%s> %s)) Head(%s))", name, literals(args), head))
	var found []string
	NewMatcher(Compile(source), datatype.NewMap(nil), func(name kb.Term) kb.Term { return name }, func(i *Instance[int]) {
		switch slots := i.Head[0].Slots; {
		case i.Doubt != nil:
			found = append(found, "unknown")
		case len(slots) == 1:
			found = append(found, "yes")
		default:
			lexical, _, _ := i.Binding[slots[1]].Literal()
			found = append(found, lexical)
		}
	}, func() {}).Start()
	return strings.Join(found, "|")
}

func TestBuiltIns(t *testing.T) {
	for line := range strings.Lines(`equal 1, "1"^double = yes
		equal 0.1, "0.1"^float = yes
		equal "NaN"^double, "NaN"^double =
		equal "1", 1 =
		notEqual "1", 1 = yes
		lessThan "apple", "pear" = yes
		lessThan "1", 2 =
		lessThan "1999"^gYear, "2000Z"^gYear = yes
		lessThan "1999"^gYear, "2000-01-01"^date =
		lessThanOrEqual "2000-01-01"^date, "2000-01-01Z"^date =
		equal "12:00:00+01:00"^time, "11:00:00Z"^time = yes
		lessThan "P1D"^duration, "P2D"^duration = unknown
		add ?, 0.1, 0.2, 1 = 1.3
		add ?, 1, "0.5"^float = 1.5E+00
		add 3, 1, 2 = yes
		add 3, 1, ? = unknown
		add ?, 1, "one" =
		subtract ?, 1 = unknown
		divide ?, 2, 3 = 0.666666666666666667
		divide ?, 1, 0 =
		divide ?, -1, "0"^double = -INF
		integerDivide ?, -7, 2 = -3
		mod ?, -7, 2 = -1
		mod ?, 4.5, 1.2 = 0.9
		pow ?, 2, -2 = 0.25
		pow ?, 9, 0.5 = 3E+00
		pow ?, 9, 99999999999 = unknown
		abs ?, -2 = 2
		ceiling ?, -2.5 = -2
		floor ?, -2.5 = -3
		round ?, -2.5 = -2
		round ?, "2.5"^double = 3E+00
		roundHalfToEven ?, 2.5 = 2
		roundHalfToEven ?, -3.5 = -4
		roundHalfToEven ?, 35612.25, -2 = 35600
		booleanNot ?, "1"^boolean = false
		stringConcat ?, "no. ", 7, "/", "2.5"^double = no. 7/2.5
		substring ?, "größer", 3, 2 = öß
		substring ?, "12345", 0, 3 = 12
		stringLength ?, "größer" = 6
		normalizeSpace ?, " a   b " = a b
		upperCase ?, "abc"@en = ABC
		translate ?, "--aaa--", "abc-", "ABC" = AAA
		substringBefore ?, "tattoo", "too" = tat
		substringAfter ?, "tattoo", "tat" = too
		containsIgnoreCase "Tattoo", "tAT" = yes
		startsWith "tattoo", "too" =
		matches "Abc", "a.c$", "i" = yes
		matches "b", "[a-z-[aeiou]]" = unknown
		replace ?, "abcd", "(b)(c)", "$2x$1\\$" = acxb$d
		tokenize ?, "a;b", ";" = a|b
		date "1990-05-17"^date, ?, 5, 17 = 1990
		date "1990-05-17"^date, ?, 6, 17 =
		dateTime "1990-05-17T01:02:03.5Z"^dateTime, 1990, 5, 17, 1, 2, 3.5, ? = Z
		listConcat ?, 1, 2 = unknown`) {
		call, want, _ := strings.Cut(strings.TrimSpace(line), " =")
		name, args, _ := strings.Cut(call, " ")
		if got := solve(name, args); got != strings.TrimSpace(want) {
			t.Errorf("%s gives %q, want %q", call, got, want)
		}
	}
}
