package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/workdir"
)

func updateCommand() *cli.Command {
	return &cli.Command{
		Name:        "update",
		Usage:       "bring the working folder's files to the head, keeping your edits",
		Description: "Only the lines of the terms that others have changed are rewritten. A conflict changes nothing.",
		UsageText:   "kbctl update\nkbctl update --prefer current",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "prefer", Usage: "settle conflicts for this `SIDE`: current (the branch) or incoming (your files)"},
			&cli.StringFlag{Name: "base", Usage: "the `REVISION` that the files are an edit of"},
		}, readingFlags()),
		Action: updateFolder,
	}
}

func updateFolder(c *cli.Context) error {
	options := workdir.UpdateOptions{Prefer: repo.Side(c.String("prefer")), Base: c.String("base")}
	if c.IsSet("prefer") && options.Prefer != repo.Current && options.Prefer != repo.Incoming {
		return usagef("--prefer must be %s or %s", repo.Current, repo.Incoming)
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	files.rereads = true
	return withRepo(func(c *cli.Context, r *repo.Repo) error {
		u, err := files.folder(r).Update(c.Context, options)
		if err != nil {
			return err
		}
		return printUpdate(c, r, u, files.warnings())
	})(c)
}

func printUpdate(c *cli.Context, r *repo.Repo, u *workdir.Update, warnings []string) error {
	answer, exit := "updated", statusDone
	if len(u.Conflicts) > 0 {
		answer, exit = repo.Conflicting, statusConflict
	} else if len(u.Written)+len(u.Removed) == 0 {
		answer = repo.Unchanged
	}
	switch {
	case c.Bool("json"):
		if err := printJSON(object{
			"answer": answer, "revision": u.Head.Number, "written": list(u.Written), "removed": list(u.Removed),
			"edits": u.Edits, "conflicts": list(u.Conflicts), "warnings": list(warnings),
		}); err != nil {
			return err
		}
	case answer == repo.Conflicting:
		fmt.Fprintf(stdout, "conflict: your edits and %s disagree, so no file was changed\n", r.Branch)
		printConflicts(u.Conflicts)
		fmt.Fprintf(stdout, "\nMake the two sides agree, or update again with --prefer current (take what %s has) or --prefer incoming (keep yours).\n", r.Branch)
	default:
		fmt.Fprintf(stdout, "%s: the files are at revision %d of %s", answer, u.Head.Number, r.Branch)
		if u.Edits > 0 {
			fmt.Fprintf(stdout, ", with %s of yours to commit", count(u.Edits, "change"))
		}
		fmt.Fprintln(stdout)
		printColumns(slices.Concat(
			each(u.Written, func(path string) []string { return []string{"", "written", path} }),
			each(u.Removed, func(path string) []string { return []string{"", "removed", path} })))
	}
	return exit
}
