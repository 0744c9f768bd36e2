package functions

import (
	"cmp"
	"math"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
)

// An order is how two values compare.
type order int

const (
	less order = iota - 1
	equal
	greater
	unequal   // every comparison but != is false, as with NaN
	unordered // they differ, and < is an error
	unknown   // = is an error too
)

var truths = [2]term.Term{term.Typed("false", term.XSDBoolean), term.Typed("true", term.XSDBoolean)}

// Boolean returns an xsd:boolean.
func Boolean(b bool) term.Term {
	if b {
		return truths[1]
	}
	return truths[0]
}

func booleanOf(t term.Term) (value, ok bool) {
	value = t.Value == "true" || t.Value == "1"
	return value, t.Datatype == term.XSDBoolean && (value || t.Value == "false" || t.Value == "0")
}

// Truth returns the effective boolean value of a term, if it has one.
func Truth(t term.Term) (value, ok bool) {
	switch {
	case t.Datatype == term.XSDBoolean:
		value, _ = booleanOf(t)
		return value, true
	case t.IsText():
		return t.Value != "", true
	}
	return numberOf(t).isTrue(), rankOf(t.Datatype) != notNumeric
}

// A family holds the literals that can be compared with each other.
type family uint8

const (
	noFamily family = iota // not a literal
	numbers
	moments
	booleans
	texts
	opaque // of an unknown datatype, or not of its datatype
)

// A Value is a term and what it denotes, which is worked out once for many comparisons.
type Value struct {
	term.Term
	family family
	number number // also of a boolean
	moment *moment
}

// ValueOf returns the value of a term.
func ValueOf(t term.Term) Value {
	v := Value{Term: t}
	if t.Kind != term.Literal {
		return v
	}
	if t.IsText() {
		v.family = texts
	} else if v.number = numberOf(t); v.number.rank != notNumeric {
		v.family = numbers
	} else if b, ok := booleanOf(t); ok {
		if v.family = booleans; b {
			v.number.approximate = 1
		}
	} else if m, ok := momentOf(t); ok {
		v.family, v.moment = moments, &m
	} else {
		v.family = opaque
	}
	return v
}

func compare(s, t term.Term) order {
	if s.Kind != term.Literal || t.Kind != term.Literal || s.Language != t.Language {
		return unordered
	}
	switch a, b := ValueOf(s), ValueOf(t); {
	case a.family == opaque || b.family == opaque:
		return unknown
	case a.family != b.family:
		return unordered
	case a.family == texts:
		return order(strings.Compare(s.Value, t.Value))
	case a.family == moments:
		return a.moment.compare(*b.moment)
	default:
		return a.number.compare(b.number)
	}
}

// Equal is the operator =, which can be in error.
func Equal(s, t term.Term) (value, ok bool) {
	o := compare(s, t)
	value = o == equal || o >= unordered && s == t
	return value, s.IsBound() && t.IsBound() && (value || o != unknown)
}

func equality(want bool) Function {
	return binary(func(s, t term.Term) term.Term {
		if value, ok := Equal(s, t); ok {
			return Boolean(value == want)
		}
		return term.Term{}
	})
}

func inequality(one, other order) Function {
	return binary(func(s, t term.Term) term.Term {
		if o := compare(s, t); o < unordered {
			return Boolean(o == one || o == other)
		}
		return term.Term{}
	})
}

// Order is the order of ORDER BY, MIN and MAX. It agrees with < and is total; it is zero for equal values, as for 1 and 1.0.
func Order(a, b *Value) int {
	if a.Kind != b.Kind || a.family != b.family {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.family, b.family))
	}
	switch a.family {
	case numbers, booleans:
		x, y := a.number.in(double), b.number.in(double)
		if x != y || math.IsInf(x, 0) || a.number.exact == nil && b.number.exact == nil {
			return cmp.Compare(x, y)
		}
		return a.number.rat().Cmp(b.number.rat())
	case moments:
		return a.moment.Compare(b.moment.Time)
	}
	if c := strings.Compare(a.Value, b.Value); c != 0 {
		return c
	}
	return cmp.Or(strings.Compare(a.Language, b.Language), strings.Compare(a.Datatype, b.Datatype))
}
