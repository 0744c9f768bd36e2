package git

import (
	"bytes"
	"io"
	"io/fs"
	"time"
)

// An entry is a file, a folder or a link of a tree, and its own [fs.FileInfo].
type entry struct {
	objects *objects
	name    string
	mode    fs.FileMode
	hash    string
}

func (e entry) Name() string               { return e.name }
func (e entry) Mode() fs.FileMode          { return e.mode }
func (e entry) IsDir() bool                { return e.mode.IsDir() }
func (e entry) ModTime() time.Time         { return time.Time{} }
func (e entry) Sys() any                   { return nil }
func (e entry) Stat() (fs.FileInfo, error) { return e, nil }
func (e entry) Close() error               { return nil }

// Size is asked of git only now, since a partial clone has to download the file to tell.
func (e entry) Size() int64 {
	size, _ := e.objects.size(e.hash) // a fault will show when the file is read
	return size
}

// A file fetches its content at the first read, or when asked for its size.
type file struct {
	entry
	content *bytes.Reader
}

func (f *file) Stat() (fs.FileInfo, error) { return f, nil }

// Size fetches all but a huge file, which spares a second git process. The caller may want to refuse a huge one unread.
func (f *file) Size() int64 {
	const huge = 64 << 20
	if f.content == nil {
		_, data, _ := f.objects.readUpTo(f.hash, huge) // a fault will show when the file is read
		if data == nil {
			return f.entry.Size()
		}
		f.content = bytes.NewReader(data)
	}
	return f.content.Size()
}

func (f *file) Read(b []byte) (int, error) {
	if f.content == nil {
		_, data, err := f.objects.read(f.hash)
		if err != nil {
			return 0, err
		}
		f.content = bytes.NewReader(data)
	}
	return f.content.Read(b)
}

type folder struct {
	entry
	unread []entry
}

func (f *folder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.name, Err: fs.ErrInvalid}
}

func (f *folder) ReadDir(n int) (entries []fs.DirEntry, err error) {
	if n > 0 && len(f.unread) == 0 {
		return nil, io.EOF
	}
	for ; len(f.unread) > 0 && (n <= 0 || len(entries) < n); f.unread = f.unread[1:] {
		entries = append(entries, fs.FileInfoToDirEntry(f.unread[0]))
	}
	return entries, nil
}
