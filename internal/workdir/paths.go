package workdir

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax"
)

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

// nearestFolder returns the first one with a .kbctl, from where the user is upwards; or else that one.
func nearestFolder() string {
	here := workingFolder()
	for _, folder := range upwards(here) {
		if info, err := os.Stat(filepath.Join(folder, folderName)); err == nil && info.IsDir() {
			return folder
		}
	}
	return here
}

func upwards(folder string) []string {
	if parent := filepath.Dir(folder); parent != folder {
		return append([]string{folder}, upwards(parent)...)
	}
	return []string{folder}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && path != "-" && info.Mode().IsRegular()
}

// realPath returns the absolute path, without links as far as it exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	} else if folder := filepath.Dir(path); folder != path {
		return filepath.Join(realPath(folder), filepath.Base(path))
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(workingFolder(), path)
}

// realPaths returns those of the regular files, in order.
func realPaths(files []string) []string {
	paths := each(slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !isFile(file) }), realPath)
	slices.Sort(paths)
	return slices.Compact(paths)
}

func sumOf(data []byte) string {
	hash := sha256.Sum256(data)
	return hex.EncodeToString(hash[:16])
}

// sumOfFile returns that of the unpacked content, or "" if there is none to be read.
func sumOfFile(ctx context.Context, path string) string {
	if !isFile(path) {
		return ""
	}
	data, err := syntax.ReadData(ctx, path)
	if err != nil {
		return ""
	}
	return sumOf(data)
}
