package git

import (
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"sync"
)

// A Watch is a tree that remembers which paths were looked at, so that work on it need not be repeated on a tree where
// they are the same.
type Watch struct {
	tree   *Tree
	hashes sync.Map // by path; "" for one that is not there
}

// Watch starts to watch the tree.
func (t *Tree) Watch() *Watch { return &Watch{tree: t} }

// Open is [Tree.Open].
func (w *Watch) Open(name string) (fs.File, error) {
	if _, err := w.Hash(name); err != nil {
		return nil, err
	}
	return w.tree.Open(name)
}

// Hash is [Tree.Hash].
func (w *Watch) Hash(name string) (string, error) {
	hash, err := w.tree.Hash(name)
	w.hashes.Store(name, hash)
	return hash, err
}

// Differs reports whether another tree differs in a file that was looked at, or in a folder that was listed. Before any
// watch, when it is nil, everything does.
func (w *Watch) Differs(other *Tree) (files, folders bool, err error) {
	if w == nil {
		return true, true, nil
	}
	for name, old := range w.hashes.Range {
		if hash, err := other.Hash(name.(string)); err != nil {
			return false, false, err
		} else if hash == old {
			continue
		}
		if e, _ := other.find(name.(string)); e.IsDir() {
			folders = true
		} else {
			files = true
		}
	}
	return files, folders, nil
}

// Holds reports whether a file is sure to have just these bytes. It tells by their hash, which is quicker than to read it.
func (w *Watch) Holds(name string, data []byte) bool {
	want, err := w.Hash(name)
	sum := sha256.New()
	if len(want) == 2*sha1.Size {
		sum = sha1.New()
	}
	fmt.Fprintf(sum, "blob %d\x00", len(data))
	sum.Write(data)
	return err == nil && hex.EncodeToString(sum.Sum(nil)) == want
}
