package horn

import (
	"math/bits"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

type (
	description = saturation.Description
	restriction = saturation.Restriction
)

// A rule is a default in the terms of saturation.
type rule struct {
	prerequisite, conclusion description
	// exceptions leaves out the complement of the conclusion, which normal stands for.
	exceptions []description
	normal     bool
	*saturation.Influence
	// inert says that firing it cannot enable, block or contradict any rule.
	inert bool
}

// mostRules is what a ruleSet has room for.
const mostRules = 256

// A ruleSet holds positions of defaults.
type ruleSet [mostRules / 64]uint64

func (s ruleSet) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

func (s ruleSet) with(i int) ruleSet {
	s[i/64] |= 1 << (i % 64)
	return s
}

func (s ruleSet) without(i int) ruleSet {
	s[i/64] &^= 1 << (i % 64)
	return s
}

func (s ruleSet) and(other ruleSet) ruleSet {
	for i := range s {
		s[i] &= other[i]
	}
	return s
}

func (s ruleSet) all(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Tautologies returns axioms that put the parts of the rules in saturation's index, or nil if the rules are not of the kind
// that this package takes: positive in the prerequisite and the exceptions, but for the complement of the conclusion.
func Tautologies(defaults []kb.Term) (axioms []kb.Term) {
	never := dl.Some(kb.Leaf(kb.ObjectProperty, "urn:kbctl:never"), kb.Nothing)
	for _, d := range defaults {
		classes := append(exceptionsOf(d), d.Arg(1))
		for _, part := range dl.Conjuncts(d.Arg(3)) {
			if part.Kind() == kb.ObjectComplementOf {
				part = part.Arg(0)
			}
			classes = append(classes, part)
		}
		if len(defaults) > mostRules || slices.ContainsFunc(classes, isNotPositive) {
			return nil
		}
		for _, class := range classes {
			axioms = append(axioms, kb.New(kb.SubClassOf, class, kb.Thing))
		}
		axioms = append(axioms, kb.New(kb.SubClassOf, never, d.Arg(3)))
	}
	return axioms
}

func exceptionsOf(d kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(d.Arg(2).Args()), func(class kb.Term) bool { return dl.AreOpposite(class, d.Arg(3)) })
}

func isNotPositive(class kb.Term) bool {
	switch args := class.Args(); class.Kind() {
	case kb.Class:
		return false
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		return slices.ContainsFunc(args, isNotPositive)
	case kb.ObjectSomeValuesFrom:
		return args[0].Kind() != kb.ObjectProperty || args[0].IsBuiltIn() || isNotPositive(args[1])
	}
	return true
}

// prepare translates the rules, and works out how far their conclusions can reach.
func (c *Classifier) prepare() {
	var conclusions, tests []description
	for _, d := range c.defaults {
		r := rule{prerequisite: c.Test(d.Arg(1)), conclusion: c.Of(d.Arg(3)), normal: theory.IsNormal(d)}
		for _, class := range exceptionsOf(d) {
			r.exceptions = append(r.exceptions, c.Test(class))
		}
		c.rules, conclusions, tests = append(c.rules, r), append(conclusions, r.conclusion), append(append(tests, r.prerequisite), r.exceptions...)
	}
	influences := c.Influences(conclusions)
	for i, f := range influences {
		r := &c.rules[i]
		r.Influence, r.inert = f, !f.Contradicts && !slices.ContainsFunc(tests, f.Derives)
		if f.Wide {
			c.wide = c.wide.with(i)
		}
		c.risky = c.risky || !r.normal && (f.Wide || f.Contradicts)
	}
	if c.wide == (ruleSet{}) {
		c.profile = c.Profile(influences, tests)
	}
}
