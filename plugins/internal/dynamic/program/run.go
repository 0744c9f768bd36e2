package program

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A Situation is a state in which each move has one outcome, so that a program can simply be run.
type Situation interface {
	// Key is equal for equal situations.
	Key() string
	// Size is about the number of bytes that it takes to keep.
	Size() int
	// Try returns the situation after an atomic call or a test, or else a function that says what is in the way.
	Try(ctx context.Context, move kb.Term) (next Situation, why func() (Obstacle, error), err error)
}

// Limits on the situations that one program may reach.
const (
	mostSituations = 500_000
	mostBytes      = 1 << 30
)

// A Trace is a sequence of moves, by its last one. Nil is the empty one.
type Trace struct {
	before *Trace
	move   kb.Term
}

// Moves returns the calls and tests in order.
func (t *Trace) Moves() (moves []kb.Term) {
	for ; t != nil; t = t.before {
		moves = append(moves, t.move)
	}
	slices.Reverse(moves)
	return moves
}

type execution struct {
	Situation
	rest  *Continuation
	trace *Trace
}

// Run goes through the executions of a program, shortest first, and shows end where each may stop, until that
// has seen enough. If it has not, the function returned describes the first of the furthest moves that failed, if any did.
func (l *Library) Run(ctx context.Context, start Situation, p kb.Term, end func(Situation, *Trace) (enough bool, err error)) (enough bool, why func() (Obstacle, error), err error) {
	r := run{Library: l, reached: map[point]bool{}}
	for layer := []execution{{start, l.Push(p, nil), nil}}; len(layer) > 0; {
		for _, e := range layer {
			if !l.OptionsOf(e.rest).MayEnd {
				continue
			}
			if enough, err := end(e.Situation, e.trace); enough || err != nil {
				return enough, nil, err
			}
		}
		if layer, err = r.advance(ctx, layer); err != nil {
			return false, nil, err
		}
	}
	return false, r.furthest, nil
}

type point struct {
	rest *Continuation
	key  string
}

type run struct {
	*Library
	reached  map[point]bool
	keyBytes int
	furthest func() (Obstacle, error)
}

func (r *run) advance(ctx context.Context, layer []execution) (next []execution, err error) {
	failed, size := false, 0
	for _, e := range layer {
		for _, m := range r.OptionsOf(e.rest).Moves {
			after, why, err := e.Try(ctx, m.First)
			if err != nil {
				return nil, err
			}
			if after == nil {
				if !failed {
					failed, r.furthest = true, located(why, e.trace, m.First)
				}
			} else if p := (point{m.Rest, after.Key()}); !r.reached[p] {
				r.reached[p], r.keyBytes, size = true, r.keyBytes+len(p.key), size+after.Size()
				next = append(next, execution{after, m.Rest, &Trace{e.trace, m.First}})
			}
			if len(r.reached) > mostSituations || r.keyBytes+size > mostBytes {
				return nil, &reason.Undecided{Reason: fmt.Sprintf("the program can reach more than %d states", len(r.reached)-1)}
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return next, nil
}

func located(why func() (Obstacle, error), before *Trace, move kb.Term) func() (Obstacle, error) {
	return func() (Obstacle, error) {
		obstacle, err := why()
		obstacle.Before, obstacle.Move = before.Moves(), move
		return obstacle, err
	}
}

// FirstExecution returns the calls of a shortest execution of a program, or else a function that says why there is none.
func (l *Library) FirstExecution(ctx context.Context, start Situation, p kb.Term) (calls []kb.Term, why func() (Obstacle, error), err error) {
	_, why, err = l.Run(ctx, start, p, func(_ Situation, trace *Trace) (bool, error) {
		calls = slices.DeleteFunc(trace.Moves(), func(move kb.Term) bool { return move.Kind() == kb.Test })
		return true, nil
	})
	return calls, why, err
}

// Rest returns what is left of a program once it has passed any tests that hold, and then made the call.
// It is zero if the program cannot begin so.
func (l *Library) Rest(ctx context.Context, start Situation, p, call kb.Term) (kb.Term, error) {
	var rests []kb.Term
	for queue, i := []*Continuation{l.Push(p, nil)}, 0; i < len(queue); i++ {
		for _, m := range l.OptionsOf(queue[i]).Moves {
			if m.First == call && !slices.Contains(rests, m.Rest.Program()) {
				rests = append(rests, m.Rest.Program())
			} else if m.First.Kind() == kb.Test && !slices.Contains(queue, m.Rest) {
				if same, _, err := start.Try(ctx, m.First); err != nil {
					return 0, err
				} else if same != nil {
					queue = append(queue, m.Rest)
				}
			}
		}
	}
	if len(rests) == 0 {
		return 0, nil
	}
	return kb.New(kb.Choice, rests...), nil
}
