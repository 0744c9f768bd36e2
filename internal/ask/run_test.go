package ask

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/kbctl/kbctl/plugins"
)

type task = func(context.Context, *plugins.Request) (*plugins.Result, error)

// late returns a task that ends this long after its context does.
func late(delay time.Duration, result *plugins.Result, err error) task {
	return func(ctx context.Context, _ *plugins.Request) (*plugins.Result, error) {
		<-ctx.Done()
		time.Sleep(delay)
		return result, err
	}
}

func TestRunWithDeadline(t *testing.T) {
	for name, test := range map[string]struct {
		run  task
		want string
	}{
		"returns the deadline": {late(0, nil, fmt.Errorf("tableau: %w", context.DeadlineExceeded)), "unknown: the time ran out"},
		"gives no reason":      {late(0, &plugins.Result{Answer: plugins.Unknown}, nil), "unknown: the time ran out"},
		"gives its own reason": {late(grace/2, &plugins.Result{Answer: plugins.Unknown, Reason: "2 axioms left"}, nil), "unknown: 2 axioms left"},
		"just finishes":        {late(0, &plugins.Result{Answer: plugins.Yes}, nil), "yes: "},
		"does not stop":        {late(time.Hour, &plugins.Result{Answer: plugins.Yes}, nil), "unknown: the time ran out"},
		"fails":                {late(0, nil, errors.New("no such action")), "no such action"},
		"returns nothing":      {late(0, nil, nil), "internal error: the task gave no answer"},
		"panics":               {func(context.Context, *plugins.Request) (*plugins.Result, error) { panic("oh dear") }, "internal error: oh dear"},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			result, err := Run(ctx, test.run, nil)
			got, _, _ := strings.Cut(fmt.Sprint(err), "\n")
			if err == nil {
				got = result.Answer + ": " + result.Reason
			}
			if got != test.want {
				t.Errorf("a task that %s: got %q, want %q", name, got, test.want)
			}
			time.Sleep(2 * time.Hour) // for an abandoned task to end
		})
	}
}

func TestCancellingIsNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	result, err := Run(ctx, func(context.Context, *plugins.Request) (*plugins.Result, error) {
		cancel()
		return &plugins.Result{Answer: plugins.Unknown}, nil
	}, nil)
	if result != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", result, err)
	}
}
