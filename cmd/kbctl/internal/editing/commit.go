// Package editing has the commands that change a branch, or move files in and out.
package editing

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
)

func CommitCommand() *cli.Command {
	return &cli.Command{
		Name:      "commit",
		Usage:     "commit files, or a patch, through the gate",
		ArgsUsage: "[FILE...]",
		Description: "The files are the whole new content. Only your own edits to them are applied to the branch, so what others\n" +
			"committed since you exported them is kept. A patch has its names and labels looked up in the branch.",
		UsageText: "kbctl commit zoo.kb -m 'Add birds'\nkbctl commit --add new-terms.kb --remove obsolete.kb\nkbctl commit --update rename.ru --dry-run\n" +
			"kbctl commit zoo.kb --allow-change 'penguins do not fly'",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "add", KeepSpace: true, Usage: "add the statements of this `FILE`; may be repeated"},
			&cli.StringSliceFlag{Name: "remove", KeepSpace: true, Usage: "remove the statements of this `FILE`; may be repeated"},
			&cli.StringFlag{Name: "update", Usage: "apply the SPARQL update in this `FILE`, as a patch"},
			&cli.StringFlag{Name: "base", Usage: "the `REVISION` that the files are an edit of"},
			&cli.BoolFlag{Name: "layout", Usage: "make a revision even if only comments, order or spacing changed"},
		}, verb.LandingFlags(), verb.ReadingFlags()),
		Action: commit,
	}
}

func commit(c *cli.Context) error {
	if c.IsSet("base") && c.String("base") == "" {
		return verb.Usagef("--base needs a revision")
	}
	landing, err := verb.LandingOptions(c)
	if err != nil {
		return err
	}
	reading, err := verb.ReadOptionsOf(c)
	if err != nil {
		return err
	}
	options := kbctl.CommitOptions{
		KB: c.String("kb"), Branch: c.String("branch"), Files: c.Args().Slice(), Add: c.StringSlice("add"), Remove: c.StringSlice("remove"),
		Update: c.String("update"), Base: c.String("base"), Layout: c.Bool("layout"), Reading: kbctl.ReadOptions(reading), Message: landing.Message, DryRun: landing.DryRun,
		AllowChange: landing.AllowChange, Only: landing.Only, Request: landing.Request, Prefer: string(landing.Prefer),
	}
	if err := options.Check(); err != nil {
		return err
	}
	return verb.WithClient(func(c *cli.Context, client *kbctl.Client) error {
		outcome, err := client.Commit(c.Context, options)
		if err != nil {
			return err
		}
		return verb.PrintShown(c, outcome)
	})(c)
}
