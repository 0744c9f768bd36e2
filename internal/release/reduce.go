package release

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Reduce drops C SubClassOf D where another stated superclass of C is strictly below D, but for imported statements and those
// to keep. That other may be below D only by way of the axiom itself, so each that goes is proved from what stays.
// The hierarchy is that of the base, which must be coherent.
func Reduce(ctx context.Context, base *kb.Base, hierarchy *taxonomy.Taxonomy, keep func(statement kb.Term) bool) (*kb.Base, error) {
	order, err := newOrder(ctx, base.Axioms(kb.LogicalBoxes), hierarchy)
	if err != nil {
		return nil, err
	}
	redundant := slices.DeleteFunc(base.Statements(kb.TBox), func(s kb.Term) bool {
		return s.Kind() == kb.Imported || s.Bare().Kind() != kb.SubClassOf || keep(s) || !order.hasCloser(s.Bare())
	})
	rest := reason.New(base.Apply(kb.Change{Removed: redundant}).Axioms(reason.Boxes))
	var proved []kb.Term
	for _, s := range redundant {
		follows, err := rest.Entails(ctx, s.Bare())
		if _, undecided := errors.AsType[*reason.Undecided](err); err != nil && !undecided {
			return nil, err
		}
		if follows && err == nil {
			proved = append(proved, s)
		}
	}
	return base.Apply(kb.Change{Removed: proved}), nil
}

// An order has subsumptions between the sides of SubClassOf axioms. Between names it has all, and otherwise those that
// saturation finds: a name for every restriction would make the tableau's work far harder, and to miss one only keeps an axiom.
type order struct {
	position  map[kb.Term]int32
	subsumers [][]int32
	stated    map[int32][]int32 // the stated superclasses of each
}

// standIn starts the names that class expressions are given.
const standIn = "urn:kbctl:reduce:"

func newOrder(ctx context.Context, axioms []kb.Term, hierarchy *taxonomy.Taxonomy) (*order, error) {
	o := &order{position: map[kb.Term]int32{}, stated: map[int32][]int32{}}
	var names, further []kb.Term
	place := func(class kb.Term) int32 {
		at, known := o.position[class]
		if !known {
			name := class
			if at = int32(len(names)); class.Kind() != kb.Class {
				name = kb.Leaf(kb.Class, standIn+strconv.Itoa(len(names)))
				further = append(further, kb.New(kb.EquivalentClasses, name, class))
			}
			o.position[class], names = at, append(names, name)
		}
		return at
	}
	for _, axiom := range axioms {
		if axiom.Kind() != kb.SubClassOf {
			continue
		}
		sub, super := place(axiom.Arg(0)), place(axiom.Arg(1))
		o.stated[sub] = append(o.stated[sub], super)
		further = append(further, kb.New(kb.SubClassOf, names[sub], names[super])) // saturation does not recognise every expression
	}
	for sub, super := range hierarchy.Pairs {
		further = append(further, kb.New(kb.SubClassOf, sub, super))
	}
	var err error
	o.subsumers, _, err = saturation.New(kb.NewBase(slices.Concat(axioms, further)...).Axioms(kb.LogicalBoxes)).Subsumers(ctx, names)
	return o, err
}

// hasCloser reports whether the subclass of an axiom has another superclass, strictly below this one.
// An expression has few stated ones, so for that any will do that is the subject of an axiom.
func (o *order) hasCloser(axiom kb.Term) bool {
	sub, super := o.position[axiom.Arg(0)], o.position[axiom.Arg(1)]
	if slices.ContainsFunc(o.stated[sub], func(other int32) bool { return o.isBelow(other, super) }) {
		return true
	}
	return axiom.Arg(0).Kind() != kb.Class && slices.ContainsFunc(o.subsumers[sub], func(other int32) bool {
		return o.stated[other] != nil && o.isBelow(sub, other) && o.isBelow(other, super)
	})
}

func (o *order) isBelow(a, b int32) bool {
	return a != b && slices.Contains(o.subsumers[a], b) && !slices.Contains(o.subsumers[b], a)
}
