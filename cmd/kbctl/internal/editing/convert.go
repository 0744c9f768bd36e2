package editing

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func ConvertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a file in another format, with no database",
		ArgsUsage: "IN OUT",
		Description: "The format of IN is told from its content, and that of OUT from its extension. Either may be -.\n" +
			"Import declarations are kept. What an import declares counts if its file is found; it must be found only for\n" +
			"--merge-imports, --catalog or --fetch-imports.",
		UsageText: "kbctl convert go.obo.gz go.ofn\nkbctl convert pizza.owl - --format ttl",
		Flags:     slices.Concat(verb.WritingFlags("format"), verb.ReadingFlags()),
		Action:    convert,
	}
}

func convert(c *cli.Context) error {
	out, err := verb.NewDestination(c, c.Args().Get(1), "format")
	if err != nil {
		return err
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	if files.Options.Imports == syntax.ResolveImports && !out.Options.MergeImports && !c.IsSet("catalog") {
		files.Options.Imports = syntax.KeepImports
	}
	base, err := files.Read(c.Context, []string{c.Args().First()}, nil)
	if err != nil {
		return err
	}
	warnings, err := out.Write(base)
	if err != nil || !c.Bool("json") {
		return err
	}
	return terminal.PrintJSON(render.Object{
		"answer": plugins.Done, "output": out.Path, "format": out.Format,
		"warnings": render.List(slices.Concat(files.Warnings(), warnings)),
	})
}
