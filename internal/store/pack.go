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

// unpack returns the records of a pack.
func unpack(data []byte) ([]byte, error) {
	if len(data) == 0 || data[0] != packFormat {
		return nil, errors.New("a pack is in a format that this kbctl does not know")
	}
	body, err := decompressor().DecodeAll(data[1:], nil)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errDamagedPack, err)
	}
	return body, nil
}

func decodePack(data []byte) (change kb.Change, err error) {
	body, err := unpack(data)
	if err != nil {
		return kb.Change{}, err
	}
	r := &packReader{in: body, terms: make([]kb.Term, 0, len(body)/8)}
	for record := r.number(markRemoved); record != 0; record = r.number(markRemoved) {
		switch record {
		case markAdded:
			change.Added = r.appendStatement(change.Added)
		case markRemoved:
			change.Removed = r.appendStatement(change.Removed)
		default:
			r.terms = append(r.terms, r.term(kb.Kind(record)))
		}
	}
	return change, r.err
}

func (r *packReader) fail() { r.in, r.err = nil, errDamagedPack }

func (r *packReader) number(most int) int {
	if in := r.in; len(in) > 0 && in[0] < 0x80 && int(in[0]) <= most {
		r.in = in[1:]
		return int(in[0])
	}
	n, width := binary.Uvarint(r.in)
	if width <= 0 || n > uint64(max(most, 0)) {
		r.fail()
		return 0
	}
	r.in = r.in[width:]
	return int(n)
}

// place reads a reference from one place to an earlier one.
func (r *packReader) place(from int) int {
	back := r.number(from)
	if back == 0 {
		r.fail()
	}
	return from - back
}

func (r *packReader) earlier() kb.Term {
	if place := r.place(len(r.terms)); r.err == nil {
		return r.terms[place]
	}
	return 0
}

func (r *packReader) appendStatement(to []kb.Term) []kb.Term {
	t := r.earlier()
	if t == 0 {
		return to
	}
	if t.Box() == 0 {
		r.fail()
	}
	if len(to) == cap(to) {
		to = slices.Grow(to, len(to)) // append's own steps would allocate five times the result
	}
	return append(to, t)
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

// term reads a leaf or a compound.
func (r *packReader) term(kind kb.Kind) kb.Term {
	if kind <= kb.Parameter {
		return kb.Leaf(kind, source.View(r.text(kind)))
	}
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
