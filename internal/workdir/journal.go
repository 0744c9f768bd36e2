package workdir

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax"
)

// A journal lets several files and their note change as one. The new files are first written to .kbctl/pending. Once the
// journal is there too, they are moved into place one by one, and whoever finds it goes on from where that stopped.
type journal struct {
	Note  Note   `json:"note"`
	Steps []step `json:"steps"`
	// Parted are the files of the note that this one replaces.
	Parted []string `json:"parted,omitempty"`
}

// A step replaces or removes one file.
type step struct {
	Path   string `json:"path"`
	Old    string `json:"old,omitempty"` // the sum that it has, if it exists
	Remove bool   `json:"remove,omitempty"`

	data, oldData []byte
}

func pendingPath(folder string, parts ...string) string {
	return filepath.Join(append([]string{folder, folderName, "pending"}, parts...)...)
}

// stagedPath keeps the extension, so that a packed file is packed.
func stagedPath(folder string, i int, s step) string {
	return pendingPath(folder, strconv.Itoa(i)+filepath.Ext(s.Path))
}

const journalName = "journal"

func (j journal) withPaths(convert func(string) string) journal {
	return journal{j.Note.withPaths(convert), each(j.Steps, func(s step) step { s.Path = convert(s.Path); return s }), each(j.Parted, convert)}
}

// checkSettled returns an error if the files are part way between two revisions.
func (f *Folder) checkSettled(paths []string) error {
	folders := []string{nearestFolder()}
	for _, path := range realPaths(paths) {
		folders = append(folders, upwards(filepath.Dir(path))...)
	}
	for _, folder := range folders {
		if isFile(pendingPath(folder, journalName)) {
			return unfinished(folder)
		}
	}
	return nil
}

func unfinished(folder string) error {
	return fmt.Errorf(`an update or checkout has not finished in the folder %q; run "kbctl update" there`, Relative(folder))
}

// lock makes others wait who would work on a folder's journal. It ends with the process, at the latest.
func lock(ctx context.Context, folder string) (unlock func(), err error) {
	if err := makeNotesFolder(folder); err != nil {
		return nil, err
	}
	file := flock.New(filepath.Join(folder, folderName, "lock"), flock.SetPermissions(0o666))
	if _, err := file.TryLockContext(ctx, 20*time.Millisecond); err != nil && !errors.Is(err, errors.ErrUnsupported) { // as on some shares
		return nil, err
	}
	return func() { _ = file.Close() }, nil
}

// carryOut does all the steps of a journal or, if it fails before the first, none.
func (f *Folder) carryOut(ctx context.Context, folder string, j journal) error {
	unlock, err := lock(ctx, folder)
	if err != nil {
		return err
	}
	defer unlock()
	if err := os.Mkdir(pendingPath(folder), 0o777); errors.Is(err, fs.ErrExist) {
		return unfinished(folder)
	} else if err != nil {
		return err
	}
	if err := stage(ctx, folder, j); err != nil {
		return errors.Join(err, os.RemoveAll(pendingPath(folder)))
	}
	return f.finish(context.WithoutCancel(ctx), folder)
}

// resume finishes what an interrupted update or checkout has left in a folder.
func (f *Folder) resume(ctx context.Context, folder string) error {
	if _, err := os.Lstat(pendingPath(folder)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	unlock, err := lock(ctx, folder)
	if err != nil {
		return err
	}
	defer unlock()
	return f.finish(context.WithoutCancel(ctx), folder)
}

func stage(ctx context.Context, folder string, j journal) error {
	for i, s := range j.Steps {
		if s.Remove {
			continue
		}
		if err := errors.Join(ctx.Err(), writeFile(stagedPath(folder, i, s), s.data)); err != nil {
			return err
		}
		if s.Old != "" {
			if err := writeFile(pendingPath(folder, "old-"+strconv.Itoa(i)), s.oldData); err != nil {
				return err
			}
		}
	}
	return syntax.ReplaceFile(pendingPath(folder, journalName), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(j.withPaths(shortener(folder)))
	})
}

func writeFile(path string, data []byte) error {
	return syntax.ReplaceFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// finish does what is left of a folder's journal, if it has one.
func (f *Folder) finish(ctx context.Context, folder string) error {
	data, err := os.ReadFile(pendingPath(folder, journalName))
	if errors.Is(err, fs.ErrNotExist) {
		return os.RemoveAll(pendingPath(folder))
	}
	var j journal
	if err = errors.Join(err, json.Unmarshal(data, &j)); err != nil {
		return fmt.Errorf("%s is damaged: %w", Relative(pendingPath(folder, journalName)), err)
	} else if j.Note.Lineage != f.Repo.Lineage { // nor is one that came with a clone or an archive obeyed
		return fmt.Errorf(`%s holds an unfinished update from another knowledge base; run "kbctl update" with its --kb`, Relative(pendingPath(folder)))
	}
	j = j.withPaths(lengthener(folder))
	for i, s := range j.Steps {
		if err := f.take(ctx, folder, i, s); err != nil {
			return err
		}
	}
	if err := keepIn(folder, j.Note); err != nil {
		return err
	}
	for _, path := range j.Parted {
		if !slices.Contains(j.Note.Files, path) {
			forget(j.Note.Lineage, path)
		}
	}
	if err := os.Remove(pendingPath(folder, journalName)); err != nil {
		return err
	}
	return os.RemoveAll(pendingPath(folder))
}

// take does one step, unless it is done. If the file was edited in the meantime, the edit is kept.
func (f *Folder) take(ctx context.Context, folder string, i int, s step) error {
	staged, sum := stagedPath(folder, i, s), ""
	if !s.Remove && !isFile(staged) {
		return nil
	}
	switch sum = sumOfFile(ctx, s.Path); {
	case s.Remove && sum == s.Old:
		return os.Remove(s.Path)
	case s.Remove:
		return nil
	case isFile(s.Path) && sum == sumOfFile(ctx, staged):
		return os.Remove(staged)
	case isFile(s.Path) && sum != s.Old:
		if _, err := keepCopy(folder, s.Path); err != nil {
			return err
		}
		if err := f.mergeLate(ctx, s.Path, pendingPath(folder, "old-"+strconv.Itoa(i)), staged); err != nil {
			return fmt.Errorf(`%s was edited during an update, and cannot be merged: %w; mend or move it, and run "kbctl update"`, Relative(s.Path), err)
		}
		return os.Remove(staged)
	}
	if err := os.MkdirAll(filepath.Dir(s.Path), 0o777); err != nil {
		return err
	}
	if old, err := os.Stat(s.Path); err == nil {
		_ = os.Chmod(staged, old.Mode().Perm()) // not every file system has permissions
	}
	if os.Rename(staged, s.Path) == nil {
		return nil
	}
	data, err := syntax.ReadData(ctx, staged) // the file is on another device
	if err == nil {
		err = writeFile(s.Path, data)
	}
	if err != nil {
		return err
	}
	return os.Remove(staged)
}

func (f *Folder) mergeLate(ctx context.Context, path, oldPath, staged string) error {
	var texts [3][]byte
	for i, name := range []string{oldPath, path, staged} {
		var err error
		if texts[i], err = syntax.ReadData(ctx, name); err != nil && (i > 0 || !errors.Is(err, fs.ErrNotExist)) {
			return err
		}
	}
	file := fileset.File{Path: filepath.Base(path), Role: syntax.CatalogFile, Data: texts[1]}
	if syntax.IsCatalog(texts[2]) {
		return writeFile(path, fileset.MergeFile(ctx, file, texts[0], texts[2], f.Options))
	}
	merged, err := repo.MergeTexts(ctx, file.Path, texts[0], texts[1], texts[2], f.Options)
	if err != nil {
		return err
	}
	f.warn(merged.Warnings)
	for _, c := range merged.Conflicts {
		f.warnf("%s was edited during an update, and keeps your side of a conflict: committing it would undo %s",
			Relative(path), cmp.Or(strings.Join(c.Incoming, "; "), "the removal of what you edited"))
	}
	return writeFile(path, merged.Ours)
}
