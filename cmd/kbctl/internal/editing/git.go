package editing

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func GitCommand() *cli.Command {
	return &cli.Command{
		Name:        "git",
		Usage:       "import a git history, or let git merge and compare ontologies",
		UsageText:   "kbctl git import . src/ontology/ro-edit.owl\nkbctl git setup",
		Subcommands: []*cli.Command{gitImportCommand(), gitSetupCommand(), gitMergeCommand(), gitDiffCommand()},
	}
}

func gitImportCommand() *cli.Command {
	patience := verb.Duration(20 * time.Second)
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
		}, verb.ReadingFlags()),
		Action: func(c *cli.Context) error { return importHistory(c, time.Duration(patience)) },
	}
}

func importHistory(c *cli.Context, patience time.Duration) error {
	if patience == 0 {
		return verb.Usagef("--gate-timeout must be more than zero")
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	from, err := git.Open(c.Context, c.Args().Get(0))
	if err != nil {
		return err
	}
	defer from.Close()
	options := repo.ImportOptions{File: c.Args().Get(1), Ref: c.String("ref"), Reading: files.Options, Patience: patience}
	return verb.WithNewRepo(func(c *cli.Context, r *repo.Repo) error {
		result, err := r.Import(c.Context, from, options)
		if err != nil && len(result.Revisions) > 0 {
			return fmt.Errorf("%s imported; to go on, import again: %w", render.Count(len(result.Revisions), "commit"), err)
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
	if terminal.Warn(result.Warnings); c.Bool("json") {
		return terminal.PrintJSON(render.Object{
			"answer": plugins.Done, "imported": len(result.Revisions), "skipped": render.List(result.Skipped),
			"objections": result.Objections, "revision": render.OrNull(head.Number), "branch": r.Branch, "warnings": render.List(result.Warnings),
		})
	}
	fmt.Fprintf(terminal.Stdout, "imported %s; %s is at revision %d\n", render.Count(len(result.Revisions), "commit"), r.Branch, head.Number)
	if result.Objections > 0 {
		fmt.Fprintf(terminal.Stdout, "the gate would have stopped %d of them; \"kbctl show\" and kb.verdicts say why\n", result.Objections)
	}
	if len(result.Revisions) > 1 {
		fmt.Fprintf(terminal.Stdout, "to ask in SQL when a subsumption appeared, first run \"kbctl run owl classify --rev %d..\"\n", result.Revisions[0].Number)
	}
	printSkipped(result.Skipped)
	return nil
}

// printSkipped gives a fault once for all the commits in a row that have it.
func printSkipped(skipped []repo.Skipped) {
	if len(skipped) > 0 {
		fmt.Fprintf(terminal.Stdout, "skipped %s that cannot be read:\n", render.Count(len(skipped), "commit"))
	}
	for i, s := range skipped {
		text := "the same"
		if i == 0 || s.Error != skipped[i-1].Error {
			text = strings.ReplaceAll(s.Error, "\n", "\n"+strings.Repeat(" ", 14))
		}
		fmt.Fprintf(terminal.Stdout, "  %.10s  %s\n", s.Commit, text)
	}
}
