package git

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
)

// A Tree is the files of a commit, as an [fs.FS]. Links are followed while they stay inside it, and submodules are left out.
type Tree struct {
	objects *objects
	root    entry
	folders sync.Map // the entries of each folder that was listed, by its hash
}

func newTree(o *objects, root string) *Tree {
	return &Tree{objects: o, root: entry{objects: o, name: ".", mode: fs.ModeDir | 0o755, hash: root}}
}

// Open opens a file or a folder.
func (t *Tree) Open(name string) (fs.File, error) {
	e, err := t.find(name)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	if !e.IsDir() {
		return &file{entry: e}, nil
	}
	entries, err := t.list(e)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return &folder{entry: e, unread: entries}, nil
}

// Hash returns what identifies the content of a file or a folder, or "" if there is none.
func (t *Tree) Hash(name string) (string, error) {
	e, err := t.find(name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrInvalid) {
		return "", nil
	}
	return e.hash, err
}

func (t *Tree) find(name string) (entry, error) {
	const mostLinks = 40
	if !fs.ValidPath(name) {
		return entry{}, fs.ErrInvalid
	}
	at, walked, rest := t.root, ".", name
	for links := 0; rest != "" && rest != "."; {
		var part string
		part, rest, _ = strings.Cut(rest, "/")
		entries, err := t.list(at)
		if err != nil {
			return entry{}, err
		}
		i, found := slices.BinarySearchFunc(entries, part, func(e entry, name string) int { return strings.Compare(e.name, name) })
		if !found {
			return entry{}, fs.ErrNotExist
		}
		if entries[i].mode&fs.ModeSymlink == 0 {
			at, walked = entries[i], path.Join(walked, part)
			continue
		}
		_, target, err := t.objects.read(entries[i].hash)
		if err != nil {
			return entry{}, err
		}
		at, walked, rest = t.root, ".", path.Join(walked, string(target), rest)
		if links++; links > mostLinks || path.IsAbs(string(target)) {
			return entry{}, fs.ErrNotExist
		}
	}
	at.name = path.Base(name)
	return at, nil
}

// list returns the entries of a folder, by name. In a tree object each is "MODE NAME", a zero, and the hash in binary.
func (t *Tree) list(folder entry) ([]entry, error) {
	if !folder.IsDir() {
		return nil, fs.ErrNotExist
	}
	if known, ok := t.folders.Load(folder.hash); ok {
		return known.([]entry), nil
	}
	hash, data, err := t.objects.read(folder.hash)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for width := len(hash) / 2; len(data) > 0; {
		head, rest, _ := bytes.Cut(data, []byte{0})
		if len(rest) < width {
			return nil, Error("the tree " + hash + " is damaged")
		}
		mode, name, _ := strings.Cut(string(head), " ")
		if mode, ok := modes[strings.TrimPrefix(mode, "0")]; ok && fs.ValidPath(name) {
			entries = append(entries, entry{t.objects, name, mode, hex.EncodeToString(rest[:width])})
		}
		data = rest[width:]
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	t.folders.Store(folder.hash, entries)
	return entries, nil
}

var modes = map[string]fs.FileMode{"40000": fs.ModeDir | 0o755, "100644": 0o644, "100664": 0o644, "100755": 0o755, "120000": fs.ModeSymlink | 0o777}
