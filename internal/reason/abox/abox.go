// Package abox reasons about many versions of one ABox, at a cost that follows the question and not the number of facts.
//
// Where a version is consistent, a question about an individual depends only on its module: the facts whose names can
// lead to the answer, about the individuals that can pass it information (after Wandelt and Möller, "Towards ABox
// Modularization of Semi-expressive Description Logics", 2012). Nothing here is safe for concurrent use.
package abox

import (
	"encoding/binary"
	"iter"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// A Schema is a TBox and an RBox.
type Schema struct {
	axioms  []kb.Term
	modules *module.Index
}

// NewSchema prepares bare axioms. It keeps the slice.
func NewSchema(axioms []kb.Term) *Schema { return &Schema{axioms, module.NewIndex(axioms)} }

// An index holds the facts of the first version, and what all versions share.
type index struct {
	*Schema
	facts  []kb.Term
	stated kb.Set
	// last has, by individual, the end of its list in mentions.
	last     []int32
	mentions []mention
	byName   func() map[kb.Term][]kb.Term

	// signature has the names of all facts that a version may have, and complex has those that are not plain, one of each sort.
	signature, complex     []kb.Term
	uniqueNames, anonymous bool
	// core is the part of the schema that bears on the signature.
	core []kb.Term

	first        *Version
	dependencies map[shape]*Dependence
	answers      map[string]bool
	answerBytes  int
	// Only the latest reasoners for whole versions are kept, as a search goes through many.
	reasoners []whole
	// consulted, if not nil, hears of each individual whose facts are read.
	consulted func(individual kb.Term)
}

type mention struct {
	fact     kb.Term
	previous int32
}

// A Version is a set of facts: those of the first version, with a few added and removed.
type Version struct {
	*index
	added, removed *kb.Base
	addedAbout     map[kb.Term][]kb.Term
	known          map[kb.Term]bool
	// spent is the size of the modules that have been reasoned with.
	spent int
	// Reasoner, if not nil, has the schema and all the facts. It is asked what no small module answers.
	Reasoner func() *reason.Reasoner
}

// First returns the version with the given bare facts. Later versions may add only instances of the possible ones,
// which may have parameters in the place of individuals and values.
func (s *Schema) First(facts, possible []kb.Term) *Version {
	x := &index{
		Schema: s, facts: facts, mentions: make([]mention, 1, 2*len(facts)+1),
		dependencies: map[shape]*Dependence{}, answers: map[string]bool{},
	}
	var names kb.Set
	shapes := map[shape]bool{}
	note := func(fact kb.Term) {
		if name := nameOf(fact); name != other {
			if names.Add(name) {
				x.signature = append(x.signature, name)
			}
		} else if !shapes[shapeOf(fact)] {
			shapes[shapeOf(fact)], x.complex = true, append(x.complex, fact)
		}
	}
	for _, fact := range facts {
		note(fact)
		x.file(fact)
	}
	for _, fact := range possible {
		note(fact)
		x.anonymous = x.anonymous || slices.ContainsFunc(fact.Args(), isAnonymous)
	}
	x.uniqueNames = x.stated.Has(kb.New(kb.UniqueNames))
	x.signature = append(x.signature, kb.Signature(x.complex...)...)
	x.core = s.modules.Bottom(x.signature)
	x.byName = sync.OnceValue(func() map[kb.Term][]kb.Term {
		byName := map[kb.Term][]kb.Term{}
		for _, fact := range facts {
			byName[nameOf(fact)] = append(byName[nameOf(fact)], fact)
		}
		return byName
	})
	x.first = &Version{index: x, added: &kb.Base{}, removed: &kb.Base{}}
	return x.first
}

func (x *index) file(fact kb.Term) {
	x.stated.Add(fact)
	for _, arg := range fact.Args() {
		if !arg.Is(kb.Individuals) {
			continue
		}
		if int(arg) >= len(x.last) {
			x.last = append(x.last, make([]int32, 2*int(arg)+1-len(x.last))...)
		}
		x.mentions = append(x.mentions, mention{fact, x.last[arg]})
		x.last[arg], x.anonymous = int32(len(x.mentions)-1), x.anonymous || isAnonymous(arg)
	}
}

// Apply returns the version with the removals made, and then the additions.
func (v *Version) Apply(change kb.Change) *Version {
	var added, removed kb.Change
	back := kb.NewBase(change.Added...)
	for _, fact := range change.Removed {
		if !v.stated.Has(fact) {
			added.Removed = append(added.Removed, fact)
		} else if !back.Has(fact) {
			removed.Added = append(removed.Added, fact)
		}
	}
	for _, fact := range change.Added {
		if v.stated.Has(fact) {
			removed.Removed = append(removed.Removed, fact)
		} else {
			added.Added = append(added.Added, fact)
		}
	}
	next := &Version{index: v.index, added: v.added.Apply(added), removed: v.removed.Apply(removed)}
	if next.added.Len()+next.removed.Len() == 0 {
		return v.first
	}
	return next
}

// Has reports whether a fact is stated.
func (v *Version) Has(fact kb.Term) bool {
	if v.stated.Has(fact) {
		return !v.removed.Has(fact)
	}
	return v.added.Has(fact)
}

// Key returns a string that is equal for equal versions.
func (v *Version) Key() string {
	return pack(slices.Concat(v.added.Statements(kb.ABox), v.removed.Statements(kb.ABox)))
}

// Facts returns all that is stated.
func (v *Version) Facts() []kb.Term { return v.update(v.facts, func(kb.Term) bool { return true }) }

// named returns the plain facts with a class or property.
func (v *Version) named(name kb.Term) []kb.Term {
	return v.update(v.byName()[name], func(fact kb.Term) bool { return nameOf(fact) == name })
}

// update brings a selection of the first version's facts up to this one.
func (v *Version) update(facts []kb.Term, selects func(kb.Term) bool) []kb.Term {
	added := slices.DeleteFunc(v.added.Statements(kb.ABox), func(fact kb.Term) bool { return !selects(fact) })
	return append(slices.DeleteFunc(slices.Clone(facts), v.removed.Has), added...)
}

// about yields the facts that have an individual as an operand.
func (v *Version) about(individual kb.Term) iter.Seq[kb.Term] {
	if v.consulted != nil {
		v.consulted(individual)
	}
	if v.addedAbout == nil {
		v.addedAbout = map[kb.Term][]kb.Term{}
		for _, fact := range v.added.Statements(kb.ABox) {
			for _, who := range individualsOf(fact) {
				v.addedAbout[who] = append(v.addedAbout[who], fact)
			}
		}
	}
	return func(yield func(kb.Term) bool) {
		for _, fact := range v.addedAbout[individual] {
			if !yield(fact) {
				return
			}
		}
		if int(individual) >= len(v.last) {
			return
		}
		for i := v.last[individual]; i != 0; i = v.mentions[i].previous {
			if fact := v.mentions[i].fact; !v.removed.Has(fact) && !yield(fact) {
				return
			}
		}
	}
}

// other is the name of all facts that are not plain, such as "a Type not A" or "a SameAs b".
var other = kb.Thing

// nameOf returns the class or property of a plain fact.
func nameOf(fact kb.Term) kb.Term {
	switch fact.Kind() {
	case kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
		if name := fact.Arg(0); name.Kind().IsEntity() && name != kb.Nothing && !isBuiltInProperty(name) {
			return name
		}
	}
	return other
}

func isBuiltInProperty(t kb.Term) bool {
	return t == kb.TopObjectProperty || t == kb.BottomObjectProperty || t == kb.TopDataProperty || t == kb.BottomDataProperty
}

// A shape is an assertion without its individuals and values.
type shape struct {
	kind      kb.Kind
	predicate kb.Term
}

func shapeOf(assertion kb.Term) shape {
	if args := assertion.Args(); len(args) > 0 && !args[0].Is(kb.Individuals) {
		return shape{assertion.Kind(), args[0]}
	}
	return shape{kind: assertion.Kind()}
}

func individualsOf(assertion kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(assertion.Args()), func(arg kb.Term) bool { return !arg.Is(kb.Individuals) })
}

func isAnonymous(t kb.Term) bool { return t.Kind() == kb.AnonymousIndividual }

func pack(terms []kb.Term) string {
	packed := make([]byte, 0, 4*len(terms))
	for _, term := range terms {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(term))
	}
	return string(packed)
}
