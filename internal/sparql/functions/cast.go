package functions

import (
	"math"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
)

// retyped reads a string as a literal of another datatype, and leaves other terms as they are.
func retyped(t term.Term, datatype string) term.Term {
	if t.Datatype == term.XSDString {
		return term.Typed(strings.Trim(t.Value, " \t\r\n"), datatype)
	}
	return t
}

func castToString(t term.Term) term.Term {
	switch v := ValueOf(t); v.family {
	case booleans:
		t = Boolean(v.number.isTrue())
	case numbers:
		if size := math.Abs(v.number.in(double)); size == 0 || 1e-6 <= size && size < 1e6 {
			v.number = v.number.as(decimal)
		}
		t.Value = strings.TrimSuffix(v.number.term().Value, ".0")
	}
	return str(t)
}

func castToBoolean(t term.Term) term.Term {
	if v := ValueOf(retyped(t, term.XSDBoolean)); v.family == numbers || v.family == booleans {
		return Boolean(v.number.isTrue())
	}
	return term.Term{}
}

func castToNumber(datatype string) Function {
	r := rankOf(datatype)
	return unary(func(t term.Term) term.Term {
		v := ValueOf(retyped(t, datatype))
		if v.family == booleans {
			v.number.rank = integer
		}
		t = term.Typed(v.number.as(r).term().Value, datatype)
		if numberOf(t).rank == notNumeric {
			return term.Term{}
		}
		return t
	})
}

// as converts a number to another type. An integer loses the fraction.
func (n number) as(r rank) number {
	switch {
	case n.rank == notNumeric:
		return n
	case r >= float:
		return number{rank: r, approximate: n.in(r)}
	case n.rank >= float:
		return parseNumber(strconv.FormatFloat(n.approximate, 'f', -1, n.rank.bits()), decimal).as(r)
	case r == integer && n.in(double) < 0:
		n = n.ceil()
	case r == integer:
		n = n.floor()
	}
	n.rank = r
	return n
}

func castToMoment(datatype string) Function {
	return unary(func(t term.Term) term.Term {
		t = retyped(t, datatype)
		m, ok := momentOf(t)
		switch {
		case !ok:
			return term.Term{}
		case datatype == term.XSDDate:
			t.Value = m.Format("2006-01-02") + m.zone
		case m.isDate:
			t.Value = m.Format("2006-01-02T15:04:05") + m.zone
		}
		return term.Typed(t.Value, datatype)
	})
}
