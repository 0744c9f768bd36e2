package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A pack is a change in binary: the byte packFormat, and then a zstd frame that holds
//
//	record... 0
//
// where every number is a uvarint. Each record but the marks defines the next term:
//
//	leaf       kind, length of the start shared with the last leaf of that kind, length of the rest, the rest
//	compound   kind, number of operands, and for each operand how many terms back it was defined
//	mark       markAdded or markRemoved, and how many terms back the statement was defined
//
// So a term that occurs many times is read and interned once.
const (
	packFormat  = 1
	markAdded   = 256
	markRemoved = 257
)

var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithLowerEncoderMem(true)) // the options are valid
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(16<<30)) // likewise
		return decoder
	})
)

type packWriter struct {
	out      []byte
	places   map[kb.Term]uint32
	lastLeaf [kb.Literal]string
	operands []uint32
}

func encodePack(change kb.Change) []byte {
	w := &packWriter{places: make(map[kb.Term]uint32, 2*sizeOf(change))}
	w.mark(markAdded, change.Added)
	w.mark(markRemoved, change.Removed)
	w.put(0)
	return compressor().EncodeAll(w.out, []byte{packFormat})
}

func (w *packWriter) put(numbers ...int) {
	for _, n := range numbers {
		w.out = binary.AppendUvarint(w.out, uint64(n))
	}
}

func (w *packWriter) mark(mark int, statements []kb.Term) {
	for _, s := range statements {
		place := w.define(s)
		w.put(mark, len(w.places)-int(place))
	}
}

// define writes a term, unless it is written already, and returns its place.
func (w *packWriter) define(t kb.Term) uint32 {
	if place, ok := w.places[t]; ok {
		return place
	}
	if kind := t.Kind(); kind.IsLeaf() {
		text, last, shared := t.Text(), w.lastLeaf[kind], 0
		for shared < min(len(text), len(last)) && text[shared] == last[shared] {
			shared++
		}
		w.put(int(kind), shared, len(text)-shared)
		w.out, w.lastLeaf[kind] = append(w.out, text[shared:]...), text
	} else {
		first := len(w.operands)
		for _, arg := range t.Args() {
			place := w.define(arg)
			w.operands = append(w.operands, place)
		}
		w.put(int(kind), len(t.Args()))
		for _, place := range w.operands[first:] {
			w.put(len(w.places) - int(place))
		}
		w.operands = w.operands[:first]
	}
	place := uint32(len(w.places))
	w.places[t] = place
	return place
}

var errDamagedPack = errors.New("a pack is damaged")

// A packReader remembers its first failure, after which every number reads as zero.
type packReader struct {
	in       []byte
	err      error
	terms    []kb.Term
	lastLeaf [kb.Literal][]byte
	operands []kb.Term
}

func openPack(data []byte) (*packReader, error) {
	if len(data) == 0 || data[0] != packFormat {
		return nil, errors.New("a pack is in a format that this kbctl does not know")
	}
	body, err := decompressor().DecodeAll(data[1:], nil)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDamagedPack, err)
	}
	return &packReader{in: body}, nil
}

func decodePack(data []byte) (change kb.Change, err error) {
	r, err := openPack(data)
	if err != nil {
		return change, err
	}
	r.terms = make([]kb.Term, 0, len(r.in)/8)
	for record := r.number(markRemoved); record != 0; record = r.number(markRemoved) {
		switch {
		case record == markAdded:
			change.Added = append(change.Added, r.statement())
		case record == markRemoved:
			change.Removed = append(change.Removed, r.statement())
		case record <= int(kb.Parameter):
			r.terms = append(r.terms, kb.Leaf(kb.Kind(record), source.View(r.text(kb.Kind(record)))))
		default:
			r.terms = append(r.terms, r.compound(kb.Kind(record)))
		}
	}
	return change, r.err
}

func (r *packReader) fail() { r.in, r.err = nil, errDamagedPack }

func (r *packReader) number(most int) int {
	n, width := binary.Uvarint(r.in)
	if width <= 0 || n > uint64(max(most, 0)) {
		r.fail()
		return 0
	}
	r.in = r.in[width:]
	return int(n)
}

func (r *packReader) earlier() kb.Term {
	back := r.number(len(r.terms))
	if back == 0 {
		r.fail()
		return 0
	}
	return r.terms[len(r.terms)-back]
}

func (r *packReader) statement() kb.Term {
	t := r.earlier()
	if t.Box() == 0 {
		r.fail()
	}
	return t
}

// text reads that of a leaf, which is valid until the next of its kind.
func (r *packReader) text(kind kb.Kind) []byte {
	shared := r.number(len(r.lastLeaf[kind]))
	rest := r.number(len(r.in))
	if rest > len(r.in) {
		r.fail()
		return nil
	}
	r.lastLeaf[kind], r.in = append(r.lastLeaf[kind][:shared], r.in[:rest]...), r.in[rest:]
	return r.lastLeaf[kind]
}

func (r *packReader) compound(kind kb.Kind) kb.Term {
	count := r.number(len(r.in))
	r.operands = slices.Grow(r.operands[:0], count)[:count]
	for i := range r.operands {
		r.operands[i] = r.earlier()
	}
	t, err := kb.Make(kind, r.operands...)
	if err != nil {
		r.fail()
	}
	return t
}
