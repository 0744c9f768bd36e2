package editing

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/plugins"
)

func CheckoutCommand() *cli.Command {
	return &cli.Command{
		Name:      "checkout",
		Usage:     "write a revision's files: edit file, modules, imports and catalog",
		ArgsUsage: "[DIR]",
		Description: "Committed files come back byte for byte. After a patch, a merge or an action, only the changed terms' lines differ.\n" +
			"A file with uncommitted edits is not overwritten.",
		UsageText: "kbctl checkout zoo\nkbctl checkout last-year --rev v1.0",
		Flags: []cli.Flag{
			verb.RevisionFlag("write this `REVISION`"),
			&cli.BoolFlag{Name: "force", Usage: "overwrite even edits that are not committed, keeping a copy in .kbctl"},
		},
		Action: verb.WithRepo(checkout),
	}
}

func checkout(c *cli.Context, r *repo.Repo) error {
	revision, err := r.Stated(c.Context, cmp.Or(c.String("rev"), r.Branch))
	if err != nil {
		return err
	}
	files := workdir.Reader{Notify: terminal.WarnOf, Progress: terminal.Progress}
	folder := cmp.Or(c.Args().First(), ".")
	paths, err := files.Folder(r).Checkout(c.Context, folder, revision, c.Bool("force"))
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "revision": revision.Number, "folder": folder, "files": paths, "warnings": render.List(files.Warnings())})
	}
	what := paths[0]
	if len(paths) > 1 {
		what += " and " + render.Count(len(paths)-1, "more file")
	}
	fmt.Fprintf(terminal.Stdout, "checked out revision %d in %s: %s\n", revision.Number, folder, what)
	return nil
}
