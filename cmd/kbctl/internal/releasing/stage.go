package releasing

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A stage is a hidden folder where files are written, so that they reach their own folder all together or not at all.
type stage struct {
	folder, hidden string
	names          []string
	// made are the folders that were not there before, innermost first.
	made []string
}

func newStage(folder string) (*stage, error) {
	s := &stage{folder: folder}
	for path := filepath.Clean(folder); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
			s.made = append(s.made, path)
		}
	}
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		s.hidden, err = os.MkdirTemp(folder, ".kbctl-release-")
	}
	if err != nil {
		s.discard()
		return nil, fmt.Errorf("cannot write into %s: %w", folder, err)
	}
	return s, nil
}

// add returns the path at which to write a file.
func (s *stage) add(name string) string {
	s.names = append(s.names, name)
	return filepath.Join(s.hidden, name)
}

// install moves the files into place and calls seal. If anything fails, what they replaced is put back.
// A symbolic link is replaced too, not followed, so nothing is written outside the folder.
func (s *stage) install(seal func() error) (err error) {
	var moves [][2]string
	move := func(from, to string) error {
		err := os.Rename(from, to)
		if err == nil {
			moves = append(moves, [2]string{from, to})
		}
		return err
	}
	defer func() {
		if err == nil {
			s.made = nil
			return
		}
		for _, m := range slices.Backward(moves) {
			if failure := os.Rename(m[1], m[0]); failure != nil {
				err, s.hidden = errors.Join(err, failure), "" // it may hold the only copy of an old file
			}
		}
	}()
	for _, name := range s.names {
		staged, path := filepath.Join(s.hidden, name), filepath.Join(s.folder, name)
		if old, err := os.Lstat(path); err == nil && old.IsDir() {
			return fmt.Errorf("%s is a folder, where the release has a file", path)
		}
		if err := move(path, staged+".old"); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if err := move(staged, path); err != nil {
			return err
		}
	}
	return seal()
}

// discard removes the stage, and the folders that were made for nothing. What cannot be removed does no harm.
func (s *stage) discard() {
	_ = os.RemoveAll(s.hidden)
	for _, folder := range s.made {
		_ = os.Remove(folder)
	}
}
