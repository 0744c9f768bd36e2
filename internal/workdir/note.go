package workdir

import (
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
	*note = note.withPaths(func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(folder, filepath.FromSlash(path))
	})
	return note, nil
}

func write(folder, file string, note Note) error {
	if err := makeNotesFolder(folder); err != nil {
		return err
	}
	note = note.withPaths(func(path string) string { return filepath.ToSlash(relative(folder, path)) })
	return syntax.ReplaceFile(notePath(folder, note.Lineage, file), func(w io.Writer) error { return json.NewEncoder(w).Encode(note) })
}

func (n Note) withPaths(convert func(string) string) Note {
	sums := map[string]string{}
	for path, sum := range n.Sums {
		sums[convert(path)] = sum
	}
	n.Files, n.Sums = each(n.Files, convert), sums
	return n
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

// reading returns how to read the files, unless the options say otherwise.
func (n *Note) reading(options syntax.Options) syntax.Options { return options }
