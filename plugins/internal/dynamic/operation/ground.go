package operation

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// mostCalls limits the calls that a plan is sought among.
const mostCalls = 200_000

// A grounding has the calls that might ever run if nothing were removed, with all that each might add and remove.
type grounding struct {
	start, relaxed State
	effects        map[kb.Term]kb.Change
	// changing has the effects of the operations, with parameters.
	changing []kb.Term
}

// ground works forwards from the state to the instances of the given calls that may be within reach.
// The values that it tries as arguments are those that are stated, or named in the goal or in a definition.
func (s State) ground(ctx context.Context, goal kb.Term, calls []kb.Term) (*grounding, error) {
	g := &grounding{start: s, relaxed: s, effects: map[kb.Term]kb.Change{}}
	for _, call := range calls {
		g.changing = slices.Concat(g.changing, effectsOf(s.Named[call.Arg(0)], adds), effectsOf(s.Named[call.Arg(0)], removes))
		g.changing = terms.Sorted(g.changing)
	}
	m := &matcher{State: s, values: sync.OnceValue(func() []kb.Term { return s.ValuesFor(goal) })}
	m.entails = func(ctx context.Context, assertion kb.Term) (bool, error) {
		return g.stateFor(assertion).facts.Entails(ctx, assertion)
	}
	m.candidates = func(ctx context.Context, pattern, variable kb.Term) ([]kb.Term, error) {
		return g.stateFor(pattern).candidates(ctx, pattern, variable)
	}
	for {
		added, err := g.round(ctx, m, calls)
		if len(added) == 0 || err != nil {
			return g, err
		}
		g.relaxed = g.relaxed.apply(kb.Change{Added: added})
	}
}

// ValuesFor returns the values that are worth trying as arguments, on the way to a goal.
func (s State) ValuesFor(goal kb.Term) []kb.Term {
	values := s.facts.Values()
	for _, term := range slices.Concat(s.Definitions, []kb.Term{goal}) {
		values = append(values, terms.Find(term, terms.OfKind(kb.Literal))...)
	}
	return terms.Sorted(values)
}

// stateFor returns the first state if no call bears on an assertion. The relaxed one may be inconsistent, and so entail too much.
func (g *grounding) stateFor(assertion kb.Term) State {
	if g.isChanging(assertion) {
		return g.relaxed
	}
	return g.start
}

func (g *grounding) isChanging(assertion kb.Term) bool {
	return slices.ContainsFunc(g.changing, g.start.facts.DependenceOf(assertion).Reads)
}

// round finds the calls that may run in the relaxed state, and returns the facts that those are first to add.
func (g *grounding) round(ctx context.Context, m *matcher, calls []kb.Term) (added []kb.Term, err error) {
	for i := 0; i < len(calls) && err == nil; i++ {
		operation := m.Named[calls[i].Arg(0)]
		err = m.match(ctx, operation, calls[i].Args()[1:], func(arguments []kb.Term) error {
			call := program.CallOf(operation, arguments)
			if _, met := g.effects[call]; met && len(operation.Args()) == 3 { // without "each", its effects are always the same
				return nil
			}
			if len(g.effects) >= mostCalls {
				return &reason.Undecided{Reason: fmt.Sprintf("the operations have too many instances to plan with: the limit is %d", mostCalls), Axioms: []kb.Term{operation}}
			}
			effects, err := m.effects(ctx, call, func(kb.Term) (bool, error) { return true, nil })
			g.effects[call], added = effects, append(added, g.relaxed.news(effects)...)
			return err
		})
	}
	return added, err
}
