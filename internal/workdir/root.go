package workdir

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
)

// filesOf returns what was read as a set, with the folder that its paths start from. There is none for standard input or a pipe.
func (f *Folder) filesOf(ctx context.Context, loaded *syntax.Loaded, options syntax.Options, note *Note, head store.Revision) (*fileset.Set, string, error) {
	var named []string
	for _, file := range loaded.Files {
		if file.Role == syntax.NamedFile {
			named = append(named, file.Path)
		}
	}
	if slices.ContainsFunc(named, func(path string) bool { return !isFile(path) }) {
		return nil, "", nil
	}
	root, err := f.rootOf(ctx, named, note, head)
	return fileset.New(loaded.Files, options, func(path string) string { return pathFrom(root, path) }), root, err
}

// rootOf prefers the folder that the files had, then the one that gives them the paths which the branch knows, as in a git
// clone that was imported. Otherwise it is the working folder or, for files outside that, their own.
func (f *Folder) rootOf(ctx context.Context, named []string, note *Note, head store.Revision) (string, error) {
	holdsAll := func(folder string) bool {
		return !slices.ContainsFunc(named, func(path string) bool { return !filepath.IsLocal(pathFrom(folder, path)) })
	}
	if note != nil && note.Root != "" && holdsAll(note.Root) {
		return note.Root, nil
	}
	first := realPath(named[0])
	root := folderOf(f.Repo.Lineage, first)
	if !holdsAll(root) {
		candidates := upwards(filepath.Dir(first))
		root = candidates[max(0, slices.IndexFunc(candidates, holdsAll))]
	}
	known, err := f.Repo.FileList(ctx, head)
	for _, above := range upwards(root) {
		if slices.Contains(known.Named(), pathFrom(above, first)) {
			return above, err
		}
	}
	return root, err
}

// pathFrom returns a slash path from a folder. A link in the folder counts as lying there.
func pathFrom(folder, path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(workingFolder(), path)
	}
	short := relative(folder, path)
	if strings.HasPrefix(short, "..") {
		short = relative(folder, realPath(path))
	}
	return filepath.ToSlash(short)
}

func join(root, path string) string { return filepath.Join(root, filepath.FromSlash(path)) }

// noteOn returns a note on a set of files that lie in a folder.
func noteOn(files *fileset.Set, root string) Note {
	note := Note{Root: root, Encoding: files.Encoding, Sums: map[string]string{}}
	note.Files = each(files.Named(), func(path string) string { return realPath(join(root, path)) })
	if files.Catalog != "" {
		note.Catalog = join(root, files.Catalog)
	}
	for _, file := range files.Files {
		if !file.Outside {
			note.Sums[realPath(join(root, file.Path))] = sumOf(file.Data)
		}
	}
	return note
}

// reading returns how to read the noted files again, where the options do not say. An import that is missing now and is
// not in the store was missing before.
func (n *Note) reading(ctx context.Context, options syntax.Options) syntax.Options {
	if options.Catalog == "" && isFile(n.Catalog) {
		options.Catalog = n.Catalog
	}
	// An editor may have saved the files as UTF-8 since.
	if options.Encoding == "" && n.Encoding != "" && slices.ContainsFunc(n.Files, func(path string) bool {
		data, _ := syntax.ReadData(ctx, path) // a fault will show when it is read in earnest
		return !utf8.Valid(data)
	}) {
		options.Encoding = n.Encoding
	}
	if options.IgnoreMissing = true; n.NoImports && options.Imports == syntax.ResolveImports {
		options.Imports = syntax.IgnoreImports
	}
	return options
}

// target returns where to write a stored path. That must be inside the root, whatever links are on the way.
func target(root, path string) (string, error) {
	resolved := realPath(join(root, path))
	if !fileset.IsSafe(path) || !fileset.IsSafe(filepath.ToSlash(relative(root, resolved))) {
		return "", fmt.Errorf("%s leads outside the working folder, to %s; nothing was written", Relative(join(root, path)), resolved)
	}
	for i, above := range upwards(resolved) {
		switch info, err := os.Lstat(above); {
		case errors.Is(err, fs.ErrPermission):
			return "", err
		case err != nil:
			continue
		case i == 0 && !info.Mode().IsRegular() || i > 0 && !info.IsDir():
			return "", fmt.Errorf("%s is in the way of the file %s; nothing was written", Relative(above), path)
		}
		break
	}
	return resolved, nil
}
