package editing

import (
	"cmp"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/plugins"
)

func ExportCommand() *cli.Command {
	return &cli.Command{
		Name:        "export",
		Usage:       "write a revision to a file",
		Description: "The working folder remembers which revision the file is, for its next commit. A file with uncommitted edits is not overwritten.\nA result revision is written with its conclusions as plain statements.",
		UsageText:   "kbctl export -o zoo.kb\nkbctl export --rev main~2 --format ttl",
		Flags: slices.Concat([]cli.Flag{
			verb.RevisionFlag("write this `REVISION`"),
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Value: "-", DefaultText: "standard output", Usage: "write to this `FILE`"},
			&cli.BoolFlag{Name: "force", Usage: "overwrite even edits that are not committed, keeping a copy in .kbctl"},
		}, verb.WritingFlags("format")),
		Action: func(c *cli.Context) error {
			out, err := verb.NewDestination(c, c.String("output"), "format")
			if err != nil {
				return err
			}
			return verb.WithRepo(func(c *cli.Context, r *repo.Repo) error { return export(c, r, out) })(c)
		},
	}
}

func export(c *cli.Context, r *repo.Repo, out *verb.Destination) error {
	name := cmp.Or(c.String("rev"), r.Branch)
	revision, err := r.Resolve(c.Context, name)
	if err != nil {
		return err
	}
	content, stated, err := r.PlainContent(c.Context, revision)
	if err != nil {
		return err
	}
	files := workdir.Reader{Notify: terminal.WarnOf, Progress: terminal.Progress}
	var warnings []string
	write := func() (err error) {
		warnings, err = out.Write(content)
		return err
	}
	e := workdir.Export{Revision: stated, Content: content, Inexact: out.Options.Lossy || out.Options.MergeImports, Force: c.Bool("force")}
	if out.Path == "-" {
		err = files.Folder(r).ExportTo(c.Context, os.Stdout, e, write)
	} else {
		err = files.Folder(r).Export(c.Context, out.Path, e, write)
	}
	if err != nil {
		return err
	}
	warnings = append(warnings, files.Warnings()...)
	if !c.Bool("json") {
		return nil
	}
	return terminal.PrintJSON(render.Object{"answer": plugins.Done, "revision": revision.Number, "output": out.Path, "format": out.Format, "warnings": render.List(warnings)})
}
