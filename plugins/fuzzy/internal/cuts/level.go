// Package cuts has the terms in which the fuzzy procedures speak: levels that are linear in n, sets of n, and questions.
package cuts

import (
	"math/big"

	"github.com/kbctl/kbctl/kb"
)

// A Level is where a cut lies: slope·n + offset.
type Level struct{ Slope, Offset *big.Rat }

// Identity is the level n.
var Identity = Level{One, Zero}

var zero = kb.Int(0)

// Constant returns a level that does not depend on n.
func Constant(value *big.Rat) Level { return Level{Zero, value} }

// Is reports whether t is the cut of a class or property.
func Is(t kb.Term) bool { return t.Kind() == kb.ClassCut || t.Kind() == kb.PropertyCut }

// LevelOf returns the level of a cut, or of a name, which is its own cut at 1.
func LevelOf(cut kb.Term) Level {
	if !Is(cut) {
		return Constant(One)
	}
	slope, offset := cut.Arg(1).Arg(0), cut.Arg(1).Arg(1)
	if slope == zero {
		return Constant(offset.Rat())
	}
	return Level{slope.Rat(), offset.Rat()}
}

// NameOf returns the class or property of a cut, or the name itself.
func NameOf(cut kb.Term) kb.Term {
	if Is(cut) {
		return cut.Arg(0)
	}
	return cut
}

// Cut returns the cut of a class or property name at this level.
func (l Level) Cut(name kb.Term) kb.Term { return Threshold{Level: l}.Cut(name) }

// IsConstant reports whether the level is the same at every n.
func (l Level) IsConstant() bool { return l.Slope.Sign() == 0 }

// IsIdentity reports whether the level is n itself.
func (l Level) IsIdentity() bool { return l.Offset.Sign() == 0 && Compare(l.Slope, One) == 0 }

// At returns the value at n.
func (l Level) At(n *big.Rat) *big.Rat {
	switch {
	case l.IsConstant():
		return l.Offset
	case l.IsIdentity():
		return n
	}
	value := new(big.Rat).Mul(l.Slope, n)
	return value.Add(value, l.Offset)
}

// After returns the level with inner in place of n.
func (l Level) After(inner Level) Level {
	if inner.IsConstant() {
		return Constant(l.At(inner.Offset))
	}
	return Level{new(big.Rat).Mul(l.Slope, inner.Slope), l.At(inner.Offset)}
}

// Minus returns the difference of two levels.
func (l Level) Minus(other Level) Level {
	return Level{new(big.Rat).Sub(l.Slope, other.Slope), new(big.Rat).Sub(l.Offset, other.Offset)}
}

// Inverse is for a level that is not constant.
func (l Level) Inverse() Level {
	slope := new(big.Rat).Inv(l.Slope)
	offset := new(big.Rat).Mul(slope, l.Offset)
	return Level{slope, offset.Neg(offset)}
}

// Image returns the values that the level takes on a span.
func (l Level) Image(s Span) Span {
	switch l.Slope.Sign() {
	case 1:
		return Span{Edge{l.At(s.From.Value), s.From.After}, Edge{l.At(s.To.Value), s.To.After}}
	case -1:
		return Span{Edge{l.At(s.To.Value), !s.To.After}, Edge{l.At(s.From.Value), !s.From.After}}
	}
	return Point(l.Offset)
}

// Within returns the n of over at which the level lies in target.
func (l Level) Within(target, over Span) Span {
	if !l.IsConstant() {
		return l.Inverse().Image(target).Intersect(over)
	}
	if target.Contains(Point(l.Offset)) {
		return over
	}
	return Span{over.From, over.From}
}

// Map returns t with f applied to each of its cuts.
func Map(t kb.Term, f func(cut kb.Term) kb.Term) kb.Term {
	switch {
	case !t.HasCut():
		return t
	case Is(t):
		return f(t)
	}
	done := map[kb.Term]kb.Term{}
	var visit func(t kb.Term) kb.Term
	visit = func(t kb.Term) kb.Term {
		if !t.HasCut() {
			return t
		}
		if done[t] == 0 && Is(t) {
			done[t] = f(t)
		} else if done[t] == 0 {
			done[t] = t.Map(visit)
		}
		return done[t]
	}
	return visit(t)
}

// Find returns a cut in t that passes the test, or zero.
func Find(t kb.Term, test func(cut kb.Term) bool) (found kb.Term) {
	var seen kb.Set
	t.Walk(func(part kb.Term) bool {
		if found == 0 && Is(part) && test(part) {
			found = part
		}
		return found == 0 && part.HasCut() && !Is(part) && (part == t || seen.Add(part))
	})
	return found
}

// Varies reports whether some cut in t depends on n.
func Varies(t kb.Term) bool {
	if Is(t) {
		return t.Arg(1).Arg(0) != zero
	}
	return Find(t, Varies) != 0
}

// Varying returns the cuts in t that depend on n.
func Varying(t kb.Term) (found []kb.Term) {
	Find(t, func(cut kb.Term) bool {
		if Varies(cut) {
			found = append(found, cut)
		}
		return false
	})
	return found
}
