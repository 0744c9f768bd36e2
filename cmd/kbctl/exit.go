package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/workdir"
)

// A status is how the program exits. An action that has printed its outcome returns one as its error.
type status int

const (
	statusDone     status = iota // "no" is an answer too
	statusFailed                 // bad input, or a failure
	statusUsage                  // wrong usage
	statusRefused                // by the gate, or by a task
	statusUnknown                // a question was not decided
	statusConflict               // with someone else's change
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// usagef returns an error that ends the program as wrong usage.
func usagef(format string, args ...any) error {
	return ask.UsageError(fmt.Sprintf(format, args...))
}

// statusOf says which kinds of error have a status of their own.
func statusOf(err error) status {
	if _, ok := errors.AsType[ask.UsageError](err); ok {
		return statusUsage
	}
	if errors.Is(err, repo.ErrNotHead) || errors.Is(err, workdir.ErrEdited) || errors.Is(err, workdir.ErrStale) {
		return statusConflict
	}
	return statusFailed
}

// conclude tells the user of an error, unless it is a bare status, and returns the status to exit with.
func conclude(err error, line *commandLine) status {
	if err == nil {
		return statusDone
	}
	if s, ok := errors.AsType[status](err); ok {
		return s
	}
	message, s := describe(err), statusOf(err)
	reply := object{"error": message, "status": int(s)}
	if fault, ok := errors.AsType[*source.Error](err); ok {
		reply["file"] = fault.File
		if fault.Line > 0 {
			reply["line"], reply["column"] = fault.Line, fault.Column
		}
		fmt.Fprintln(stderr, message)
	} else {
		fmt.Fprintln(stderr, "kbctl:", message)
	}
	if s == statusUsage {
		fmt.Fprintf(stderr, "usage: %s\nRun \"%s --help\" for more.\n", synopsis(line.path), fullName(line.path))
	}
	if line.isOn("json") {
		_ = printJSON(reply) // strings and numbers always encode
	}
	return s
}

func describe(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out; allow more with --timeout"
	}
	return err.Error()
}
