package cuts

import (
	"fmt"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Threshold is what a cut asks of a degree: that it reach a level or, if it is strict, exceed it.
type Threshold struct {
	Level
	Strict bool
}

// The thresholds of what holds in full, and of what holds at all.
var (
	Full    = Threshold{Level: Constant(One)}
	Support = Threshold{Constant(Zero), true}
)

// ThresholdOf returns the threshold of a cut, or of a name, which is its own cut at 1.
func ThresholdOf(cut kb.Term) Threshold { return Threshold{LevelOf(cut), IsStrict(cut)} }

// IsStrict reports whether t is a strict cut.
func IsStrict(t kb.Term) bool { return Is(t) && t.Arg(1).Kind() == kb.Above }

// Cut returns the cut of a class or property name. Built-in names have the degrees 0 and 1 only.
func (t Threshold) Cut(name kb.Term) kb.Term {
	if !t.Strict && t.IsConstant() && Compare(t.Offset, One) == 0 || name.IsBuiltIn() {
		return name
	}
	kind, level, slope := kb.ClassCut, kb.Linear, zero
	if name.Kind() == kb.ObjectProperty {
		kind = kb.PropertyCut
	}
	if t.Strict {
		level = kb.Above
	}
	if !t.IsConstant() {
		slope = kb.Rat(t.Slope)
	}
	return kb.New(kind, name, kb.New(level, slope, kb.Rat(t.Offset)))
}

// Mirror returns the threshold that x fails just when 1 − x passes this one.
func (t Threshold) Mirror() Threshold { return Threshold{Constant(One).Minus(t.Level), !t.Strict} }

// Edge returns the place of a constant threshold among the degrees.
func (t Threshold) Edge() Edge { return Edge{t.Offset, t.Strict} }

// Implies returns the n of over at which whatever passes the threshold passes the other.
func (t Threshold) Implies(other Threshold, over Span) Span {
	difference := t.Minus(other.Level)
	return difference.Within(Span{Edge{Zero, other.Strict && !t.Strict}, difference.Image(over).To}, over)
}

// Substitute returns t with the given level in place of n.
func Substitute(t kb.Term, n Level) kb.Term { return SubstituteBeside(t, n, 0) }

// SubstituteBeside is [Substitute] for a value just above n if side is 1, and just below it if side is -1.
// Where a model has finitely many degrees, a cut just above a level is the strict one, and a cut just below it is not.
func SubstituteBeside(t kb.Term, n Level, side int) kb.Term {
	return Map(t, func(cut kb.Term) kb.Term {
		own := ThresholdOf(cut)
		if shift := side * own.Slope.Sign(); shift != 0 {
			own.Strict = shift > 0
		}
		return Threshold{own.After(n), own.Strict}.Cut(NameOf(cut))
	})
}

// Meeting returns the n, and the side of it, at which a cut that depends on n has the threshold.
func (t Threshold) Meeting(cut kb.Term) (n Level, side int) {
	own := ThresholdOf(cut)
	switch {
	case t.Strict && !own.Strict:
		side = own.Slope.Sign()
	case own.Strict && !t.Strict:
		side = -own.Slope.Sign()
	}
	return own.Inverse().After(t.Level), side
}

// Check returns an error if a cut in t leaves (0, 1], or a strict one [0, 1), while n ranges over the span.
func Check(request *plugins.Request, t kb.Term, over Span) error {
	allowed := func(cut kb.Term) Span {
		if IsStrict(cut) {
			return Span{Edge{Zero, false}, Edge{One, false}}
		}
		return Degrees
	}
	cut := Find(t, func(cut kb.Term) bool { return !allowed(cut).Contains(LevelOf(cut).Image(over)) })
	switch {
	case cut == 0:
		return nil
	case Varies(cut):
		return fmt.Errorf("the cut %s leaves %v for some n in %v", request.Show(cut), allowed(cut), over)
	}
	return fmt.Errorf("the cut %s is outside %v", request.Show(cut), allowed(cut))
}
