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

// A Note says what some files held when they were last exported or committed. Each file has a note of its own, so
// commands that work on different files need no lock.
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
	// Sums identify the text that the files, their imports and catalogs had, as far as the history has it too.
	Sums map[string]string `json:"sums,omitempty"`
	// Order has the files as they were named, if that differs.
	Order []string `json:"order,omitempty"`
	// Root is the folder that their stored paths start from. An export has none.
	Root string `json:"root,omitempty"`
	// Stem is the revision whose text they stem from, if they have been behind since.
	Stem int `json:"stem,omitempty"`
	// Catalog, Encoding and NoImports are how they were read.
	NoImports bool   `json:"no_imports,omitempty"`
	Catalog   string `json:"catalog,omitempty"`
	Encoding  string `json:"encoding,omitempty"`
	// Inexact marks an export that is lossy, or has its imports merged.
	Inexact bool `json:"inexact,omitempty"`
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
func Keep(note Note) error { return keepIn("", note) }

// keepIn keeps the note in the given folder or, for "", wherever the last one was.
func keepIn(folder string, note Note) error {
	note.Order = each(slices.DeleteFunc(slices.Clone(note.Files), func(file string) bool { return !isFile(file) }), realPath)
	if note.Files = realPaths(note.Files); slices.Equal(note.Order, note.Files) {
		note.Order = nil
	}
	for _, file := range note.Files {
		if old, _ := Find(note.Lineage, []string{file}); old != nil { // a damaged note is replaced
			for _, parted := range old.Lacking(note.Files) {
				forget(note.Lineage, parted)
			}
		}
		last := folderOf(note.Lineage, file)
		if folder != "" && folder != last {
			forget(note.Lineage, file)
		}
		if err := write(cmp.Or(folder, last), file, note); err != nil {
			return err
		}
	}
	return nil
}

func forget(lineage, file string) {
	_ = os.Remove(notePath(folderOf(lineage, file), lineage, file)) // it may be gone already
}

// inOrder returns the files as the user named them.
func (n *Note) inOrder() []string {
	if len(n.Order) > 0 {
		return n.Order
	}
	return n.Files
}

// List returns the notes of the nearest working folder, one for each set of files.
func List(lineage string) ([]Note, error) { return notesIn(nearestFolder(), lineage) }

func notesIn(folder, lineage string) (notes []Note, err error) {
	entries, _ := os.ReadDir(filepath.Join(folder, folderName)) // there may be none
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
	slices.SortFunc(notes, func(a, b Note) int { return slices.Compare(a.Files, b.Files) })
	return slices.CompactFunc(notes, func(a, b Note) bool { return slices.Equal(a.Files, b.Files) }), nil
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
	*note = note.withPaths(lengthener(folder))
	return note, nil
}

func write(folder, file string, note Note) error {
	if err := makeNotesFolder(folder); err != nil {
		return err
	}
	note = note.withPaths(shortener(folder))
	return syntax.ReplaceFile(notePath(folder, note.Lineage, file), func(w io.Writer) error { return json.NewEncoder(w).Encode(note) })
}

func (n Note) withPaths(convert func(string) string) Note {
	sums := map[string]string{}
	for path, sum := range n.Sums {
		sums[convert(path)] = sum
	}
	n.Files, n.Order, n.Sums = each(n.Files, convert), each(n.Order, convert), sums
	for _, path := range []*string{&n.Root, &n.Catalog} {
		if *path != "" {
			*path = convert(*path)
		}
	}
	return n
}

// shortener makes paths start from a folder, so that it can be moved, and lengthener undoes that.
func shortener(folder string) func(string) string {
	return func(path string) string { return filepath.ToSlash(relative(folder, path)) }
}

func lengthener(folder string) func(string) string {
	return func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return join(folder, path)
	}
}

func makeNotesFolder(folder string) error {
	notes := filepath.Join(folder, folderName)
	err := os.Mkdir(notes, 0o777)
	if err == nil {
		_ = os.WriteFile(filepath.Join(notes, ".gitignore"), []byte("*\n"), 0o666) // a courtesy
	} else if !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}
