package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
)

func commitCommand() *cli.Command {
	return &cli.Command{
		Name:      "commit",
		Usage:     "commit files, or a patch, through the gate",
		ArgsUsage: "[FILE...]",
		Description: "The files are the whole new content. Only your own edits to them are applied to the branch, so what others\n" +
			"committed since you exported them is kept. A patch has its names and labels looked up in the branch.",
		UsageText: "kbctl commit zoo.kb -m 'Add birds'\nkbctl commit --add new-terms.kb --remove obsolete.kb\n" +
			"kbctl commit zoo.kb --allow-change 'penguins do not fly'",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "add", KeepSpace: true, Usage: "add the statements of this `FILE`; may be repeated"},
			&cli.StringSliceFlag{Name: "remove", KeepSpace: true, Usage: "remove the statements of this `FILE`; may be repeated"},
			&cli.StringFlag{Name: "base", Usage: "the `REVISION` that the files are an edit of"},
			&cli.BoolFlag{Name: "layout", Usage: "make a revision even if only comments, order or spacing changed"},
		}, landingFlags(), readingFlags()),
		Action: commit,
	}
}

func commit(c *cli.Context) error {
	isPatch := c.IsSet("add") || c.IsSet("remove")
	switch {
	case isPatch && c.Args().Present():
		return usagef("give either whole files, or a patch with --add and --remove")
	case !isPatch && !c.Args().Present():
		return usagef("missing FILE, --add or --remove")
	case isPatch && c.Bool("layout"):
		return usagef("--layout is for whole files, not for a patch")
	case c.IsSet("base") && c.String("base") == "":
		return usagef("--base needs a revision")
	}
	options, err := landingOptions(c)
	if err != nil {
		return err
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	options.Origin, options.KeepLayout = files.origin, c.Bool("layout")
	return withNewRepo(func(c *cli.Context, r *repo.Repo) error {
		if isPatch {
			return commitPatch(c, r, files, options)
		}
		outcome, err := files.folder(r).Commit(c.Context, c.Args().Slice(), c.String("base"), options)
		if err != nil {
			return err
		}
		if !outcome.LayoutDiffers {
			return printOutcome(c, r, outcome.Outcome, files.warnings())
		}
		const hint = "only comments, order or spacing differ; to keep those, commit again with --layout"
		if err = printOutcome(c, r, outcome.Outcome, append(files.warnings(), hint)); !c.Bool("json") {
			fmt.Fprintln(stdout, hint)
		}
		return err
	})(c)
}
