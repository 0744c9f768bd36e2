// Package explain finds the axioms that are responsible for a conclusion, and lays them out for reading.
// It treats the reasoner as a black box.
package explain

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// An Oracle tells whether the conclusion follows from some axioms. It may keep the slice.
type Oracle func(axioms []kb.Term) (bool, error)

// Justifications returns up to most minimal subsets of axioms from which the conclusion follows,
// and none if it does not follow from them all. Earlier axioms are preferred to later ones.
// After an error it still returns those found so far.
//
// The search is Reiter's hitting-set tree: each further justification must lack an axiom of every earlier one.
func Justifications(axioms []kb.Term, most int, follows Oracle) (found [][]kb.Term, err error) {
	var dead [][]kb.Term // sets of axioms without which the conclusion is lost
	tried := map[string]bool{}
	for queue := [][]kb.Term{nil}; len(queue) > 0 && len(found) < most; queue = queue[1:] {
		removed := queue[0]
		if slices.ContainsFunc(dead, func(d []kb.Term) bool { return len(without(d, removed)) == 0 }) {
			continue
		}
		i := slices.IndexFunc(found, func(j []kb.Term) bool { return len(without(j, removed)) == len(j) })
		if i < 0 {
			justification, ok, err := justify(without(axioms, removed), follows)
			if err != nil {
				return found, err
			} else if !ok {
				dead = append(dead, removed)
				continue
			}
			i, found = len(found), append(found, justification)
		}
		for _, axiom := range found[i] {
			next := append(slices.Clone(removed), axiom)
			slices.Sort(next)
			if key := fmt.Sprintf("%d", next); !tried[key] {
				tried[key] = true
				queue = append(queue, next)
			}
		}
	}
	return found, nil
}

func without(axioms, removed []kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(axioms), func(axiom kb.Term) bool { return slices.Contains(removed, axiom) })
}

// justify finds one justification. It grows a prefix until the conclusion follows, since justifications
// are small and early, and small sets are quick to reason with.
func justify(axioms []kb.Term, follows Oracle) (_ []kb.Term, ok bool, err error) {
	for size := 0; ; size = min(max(8, 2*size), len(axioms)) {
		if ok, err = follows(axioms[:size:size]); ok {
			justification, err := shrink(nil, axioms[:size], false, follows)
			return justification, err == nil, err
		} else if err != nil || size == len(axioms) {
			return nil, false, err
		}
	}
}

// shrink returns a minimal part of candidates that suffices together with kept, given that all of them do.
// This is Junker's QuickXplain.
func shrink(kept, candidates []kb.Term, keptGrew bool, follows Oracle) ([]kb.Term, error) {
	if keptGrew {
		if ok, err := follows(kept); ok || err != nil {
			return nil, err
		}
	}
	if len(candidates) <= 1 {
		return slices.Clone(candidates), nil
	}
	early, late := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	late, err := shrink(slices.Concat(kept, early), late, true, follows)
	if err != nil {
		return nil, err
	}
	early, err = shrink(slices.Concat(kept, late), early, len(late) > 0, follows)
	return append(early, late...), err
}
