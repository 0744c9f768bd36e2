package edit

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// detach rewrites a statement that uses the term: with its successor, or else as what follows from it without the term.
func (r *retirement) detach(s kb.Term) error {
	axiom := s.Bare()
	isLogical := s.Box()&(kb.LogicalBoxes|kb.RuleBox) != 0 || axiom.Kind() == kb.SubAnnotationPropertyOf
	switch {
	case r.successor != 0 && !r.wouldLoop(axiom):
		r.replace(s, withoutRepeats(substitute(local(s), r.term, r.successor.Text()))...)
	case r.unfolds(axiom):
		r.replace(s, r.unfold(s)...)
	case isLogical && mentions(axiom, r.leaves):
		r.replace(s, r.weaken(s)...)
	case s.Box()&(kb.DefaultBox|kb.FuzzyBox|kb.ActionBox|kb.AgentBox) != 0:
		return fmt.Errorf("%s is used in this, so change it first, or name a replacement: %s", r.Show(r.term), r.Show(axiom))
	case r.term.Kind() != kb.AnnotationProperty:
		r.warn("this still refers to the obsolete term: %s", r.Show(local(s)))
	case !r.warnedOfValues:
		r.warnedOfValues = true
		r.warn("the annotations that use %s are kept", r.Show(r.term))
	}
	return nil
}

// wouldLoop reports whether an axiom puts the successor, or a term above it, below the term, or describes the successor by it.
func (r *retirement) wouldLoop(axiom kb.Term) bool {
	sub, supers := link(axiom)
	return sub == r.successor && !isAlias(axiom) || sub != 0 && !isAlias(axiom) && slices.Contains(supers, r.term) && r.isBelow(r.successor, sub)
}

// withoutRepeats drops an axiom that has come to say that a term is itself.
func withoutRepeats(s kb.Term) []kb.Term {
	switch axiom := s.Bare(); axiom.Kind() {
	case kb.EquivalentClasses, kb.EquivalentObjectProperties, kb.EquivalentDataProperties, kb.SameIndividual:
		if axiom.Arg(0) == axiom.Arg(1) {
			return nil
		}
	}
	return []kb.Term{s}
}

// weaken returns axioms that follow from one and do not mention the term. It warns if that does more than pass a parent on.
func (r *retirement) weaken(s kb.Term) (weaker []kb.Term) {
	axiom := s.Bare()
	each := func(expressions []kb.Term, build func(kb.Term) kb.Term) {
		for _, e := range r.without(expressions, new(kb.Set)) {
			weaker = append(weaker, build(e))
		}
	}
	switch sub, supers := link(axiom); axiom.Kind() {
	case kb.ClassAssertion:
		each(conjuncts(axiom.Arg(0)), func(class kb.Term) kb.Term { return kb.New(kb.ClassAssertion, class, axiom.Arg(1)) })
	case kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.DataPropertyDomain:
		each(conjuncts(axiom.Arg(1)), func(class kb.Term) kb.Term { return kb.New(axiom.Kind(), axiom.Arg(0), class) })
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.DifferentIndividuals, kb.SameIndividual,
		kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		return r.withoutMembers(s)
	case kb.EquivalentClasses:
		if len(axiom.Args()) > 2 {
			return r.withoutMembers(s)
		} else if sub == r.term {
			sub, supers = supers[0], []kb.Term{sub}
		}
		fallthrough
	default:
		supers = slices.DeleteFunc(r.without(supers, new(kb.Set)), func(super kb.Term) bool {
			return super == sub || r.genusOf.Has(sub) && super.Kind() != kb.Class && slices.Contains(r.definition, super)
		})
		each(supers, func(super kb.Term) kb.Term { return under(sub, super) })
	}
	weaker = slices.DeleteFunc(weaker, func(t kb.Term) bool { return mentions(t, r.leaves) })
	switch isLink := axiom.Kind() != kb.EquivalentClasses && slices.Contains(axiom.Args(), r.term); {
	case len(weaker) == 0:
		r.warn("this is removed, with nothing in its place: %s", r.Show(axiom))
	case !isLink:
		r.warn("this is weakened: %s", r.Show(axiom))
	}
	return weaker
}

func (r *retirement) withoutMembers(s kb.Term) []kb.Term {
	members := slices.DeleteFunc(slices.Clone(s.Bare().Args()), func(t kb.Term) bool { return mentions(t, r.leaves) })
	if len(members) < 2 {
		r.warn("this is removed, with nothing in its place: %s", r.Show(s.Bare()))
		return nil
	}
	return []kb.Term{kb.Annotate(kb.New(s.Bare().Kind(), members...), s.Annotations()...)}
}

// without returns what some superclasses or superproperties imply that does not mention the term.
func (r *retirement) without(supers []kb.Term, seen *kb.Set) (implied []kb.Term) {
	for _, super := range supers {
		switch {
		case !seen.Add(super) || super == kb.Thing:
		case !mentions(super, r.leaves):
			implied = append(implied, super)
		case super == r.term:
			implied = append(implied, r.without(r.supers[super], seen)...)
		case super.Kind() == kb.ObjectSomeValuesFrom && super.Arg(1) == r.term && r.transitive.Has(super.Arg(0)):
			onward := slices.DeleteFunc(slices.Clone(r.supers[r.term]), func(t kb.Term) bool { return t.Kind() != super.Kind() || t.Arg(0) != super.Arg(0) })
			implied = append(implied, r.without(onward, seen)...)
		}
	}
	return implied
}
