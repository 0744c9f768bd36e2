// Package workdir remembers, in a working folder's .kbctl, which version of a knowledge base each file stems from.
//
// Each file has a note of its own, so commands that work on different files need no lock.
package workdir

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax"
)

const folderName = ".kbctl"

// A Note says what some files held when they were last exported or committed.
type Note struct {
	// Lineage identifies the knowledge base. Content is the revision's hash, since a restored copy may go its own way.
	Lineage  string `json:"lineage"`
	Revision int    `json:"revision"`
	Content  string `json:"content"`
	// Added and Removed say how the files differed from the revision, in functional syntax.
	Added   []string `json:"added,omitempty"`
	Removed []string `json:"removed,omitempty"`
	// Files were exported or committed together. On disk their paths start from the working folder.
	Files []string `json:"files"`
}

// Find returns the newest note on any of the files, or nil.
func Find(lineage string, files []string) (newest *Note, err error) {
	for _, file := range realPaths(files) {
		folder := folderOf(lineage, file)
		note, err := read(folder, notePath(folder, lineage, file))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		if newest == nil || note.Revision > newest.Revision {
			newest = note
		}
	}
	return newest, nil
}

// Lacking returns the files of the note that are not among those given.
func (n *Note) Lacking(files []string) []string {
	files = realPaths(files)
	return slices.DeleteFunc(slices.Clone(n.Files), func(file string) bool { return slices.Contains(files, file) })
}

// Keep writes the note for each of its files, and forgets those that they were together with before.
// Standard input, pipes and devices are passed over.
func Keep(note Note) error {
	note.Files = realPaths(note.Files)
	for _, file := range note.Files {
		if old, _ := Find(note.Lineage, []string{file}); old != nil { // a damaged note is replaced
			for _, parted := range old.Lacking(note.Files) {
				_ = os.Remove(notePath(folderOf(note.Lineage, parted), note.Lineage, parted)) // it may be gone already
			}
		}
		if err := write(folderOf(note.Lineage, file), file, note); err != nil {
			return err
		}
	}
	return nil
}

// List returns the notes of the nearest working folder, one for each set of files.
func List(lineage string) (notes []Note, err error) {
	for _, folder := range upwards(workingFolder()) {
		entries, err := os.ReadDir(filepath.Join(folder, folderName))
		if err != nil {
			continue
		}
		for _, entry := range entries {
			if filepath.Ext(entry.Name()) != ".json" {
				continue
			}
			note, err := read(folder, filepath.Join(folder, folderName, entry.Name()))
			if err != nil {
				return nil, err
			}
			if note.Lineage == lineage {
				notes = append(notes, *note)
			}
		}
		break
	}
	slices.SortFunc(notes, func(a, b Note) int { return slices.Compare(a.Files, b.Files) })
	return slices.CompactFunc(notes, func(a, b Note) bool { return slices.Equal(a.Files, b.Files) }), nil
}

// Relative returns a path as the user would type it.
func Relative(path string) string { return relative(workingFolder(), path) }

func relative(folder, path string) string {
	short, _ := filepath.Rel(folder, path) // there is none to another drive
	return cmp.Or(short, path)
}

func workingFolder() string {
	folder, _ := os.Getwd() // without one, no note is found and none can be written
	resolved, _ := filepath.EvalSymlinks(folder)
	return resolved
}

// realPaths returns the absolute paths, without links, of those that are regular files.
func realPaths(files []string) (paths []string) {
	for _, file := range files {
		if info, err := os.Stat(file); err != nil || file == "-" || !info.Mode().IsRegular() {
			continue
		}
		if path, err := filepath.EvalSymlinks(file); err == nil && filepath.IsAbs(path) {
			paths = append(paths, path)
		} else if err == nil {
			paths = append(paths, filepath.Join(workingFolder(), path))
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func upwards(folder string) []string {
	if parent := filepath.Dir(folder); parent != folder {
		return append([]string{folder}, upwards(parent)...)
	}
	return []string{folder}
}

// folderOf returns the folder above a file, or above the user, that has a note on it; or else the one that the user is in.
func folderOf(lineage, file string) string {
	here := workingFolder()
	for _, folder := range append(upwards(filepath.Dir(file)), upwards(here)...) {
		if _, err := os.Stat(notePath(folder, lineage, file)); err == nil {
			return folder
		}
	}
	return here
}

func notePath(folder, lineage, file string) string {
	hash := sha256.Sum256([]byte(lineage + " " + filepath.ToSlash(relative(folder, file))))
	return filepath.Join(folder, folderName, fmt.Sprintf("%x.json", hash[:12]))
}

func read(folder, path string) (*Note, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	note := new(Note)
	if err := json.Unmarshal(data, note); err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); delete it, and commit with --base", Relative(path), err)
	}
	for i, file := range note.Files {
		if !filepath.IsAbs(file) {
			note.Files[i] = filepath.Join(folder, filepath.FromSlash(file))
		}
	}
	return note, nil
}

func write(folder, file string, note Note) error {
	note.Files = slices.Clone(note.Files)
	for i, path := range note.Files {
		note.Files[i] = filepath.ToSlash(relative(folder, path))
	}
	notes := filepath.Join(folder, folderName)
	if err := os.Mkdir(notes, 0o777); err == nil {
		_ = os.WriteFile(filepath.Join(notes, ".gitignore"), []byte("*\n"), 0o666) // a courtesy
	} else if !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syntax.ReplaceFile(notePath(folder, note.Lineage, file), func(w io.Writer) error { return json.NewEncoder(w).Encode(note) })
}
