package saturation

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/kbctl/kbctl/kb"
)

// A Description is a class that is put together from others, with all that has been derived about it.
type Description conceptID

// A Restriction is an existential restriction on the right of an axiom.
type Restriction conceptID

// A Describer makes descriptions, each at the cost of what it adds to its parts. The classes that it is given
// must be in the axioms: on the right if they are assumed, and on the left if they are tested for.
//
// It is not safe for concurrent use, nor is its engine meanwhile. Once its context has ended, answers mean nothing.
type Describer struct {
	engine *Engine
	ctx    context.Context
	worker *worker
	links  map[[2]conceptID]conceptID
	serves map[[3]conceptID]bool
	within map[[2]conceptID]bool

	arrivalsOf map[roleID][]roleID
	analyses   map[Description]*analysis
	stated     []conceptID
}

// Describer returns nil if the axioms have nominals, through which any description can bear on any other.
func (e *Engine) Describer(ctx context.Context) *Describer {
	if e.hasNominals {
		return nil
	}
	return &Describer{
		engine: e, ctx: ctx, worker: e.newWorker(), arrivalsOf: map[roleID][]roleID{}, analyses: map[Description]*analysis{},
		links: map[[2]conceptID]conceptID{}, serves: map[[3]conceptID]bool{}, within: map[[2]conceptID]bool{},
	}
}

var abandoned = node{doubtful: true}

// raw returns what the rules derive for a description.
func (x *Describer) raw(d Description) *node {
	e := x.engine
	for len(e.nodes) < len(e.concepts) {
		e.nodes = append(e.nodes, atomic.Pointer[node]{})
	}
	if n := e.node(conceptID(d)); n != nil {
		return n
	}
	if !x.worker.attempt(x.ctx, conceptID(d)) || len(e.unchecked) > 0 && e.checkModel(x.ctx) != nil {
		return &abandoned
	}
	return e.node(conceptID(d))
}

// newConcept doubles the room for concepts, of which there come to be many more than the axioms have.
func (x *Describer) newConcept() conceptID {
	if e := x.engine; len(e.concepts) == cap(e.concepts) {
		e.concepts = slices.Grow(e.concepts, len(e.concepts))
	}
	return x.engine.newConcept(0)
}

// Of describes a class.
func (x *Describer) Of(class kb.Term) Description { return Description(x.engine.right(class)) }

// Test returns a class on the left of an axiom, for [Describer.Has] only.
func (x *Describer) Test(class kb.Term) Description {
	return Description(x.engine.conceptOf.get(class))
}

// And describes an intersection. It returns the first if the others are known to add nothing.
func (x *Describer) And(first Description, others ...Description) Description {
	known := &x.raw(first).subsumers
	if !slices.ContainsFunc(others, func(d Description) bool { return !known.has(conceptID(d)) }) {
		return first
	}
	return x.conjunction(first, others...)
}

func (x *Describer) conjunction(first Description, others ...Description) Description {
	parts := make([]conceptID, 0, 1+len(others))
	for _, d := range others {
		parts = append(parts, conceptID(d))
	}
	parts = append(parts, conceptID(first))
	id := x.newConcept()
	x.engine.structureOf(id).parts = parts
	return Description(id)
}

// Forget frees what was derived for an intersection, which must not describe a successor.
func (x *Describer) Forget(d Description) {
	if int(d) < len(x.engine.nodes) {
		x.engine.nodes[d].Store(nil)
	}
}

// Parent returns a direct subsumer that has most in common with a class, or zero.
func (x *Describer) Parent(d Description) Description {
	x.raw(d)
	return Description(x.worker.richestParent(conceptID(d)).root)
}

// Filler describes the successor that a restriction asks for, which is also in the ranges of the property.
func (x *Describer) Filler(r Restriction) Description {
	return Description(x.engine.concepts[r].target)
}

// Some describes what has a successor of the given description, by the property of a restriction.
func (x *Describer) Some(r Restriction, successor Description) Description {
	return x.link(x.engine.concepts[r].role, successor)
}

func (x *Describer) link(role roleID, successor Description) Description {
	key := [2]conceptID{conceptID(role), conceptID(successor)}
	if x.links[key] == 0 {
		x.raw(successor)
		id := x.newConcept()
		x.engine.concepts[id].role, x.engine.concepts[id].target, x.links[key] = role, conceptID(successor), id
	}
	return Description(x.links[key])
}

// Term returns a restriction as it is written.
func (x *Describer) Term(r Restriction) kb.Term { return x.engine.concepts[r].term }

// IsEmpty reports whether a description has been found unsatisfiable.
func (x *Describer) IsEmpty(d Description) bool { return x.node(d).subsumers.has(bottom) }

// IsComplete reports whether the derived facts form a model, so that what was not derived does not follow.
func (x *Describer) IsComplete(d Description) bool { return !x.node(d).doubtful && !x.node(d).loops }

// Has reports whether a class has been derived.
func (x *Describer) Has(d, class Description) bool { return x.node(d).subsumers.has(conceptID(class)) }

// Within reports whether the parts of one description, and of its successors, have all been derived for another.
func (x *Describer) Within(sub, super Description) bool {
	n, c, key := x.node(sub), x.engine.concepts[super], [2]conceptID{conceptID(sub), conceptID(super)}
	if has := n.subsumers.has(conceptID(super)); has || c.term != 0 {
		return has
	}
	within, known := x.within[key]
	if !known {
		within = !slices.ContainsFunc(c.parts, func(part conceptID) bool { return !x.Within(sub, Description(part)) }) &&
			(c.target == 0 || x.leadsTo(n, c.role, func(target Description) bool { return x.Within(target, Description(c.target)) }))
		x.within[key] = within
	}
	return within
}

func (x *Describer) leadsTo(n *node, r roleID, test func(target Description) bool) bool {
	for _, out := range n.out {
		if x.engine.implies(out.role, r) {
			for target := range out.targets.all {
				if test(Description(target)) {
					return true
				}
			}
		}
	}
	return false
}

// Names returns the class names that have been derived for a description and not for another.
func (x *Describer) Names(d, beyond Description) (names []kb.Term) {
	old := &x.node(beyond).subsumers
	for id := range x.node(d).subsumers.all {
		if !old.has(id) && x.engine.concepts[id].term.Kind() == kb.Class {
			names = append(names, x.engine.concepts[id].term)
		}
	}
	return names
}

// Restrictions returns those on object properties that have been derived for a description and not for another.
// If that is zero, it leaves out some that were derived from a successor, and so are served by it.
func (x *Describer) Restrictions(d, beyond Description) (found []Restriction) {
	n, old := x.node(d), &orphan
	if beyond != 0 {
		old = x.node(beyond)
	}
	for id := range n.subsumers.all {
		if old.subsumers.has(id) {
			continue
		}
		c := &x.engine.concepts[id]
		if c.target != 0 && c.term != 0 && x.engine.roles[c.role].term.Kind() == kb.ObjectProperty && (beyond != 0 || !x.IsHorn(d) || n.hasOut(c.role, c.target)) {
			found = append(found, Restriction(id))
		}
	}
	slices.Sort(found)
	return found
}

// Serves reports whether a successor, by the property of one restriction, meets another: itself, or through a property chain.
func (x *Describer) Serves(r Restriction, successor Description, wanted Restriction) bool {
	e := x.engine
	by, w := e.concepts[r].role, e.concepts[wanted].role
	if !e.implies(by, w) && e.roles[by].then == nil {
		return false
	}
	key := [3]conceptID{conceptID(by), conceptID(successor), conceptID(wanted)}
	serves, known := x.serves[key]
	if known {
		return serves
	}
	_, filler := existential(e.concepts[wanted].term)
	fits := func(d Description) bool { return x.meets(x.node(d), filler) }
	serves = e.implies(by, w) && fits(successor)
	for _, out := range x.node(successor).out {
		if !serves && slices.ContainsFunc(e.roles[by].wholes()[out.role], func(whole roleID) bool { return e.implies(whole, w) }) {
			serves = x.leadsTo(x.node(successor), out.role, fits)
		}
	}
	x.serves[key] = serves
	return serves
}

func (x *Describer) meets(n *node, filler kb.Term) bool {
	if filler.Kind() == kb.Class {
		return n.subsumers.has(x.engine.conceptOf.get(filler))
	}
	return x.engine.model().is(isEntailed, n, filler)
}
