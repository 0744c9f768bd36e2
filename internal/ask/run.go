package ask

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/kbctl/kbctl/plugins"
)

// grace is how long a task may take to say what it left in doubt, once its time is up.
const grace = time.Second

// Run calls a task's Run, or a guard's Check. If the deadline of ctx passes, the answer is
// [plugins.Unknown], even from a plugin that does not stop. Cancellation and a panic are errors.
func Run[R any](ctx context.Context, run func(context.Context, R) (*plugins.Result, error), request R) (*plugins.Result, error) {
	patience := grace
	if _, limited := ctx.Deadline(); !limited {
		patience = 0
	}
	result, err := await(ctx, patience, func() (*plugins.Result, error) { return run(ctx, request) })
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		return nil, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return OutOfTime(), nil
	case err != nil:
		return nil, err
	case result == nil || result.Answer == "":
		return nil, errors.New("internal error: the task gave no answer")
	}
	if result.Answer == plugins.Unknown && ctx.Err() != nil && (result.Reason == "" || result.Reason == ctx.Err().Error()) {
		result.Reason = OutOfTime().Reason
	}
	return result, nil
}

// OutOfTime returns the result of a question whose deadline passed, be it before the task began.
func OutOfTime() *plugins.Result {
	return &plugins.Result{Answer: plugins.Unknown, Reason: "the time ran out"}
}

// Await returns what work returns, or the error of ctx as soon as that ends, and turns a panic into an error.
// Abandoned work goes on unseen, so it must change nothing that matters.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) { return await(ctx, 0, work) }

func await[T any](ctx context.Context, patience time.Duration, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	var none T
	if ctx.Err() != nil {
		return none, ctx.Err()
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if r := recover(); r != nil {
				o.err = fmt.Errorf("internal error: %v\n%s", r, debug.Stack())
			}
			done <- o
		}()
		o.value, o.err = work()
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(patience):
		return none, ctx.Err()
	}
}
