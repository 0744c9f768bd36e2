package fuzzy

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

var zero, one = new(big.Rat), big.NewRat(1, 1)

// An edge is a place between numbers: just before its value, or just after it.
// With ends of this kind, open and closed intervals need no separate cases.
type edge struct {
	value *big.Rat
	after bool
}

func (e edge) compare(other edge) int {
	if order := e.value.Cmp(other.value); order != 0 || e.after == other.after {
		return order
	}
	if e.after {
		return 1
	}
	return -1
}

// A span is the interval of the numbers between two edges.
type span struct{ from, to edge }

// degrees is (0, 1], where cuts lie.
var degrees = span{edge{zero, true}, edge{one, true}}

func point(n *big.Rat) span { return span{edge{n, false}, edge{n, true}} }

func (s span) isEmpty() bool { return s.from.compare(s.to) >= 0 }

func (s span) contains(other span) bool {
	return s.from.compare(other.from) <= 0 && other.to.compare(s.to) <= 0
}

func (s span) intersect(other span) span {
	if other.from.compare(s.from) > 0 {
		s.from = other.from
	}
	if other.to.compare(s.to) < 0 {
		s.to = other.to
	}
	return s
}

func (s span) closure() span { return span{edge{s.from.value, false}, edge{s.to.value, true}} }

func (s span) middle() *big.Rat {
	sum := new(big.Rat).Add(s.from.value, s.to.value)
	return sum.Quo(sum, big.NewRat(2, 1))
}

func (s span) String() string {
	left, right := s.brackets()
	return fmt.Sprintf("%c%s, %s%c", left, number(s.from.value), number(s.to.value), right)
}

func (s span) brackets() (left, right rune) {
	left, right = '[', ')'
	if s.from.after {
		left = '('
	}
	if s.to.after {
		right = ']'
	}
	return left, right
}

func number(r *big.Rat) string { return manchester.FormatNumber(r) }

// rangeOf returns the interval of a kb.ForEvery.
func rangeOf(forEvery kb.Term) span {
	from, to := forEvery.Arg(0), forEvery.Arg(1)
	return span{edge{from.Arg(0).Rat(), from.Kind() == kb.Open}, edge{to.Arg(0).Rat(), to.Kind() == kb.Closed}}
}

var spanPattern = regexp.MustCompile(`^\s*([\[(])\s*(-?[\d./]+)\s*,\s*(-?[\d./]+)\s*([\])])\s*$`)

func parseSpan(text string) (span, error) {
	var s span
	if parts := spanPattern.FindStringSubmatch(text); parts != nil {
		s = span{edge{parseNumber(parts[2]), parts[1] == "("}, edge{parseNumber(parts[3]), parts[4] == "]"}}
	}
	if s.from.value == nil || s.to.value == nil {
		return s, fmt.Errorf("%q is not an interval such as (0, 1] or [0.5, 2/3)", text)
	}
	if s.isEmpty() {
		return s, fmt.Errorf("the interval %v is empty", s)
	}
	return s, nil
}

// parseNumber reads a decimal or a fraction, or returns nil. On its own, big.Rat would take 010/3 for octal.
func parseNumber(text string) *big.Rat {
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

// A set is a union of spans that do not touch, in ascending order.
type set []span

// extend adds a span that lies above all others.
func (s set) extend(next span) set {
	if last := len(s) - 1; last >= 0 && s[last].to.compare(next.from) == 0 {
		return append(s[:last:last], span{s[last].from, next.to})
	}
	return append(s, next)
}

// complement returns the rest of the whole, which contains s.
func (s set) complement(whole span) (rest set) {
	from := whole.from
	for _, next := range append(s[:len(s):len(s)], span{whole.to, whole.to}) {
		if gap := (span{from, next.from}); !gap.isEmpty() {
			rest = append(rest, gap)
		}
		from = next.to
	}
	return rest
}

// compare puts first the set that reaches higher and then, piece by piece from the top, further down.
func (s set) compare(other set) int {
	for i, j := len(s)-1, len(other)-1; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if order := cmp.Or(other[j].to.compare(s[i].to), s[i].from.compare(other[j].from)); order != 0 {
			return order
		}
	}
	return len(other) - len(s)
}

func (s set) String() string {
	if len(s) == 0 {
		return "empty"
	}
	pieces := make([]string, len(s))
	for i, piece := range s {
		pieces[i] = piece.String()
	}
	return strings.Join(pieces, " ∪ ")
}
