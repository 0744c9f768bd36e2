package syntax

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

const gzipMagic = "\x1f\x8b"

// readPath returns what messages call a path, and its unpacked content.
func readPath(ctx context.Context, path string, options Options) (name string, data []byte, err error) {
	if path == "-" {
		if options.Stdin == nil {
			options.Stdin = os.Stdin
		}
		data, err = unpack(ctx, options.Stdin, 0, options.MaxSize)
		return "standard input", data, fileError("standard input", err)
	}
	file, err := os.Open(path)
	if err != nil {
		return path, nil, fileError(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("this is a folder, not a file")
	case info.Size() > options.MaxSize:
		err = tooLarge(options.MaxSize)
	default:
		data, err = unpack(ctx, file, likelySize(file, info.Size()), options.MaxSize)
	}
	return path, data, fileError(path, err)
}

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

func errorIn(name, format string, args ...any) error {
	return &source.Error{File: name, Cause: fmt.Sprintf(format, args...)}
}

func tooLarge(limit int64) error {
	size := fmt.Sprintf("%d bytes", limit)
	if limit%(1<<30) == 0 {
		size = fmt.Sprintf("%d GiB", limit>>30)
	}
	return fmt.Errorf("more than %s after unpacking; raise the limit with --max-size", size)
}

// likelySize guesses the unpacked size of a file, so that it can be read without copying.
// A gzip file ends with its size, which is believed only within reason.
func likelySize(file io.ReaderAt, size int64) int64 {
	var head, tail [4]byte
	if _, err := file.ReadAt(head[:], 0); err != nil || string(head[:2]) != gzipMagic {
		return size
	}
	if _, err := file.ReadAt(tail[:], size-4); err != nil {
		return size
	}
	return min(int64(binary.LittleEndian.Uint32(tail[:])), 100*size)
}

// unpack reads all of r, through gzip if it is packed, and refuses more than limit bytes.
func unpack(ctx context.Context, r io.Reader, likely, limit int64) ([]byte, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	if magic, _ := buffered.Peek(2); string(magic) != gzipMagic {
		return readAll(ctx, buffered, likely, limit)
	}
	var data []byte
	unpacked, err := gzip.NewReader(buffered)
	if err == nil {
		data, err = readAll(ctx, unpacked, likely, limit)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("this gzip file is cut short; download or copy it again")
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return nil, fmt.Errorf("this gzip file is damaged (%w)", err)
	}
	return data, err
}

// readAll gathers pieces and joins them at the end, so that memory stays within twice the limit.
func readAll(ctx context.Context, r io.Reader, likely, limit int64) ([]byte, error) {
	const step = 4 << 20
	var pieces [][]byte
	piece := make([]byte, 0, min(likely, limit)+bytes.MinRead)
	for total := int64(0); ctx.Err() == nil; {
		if len(piece) == cap(piece) {
			pieces, piece = append(pieces, piece), make([]byte, 0, min(total, step))
		}
		n, err := r.Read(piece[len(piece):min(cap(piece), len(piece)+step)])
		piece, total = piece[:len(piece)+n], total+int64(n)
		switch {
		case total > limit:
			return nil, tooLarge(limit)
		case err == io.EOF && pieces == nil:
			return piece, nil
		case err == io.EOF:
			return bytes.Join(append(pieces, piece), nil), nil
		case err != nil:
			return nil, err
		}
	}
	return nil, context.Cause(ctx)
}
