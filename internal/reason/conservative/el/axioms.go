// Package el builds canonical models of EL TBoxes, compares them by simulation, and so decides whether one
// TBox has an EL consequence over the visible names that another lacks. It follows Lutz and Wolter,
// "Deciding inseparability and conservative extensions in the description logic EL" (2010).
package el

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Inclusions returns what the axioms say as inclusions of an EL concept in another or in Nothing,
// and the axioms that say more than that.
func Inclusions(axioms []kb.Term) (inclusions, beyond []kb.Term) { return sift(axioms, isInclusion) }

// Supported is like [Inclusions], but keeps all that a [Model] can take: also ranges, subproperties and chains of two.
func Supported(axioms []kb.Term) (supported, beyond []kb.Term) {
	return sift(axioms, func(axiom kb.Term) bool {
		if axiom.Kind() == kb.TransitiveObjectProperty {
			return nnf.IsEL(axiom.Arg(0))
		}
		if axiom.Kind() != kb.SubObjectPropertyOf {
			return isInclusion(axiom) || isRange(axiom)
		}
		roles := append(slices.Clone(nnf.Path(axiom.Arg(0))), axiom.Arg(1))
		return len(roles) <= 3 && !slices.ContainsFunc(roles, func(role kb.Term) bool { return !nnf.IsEL(role) })
	})
}

func sift(axioms []kb.Term, keep func(kb.Term) bool) (kept, beyond []kb.Term) {
	for _, axiom := range axioms {
		whole := true
		for _, piece := range nnf.Pieces(axiom) {
			if plain := nnf.Present(piece); keep(plain) {
				kept = append(kept, plain)
			} else {
				whole = false
			}
		}
		if !whole {
			beyond = append(beyond, axiom)
		}
	}
	return nnf.Sorted(kept), nnf.Sorted(beyond)
}

func isInclusion(axiom kb.Term) bool {
	return axiom.Kind() == kb.SubClassOf && nnf.IsEL(axiom.Arg(0)) && (axiom.Arg(1) == kb.Nothing || nnf.IsEL(axiom.Arg(1)))
}

func isRange(axiom kb.Term) bool {
	all := nnf.Body(axiom)
	return all.Kind() == kb.ObjectAllValuesFrom && nnf.IsEL(all.Arg(0)) && nnf.IsEL(all.Arg(1))
}

// rules are axioms, filed under what sets them off.
type rules struct {
	told map[kb.Term][]kb.Term
	// patterns are the concepts that are recognised wherever they hold: those on the left, and their parts.
	patterns  []kb.Term
	isPattern map[kb.Term]bool
	partOf    map[kb.Term][]kb.Term

	supers, ranges map[kb.Term][]kb.Term
	chains         map[[2]kb.Term][]kb.Term
}

func newRules(axioms []kb.Term) *rules {
	r := &rules{
		told: map[kb.Term][]kb.Term{}, isPattern: map[kb.Term]bool{}, partOf: map[kb.Term][]kb.Term{},
		supers: map[kb.Term][]kb.Term{}, ranges: map[kb.Term][]kb.Term{}, chains: map[[2]kb.Term][]kb.Term{},
	}
	for _, axiom := range axioms {
		switch args := axiom.Args(); {
		case axiom.Kind() == kb.TransitiveObjectProperty:
			r.include([]kb.Term{args[0], args[0]}, args[0])
		case axiom.Kind() == kb.SubObjectPropertyOf:
			r.include(nnf.Path(args[0]), args[1])
		case isRange(axiom):
			role, class := nnf.Restriction(args[1])
			r.ranges[role] = append(r.ranges[role], class)
			r.recognise(class)
		default:
			r.told[args[0]] = append(r.told[args[0]], args[1])
			r.recognise(args[0])
		}
	}
	return r
}

func (r *rules) include(path []kb.Term, super kb.Term) {
	if len(path) == 1 {
		r.supers[path[0]] = append(r.supers[path[0]], super)
	} else {
		r.chains[[2]kb.Term(path)] = append(r.chains[[2]kb.Term(path)], super)
	}
}

func (r *rules) recognise(c kb.Term) {
	if r.isPattern[c] {
		return
	}
	for _, part := range c.Args() {
		if part.Is(kb.ClassExpressions) {
			r.recognise(part)
			r.partOf[part] = append(r.partOf[part], c)
		}
	}
	r.isPattern[c], r.patterns = true, append(r.patterns, c)
}

// rangeOf returns the intersection of the ranges of a property and of those above it.
func (r *rules) rangeOf(role kb.Term) kb.Term {
	var classes []kb.Term
	for above, i := []kb.Term{role}, 0; i < len(above); i++ {
		classes = append(classes, r.ranges[above[i]]...)
		for _, super := range r.supers[above[i]] {
			if !slices.Contains(above, super) {
				above = append(above, super)
			}
		}
	}
	return nnf.And(classes...)
}
