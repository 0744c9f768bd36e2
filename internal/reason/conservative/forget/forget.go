// Package forget eliminates hidden names from axioms, by giving them meanings in terms of the other names.
//
// Every step here turns a set of axioms into one without some hidden name, such that each model of
// the result becomes a model of the original once that name is reinterpreted. The steps of [Reduce]
// are exact: the result also follows from the original. Those of [Guesses] may say more.
package forget

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// Hidden tells the names that may be reinterpreted. It is false of anything but a name.
type Hidden func(kb.Term) bool

// In returns the hidden names in the axioms.
func (h Hidden) In(axioms ...kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(axioms...), func(name kb.Term) bool { return !h(name) })
}

// Outside returns the other names in the axioms.
func (h Hidden) Outside(axioms ...kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(axioms...), h)
}

// Module leaves out the axioms that hold once hidden names are made empty or universal.
func Module(axioms []kb.Term, hidden Hidden) []kb.Term {
	return module.NewIndex(axioms).Star(hidden.Outside(axioms...))
}

// Groups splits axioms into the smallest groups that share no hidden name.
func Groups(axioms []kb.Term, hidden Hidden) [][]kb.Term {
	set := newAxiomSet(axioms, hidden)
	var groups [][]kb.Term
	for _, first := range axioms {
		if !set.all[first] {
			continue
		}
		group := []kb.Term{first}
		set.remove(first)
		for i := 0; i < len(group); i++ {
			for _, name := range hidden.In(group[i]) {
				linked := set.using(name)
				set.remove(linked...)
				group = append(group, linked...)
			}
		}
		groups = append(groups, group)
	}
	return groups
}

// Reduce eliminates the hidden names that can be eliminated exactly, and returns [nnf.Pieces].
func Reduce(ctx context.Context, axioms []kb.Term, hidden Hidden) []kb.Term {
	if !slices.ContainsFunc(axioms, func(axiom kb.Term) bool { return nnf.Has(axiom, hidden) }) {
		return nnf.Pieces(axioms...)
	}
	axioms = newAxiomSet(Module(axioms, hidden), hidden).eliminate(ctx, unfold)
	pieces := Module(nnf.Pieces(axioms...), hidden)
	pieces = newAxiomSet(pieces, hidden).eliminate(ctx, resolve)
	for range mostRounds {
		simpler := newAxiomSet(pieces, hidden).eliminate(ctx, thin, onlyLoops, leastProperty)
		if slices.Equal(simpler, pieces) {
			break
		}
		pieces = newAxiomSet(Module(simpler, hidden), hidden).eliminate(ctx, resolve)
	}
	return Module(pieces, hidden)
}

// mostRounds bounds how often the elimination of properties and that of classes make way for each other.
const mostRounds = 8

// An axiomSet knows which axioms use each hidden name.
type axiomSet struct {
	hidden Hidden
	all    map[kb.Term]bool
	uses   map[kb.Term]map[kb.Term]bool
}

func newAxiomSet(axioms []kb.Term, hidden Hidden) *axiomSet {
	set := &axiomSet{hidden, map[kb.Term]bool{}, map[kb.Term]map[kb.Term]bool{}}
	set.add(axioms...)
	return set
}

func (s *axiomSet) add(axioms ...kb.Term) {
	for _, axiom := range axioms {
		s.all[axiom] = true
		for _, name := range s.hidden.In(axiom) {
			if s.uses[name] == nil {
				s.uses[name] = map[kb.Term]bool{}
			}
			s.uses[name][axiom] = true
		}
	}
}

func (s *axiomSet) remove(axioms ...kb.Term) {
	for _, axiom := range axioms {
		delete(s.all, axiom)
		for _, name := range s.hidden.In(axiom) {
			if delete(s.uses[name], axiom); len(s.uses[name]) == 0 {
				delete(s.uses, name)
			}
		}
	}
}

func (s *axiomSet) using(name kb.Term) []kb.Term {
	return slices.SortedFunc(maps.Keys(s.uses[name]), kb.Compare)
}

// names returns the hidden names, the least used first.
func (s *axiomSet) names() []kb.Term {
	return slices.SortedFunc(maps.Keys(s.uses), func(a, b kb.Term) int {
		return cmp.Or(len(s.uses[a])-len(s.uses[b]), kb.Compare(a, b))
	})
}

// A step rewrites the axioms that use a name into axioms that use it less or not at all, if it can.
type step func(name kb.Term, uses []kb.Term) ([]kb.Term, bool)

// eliminate applies the steps wherever it can, and returns the axioms that are left.
func (s *axiomSet) eliminate(ctx context.Context, steps ...step) []kb.Term {
	most := 4*len(s.all) + 4000
	for progress := true; progress; {
		progress = false
		for _, name := range s.names() {
			for _, apply := range steps {
				uses := s.using(name)
				if len(uses) == 0 || ctx.Err() != nil {
					break
				}
				if rewritten, ok := apply(name, uses); ok && len(s.all)-len(uses)+len(rewritten) <= most {
					s.remove(uses...)
					s.add(rewritten...)
					progress = true
				}
			}
		}
	}
	return slices.SortedFunc(maps.Keys(s.all), kb.Compare)
}
