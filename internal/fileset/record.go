package fileset

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// A record is how a set is stored with a revision. It is the byte recordFormat, the fields of [Header] as varints, and then
// two parts, each the byte 0 and its content or the byte 1 and a zstd frame:
//
//   - unless Header.List names another revision, the list of files, in JSON
//   - for each file that differs from the one at its path in Header.Base: its place in the list, its CRC-32, the number of
//     its edits and, for each edit, how many bytes it skips, removes and inserts, and then those that it inserts
const recordFormat = 1

// A Header is the start of a record.
type Header struct {
	// Head is the revision that the files were committed on.
	Head int
	// Base is the revision whose record this one is a difference from, or zero. Depth counts the records down to one with none.
	Base, Depth int
	// List is the revision whose record has the list of files, or zero for this one.
	List int

	listSize int
}

// HeaderSize is the most bytes that a header takes.
const HeaderSize = 1 + 5*binary.MaxVarintLen64

// ErrDamaged says that a record is not one that [Encode] could have made.
var ErrDamaged = errors.New("the record of the files is damaged")

func (h Header) appendTo(record []byte) []byte {
	record = append(record, recordFormat)
	for _, n := range []int{h.Head, h.Base, h.Depth, h.List, h.listSize} {
		record = binary.AppendUvarint(record, uint64(n))
	}
	return record
}

// ReadHeader needs only the start of a record. It returns what follows too.
func ReadHeader(record []byte) (h Header, rest []byte, err error) {
	if len(record) == 0 {
		return h, nil, ErrDamaged
	} else if record[0] != recordFormat {
		return h, nil, fmt.Errorf("the files are stored in format %d, which needs a newer kbctl", record[0])
	}
	c := cursor{rest: record[1:]}
	h = Header{c.number(), c.number(), c.number(), c.number(), c.number()}
	return h, c.rest, c.err
}

// ListEnd returns how many bytes of the record are enough for [ReadList].
func (h Header) ListEnd() int { return HeaderSize + h.listSize }

// ReadList returns the files of a record that has its own list, without their Data.
func ReadList(record []byte) (*Set, error) {
	h, rest, err := ReadHeader(record)
	if err != nil {
		return nil, err
	} else if h.listSize > len(rest) {
		return nil, ErrDamaged
	}
	list, err := unpack(rest[:h.listSize])
	if err != nil {
		return nil, err
	}
	s := new(Set)
	if err := json.Unmarshal(list, s); err != nil {
		return nil, ErrDamaged
	}
	if err := s.check(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return s, nil
}

// A cursor reads a record, and remembers if it has run off the end.
type cursor struct {
	rest []byte
	err  error
}

func (c *cursor) number() int {
	n, size := binary.Uvarint(c.rest)
	if size <= 0 || n > 1<<48 {
		c.rest, c.err = nil, ErrDamaged
		return 0
	}
	c.rest = c.rest[size:]
	return int(n)
}

func (c *cursor) bytes(n int) (data []byte) {
	if n > len(c.rest) {
		c.rest, c.err = nil, ErrDamaged
		return nil
	}
	data, c.rest = c.rest[:n:n], c.rest[n:]
	return data
}

// largest is the most that a part may hold unpacked.
const largest = 16 << 30

var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(1)) // the options are valid
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(largest)) // likewise
		return decoder
	})
)

func pack(part []byte) []byte {
	if packed := compressor().EncodeAll(part, []byte{1}); len(packed) <= len(part) {
		return packed
	}
	return append([]byte{0}, part...)
}

func unpack(part []byte) ([]byte, error) {
	if len(part) > 0 && part[0] == 0 {
		return part[1:], nil
	} else if len(part) > 0 {
		if data, err := decompressor().DecodeAll(part[1:], nil); err == nil {
			return data, nil
		}
	}
	return nil, ErrDamaged
}
