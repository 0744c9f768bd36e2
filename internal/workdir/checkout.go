package workdir

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// Checkout writes the files of a revision into a folder, and returns their paths there. Files of the revision that was there
// before are replaced or removed. If one is edited the error is [ErrEdited], unless force is set: then a copy is kept.
func (f *Folder) Checkout(ctx context.Context, folder string, revision store.Revision, force bool) (paths []string, err error) {
	files, err := f.filesToWrite(ctx, revision)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	root := realPath(folder)
	if err := f.resume(ctx, root); err != nil {
		return nil, err
	}
	j := journal{Note: f.noted(noteOn(files, root), repo.Version{Revision: revision})}
	old, _ := Find(f.Repo.Lineage, j.Note.Files) // a damaged note is replaced
	if old == nil {
		old = &Note{}
	}
	var edited []string
	for _, file := range files.Files {
		if file.Outside {
			f.warnf("the import <%s> came from %s, outside the working folder, and is not written", file.IRI, file.Path)
			continue
		}
		paths = append(paths, file.Path)
		s, err := stepTo(ctx, root, file)
		if err != nil {
			return nil, err
		} else if s == nil {
			continue
		}
		if s.Old != "" && s.Old != old.Sums[s.Path] {
			edited = append(edited, s.Path)
		}
		j.Steps = append(j.Steps, *s)
	}
	if len(edited) > 0 && !force {
		return nil, fmt.Errorf(`%s would lose %w; commit them, keep them with "kbctl update", or give them up with --force`, listed(edited), ErrEdited)
	}
	for _, path := range edited {
		kept, err := keepCopy(root, path)
		if err != nil {
			return nil, err
		}
		f.warnf("what %s held before is kept as %s", Relative(path), Relative(kept))
	}
	if old.Root == root {
		j.Steps, j.Parted = append(j.Steps, removals(root, old.Sums, j.Note.Sums)...), old.Files
	}
	return paths, f.carryOut(ctx, root, j)
}

// stepTo returns the step that puts a file into a folder, or nil if it is there.
func stepTo(ctx context.Context, root string, file fileset.File) (_ *step, err error) {
	s := &step{data: file.Data}
	if path := join(root, file.Path); isFile(path) {
		if s.oldData, err = syntax.ReadData(ctx, path); err != nil || bytes.Equal(s.oldData, file.Data) {
			return nil, err
		}
		s.Old = sumOf(s.oldData)
	}
	s.Path, err = target(root, file.Path)
	return s, err
}

// removals returns the steps that remove the old files which are not among the new, if they are still as they were.
func removals(root string, old, next map[string]string) (steps []step) {
	for _, path := range slices.Sorted(maps.Keys(old)) {
		if next[path] == "" && fileset.IsSafe(pathFrom(root, path)) {
			steps = append(steps, step{Path: path, Old: old[path], Remove: true})
		}
	}
	return steps
}

// filesToWrite makes one file, as an export, of a revision that was never committed as files.
func (f *Folder) filesToWrite(ctx context.Context, revision store.Revision) (*fileset.Set, error) {
	files, warnings, err := f.Repo.Files(ctx, revision)
	if f.warn(warnings); files != nil || err != nil {
		return files, err
	}
	content, err := f.Repo.Load(ctx, revision, kb.AllBoxes)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if warnings, err = syntax.Write(&text, content, "kb", syntax.WriteOptions{Stopped: ctx.Err}); err != nil {
		return nil, err
	}
	f.warn(warnings)
	file := fileset.File{Path: f.Repo.Name + ".kb", Role: syntax.NamedFile, Data: text.Bytes()}
	return &fileset.Set{Files: []fileset.File{file}}, nil
}
