package history

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/kb"
)

func BlameCommand() *cli.Command {
	return &cli.Command{
		Name:      "blame",
		Usage:     "show who added a statement, or each statement that mentions a term",
		ArgsUsage: "TERM-OR-STATEMENT",
		UsageText: "kbctl blame Penguin\nkbctl blame 'Penguin SubClassOf Bird' --rev 12",
		Flags:     []cli.Flag{verb.RevisionFlag("look at this `REVISION`")},
		Action:    verb.WithRepo(blame),
	}
}

func blame(c *cli.Context, r *repo.Repo) error {
	revision, err := r.Stated(c.Context, cmp.Or(c.String("rev"), r.Branch))
	if err != nil {
		return err
	}
	credits, err := r.Blame(c.Context, revision, c.Args().First())
	if err != nil {
		return err
	}
	if len(credits) == 0 {
		return fmt.Errorf("revision %d has no such statement; \"kbctl run owl explain\" shows why one follows from others", revision.Number)
	}
	host := r.HostFor(c.Context, revision, render.Each(credits, func(credit repo.Credit) kb.Term { return credit.Statement }))
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"statements": render.Each(credits, func(credit repo.Credit) render.Object {
			s, by := credit.Statement, credit.Revision
			members := render.Object{
				"statement": repo.Show(host, s), "owl": s.String(), "box": s.Box().String(),
				"revision": by.Number, "author": by.Author, "committed_at": by.CommittedAt, "message": by.Message,
			}
			if by.Commit != "" {
				members["git_commit"], members["git_author"], members["git_date"] = by.Commit, by.GitAuthor, by.GitDate
			}
			return members
		})})
	}
	terminal.PrintColumns(render.Each(credits, func(credit repo.Credit) []string {
		by := credit.Revision
		return []string{strconv.Itoa(by.Number), render.ShowTime(by.When()), by.By(), repo.Show(host, credit.Statement)}
	}))
	return nil
}
