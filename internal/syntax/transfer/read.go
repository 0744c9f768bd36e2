// Package transfer moves whole files between memory and the disk, standard input or the web, unpacked and within a limit of size.
package transfer

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
)

// Read returns what messages call a path, and its unpacked content. The path "-" is stdin, or if that is nil, the process's own.
func Read(ctx context.Context, files fs.FS, stdin io.Reader, path string, limit int64) (name string, data []byte, err error) {
	if path == "-" {
		data, err = unpack(ctx, cmp.Or[io.Reader](stdin, os.Stdin), 0, limit)
		return standardInput, data, fileError(standardInput, err)
	}
	file, err := files.Open(path)
	if err != nil {
		return path, nil, fileError(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("this is a folder, not a file")
	case info.Size() > limit:
		err = tooLarge(limit)
	default:
		data, err = unpack(ctx, file, info.Size(), limit)
	}
	return path, data, fileError(path, err)
}

const standardInput = "standard input"

// fileError puts the file's name first, and only once.
func fileError(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func tooLarge(limit int64) error {
	size := fmt.Sprintf("%d bytes", limit)
	if limit%(1<<30) == 0 {
		size = fmt.Sprintf("%d GiB", limit>>30)
	}
	return fmt.Errorf("more than %s after unpacking; raise the limit with --max-size", size)
}

const gzipMagic = "\x1f\x8b"

// unpack reads all of r, through gzip if it is packed, and refuses more than limit bytes.
func unpack(ctx context.Context, r io.Reader, likely, limit int64) ([]byte, error) {
	data, err := readAll(stoppable{ctx, r}, likely, limit)
	// A browser may save a packed file that the server packed once more.
	for layers := 2; layers > 0 && err == nil && bytes.HasPrefix(data, []byte(gzipMagic)); layers-- {
		data, err = gunzip(ctx, data, limit)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, errors.New("this gzip file is cut short; download or copy it again")
		}
		if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) {
			return nil, fmt.Errorf("this gzip file is damaged (%w)", err)
		}
	}
	return data, err
}

// gunzip believes the size that ends a gzip file only within reason. Any more is counted before it is
// kept, so that refusing a small file that unpacks without end takes little memory.
func gunzip(ctx context.Context, packed []byte, limit int64) ([]byte, error) {
	var size int64
	if len(packed) > 4 {
		size = min(int64(binary.LittleEndian.Uint32(packed[len(packed)-4:])), 40*int64(len(packed)), 1<<28, limit)
	}
	for {
		r, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return nil, err
		}
		data := make([]byte, size)
		n, err := fill(stoppable{ctx, r}, data)
		if err != nil {
			return nil, err
		}
		more, err := io.Copy(io.Discard, io.LimitReader(stoppable{ctx, r}, max(limit-size+1, 1)))
		if size += more; size > limit {
			return nil, tooLarge(limit)
		}
		if more == 0 || err != nil {
			return data[:n], err
		}
	}
}

// readAll gathers pieces and joins them at the end, so that memory stays within twice the limit.
func readAll(r io.Reader, likely, limit int64) ([]byte, error) {
	var pieces [][]byte
	for total, room := int64(0), likely+bytes.MinRead; ; room = min(total, 4<<20) {
		piece := make([]byte, room)
		n, err := fill(r, piece)
		pieces, total = append(pieces, piece[:n]), total+int64(n)
		switch {
		case err != nil:
			return nil, err
		case total > limit:
			return nil, tooLarge(limit)
		case n < len(piece) && len(pieces) == 1:
			return pieces[0], nil
		case n < len(piece):
			return bytes.Join(pieces, nil), nil
		}
	}
}

// fill reads until b is full or r ends. Unlike io.ReadFull, it tells an early end from a reader's own ErrUnexpectedEOF.
func fill(r io.Reader, b []byte) (n int, err error) {
	for n < len(b) && err == nil {
		var more int
		more, err = r.Read(b[n:])
		n += more
	}
	if errors.Is(err, io.EOF) {
		return n, nil
	}
	return n, err
}

// A stoppable reader ends with its context.
type stoppable struct {
	ctx context.Context
	r   io.Reader
}

func (s stoppable) Read(b []byte) (int, error) {
	if s.ctx.Err() != nil {
		return 0, context.Cause(s.ctx)
	}
	return s.r.Read(b)
}

// Head returns the start of a file, unpacked, or as much of it as can be read.
func Head(files fs.FS, path string) string {
	file, err := files.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	var r io.Reader = buffered
	if magic, _ := buffered.Peek(len(gzipMagic)); string(magic) == gzipMagic {
		if r, err = gzip.NewReader(buffered); err != nil {
			return ""
		}
	}
	head := make([]byte, 1<<18)
	n, _ := fill(r, head)
	return string(head[:n])
}
