package cuts

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Zero and One are shared, and must not be changed.
var (
	Zero = new(big.Rat)
	One  = big.NewRat(1, 1)
)

// An Edge is a place between numbers: just before its value, or just after it.
// With ends of this kind, open and closed intervals need no separate cases.
type Edge struct {
	Value *big.Rat
	After bool
}

// Compare orders edges along the line.
func (e Edge) Compare(other Edge) int {
	if order := Compare(e.Value, other.Value); order != 0 || e.After == other.After {
		return order
	}
	if e.After {
		return 1
	}
	return -1
}

// A Span is the interval of the numbers between two edges.
type Span struct{ From, To Edge }

// Degrees is (0, 1], where cuts lie.
var Degrees = Span{Edge{Zero, true}, Edge{One, true}}

// Point returns the span of one number.
func Point(n *big.Rat) Span { return Span{Edge{n, false}, Edge{n, true}} }

// IsEmpty reports whether the span has no number.
func (s Span) IsEmpty() bool { return s.From.Compare(s.To) >= 0 }

// Contains reports whether other lies within s.
func (s Span) Contains(other Span) bool {
	return s.From.Compare(other.From) <= 0 && other.To.Compare(s.To) <= 0
}

// Intersect returns what both spans have.
func (s Span) Intersect(other Span) Span {
	if other.From.Compare(s.From) > 0 {
		s.From = other.From
	}
	if other.To.Compare(s.To) < 0 {
		s.To = other.To
	}
	return s
}

// Closure returns the span with both its ends.
func (s Span) Closure() Span { return Span{Edge{s.From.Value, false}, Edge{s.To.Value, true}} }

// Approached returns the numbers that have s right beside them: above if side is 1, and below if it is -1. For 0 it returns s.
func (s Span) Approached(side int) Span {
	if side == 0 {
		return s
	}
	return Span{Edge{s.From.Value, side < 0}, Edge{s.To.Value, side < 0}}
}

// Middle returns the number halfway between the ends.
func (s Span) Middle() *big.Rat {
	sum := new(big.Rat).Add(s.From.Value, s.To.Value)
	return sum.Quo(sum, big.NewRat(2, 1))
}

func (s Span) String() string {
	left, right := s.brackets()
	return fmt.Sprintf("%c%s, %s%c", left, Number(s.From.Value), Number(s.To.Value), right)
}

func (s Span) brackets() (left, right rune) {
	left, right = '[', ')'
	if s.From.After {
		left = '('
	}
	if s.To.After {
		right = ']'
	}
	return left, right
}

// RangeOf returns the interval of a kb.ForEvery.
func RangeOf(forEvery kb.Term) Span {
	from, to := forEvery.Arg(0), forEvery.Arg(1)
	return Span{Edge{from.Arg(0).Rat(), from.Kind() == kb.Open}, Edge{to.Arg(0).Rat(), to.Kind() == kb.Closed}}
}

var spanPattern = source.Pattern(`^\s*([\[(])\s*(-?[\d./]+)\s*,\s*(-?[\d./]+)\s*([\])])\s*$`)

// ParseSpan reads an interval that is not empty.
func ParseSpan(text string) (Span, error) {
	var s Span
	if parts := spanPattern().FindStringSubmatch(text); parts != nil {
		s = Span{Edge{ParseNumber(parts[2]), parts[1] == "("}, Edge{ParseNumber(parts[3]), parts[4] == "]"}}
	}
	if s.From.Value == nil || s.To.Value == nil {
		return s, fmt.Errorf("%q is not an interval such as (0, 1] or [0.5, 2/3)", text)
	}
	if s.IsEmpty() {
		return s, fmt.Errorf("the interval %v is empty", s)
	}
	return s, nil
}

// ParseNumber reads a decimal or a fraction, or returns nil. On its own, big.Rat would take 010/3 for octal.
func ParseNumber(text string) *big.Rat {
	above, below, isFraction := strings.Cut(text, "/")
	r, ok := new(big.Rat).SetString(above)
	if !ok || !isFraction {
		return r
	}
	divisor, ok := new(big.Rat).SetString(below)
	if !ok || divisor.Sign() == 0 || strings.Contains(below, "/") {
		return nil
	}
	return r.Quo(r, divisor)
}

// A Set is a union of spans that do not touch, in ascending order.
type Set []Span

// Extend adds a span that lies above all others.
func (s Set) Extend(next Span) Set {
	if last := len(s) - 1; last >= 0 && s[last].To.Compare(next.From) == 0 {
		return append(s[:last:last], Span{s[last].From, next.To})
	}
	return append(s, next)
}

// Complement returns the rest of the whole, which contains s.
func (s Set) Complement(whole Span) (rest Set) {
	from := whole.From
	for _, next := range append(s[:len(s):len(s)], Span{whole.To, whole.To}) {
		if gap := (Span{from, next.From}); !gap.IsEmpty() {
			rest = append(rest, gap)
		}
		from = next.To
	}
	return rest
}

// Compare puts first the set that reaches higher and then, piece by piece from the top, further down.
func (s Set) Compare(other Set) int {
	for i, j := len(s)-1, len(other)-1; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if order := other[j].To.Compare(s[i].To); order != 0 {
			return order
		}
		if order := s[i].From.Compare(other[j].From); order != 0 {
			return order
		}
	}
	return len(other) - len(s)
}

func (s Set) String() string {
	if len(s) == 0 {
		return "empty"
	}
	pieces := make([]string, len(s))
	for i, piece := range s {
		pieces[i] = piece.String()
	}
	return strings.Join(pieces, " ∪ ")
}

// Has reports whether n is in the set.
func (s Set) Has(n *big.Rat) bool {
	return slices.ContainsFunc(s, func(piece Span) bool { return piece.Contains(Point(n)) })
}
