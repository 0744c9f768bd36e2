// Package cuts has the terms in which the fuzzy procedures speak: levels that are linear in n, sets of n, and questions.
package cuts

import (
	"fmt"
	"math/big"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Level is where a cut lies: slope·n + offset.
type Level struct{ Slope, Offset *big.Rat }

// Identity is the level n.
var Identity = Level{One, Zero}

// Constant returns a level that does not depend on n.
func Constant(value *big.Rat) Level { return Level{Zero, value} }

// Is reports whether t is the cut of a class or property.
func Is(t kb.Term) bool { return t.Kind() == kb.ClassCut || t.Kind() == kb.PropertyCut }

// LevelOf returns the level of a cut, or of a name, which is its own cut at 1.
func LevelOf(cut kb.Term) Level {
	if !Is(cut) {
		return Constant(One)
	}
	return Level{cut.Arg(1).Arg(0).Rat(), cut.Arg(1).Arg(1).Rat()}
}

// NameOf returns the class or property of a cut, or the name itself.
func NameOf(cut kb.Term) kb.Term {
	if Is(cut) {
		return cut.Arg(0)
	}
	return cut
}

// Cut returns the cut of a class or property name at this level. Built-in names have the degrees 0 and 1 only.
func (l Level) Cut(name kb.Term) kb.Term {
	if l.IsConstant() && l.Offset.Cmp(One) == 0 || name.IsBuiltIn() {
		return name
	}
	kind := kb.ClassCut
	if name.Kind() == kb.ObjectProperty {
		kind = kb.PropertyCut
	}
	return kb.New(kind, name, kb.New(kb.Linear, kb.Rat(l.Slope), kb.Rat(l.Offset)))
}

// IsConstant reports whether the level is the same at every n.
func (l Level) IsConstant() bool { return l.Slope.Sign() == 0 }

// At returns the value at n.
func (l Level) At(n *big.Rat) *big.Rat {
	value := new(big.Rat).Mul(l.Slope, n)
	return value.Add(value, l.Offset)
}

// After returns the level with inner in place of n.
func (l Level) After(inner Level) Level {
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

// Reaches returns the n of over at which the level is at least other.
func (l Level) Reaches(other Level, over Span) Span {
	difference := l.Minus(other)
	return difference.Within(Span{Edge{Zero, false}, difference.Image(over).To}, over)
}

// Map returns t with f applied to each of its cuts.
func Map(t kb.Term, f func(cut kb.Term) kb.Term) kb.Term {
	if !t.HasCut() {
		return t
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

// Substitute returns t with the given level in place of n.
func Substitute(t kb.Term, n Level) kb.Term {
	return Map(t, func(cut kb.Term) kb.Term { return LevelOf(cut).After(n).Cut(NameOf(cut)) })
}

// findCut returns a cut in t whose level passes the test, or zero.
func findCut(t kb.Term, test func(Level) bool) (found kb.Term) {
	Map(t, func(cut kb.Term) kb.Term {
		if found == 0 && test(LevelOf(cut)) {
			found = cut
		}
		return cut
	})
	return found
}

// Varies reports whether some cut in t depends on n.
func Varies(t kb.Term) bool { return findCut(t, func(l Level) bool { return !l.IsConstant() }) != 0 }

// Check returns an error if a cut in t leaves (0, 1] while n ranges over the span.
func Check(request *plugins.Request, t kb.Term, over Span) error {
	strict := false
	if t.Walk(func(t kb.Term) bool { strict = strict || t.Kind() == kb.Above; return true }); strict {
		return fmt.Errorf("%s: strict cuts are not reasoned with", request.Show(t))
	}
	cut := findCut(t, func(l Level) bool { return !Degrees.Contains(l.Image(over)) })
	switch {
	case cut == 0:
		return nil
	case Varies(cut):
		return fmt.Errorf("the cut %s leaves (0, 1] for some n in %v", request.Show(cut), over)
	}
	return fmt.Errorf("the cut %s is outside (0, 1]", request.Show(cut))
}
