package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// rangeOf returns the revisions from A to B of --rev A..B. A is the first revision and B the head, unless they are given.
func rangeOf(c *cli.Context, r *repo.Repo) ([]store.Revision, error) {
	from, to, _ := strings.Cut(c.String("rev"), "..")
	first, err := r.Stated(c.Context, cmp.Or(from, "1"))
	if err != nil {
		return nil, err
	}
	last, err := r.Stated(c.Context, cmp.Or(to, r.Branch))
	if err != nil {
		return nil, err
	}
	later, err := r.Since(c.Context, first, last)
	if err == nil && len(later) == 0 && first.Number != last.Number {
		err = fmt.Errorf("revision %d comes before revision %d; write the older one first", last.Number, first.Number)
	}
	return append([]store.Revision{first}, later...), err
}

// runOnRange asks each revision of a range, and prints only the answers. A question that makes no sense
// in one revision, since a name is not there yet, does not keep the others from being asked.
func runOnRange(c *cli.Context, inquiry repo.Inquiry) error {
	if c.IsSet("output") {
		return usagef("--output needs one revision, not a range")
	}
	return withRepo(func(c *cli.Context, r *repo.Repo) error {
		revisions, err := rangeOf(c, r)
		if err != nil {
			return err
		}
		inquiry.OnlyAsking, inquiry.Read = true, readOnce(inquiry)
		var runs []object
		exit := statusDone
		for _, inquiry.Revision = range revisions {
			run, s := runInRange(c, r, inquiry)
			if errors.Is(c.Err(), context.Canceled) {
				return c.Err()
			}
			if runs = append(runs, run); exit != statusFailed && s != statusDone {
				exit = s
			}
		}
		if c.Bool("json") {
			answer := map[status]string{statusDone: plugins.Done, statusUnknown: plugins.Unknown, statusFailed: "failed"}[exit]
			if err := printJSON(object{"answer": answer, "runs": runs}); err != nil {
				return err
			}
		}
		return exit
	})(c)
}

func runInRange(c *cli.Context, r *repo.Repo, inquiry repo.Inquiry) (run object, s status) {
	finding, err := r.Run(c.Context, inquiry)
	if errors.Is(err, context.DeadlineExceeded) {
		finding, err = outOfTime(), nil
	}
	text := ""
	if err != nil {
		run, s, text = object{"error": describe(err)}, statusFailed, "error: "+describe(err)
	} else {
		run, text = recordJSON(finding), finding.Answer
		if run["answer"] = finding.Answer; finding.Answer == plugins.Unknown {
			s = statusUnknown
		}
	}
	if run["revision"] = inquiry.Revision.Number; !c.Bool("json") {
		fmt.Fprintf(stdout, "%d  %s\n", inquiry.Revision.Number, text)
	}
	return run, s
}

// readOnce reads each file that the question names once for the whole range.
func readOnce(inquiry repo.Inquiry) func(context.Context, []string, []kb.Term) (*kb.Base, error) {
	read := map[string]*kb.Base{}
	return func(ctx context.Context, paths []string, known []kb.Term) (base *kb.Base, err error) {
		key := strings.Join(paths, "\x00")
		if read[key] == nil {
			read[key], err = inquiry.Read(ctx, paths, known)
		}
		return read[key], err
	}
}
