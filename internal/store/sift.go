package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Labels returns those labels of a revision that have a text which is wanted. It costs a fraction of loading them all,
// since the others are never interned. The text is valid only during the call.
func (k *KB) Labels(ctx context.Context, revision Revision, wanted func(text string) bool) ([]kb.Term, error) {
	stack, err := k.stack(ctx, revision.Number)
	if err != nil {
		return nil, err
	}
	var layers []int
	for _, l := range stack {
		layers = append(layers, l.Revision)
	}
	rows, err := k.queries.PackList(ctx, k.id, layers, boxNames(kb.LabelBox))
	slices.SortFunc(rows, func(a, b dbsqlc.PackListRow) int { return a.Revision - b.Revision })
	var net kb.Change
	for i := 0; i < len(rows) && err == nil; i++ {
		var change kb.Change
		change, err = siftPack(rows[i].Data, wanted)
		net = compose(net, change)
	}
	return net.Added, err
}

// A sifter reads a pack without making its terms, until one is asked for.
type sifter struct {
	*packReader
	records  []record
	texts    []byte
	operands []int32
}

// A record has its text or its operands from start to end.
type record struct {
	start, end uint32
	kind       kb.Kind
	wanted     bool
}

// siftPack returns the statements of a pack that have a literal with a wanted text.
func siftPack(data []byte, wanted func(text string) bool) (change kb.Change, err error) {
	r, err := openPack(data)
	if err != nil {
		return change, err
	}
	s := &sifter{packReader: r, records: make([]record, 0, len(r.in)/8), texts: make([]byte, 0, 2*len(r.in))}
	for mark := s.number(markRemoved); mark != 0; mark = s.number(markRemoved) {
		if mark < markAdded {
			s.records = append(s.records, s.read(kb.Kind(mark), wanted))
		} else if place := s.place(); s.err == nil && s.records[place].wanted && mark == markAdded {
			change.Added = append(change.Added, s.make(place))
		} else if s.err == nil && s.records[place].wanted {
			change.Removed = append(change.Removed, s.make(place))
		}
	}
	if s.err == nil && BoxesOf(change.Added)&^kb.LabelBox != 0 {
		s.fail()
	}
	return change, s.err
}

func (s *sifter) place() int32 {
	back := s.number(len(s.records))
	if back == 0 {
		s.fail()
	}
	return int32(len(s.records) - back)
}

func (s *sifter) read(kind kb.Kind, wanted func(string) bool) record {
	if kind <= kb.Parameter {
		start, text := len(s.texts), s.text(kind)
		s.texts = append(s.texts, text...)
		return record{uint32(start), uint32(len(s.texts)), kind, kind == kb.Text && wanted(source.View(text))}
	}
	r := record{start: uint32(len(s.operands)), kind: kind}
	for i := range s.number(len(s.in)) {
		if place := s.place(); s.err == nil {
			s.operands = append(s.operands, place)
			r.wanted = r.wanted || s.records[place].wanted && (kind != kb.Literal || i == 0) // a language is no text
		}
	}
	r.end = uint32(len(s.operands))
	return r
}

// make interns the term of a record. A label is small, so nothing is kept for the next.
func (s *sifter) make(place int32) kb.Term {
	r := s.records[place]
	if r.kind <= kb.Parameter {
		return kb.Leaf(r.kind, source.View(s.texts[r.start:r.end]))
	}
	var args []kb.Term
	for _, operand := range s.operands[r.start:r.end] {
		args = append(args, s.make(operand))
	}
	t, err := kb.Make(r.kind, args...)
	if err != nil {
		s.fail()
	}
	return t
}
