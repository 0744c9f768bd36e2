package reasoning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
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
		return verb.Usagef("--output needs one revision, not a range")
	}
	return verb.WithRepo(func(c *cli.Context, r *repo.Repo) error {
		revisions, err := rangeOf(c, r)
		if err != nil {
			return err
		}
		inquiry.OnlyAsking, inquiry.Read = true, readOnce(inquiry)
		var runs []render.Object
		exit := render.StatusDone
		for _, inquiry.Revision = range revisions {
			run, s := runInRange(c, r, inquiry)
			if errors.Is(c.Err(), context.Canceled) {
				return c.Err()
			}
			if runs = append(runs, run); exit != render.StatusFailed && s != render.StatusDone {
				exit = s
			}
		}
		if c.Bool("json") {
			answer := map[render.Status]string{render.StatusDone: plugins.Done, render.StatusUnknown: plugins.Unknown, render.StatusFailed: "failed"}[exit]
			if err := terminal.PrintJSON(render.Object{"answer": answer, "runs": runs}); err != nil {
				return err
			}
		}
		return exit
	})(c)
}

func runInRange(c *cli.Context, r *repo.Repo, inquiry repo.Inquiry) (run render.Object, s render.Status) {
	finding, err := r.Run(c.Context, inquiry)
	if errors.Is(err, context.DeadlineExceeded) {
		finding, err = repo.OutOfTime(), nil
	}
	text := ""
	if err != nil {
		run, s, text = render.Object{"error": verb.Describe(err)}, render.StatusFailed, "error: "+verb.Describe(err)
	} else {
		run, text = render.RecordJSON(finding), finding.Answer
		if run["answer"] = finding.Answer; finding.Answer == plugins.Unknown {
			s = render.StatusUnknown
		}
	}
	if run["revision"] = inquiry.Revision.Number; !c.Bool("json") {
		fmt.Fprintf(terminal.Stdout, "%d  %s\n", inquiry.Revision.Number, text)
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
