package theory

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/rules"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// ties finds the individuals that no assertion connects, but nominals, keys or SWRL rules do.
//
// An island is tied to an individual if the axioms and rules can lead from what is said of the island to a nominal
// that names it. That is read off a ⊥-module of axioms that keep only what each can bring about, with a class for each nominal.
type ties struct {
	effects []kb.Term
	// anchors has the class that stands for each nominal and each key.
	anchors map[kb.Term]kb.Term
}

// connect splits the facts into islands, of which those that are tied together are one.
func connect(axioms, defaults, individuals []kb.Term) *island.Map {
	islands := island.Split(axioms)
	if !islands.Tied && !slices.ContainsFunc(defaults, island.Ties) {
		for _, individual := range individuals {
			islands.Of(individual)
		}
		return islands
	}
	t := &ties{anchors: map[kb.Term]kb.Term{}}
	for _, axiom := range slices.Concat(islands.Schema, defaults) {
		t.add(axiom)
	}
	index, individuals := module.NewIndex(t.effects), slices.Concat(individuals, dl.Named(kb.Signature(slices.Concat(islands.Schema, defaults)...)))
	for groups := [][]kb.Term(nil); ; {
		for _, individual := range individuals {
			islands.Of(individual)
		}
		found := t.groups(islands, index)
		if len(found) == 0 {
			return islands
		}
		groups = append(groups, found...)
		islands = island.SplitWith(axioms, groups)
	}
}

// groups returns an individual of each island that reaches an anchor, for the anchors that several reach.
func (t *ties) groups(islands *island.Map, index *module.Index) (groups [][]kb.Term) {
	reached, members := map[string][]kb.Term{}, map[kb.Term][]kb.Term{}
	for _, i := range islands.Islands {
		var names []kb.Term
		for _, individual := range i.Individuals {
			if anchor := t.anchors[individual]; anchor != 0 {
				names = append(names, anchor)
			}
		}
		for _, fact := range i.Facts {
			ClassesIn(fact, func(_, class kb.Term) { names = t.raised(names, class, true) })
		}
		names = slices.Compact(slices.Sorted(slices.Values(names)))
		key := string(dl.Key(names))
		if _, known := reached[key]; !known {
			reached[key] = slices.DeleteFunc(kb.Signature(append(index.Bottom(names), names...)...), func(name kb.Term) bool { return t.anchors[name] != name })
		}
		for _, anchor := range reached[key] {
			members[anchor] = append(members[anchor], i.Individuals[0])
		}
	}
	for _, group := range members {
		if len(group) > 1 {
			groups = append(groups, group)
		}
	}
	slices.SortFunc(groups, func(a, b []kb.Term) int { return slices.CompareFunc(a, b, kb.Compare) })
	return groups
}

func (t *ties) anchor(term kb.Term) kb.Term {
	if t.anchors[term] == 0 {
		class := kb.Leaf(kb.Class, fmt.Sprint("urn:kbctl:anchor:", int(term)))
		t.anchors[term], t.anchors[class] = class, class
	}
	return t.anchors[term]
}

func (t *ties) add(axiom kb.Term) {
	if axiom.Kind() != kb.SubObjectPropertyOf && slices.Contains(kb.Signature(axiom), kb.TopObjectProperty) {
		t.leads(kb.Thing, t.anchor(kb.TopObjectProperty))
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.Default: // to test for an exception is to assume its complement
		t.include(args[1], dl.And(args[3], dl.Not(kb.New(kb.ObjectUnionOf, args[2].Args()...))))
	case kb.SubClassOf:
		t.include(args[0], args[1])
	case kb.EquivalentClasses:
		for i, class := range args {
			t.include(class, args[(i+1)%len(args)])
		}
	case kb.DisjointUnion:
		t.add(kb.New(kb.EquivalentClasses, args[0], kb.New(kb.ObjectUnionOf, args[1:]...)))
	case kb.DisjointClasses:
		for _, class := range args {
			t.leads(kb.Thing, t.raised(nil, class, false)...)
		}
	case kb.ObjectPropertyDomain, kb.ObjectPropertyRange:
		t.include(dl.HasAny(args[0]), args[1])
	case kb.DataPropertyDomain:
		t.include(kb.New(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral), args[1])
	case kb.DLSafeRule:
		t.leads(kb.Thing, slices.DeleteFunc(kb.Signature(axiom), func(name kb.Term) bool { return name.Kind() == kb.Datatype || name.Is(kb.Individuals) })...)
		if !rules.IsConnected(axiom) {
			t.leads(kb.Thing, t.anchor(axiom))
		}
	case kb.HasKey:
		t.leads(t.condition(args[0]), t.anchor(axiom))
	default:
		t.effects = append(t.effects, axiom)
	}
}

func (t *ties) include(sub, super kb.Term) {
	t.leads(t.condition(sub), t.raised(t.raised(nil, super, true), sub, false)...)
}

// leads adds an axiom that brings the names into every module in which the condition can hold.
func (t *ties) leads(condition kb.Term, names ...kb.Term) {
	for _, name := range names {
		switch name.Kind() {
		case kb.ObjectProperty:
			name = dl.HasAny(name)
		case kb.DataProperty:
			name = kb.New(kb.DataSomeValuesFrom, name, kb.RDFSLiteral)
		}
		t.effects = append(t.effects, kb.New(kb.SubClassOf, condition, name))
	}
}

// condition returns a class without nominals or negation that can have members wherever the given one can.
func (t *ties) condition(class kb.Term) kb.Term {
	switch args := class.Args(); class.Kind() {
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		return class.Map(t.condition)
	case kb.ObjectOneOf:
		return kb.New(kb.ObjectUnionOf, t.raised(nil, class, true)...)
	case kb.ObjectHasValue:
		return dl.Some(args[0], t.anchor(args[1]))
	case kb.ObjectSomeValuesFrom:
		return dl.Some(args[0], t.condition(args[1]))
	case kb.ObjectMinCardinality, kb.ObjectExactCardinality:
		if args[0].Int() > 0 {
			return dl.Some(args[1], t.condition(args[2]))
		}
		return kb.Thing
	case kb.ObjectComplementOf, kb.ObjectAllValuesFrom, kb.ObjectMaxCardinality:
		return kb.Thing
	}
	return class
}

// raised appends the names that a class, or its complement, can give members to.
func (t *ties) raised(names []kb.Term, class kb.Term, positive bool) []kb.Term {
	property := func(p kb.Term, needed bool) {
		if needed {
			names = append(names, kb.Signature(p)...)
		}
	}
	switch args := class.Args(); class.Kind() {
	case kb.Class:
		property(class, positive)
	case kb.ObjectComplementOf:
		return t.raised(names, args[0], !positive)
	case kb.ObjectIntersectionOf, kb.ObjectUnionOf:
		for _, operand := range args {
			names = t.raised(names, operand, positive)
		}
	case kb.ObjectOneOf:
		for _, individual := range args {
			property(t.anchor(individual), positive)
		}
	case kb.ObjectHasValue:
		property(dl.Some(args[0], t.anchor(args[1])), positive)
	case kb.ObjectHasSelf:
		property(args[0], positive)
	case kb.ObjectSomeValuesFrom, kb.ObjectAllValuesFrom:
		property(args[0], positive == (class.Kind() == kb.ObjectSomeValuesFrom))
		return t.raised(names, args[1], positive)
	case kb.ObjectMinCardinality, kb.ObjectMaxCardinality:
		atLeast := positive == (class.Kind() == kb.ObjectMinCardinality)
		property(args[1], atLeast)
		return t.raised(names, args[2], atLeast)
	case kb.ObjectExactCardinality:
		property(args[1], true)
		return t.raised(t.raised(names, args[2], true), args[2], false)
	default:
		property(args[len(args)-2], true)
	}
	return names
}
