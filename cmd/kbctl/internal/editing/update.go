package editing

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
)

func UpdateCommand() *cli.Command {
	return &cli.Command{
		Name:        "update",
		Usage:       "bring the working folder's files to the head, keeping your edits",
		Description: "Only the lines of the terms that others have changed are rewritten. A conflict changes nothing.",
		UsageText:   "kbctl update\nkbctl update --prefer current",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "prefer", Usage: "settle conflicts for this `SIDE`: current (the branch) or incoming (your files)"},
			&cli.StringFlag{Name: "base", Usage: "the `REVISION` that the files are an edit of"},
		}, verb.ReadingFlags()),
		Action: updateFolder,
	}
}

func updateFolder(c *cli.Context) error {
	options := workdir.UpdateOptions{Prefer: repo.Side(c.String("prefer")), Base: c.String("base")}
	if c.IsSet("prefer") && options.Prefer != repo.Current && options.Prefer != repo.Incoming {
		return verb.Usagef("--prefer must be %s or %s", repo.Current, repo.Incoming)
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	files.Rereads = true
	return verb.WithRepo(func(c *cli.Context, r *repo.Repo) error {
		u, err := files.Folder(r).Update(c.Context, options)
		if err != nil {
			return err
		}
		return printUpdate(c, r, u, files.Warnings())
	})(c)
}

func printUpdate(c *cli.Context, r *repo.Repo, u *workdir.Update, warnings []string) error {
	answer, exit := "updated", render.StatusDone
	if len(u.Conflicts) > 0 {
		answer, exit = repo.Conflicting, render.StatusConflict
	} else if len(u.Written)+len(u.Removed) == 0 {
		answer = repo.Unchanged
	}
	switch {
	case c.Bool("json"):
		if err := terminal.PrintJSON(render.Object{
			"answer": answer, "revision": u.Head.Number, "written": render.List(u.Written), "removed": render.List(u.Removed),
			"edits": u.Edits, "conflicts": render.List(u.Conflicts), "warnings": render.List(warnings),
		}); err != nil {
			return err
		}
	case answer == repo.Conflicting:
		fmt.Fprintf(terminal.Stdout, "conflict: your edits and %s disagree, so no file was changed\n", r.Branch)
		render.PrintConflicts(terminal.Stdout, u.Conflicts)
		fmt.Fprintf(terminal.Stdout, "\nMake the two sides agree, or update again with --prefer current (take what %s has) or --prefer incoming (keep yours).\n", r.Branch)
	default:
		fmt.Fprintf(terminal.Stdout, "%s: the files are at revision %d of %s", answer, u.Head.Number, r.Branch)
		if u.Edits > 0 {
			fmt.Fprintf(terminal.Stdout, ", with %s of yours to commit", render.Count(u.Edits, "change"))
		}
		fmt.Fprintln(terminal.Stdout)
		terminal.PrintColumns(slices.Concat(
			render.Each(u.Written, func(path string) []string { return []string{"", "written", path} }),
			render.Each(u.Removed, func(path string) []string { return []string{"", "removed", path} })))
	}
	return exit
}
