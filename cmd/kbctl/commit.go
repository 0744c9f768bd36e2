package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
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
	}
	options, err := landingOptions(c)
	if err != nil {
		return err
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	options.Origin = files.origin
	return withNewRepo(func(c *cli.Context, r *repo.Repo) error {
		head, err := r.Head(c.Context, r.Branch)
		if err != nil {
			return err
		}
		files.borrowImports(c, r, head)
		if isPatch {
			return commitPatch(c, r, head, files, options)
		}
		return commitFiles(c, r, head, files, options)
	})(c)
}

// borrowImports lets the imports that a revision holds stand in for those that have no file.
func (f *fileReader) borrowImports(c *cli.Context, r *repo.Repo, revision store.Revision) {
	f.options.Stored = func() (*kb.Base, error) { return r.Load(c.Context, revision, kb.AllBoxes) }
}

func commitFiles(c *cli.Context, r *repo.Repo, head store.Revision, files *fileReader, options repo.Options) error {
	paths := c.Args().Slice()
	content, err := files.read(c.Context, paths, nil)
	if err != nil {
		return err
	}
	base, notes, err := baseOf(c, r, head, paths)
	if err != nil {
		return err
	}
	warn(notes)
	outcome, next, err := r.Replace(c.Context, base, content, options)
	if err != nil {
		return err
	}
	var later []string
	if next.Revision.Number != 0 {
		later = remember(r, paths, next)
		if base != nil && next.IsBehind(content) {
			later = append(later, fmt.Sprintf("%s is behind %s: the changes that it lacks are kept, and \"kbctl export -o FILE\" brings them in",
				strings.Join(paths, ", "), r.Branch))
		}
	}
	warn(later)
	return printOutcome(c, r, outcome, slices.Concat(files.warnings(), notes, later))
}
