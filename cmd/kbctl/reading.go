package main

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// deepestNesting keeps recursion over a term within the stack that Go allows.
const deepestNesting = 200_000

// readingFlags are for every command that reads files, which it does through [newFileReader].
func readingFlags() []cli.Flag {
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

// A fileReader reads the files of one command, and remembers where their statements stand.
type fileReader struct {
	options   syntax.Options
	loaded    []*syntax.Loaded
	warned    []string
	usedStdin bool
	onlyAsks  bool
	// rereads leaves out the warnings of reading, for files whose commit gives them.
	rereads bool
}

func newFileReader(c *cli.Context) (*fileReader, error) {
	options := syntax.Options{
		Catalog:  c.String("catalog"),
		Encoding: c.String("encoding"),
		MaxDepth: c.Int("max-depth"),
		MaxSize:  int64(*c.Generic("max-size").(*size)),

		IgnoreMissing: c.Bool("ignore-missing-imports"),
		MaxExpansion:  int(*c.Generic("max-expansion").(*size)),
	}
	if err := syntax.CheckEncoding(cmp.Or(options.Encoding, "utf-8")); err != nil {
		return nil, usagef("%v", err)
	}
	switch {
	case options.MaxDepth <= 0 || options.MaxDepth > deepestNesting:
		return nil, usagef("--max-depth must be from 1 to %d", deepestNesting)
	case c.Bool("ignore-imports") && c.Bool("fetch-imports"):
		return nil, usagef("--ignore-imports and --fetch-imports contradict each other")
	case c.Bool("ignore-imports"):
		options.Imports = syntax.IgnoreImports
	case c.Bool("fetch-imports"):
		options.Imports = syntax.FetchImports
	}
	return &fileReader{options: options}, nil
}

// read returns the files as one knowledge base, and prints their warnings. It is an [ask.Reader].
func (r *fileReader) read(ctx context.Context, paths []string, known []kb.Term) (*kb.Base, error) {
	options := r.options
	options.Known = known
	loaded, err := r.load(ctx, paths, options)
	if err != nil {
		return nil, err
	}
	return loaded.Base, nil
}

func (r *fileReader) load(ctx context.Context, paths []string, options syntax.Options) (*syntax.Loaded, error) {
	for _, path := range paths {
		if path == "-" && r.usedStdin {
			return nil, usagef("standard input can be read only once")
		}
		r.usedStdin = r.usedStdin || path == "-"
	}
	if size := sizeOfFiles(paths); size >= 1<<21 {
		heap.PreferHugePages(8 * size)
	}
	progress("reading "+strings.Join(paths, ", "), 0, 0)
	// Neither a parser nor a read of standard input can be stopped, only left behind.
	loaded, err := ask.Await(ctx, func() (*syntax.Loaded, error) { return syntax.ReadFiles(ctx, paths, options) })
	if err != nil {
		return nil, err
	}
	for _, warning := range loaded.Warnings {
		if !r.rereads {
			r.warn(warning)
		}
	}
	for i := 0; r.onlyAsks && i < len(loaded.Files); i++ {
		loaded.Files[i].Data = nil // so that reasoning has the memory
	}
	r.loaded = append(r.loaded, loaded)
	return loaded, nil
}

func sizeOfFiles(paths []string) (size int64) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			size += info.Size()
		}
	}
	return size
}

// need says that only these boxes will be reasoned with, and nothing written, so that annotations can be passed over.
func (r *fileReader) need(boxes kb.Box) {
	r.options.Skip, r.onlyAsks = kb.AnnotationBox&^boxes, true
}

// origin says where an axiom stands, in the last files read that have it.
func (r *fileReader) origin(axiom kb.Term) string {
	for _, loaded := range slices.Backward(r.loaded) {
		if origin := loaded.Origin(axiom); origin != "" {
			return origin
		}
	}
	return ""
}

func (r *fileReader) warn(warning string) {
	warn([]string{warning})
	r.warned = append(r.warned, warning)
}

// warnings returns all that were printed, for JSON.
func (r *fileReader) warnings() []string { return slices.Clip(r.warned) }
