package verb

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
)

// Usagef returns an error that ends the program as wrong usage.
func Usagef(format string, args ...any) error {
	return ask.UsageError(fmt.Sprintf(format, args...))
}

// statusOf says which kinds of error have a status of their own.
func statusOf(err error) render.Status {
	if _, ok := errors.AsType[ask.UsageError](err); ok {
		return render.StatusUsage
	}
	if errors.Is(err, repo.ErrNotHead) || errors.Is(err, workdir.ErrEdited) || errors.Is(err, workdir.ErrStale) {
		return render.StatusConflict
	}
	if _, ok := errors.AsType[*reason.Undecided](err); ok {
		return render.StatusUnknown
	}
	return render.StatusFailed
}

// Conclude tells the user of an error, unless it is a bare status, and returns the status to exit with.
func Conclude(err error, line *Line) render.Status {
	if err == nil {
		return render.StatusDone
	}
	if s, ok := errors.AsType[render.Status](err); ok {
		return s
	}
	message, s := Describe(err), statusOf(err)
	reply := render.Object{"error": message, "status": int(s)}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		reply["file"] = fault.File
		if fault.Line > 0 {
			reply["line"], reply["column"] = fault.Line, fault.Column
		}
		fmt.Fprintln(terminal.Stderr, message)
	} else {
		fmt.Fprintln(terminal.Stderr, "kbctl:", message)
	}
	if s == render.StatusUsage {
		fmt.Fprintf(terminal.Stderr, "usage: %s\nRun \"%s --help\" for more.\n", synopsis(line.Path), FullName(line.Path))
	}
	if line.IsOn("json") {
		_ = terminal.PrintJSON(reply) // strings and numbers always encode
	}
	return s
}

// Describe puts an error in the user's words.
func Describe(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out; allow more with --timeout"
	}
	return err.Error()
}
