package search

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

const facts = 10

func randomProblem(r *rand.Rand) *Problem {
	some := func(least, most int) []int { return r.Perm(facts)[:least+r.IntN(most-least+1)] }
	p := &Problem{Facts: facts, Initial: some(1, 3), Goal: Condition{Facts: some(1, 5)}}
	for range 10 + r.IntN(20) {
		changed := some(2, 4)
		a := Action{Condition: Condition{Facts: some(0, 3)}, Adds: changed[:len(changed)/2], Deletes: changed[len(changed)/2:]}
		if r.IntN(4) == 0 {
			a.Clauses = [][]int{some(1, 3)}
		}
		if absent := r.IntN(4 * facts); absent < facts {
			a.Test = func(s State) (bool, error) { return !s.Has(absent), nil }
		}
		if when := r.IntN(4 * facts); when < facts {
			a.Effects = func(s State) (adds, deletes []int, _ error) {
				if s.Has(when) {
					return a.Adds, nil, nil
				}
				return a.Adds[1:], a.Deletes, nil
			}
		}
		p.Actions = append(p.Actions, a)
	}
	return p
}

func start(p *Problem) State { return State(apply(nil, "\x00\x00", p.Initial, nil)) }

func after(a Action, s State) State {
	next, _ := a.after(nil, s)
	return State(next)
}

func holds(c Condition, s State) bool {
	holds, _ := c.holds(s)
	return holds
}

// distance searches breadth first, and returns -1 if there is no plan.
func distance(p *Problem) int {
	depth := map[State]int{start(p): 0}
	for queue := []State{start(p)}; len(queue) > 0; queue = queue[1:] {
		if holds(p.Goal, queue[0]) {
			return depth[queue[0]]
		}
		for _, a := range p.Actions {
			next := after(a, queue[0])
			if _, met := depth[next]; !met && holds(a.Condition, queue[0]) {
				queue, depth[next] = append(queue, next), depth[queue[0]]+1
			}
		}
	}
	return -1
}

func TestPlansAreValidAndShortest(t *testing.T) {
	var lengths []int
	for seed := range uint64(3000) {
		p, greedy := randomProblem(rand.New(rand.NewPCG(seed, 1))), seed%3 == 0
		want := distance(p)
		plan, err := Solve(t.Context(), p, Options{Any: greedy, Budget: 1 << facts})
		if lengths = append(lengths, want); want < 0 && errors.Is(err, ErrNoPlan) {
			continue
		}
		if err != nil || len(plan) != want && !greedy {
			t.Fatalf("seed %d: got %v, %v; want the length %d", seed, plan, err, want)
		}
		state := start(p)
		for _, i := range plan {
			if !holds(p.Actions[i].Condition, state) {
				t.Fatalf("seed %d: action %d of %v cannot run", seed, i, plan)
			}
			state = after(p.Actions[i], state)
		}
		if !holds(p.Goal, state) {
			t.Fatalf("seed %d: %v misses the goal", seed, plan)
		}
	}
	if slices.Min(lengths) != -1 || slices.Max(lengths) < 8 {
		t.Errorf("the lengths run only from %d to %d", slices.Min(lengths), slices.Max(lengths))
	}
}

func TestABudgetIsNoProof(t *testing.T) {
	p := &Problem{Facts: facts, Initial: []int{0}, Goal: Condition{Facts: []int{facts - 1}}}
	for i := range facts - 1 {
		p.Actions = append(p.Actions, Action{Condition: Condition{Facts: []int{i}}, Adds: []int{i + 1}, Deletes: []int{i}})
	}
	for _, greedy := range []bool{false, true} {
		if _, err := Solve(t.Context(), p, Options{Any: greedy, Budget: facts - 1}); !errors.Is(err, ErrBudget) {
			t.Errorf("got %v, want ErrBudget", err)
		}
	}
}

func TestALongSearchReportsProgress(t *testing.T) {
	const switches = 12
	p := &Problem{Facts: switches, Goal: Condition{Test: func(State) (bool, error) { return false, nil }}}
	for i := range switches {
		p.Actions = append(p.Actions, Action{Adds: []int{i}})
	}
	for _, greedy := range []bool{false, true} {
		var counts []int
		_, err := Solve(t.Context(), p, Options{Any: greedy, Budget: 1 << switches, Progress: func(_ string, done, _ int) { counts = append(counts, done) }})
		if !errors.Is(err, ErrNoPlan) || len(counts) < 2 || !slices.IsSorted(counts) {
			t.Errorf("got %v, after reports of %v states", err, counts)
		}
	}
}

func TestDetoursAreLeftOut(t *testing.T) {
	move := func(from, to int) Action {
		return Action{Condition: Condition{Facts: []int{from}}, Adds: []int{to}, Deletes: []int{from}}
	}
	p := &Problem{Facts: facts, Initial: []int{0}, Goal: Condition{Facts: []int{2}}, Actions: []Action{move(0, 1), move(1, 0), move(0, 2)}}
	if plan := newSpace(p, Options{}).shorten(t.Context(), []int{0, 1, 0, 1, 2}); !slices.Equal(plan, []int{2}) {
		t.Errorf("got %v", plan)
	}
}
