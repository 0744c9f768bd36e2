package search

import (
	"encoding/binary"
	"slices"
)

// An lmCut is the heuristic of Helmert and Domshlak (2009): it counts disjoint sets of actions, of each of which every plan
// must use one. It is incremental, after Pommerening and Helmert (2013): it looks only for those that a state has not inherited.
type lmCut struct {
	*relaxation
	actions [][]int32 // by landmark
	numbers map[string]landmark

	// The goal zone has the facts from which free operators lead to the goal.
	inGoalZone, seen []bool
	zone, cut        []int32
	found            []landmark
	key              []byte
}

// A landmark is the number of a set of actions.
type landmark int32

func newLMCut(p *Problem) *lmCut {
	r := relax(p)
	return &lmCut{relaxation: r, numbers: map[string]landmark{}, inGoalZone: make([]bool, len(r.cost)), seen: make([]bool, len(r.cost))}
}

// discount makes the actions of the landmarks free, but for the landmark that has the given action.
func (h *lmCut) discount(landmarks []landmark, taken int32) {
	copy(h.price, h.fullPrice)
	h.found = h.found[:0]
	for _, l := range landmarks {
		if !slices.Contains(h.actions[l], taken) {
			h.take(l)
		}
	}
}

func (h *lmCut) isDiscounted(action int32) bool { return h.price[action] == 0 }

func (h *lmCut) take(l landmark) {
	h.found = append(h.found, l)
	for _, action := range h.actions[l] {
		h.price[action] = 0
	}
}

// landmarks returns disjoint landmarks of a state, given those of the state before it and the action taken there.
func (h *lmCut) landmarks(s State, before []landmark, taken int32) (_ []landmark, solvable bool) {
	h.start(s)
	h.discount(before, taken)
	for {
		switch h.hMax() {
		case 0:
			return slices.Clone(h.found), true
		case unreachable:
			return nil, false
		}
		h.markGoalZone()
		h.take(h.number(h.findCut()))
	}
}

func (h *lmCut) markGoalZone() {
	clear(h.inGoalZone)
	h.zone, h.inGoalZone[h.goal] = append(h.zone[:0], h.goal), true
	for next := 0; next < len(h.zone); next++ {
		for _, i := range h.addedBy[h.zone[next]] {
			if supporter := h.supporter[i]; h.price[i] == 0 && h.pending[i] == 0 && !h.inGoalZone[supporter] {
				h.zone, h.inGoalZone[supporter] = append(h.zone, supporter), true
			}
		}
	}
}

// findCut returns the operators that lead into the goal zone from the facts that are reached outside it.
func (h *lmCut) findCut() []int32 {
	clear(h.seen)
	h.cut, h.now = h.cut[:0], append(h.now[:0], h.initial...)
	for _, fact := range h.now {
		h.seen[fact] = true
	}
	for next := 0; next < len(h.now); next++ {
		fact := h.now[next]
		for _, i := range h.neededBy[fact] {
			if h.supporter[i] != fact || h.pending[i] > 0 {
				continue
			}
			adds := h.operators[i].adds
			if slices.ContainsFunc(adds, func(added int32) bool { return h.inGoalZone[added] }) {
				h.cut = append(h.cut, i)
				continue
			}
			for _, added := range adds {
				if !h.seen[added] {
					h.seen[added], h.now = true, append(h.now, added)
				}
			}
		}
	}
	return h.cut
}

// number keeps each set once, since few of them serve many states.
func (h *lmCut) number(actions []int32) landmark {
	slices.Sort(actions)
	h.key = h.key[:0]
	for _, action := range actions {
		h.key = binary.AppendUvarint(h.key, uint64(action))
	}
	l, known := h.numbers[string(h.key)]
	if !known {
		l = landmark(len(h.actions))
		h.actions, h.numbers[string(h.key)] = append(h.actions, slices.Clone(actions)), l
	}
	return l
}
