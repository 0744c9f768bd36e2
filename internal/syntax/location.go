package syntax

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/transfer"
)

// A location is a file or an address on the web.
type location struct{ path, url string }

func (at location) String() string { return at.path + at.url }

func (at location) isRemote() bool { return at.url != "" }

// isFile leaves out pipes and devices, which an ontology has no business making us read.
func (l *loader) isFile(at location) bool {
	if at.path == "" {
		return false
	}
	info, err := fs.Stat(l.options.files(), at.path)
	return err == nil && info.Mode().IsRegular()
}

// key is the same for all the paths to one file.
func (l *loader) key(at location) string {
	if l.options.FS != nil && !at.isRemote() {
		return slashPath(at.path)
	}
	if linked, err := filepath.EvalSymlinks(at.path); err == nil && !at.isRemote() {
		if absolute, err := filepath.Abs(linked); err == nil {
			return absolute
		}
	}
	return at.String()
}

// resolve returns where a reference in the file at this location leads. A download never leads to a local file.
func (at location) resolve(ref string) (location, bool) {
	if at.isRemote() {
		ref = iri.Resolve(at.url, ref)
	}
	if strings.HasPrefix(ref, "http://") || strings.HasPrefix(ref, "https://") {
		return location{url: ref}, true
	}
	path, isPath := strings.CutPrefix(ref, "file:")
	if at.isRemote() || !isPath && iri.IsAbsolute(ref) && !filepath.IsAbs(ref) {
		return location{}, false
	}
	path = strings.TrimPrefix(strings.TrimPrefix(path, "//localhost"), "//")
	if unescaped, err := url.PathUnescape(path); err == nil {
		path = unescaped
	}
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")) // catalogs made on Windows have backslashes
	if !filepath.IsAbs(path) {
		path = filepath.Dir(at.path) + string(filepath.Separator) + path
	}
	if strings.HasSuffix(ref, "/") { // a base for further references
		return location{path: path}, true
	}
	return location{path: filepath.Clean(path)}, true
}

// read returns the content, and where it came from: after a redirect, that is the base of its references.
func (at location) read(ctx context.Context, options Options) (data []byte, from location, err error) {
	if !at.isRemote() {
		_, data, err = options.ReadRaw(ctx, at.path)
		return data, at, err
	}
	data, from.url, err = transfer.Fetch(ctx, at.url, options.MaxSize)
	if fault, ok := errors.AsType[*url.Error](err); ok {
		err = fault.Err // which does not repeat the address
	}
	if err != nil {
		return nil, at, fmt.Errorf("cannot fetch the import <%s>: %w", at.url, err)
	}
	return data, from, nil
}
