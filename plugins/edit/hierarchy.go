package edit

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A hierarchy is what the axioms say outright of each named class and property.
type hierarchy struct {
	supers     map[kb.Term][]kb.Term
	transitive kb.Set
}

func hierarchyOf(base *kb.Base) hierarchy {
	h := hierarchy{supers: map[kb.Term][]kb.Term{}}
	for _, s := range base.Statements(kb.TBox | kb.RBox | kb.AnnotationBox) {
		if sub, supers := link(s.Bare()); sub != 0 {
			if h.supers[sub] = append(h.supers[sub], supers...); isAlias(s.Bare()) {
				h.supers[supers[0]] = append(h.supers[supers[0]], sub)
			}
		} else if s.Bare().Kind() == kb.TransitiveObjectProperty {
			h.transitive.Add(s.Bare().Arg(0))
		}
	}
	return h
}

// link returns the name that an axiom describes or defines, if any, and all that it puts above that.
func link(axiom kb.Term) (sub kb.Term, supers []kb.Term) {
	switch axiom.Kind() {
	case kb.SubClassOf, kb.SubObjectPropertyOf, kb.SubDataPropertyOf, kb.SubAnnotationPropertyOf, kb.EquivalentClasses:
		if len(axiom.Args()) == 2 && axiom.Arg(0).Kind().IsEntity() {
			return axiom.Arg(0), conjuncts(axiom.Arg(1))
		}
	}
	return 0, nil
}

// isAlias reports whether an axiom says that two named classes are one.
func isAlias(axiom kb.Term) bool {
	return axiom.Kind() == kb.EquivalentClasses && len(axiom.Args()) == 2 && axiom.Arg(1).Kind() == kb.Class
}

// under is the inverse of link.
func under(sub, super kb.Term) kb.Term {
	kinds := map[kb.Kind]kb.Kind{
		kb.Class: kb.SubClassOf, kb.ObjectProperty: kb.SubObjectPropertyOf, kb.DataProperty: kb.SubDataPropertyOf, kb.AnnotationProperty: kb.SubAnnotationPropertyOf,
	}
	return kb.New(kinds[sub.Kind()], sub, super)
}

func conjuncts(t kb.Term) (parts []kb.Term) {
	if t.Kind() != kb.ObjectIntersectionOf {
		return []kb.Term{t}
	}
	for _, operand := range t.Args() {
		parts = append(parts, conjuncts(operand)...)
	}
	return parts
}

// isBelow reports whether stated parents lead from one term to another, in any number of steps.
func (h *hierarchy) isBelow(sub, super kb.Term) bool {
	var seen kb.Set
	var reaches func(kb.Term) bool
	reaches = func(t kb.Term) bool { return t == super || seen.Add(t) && slices.ContainsFunc(h.supers[t], reaches) }
	return reaches(sub)
}
