package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/plugins"
)

func gitCommand() *cli.Command {
	return &cli.Command{
		Name:        "git",
		Usage:       "import a git history, or let git merge and compare ontologies",
		UsageText:   "kbctl git import . src/ontology/ro-edit.owl\nkbctl git setup",
		Subcommands: []*cli.Command{gitImportCommand(), gitSetupCommand(), gitMergeCommand(), gitDiffCommand()},
	}
}

func gitImportCommand() *cli.Command {
	patience := duration(20 * time.Second)
	return &cli.Command{
		Name:      "import",
		Usage:     "make a revision of each commit that changes an ontology",
		ArgsUsage: "REPO FILE",
		Description: "FILE is the edit file, from the top of REPO. Each first-parent commit that changes it, its imports or its catalog\n" +
			"becomes a revision. Verdicts are recorded, and refuse nothing. Run again, it takes only what is new.",
		UsageText: "kbctl git import . src/ontology/ro-edit.owl\nkbctl git import ../zoo zoo.ofn --ref v1.0",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "ref", Value: "HEAD", Usage: "import the history of this git `REF`"},
			&cli.GenericFlag{Name: "gate-timeout", Value: &patience, Usage: "record a verdict as unknown after this `TIME`"},
		}, readingFlags()),
		Action: func(c *cli.Context) error { return importHistory(c, time.Duration(patience)) },
	}
}

func importHistory(c *cli.Context, patience time.Duration) error {
	if patience == 0 {
		return usagef("--gate-timeout must be more than zero")
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	from, err := git.Open(c.Context, c.Args().Get(0))
	if err != nil {
		return err
	}
	defer from.Close()
	options := repo.ImportOptions{File: c.Args().Get(1), Ref: c.String("ref"), Reading: files.options, Patience: patience}
	return withNewRepo(func(c *cli.Context, r *repo.Repo) error {
		result, err := r.Import(c.Context, from, options)
		if err != nil && len(result.Revisions) > 0 {
			return fmt.Errorf("%s imported; to go on, import again: %w", count(len(result.Revisions), "commit"), err)
		} else if err != nil {
			return err
		}
		return printImport(c, r, result)
	})(c)
}

func printImport(c *cli.Context, r *repo.Repo, result *repo.Imported) error {
	head, err := r.Head(c.Context, r.Branch)
	if err != nil {
		return err
	}
	if warn(result.Warnings); c.Bool("json") {
		return printJSON(object{
			"answer": plugins.Done, "imported": len(result.Revisions), "skipped": list(result.Skipped),
			"objections": result.Objections, "revision": orNull(head.Number), "branch": r.Branch, "warnings": list(result.Warnings),
		})
	}
	fmt.Fprintf(stdout, "imported %s; %s is at revision %d\n", count(len(result.Revisions), "commit"), r.Branch, head.Number)
	if result.Objections > 0 {
		fmt.Fprintf(stdout, "the gate would have stopped %d of them; \"kbctl show\" and kb.verdicts say why\n", result.Objections)
	}
	if len(result.Revisions) > 1 {
		fmt.Fprintf(stdout, "to ask in SQL when a subsumption appeared, first run \"kbctl run owl classify --rev %d..\"\n", result.Revisions[0].Number)
	}
	printSkipped(result.Skipped)
	return nil
}

// printSkipped gives a fault once for all the commits in a row that have it.
func printSkipped(skipped []repo.Skipped) {
	if len(skipped) > 0 {
		fmt.Fprintf(stdout, "skipped %s that cannot be read:\n", count(len(skipped), "commit"))
	}
	for i, s := range skipped {
		text := "the same"
		if i == 0 || s.Error != skipped[i-1].Error {
			text = strings.ReplaceAll(s.Error, "\n", "\n"+strings.Repeat(" ", 14))
		}
		fmt.Fprintf(stdout, "  %.10s  %s\n", s.Commit, text)
	}
}
