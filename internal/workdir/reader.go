package workdir

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// deepestNesting keeps recursion over a term within the stack that Go allows.
const deepestNesting = 200_000

// ReadOptions say how a user wants files to be read. A limit of zero is the default.
type ReadOptions struct {
	Catalog, Encoding                                 string
	IgnoreImports, IgnoreMissingImports, FetchImports bool
	MaxDepth, MaxExpansion                            int
	MaxSize                                           int64
}

// Check returns an [ask.UsageError] if the options make no sense.
func (o ReadOptions) Check() error {
	switch err := syntax.CheckEncoding(cmp.Or(o.Encoding, "utf-8")); {
	case err != nil:
		return ask.UsageError(err.Error())
	case o.MaxDepth < 0 || o.MaxDepth > deepestNesting:
		return ask.UsageError(fmt.Sprint("--max-depth must be from 1 to ", deepestNesting))
	case o.IgnoreImports && o.FetchImports:
		return ask.UsageError("--ignore-imports and --fetch-imports contradict each other")
	}
	return nil
}

// NewReader returns a reader that follows the options. Both functions may be nil.
func (o ReadOptions) NewReader(notify func(warning string), progress func(stage string, done, total int)) *Reader {
	options := syntax.Options{
		Catalog: o.Catalog, Encoding: o.Encoding, IgnoreMissing: o.IgnoreMissingImports, MaxDepth: o.MaxDepth, MaxSize: o.MaxSize, MaxExpansion: o.MaxExpansion,
	}
	if o.IgnoreImports {
		options.Imports = syntax.IgnoreImports
	} else if o.FetchImports {
		options.Imports = syntax.FetchImports
	}
	return &Reader{Options: options, Notify: notify, Progress: progress}
}

// A Reader reads the files of one command, and remembers where their statements stand.
type Reader struct {
	Options   syntax.Options
	loaded    []*syntax.Loaded
	warned    []string
	usedStdin bool
	onlyAsks  bool
	// Rereads leaves out the warnings of reading, for files whose commit gives them.
	Rereads bool
	// Notify, if not nil, is told of each warning, and Progress of each file.
	Notify   func(warning string)
	Progress func(stage string, done, total int)
}

// Read returns the files as one knowledge base, and tells of their warnings. It is an [ask.Reader].
func (r *Reader) Read(ctx context.Context, paths []string, known []kb.Term) (*kb.Base, error) {
	options := r.Options
	options.Known = known
	loaded, err := r.load(ctx, paths, options)
	if err != nil {
		return nil, err
	}
	return loaded.Base, nil
}

// Open returns a file as it is, for a task to read.
func (r *Reader) Open(ctx context.Context, path string) (plugins.File, error) {
	if err := r.useStdin(path); err != nil {
		return plugins.File{}, err
	}
	return ask.Await(ctx, func() (file plugins.File, err error) {
		file.Encoding = r.Options.Encoding
		file.Name, file.Data, err = r.Options.ReadRaw(ctx, path)
		return file, err
	})
}

func (r *Reader) useStdin(paths ...string) error {
	for _, path := range paths {
		if path == "-" && r.usedStdin {
			return ask.UsageError("standard input can be read only once")
		}
		r.usedStdin = r.usedStdin || path == "-"
	}
	return nil
}

func (r *Reader) load(ctx context.Context, paths []string, options syntax.Options) (*syntax.Loaded, error) {
	if err := r.useStdin(paths...); err != nil {
		return nil, err
	}
	if size := sizeOfFiles(paths); size >= 1<<21 {
		heap.PreferHugePages(8 * size)
	}
	if r.Progress != nil {
		r.Progress("reading "+strings.Join(paths, ", "), 0, 0)
	}
	// Neither a parser nor a read of standard input can be stopped, only left behind.
	loaded, err := ask.Await(ctx, func() (*syntax.Loaded, error) { return syntax.ReadFiles(ctx, paths, options) })
	if err != nil {
		return nil, err
	}
	for _, warning := range loaded.Warnings {
		if !r.Rereads {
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

// Need says that only these boxes will be reasoned with, and nothing written, so that annotations can be passed over.
func (r *Reader) Need(boxes kb.Box) {
	r.Options.Skip, r.onlyAsks = kb.AnnotationBox&^boxes, true
}

// Origin says where an axiom stands, in the last files read that have it.
func (r *Reader) Origin(axiom kb.Term) string {
	for _, loaded := range slices.Backward(r.loaded) {
		if origin := loaded.Origin(axiom); origin != "" {
			return origin
		}
	}
	return ""
}

func (r *Reader) warn(warning string) {
	if r.Notify != nil {
		r.Notify(warning)
	}
	r.warned = append(r.warned, warning)
}

// Warnings returns all that were told, for JSON.
func (r *Reader) Warnings() []string { return slices.Clip(r.warned) }

// Folder returns the working folder, whose files r reads, and whose warnings it tells of and keeps.
func (r *Reader) Folder(at *repo.Repo) *Folder {
	return &Folder{Repo: at, Options: r.Options, Read: r.load, Warn: r.warn}
}

// BorrowImports lets the imports that a revision holds stand in for those that have no file.
func (r *Reader) BorrowImports(ctx context.Context, at *repo.Repo, revision store.Revision) {
	r.Options.Stored = func() (*kb.Base, error) { return at.Load(ctx, revision, kb.AllBoxes) }
}
