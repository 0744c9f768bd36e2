package dynamic

import (
	"context"
	"fmt"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
)

// trialSize bounds what an action may add while an execution is sought. The user's limit applies when it is carried out.
const trialSize = 1_000_000

// A mixed situation runs a program that calls both actions and operations. It carries out each call,
// since an operation must see the facts that the actions before it have left stated.
type mixed struct {
	*State
	origin *kb.Base
}

func (m mixed) Key() string { return fmt.Sprintf("%d", m.origin.Diff(m.base)) }

func (m mixed) Size() int { return 100_000 + 100*m.base.Len() }

func (m mixed) Try(ctx context.Context, move kb.Term) (program.Situation, func() (program.Obstacle, error), error) {
	switch m.CalculusOf(move) {
	case program.Mixed:
		return nil, nil, fmt.Errorf("%w, and not within one test", ErrMixed)
	case program.Actions:
		if _, obstacle, err := m.actions.Resolve(ctx, move); obstacle != nil || err != nil {
			return nil, func() (program.Obstacle, error) { return *obstacle, nil }, err
		}
	default:
		if next, why, err := m.operations().Try(ctx, move); next == nil {
			return nil, why, err
		}
	}
	if move.Kind() == kb.Test {
		return m, nil, nil
	}
	outcome, err := m.Do(ctx, move, trialSize)
	if err != nil {
		return nil, nil, err
	}
	return mixed{m.After(outcome.Change), m.origin}, nil, nil
}
