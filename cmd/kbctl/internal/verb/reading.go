package verb

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
)

// ReadingFlags are for every command that reads files, which it does through [NewReader].
func ReadingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "catalog", Usage: "look for imports in this XML catalog `FILE` first"},
		&cli.BoolFlag{Name: "ignore-imports", Usage: "leave imported ontologies out"},
		&cli.BoolFlag{Name: "ignore-missing-imports", Usage: "read the imports that are found, and warn of the rest"},
		&cli.BoolFlag{Name: "fetch-imports", Usage: "download imports that are not found here"},
		&cli.StringFlag{Name: "encoding", Usage: "the `NAME` of the files' encoding, such as latin1"},
		&cli.IntFlag{Name: "max-depth", Value: source.DefaultMaxDepth, Usage: "refuse input nested more than `N` deep"},
		&cli.GenericFlag{Name: "max-size", Value: new(size), DefaultText: "8G", Usage: "refuse a file above this `SIZE` when unpacked"},
		&cli.GenericFlag{Name: "max-expansion", Value: new(size), DefaultText: "16 times the file", Usage: "refuse entities and prefixes that expand to more than this `SIZE`"},
	}
}

// ReadOptionsOf reads the [ReadingFlags].
func ReadOptionsOf(c *cli.Context) (workdir.ReadOptions, error) {
	options := workdir.ReadOptions{
		Catalog: c.String("catalog"), Encoding: c.String("encoding"),
		IgnoreImports: c.Bool("ignore-imports"), IgnoreMissingImports: c.Bool("ignore-missing-imports"), FetchImports: c.Bool("fetch-imports"),
		MaxDepth: cmp.Or(c.Int("max-depth"), -1), // zero would mean the default
		MaxSize:  int64(*c.Generic("max-size").(*size)), MaxExpansion: int(*c.Generic("max-expansion").(*size)),
	}
	return options, options.Check()
}

// NewReader reads as the [ReadingFlags] say, and prints warnings and progress.
func NewReader(c *cli.Context) (*workdir.Reader, error) {
	options, err := ReadOptionsOf(c)
	return options.NewReader(terminal.WarnOf, terminal.Progress), err
}
