// Package history has the commands that look at revisions, and name them.
package history

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

func LogCommand() *cli.Command {
	return &cli.Command{
		Name:        "log",
		Usage:       "list the revisions of a branch, newest first",
		ArgsUsage:   "[REVISION]",
		Description: "A..B lists what B has and A has not.",
		UsageText:   "kbctl log -n 10\nkbctl log --term Penguin --since 2025-01-01\nkbctl log main..birds",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "term", Usage: "only those that change a statement which mentions this `TERM`"},
			&cli.StringFlag{Name: "author", Usage: "only those by this `USER`"},
			&cli.GenericFlag{Name: "since", Value: new(moment), Usage: "only those from this `TIME` on: a date, a date and time, or an age such as 36h or 7d"},
			&cli.GenericFlag{Name: "until", Value: new(moment), Usage: "only those up to this `TIME`"},
			&cli.UintFlag{Name: "limit", Aliases: []string{"n"}, Usage: "list at most `N`"},
			&cli.BoolFlag{Name: "all", Usage: "list every branch, and the results of runs"},
		},
		Action: verb.WithRepo(showLog),
	}
}

func showLog(c *cli.Context, r *repo.Repo) error {
	head, history, err := historyOf(c, r)
	if err != nil {
		return err
	}
	wanted, err := logFilter(c, r, head)
	if err != nil {
		return err
	}
	var revisions []store.Revision
	for revision, err := range history {
		if err != nil {
			return err
		}
		if c.IsSet("limit") && uint(len(revisions)) == c.Uint("limit") {
			break
		}
		if wanted(revision) {
			revisions = append(revisions, revision)
		}
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"revisions": render.List(revisions)})
	}
	refs, err := r.Refs(c.Context)
	terminal.PrintColumns(render.Each(revisions, func(revision store.Revision) []string { return logLine(revision, refs) }))
	return err
}

func historyOf(c *cli.Context, r *repo.Repo) (head store.Revision, history iter.Seq2[store.Revision, error], err error) {
	if c.Bool("all") && c.Args().Present() {
		return head, nil, verb.Usagef("--all lists every revision, and takes none")
	}
	from, to, isRange := strings.Cut(c.Args().First(), "..")
	if !isRange {
		to = from
	}
	switch head, err = r.Resolve(c.Context, cmp.Or(to, r.Branch)); {
	case c.Bool("all") && (err == nil || errors.Is(err, store.ErrNotFound)):
		return head, r.Revisions(c.Context), nil
	case err != nil:
		return head, nil, err
	case !isRange:
		return head, r.Ancestors(c.Context, head), nil
	}
	first, err := r.Resolve(c.Context, cmp.Or(from, r.Branch))
	if err != nil {
		return head, nil, err
	}
	revisions, err := r.Since(c.Context, first, head)
	return head, func(yield func(store.Revision, error) bool) {
		for _, revision := range slices.Backward(revisions) {
			if !yield(revision, nil) {
				return
			}
		}
	}, err
}

func logFilter(c *cli.Context, r *repo.Repo, head store.Revision) (func(store.Revision) bool, error) {
	var mentioning []int
	if c.IsSet("term") {
		iri, err := r.EverNamed(c.Context, head, c.String("term"))
		if err != nil {
			return nil, err
		}
		if mentioning, err = r.Mentioning(c.Context, iri, c.Bool("all") || head.Kind == store.Result); err != nil {
			return nil, err
		}
	}
	since, until := c.Generic("since").(*moment), c.Generic("until").(*moment)
	return func(revision store.Revision) bool {
		return (!c.IsSet("term") || slices.Contains(mentioning, revision.Number)) &&
			(!c.IsSet("author") || revision.Author == c.String("author") || revision.By() == c.String("author")) &&
			!revision.When().Before(since.start) && (until.end.IsZero() || revision.When().Before(until.end))
	}, nil
}

func logLine(r store.Revision, refs []store.Ref) []string {
	var names []string
	for _, ref := range refs {
		if ref.Revision == r.Number {
			names = append(names, ref.Name)
		}
	}
	text := render.Subject(r.Message)
	if r.Kind != store.Edit {
		text = fmt.Sprintf("[%s] %s", r.Kind, text)
	}
	if names != nil {
		text = fmt.Sprintf("(%s) %s", strings.Join(names, ", "), text)
	}
	return []string{strconv.Itoa(r.Number), render.ShowTime(r.When()), r.By(), fmt.Sprintf("+%d -%d", r.Added, r.Removed), text}
}
