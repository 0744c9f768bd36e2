package runs

import (
	"slices"

	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// deadlocks finds the groups whose outcomes cannot be combined freely after all, and maps each to one to merge it into.
//
// A rule holds back one that it precedes even if it has nothing to do with it. That is only a delay,
// unless groups wait for each other in a circle: each to make a choice, and held back by a rule that the next
// means to pass over. Without such a circle the groups can simply take turns.
func (w *State) deadlocks(outcomes []*Outcome) map[int]int {
	if len(outcomes) < 2 {
		return nil
	}
	waitsFor := w.waits(outcomes)
	for shrunk := true; shrunk; {
		shrunk = false
		for group, others := range waitsFor {
			if waitsFor[group] = slices.DeleteFunc(others, func(other int) bool { return waitsFor[other] == nil }); len(waitsFor[group]) == 0 {
				delete(waitsFor, group)
				shrunk = true
			}
		}
	}
	into := map[int]int{}
	root := func(group int) int {
		for next, merged := into[group]; merged; next, merged = into[group] {
			group = next
		}
		return group
	}
	for group, others := range waitsFor {
		for _, other := range others {
			if a, b := root(group), root(other); a != b {
				into[max(a, b)] = min(a, b)
			}
		}
	}
	for group := range into {
		into[group] = root(group)
	}
	return into
}

// waits lists for each group the others that have an option that precedes one of its own.
func (w *State) waits(outcomes []*Outcome) map[int][]int {
	type option struct {
		group int
		rule  *theory.Rule
	}
	waitsFor, options := map[int][]int{}, map[*Subject][]option{}
	for group, o := range outcomes {
		for _, f := range o.options {
			for _, other := range options[f.Subject] {
				if other.group != group && w.Precedes(other.rule.Index, f.Rule.Index) {
					waitsFor[group] = append(waitsFor[group], other.group)
				} else if other.group != group && w.Precedes(f.Rule.Index, other.rule.Index) {
					waitsFor[other.group] = append(waitsFor[other.group], group)
				}
			}
			options[f.Subject] = append(options[f.Subject], option{group, f.Rule})
		}
	}
	return waitsFor
}
