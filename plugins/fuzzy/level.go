package fuzzy

import (
	"fmt"
	"math/big"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A level is where a cut lies: slope·n + offset.
type level struct{ slope, offset *big.Rat }

var identity = level{one, zero}

func constant(value *big.Rat) level { return level{zero, value} }

func isCut(t kb.Term) bool { return t.Kind() == kb.ClassCut || t.Kind() == kb.PropertyCut }

// levelOf returns the level of a cut, or of a name, which is its own cut at 1.
func levelOf(cut kb.Term) level {
	if !isCut(cut) {
		return constant(one)
	}
	return level{cut.Arg(1).Arg(0).Rat(), cut.Arg(1).Arg(1).Rat()}
}

func nameOf(cut kb.Term) kb.Term {
	if isCut(cut) {
		return cut.Arg(0)
	}
	return cut
}

// cut returns the cut of a class or property name at this level. Built-in names have the degrees 0 and 1 only.
func (l level) cut(name kb.Term) kb.Term {
	if l.isConstant() && l.offset.Cmp(one) == 0 || name.IsBuiltIn() {
		return name
	}
	kind := kb.ClassCut
	if name.Kind() == kb.ObjectProperty {
		kind = kb.PropertyCut
	}
	return kb.New(kind, name, kb.New(kb.Linear, kb.Rat(l.slope), kb.Rat(l.offset)))
}

func (l level) isConstant() bool { return l.slope.Sign() == 0 }

func (l level) at(n *big.Rat) *big.Rat {
	value := new(big.Rat).Mul(l.slope, n)
	return value.Add(value, l.offset)
}

// after returns the level with inner in place of n.
func (l level) after(inner level) level {
	return level{new(big.Rat).Mul(l.slope, inner.slope), l.at(inner.offset)}
}

func (l level) minus(other level) level {
	return level{new(big.Rat).Sub(l.slope, other.slope), new(big.Rat).Sub(l.offset, other.offset)}
}

// inverse is for a level that is not constant.
func (l level) inverse() level {
	slope := new(big.Rat).Inv(l.slope)
	offset := new(big.Rat).Mul(slope, l.offset)
	return level{slope, offset.Neg(offset)}
}

// image returns the values that the level takes on a span.
func (l level) image(s span) span {
	switch l.slope.Sign() {
	case 1:
		return span{edge{l.at(s.from.value), s.from.after}, edge{l.at(s.to.value), s.to.after}}
	case -1:
		return span{edge{l.at(s.to.value), !s.to.after}, edge{l.at(s.from.value), !s.from.after}}
	}
	return point(l.offset)
}

// within returns the n of over at which the level lies in target.
func (l level) within(target, over span) span {
	if !l.isConstant() {
		return l.inverse().image(target).intersect(over)
	}
	if target.contains(point(l.offset)) {
		return over
	}
	return span{over.from, over.from}
}

// reaches returns the n of over at which the level is at least other.
func (l level) reaches(other level, over span) span {
	difference := l.minus(other)
	return difference.within(span{edge{zero, false}, difference.image(over).to}, over)
}

// mapCuts returns t with f applied to each of its cuts.
func mapCuts(t kb.Term, f func(cut kb.Term) kb.Term) kb.Term {
	if !t.HasCut() {
		return t
	}
	done := map[kb.Term]kb.Term{}
	var visit func(t kb.Term) kb.Term
	visit = func(t kb.Term) kb.Term {
		if !t.HasCut() {
			return t
		}
		if done[t] == 0 && isCut(t) {
			done[t] = f(t)
		} else if done[t] == 0 {
			done[t] = t.Map(visit)
		}
		return done[t]
	}
	return visit(t)
}

// substitute returns t with the given level in place of n.
func substitute(t kb.Term, n level) kb.Term {
	return mapCuts(t, func(cut kb.Term) kb.Term { return levelOf(cut).after(n).cut(nameOf(cut)) })
}

// findCut returns a cut in t whose level passes the test, or zero.
func findCut(t kb.Term, test func(level) bool) (found kb.Term) {
	mapCuts(t, func(cut kb.Term) kb.Term {
		if found == 0 && test(levelOf(cut)) {
			found = cut
		}
		return cut
	})
	return found
}

func varies(t kb.Term) bool { return findCut(t, func(l level) bool { return !l.isConstant() }) != 0 }

// checkCuts returns an error if a cut in t leaves (0, 1] while n ranges over the span.
func checkCuts(request *plugins.Request, t kb.Term, over span) error {
	strict := false
	if t.Walk(func(t kb.Term) bool { strict = strict || t.Kind() == kb.Above; return true }); strict {
		return fmt.Errorf("%s: strict cuts are not reasoned with", request.Show(t))
	}
	cut := findCut(t, func(l level) bool { return !degrees.contains(l.image(over)) })
	switch {
	case cut == 0:
		return nil
	case varies(cut):
		return fmt.Errorf("the cut %s leaves (0, 1] for some n in %v", request.Show(cut), over)
	}
	return fmt.Errorf("the cut %s is outside (0, 1]", request.Show(cut))
}
