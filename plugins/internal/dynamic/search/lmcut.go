package search

import "slices"

// unreachable is the bound for a state from which there is no plan.
const unreachable = 1 << 30

// mostWork limits the effort spent on landmarks. They shorten the search for a plan greatly, but
// where there is none every state must be visited anyway, and they only slow that down.
const mostWork = 300_000_000

// A lmCut gives lower bounds on the length of a plan, from the problem without its deletes and tests.
type lmCut struct {
	goal      []int
	mostGoals int // that one action adds

	// The last fact, finished, is added by the last action, which needs the goal.
	// The one before it, always, is needed by the actions that need nothing else.
	actions           []relaxed
	neededBy, addedBy [][]int32
	always, finished  int
	work              int

	cost          []int32
	goalZone      []bool // facts from which free actions lead to the goal
	afterState    []bool // facts that are reached without those
	now, later    []int
	initialFacts  []int
	pendingCounts []int32
}

type relaxed struct {
	needs, adds []int
	free        bool
	supporter   int // the needed fact that is reached last; -1 if one is not reached
}

func newLMCut(p *Problem) *lmCut {
	facts := p.Facts + 2
	b := &lmCut{
		goal: p.Goal.Facts, mostGoals: 1, always: p.Facts, finished: p.Facts + 1,
		neededBy: make([][]int32, facts), addedBy: make([][]int32, facts),
		cost: make([]int32, facts), goalZone: make([]bool, facts), afterState: make([]bool, facts),
		pendingCounts: make([]int32, len(p.Actions)+1),
	}
	for _, a := range p.Actions {
		b.add(a.Facts, a.Adds)
		goals := slices.DeleteFunc(slices.Clone(a.Adds), func(fact int) bool { return !slices.Contains(b.goal, fact) })
		b.mostGoals = max(b.mostGoals, len(goals))
	}
	b.add(b.goal, []int{b.finished})
	return b
}

func (b *lmCut) add(needs, adds []int) {
	if len(needs) == 0 {
		needs = []int{b.always}
	}
	for _, fact := range needs {
		b.neededBy[fact] = append(b.neededBy[fact], int32(len(b.actions)))
	}
	for _, fact := range adds {
		b.addedBy[fact] = append(b.addedBy[fact], int32(len(b.actions)))
	}
	b.actions = append(b.actions, relaxed{needs: needs, adds: adds})
}

// missingGoals is the cheap bound.
func (b *lmCut) missingGoals(s State) int32 {
	missing := 0
	for _, fact := range b.goal {
		if !s.Has(fact) {
			missing++
		}
	}
	return int32((missing + b.mostGoals - 1) / b.mostGoals)
}

// landmarks is the LM-cut bound of Helmert and Domshlak: it counts disjoint sets of actions,
// of each of which every plan must use one.
func (b *lmCut) landmarks(s State) (count int32) {
	if b.work > mostWork {
		return 0
	}
	b.initialFacts = append(b.initialFacts[:0], b.always)
	for fact := range b.always {
		if s.Has(fact) {
			b.initialFacts = append(b.initialFacts, fact)
		}
	}
	for i := range b.actions {
		b.actions[i].free = i == len(b.actions)-1
	}
	for ; b.work <= mostWork; count++ {
		b.hMax()
		if cost := b.cost[b.finished]; cost == 0 || cost == unreachable {
			return max(count, cost)
		}
		clear(b.goalZone)
		b.markGoalZone(b.finished)
		b.freeCut()
	}
	return count
}

// hMax gives each fact the cost of its cheapest action, which is that of the action's supporter, plus one unless it is free.
func (b *lmCut) hMax() {
	for fact := range b.cost {
		b.cost[fact] = unreachable
	}
	for i := range b.actions {
		b.pendingCounts[i], b.actions[i].supporter = int32(len(b.actions[i].needs)), -1
	}
	b.work += len(b.cost) + len(b.actions)
	b.now, b.later = append(b.now[:0], b.initialFacts...), b.later[:0]
	for _, fact := range b.now {
		b.cost[fact] = 0
	}
	for level := int32(0); len(b.now) > 0; level++ {
		for i := 0; i < len(b.now); i++ {
			if fact := b.now[i]; b.cost[fact] == level {
				b.reach(fact, level)
			}
		}
		b.now, b.later = b.later, b.now[:0]
	}
}

func (b *lmCut) reach(fact int, level int32) {
	b.work += 2 * len(b.neededBy[fact])
	for _, i := range b.neededBy[fact] {
		if b.pendingCounts[i]--; b.pendingCounts[i] > 0 {
			continue
		}
		a := &b.actions[i]
		a.supporter = fact
		cost, queue := level+1, &b.later
		if a.free {
			cost, queue = level, &b.now
		}
		for _, added := range a.adds {
			if cost < b.cost[added] {
				b.cost[added], *queue = cost, append(*queue, added)
			}
		}
	}
}

func (b *lmCut) markGoalZone(fact int) {
	b.goalZone[fact] = true
	for _, i := range b.addedBy[fact] {
		if a := &b.actions[i]; a.free && a.supporter >= 0 && !b.goalZone[a.supporter] {
			b.markGoalZone(a.supporter)
		}
	}
}

// freeCut makes the actions free that lead from the state's side to the goal's.
func (b *lmCut) freeCut() {
	clear(b.afterState)
	b.now = append(b.now[:0], b.initialFacts...)
	for _, fact := range b.now {
		b.afterState[fact] = true
	}
	for next := 0; next < len(b.now); next++ {
		fact := b.now[next]
		for _, i := range b.neededBy[fact] {
			a := &b.actions[i]
			if a.supporter != fact {
				continue
			}
			for _, added := range a.adds {
				if b.goalZone[added] {
					a.free = true
				} else if !b.afterState[added] {
					b.afterState[added], b.now = true, append(b.now, added)
				}
			}
		}
	}
}
