package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/plugins"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a file in another format, with no database",
		ArgsUsage: "IN OUT",
		Description: "The format of IN is told from its content, and that of OUT from its extension. Either may be -.\n" +
			"Import declarations are kept. What an import declares counts if its file is found; it must be found only for\n" +
			"--merge-imports, --catalog or --fetch-imports.",
		UsageText: "kbctl convert go.obo.gz go.ofn\nkbctl convert pizza.owl - --format ttl",
		Flags:     slices.Concat(writingFlags("format"), readingFlags()),
		Action:    convert,
	}
}

func convert(c *cli.Context) error {
	out, err := newDestination(c, c.Args().Get(1), "format")
	if err != nil {
		return err
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	if files.options.Imports == syntax.ResolveImports && !out.options.MergeImports && !c.IsSet("catalog") {
		files.options.Imports = syntax.KeepImports
	}
	base, err := files.read(c.Context, []string{c.Args().First()}, nil)
	if err != nil {
		return err
	}
	warnings, err := out.write(base)
	if err != nil || !c.Bool("json") {
		return err
	}
	return printJSON(object{
		"answer": plugins.Done, "output": out.path, "format": out.format,
		"warnings": list(slices.Concat(files.warnings(), warnings)),
	})
}
