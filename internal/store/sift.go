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

// siftPack returns the statements of a pack that have a literal with a wanted text.
// One pass finds the terms that they are made of, and a second makes only those.
func siftPack(data []byte, wanted func(text string) bool) (kb.Change, error) {
	body, err := unpack(data)
	if err != nil {
		return kb.Change{}, err
	}
	s := &sifter{packReader: packReader{in: body}, body: body, records: make([]record, 0, len(body)/12)}
	for kind := s.number(markRemoved); kind != 0; kind = s.number(markRemoved) {
		if kind < markAdded {
			s.records = append(s.records, s.skim(kb.Kind(kind), wanted))
		} else if place := s.place(len(s.records)); s.err == nil && s.records[place].wanted {
			s.need(place)
		}
	}
	if s.err != nil {
		return kb.Change{}, s.err
	}
	change, err := decode(body, func(place int) bool { return s.records[place].needed })
	if err == nil && BoxesOf(change.Added)&^kb.LabelBox != 0 {
		err = errDamagedPack
	}
	return change, err
}

// A sifter reads a pack without making its terms.
type sifter struct {
	packReader
	body    []byte
	records []record
}

type record struct {
	operands uint32 // where they are in the body; zero for a leaf
	wanted   bool   // it has a wanted text
	needed   bool   // it is part of a wanted statement
}

func (s *sifter) skim(kind kb.Kind, wanted func(string) bool) record {
	if kind <= kb.Parameter {
		text := s.text(kind)
		return record{wanted: kind == kb.Text && wanted(source.View(text))}
	}
	r := record{operands: uint32(len(s.body) - len(s.in))}
	for i := range s.number(len(s.in)) {
		if place := s.place(len(s.records)); s.err == nil && s.records[place].wanted {
			r.wanted = r.wanted || kind != kb.Literal || i == 0 // a language is no text
		}
	}
	return r
}

func (s *sifter) need(place int) {
	r := &s.records[place]
	if r.needed {
		return
	}
	if r.needed = true; r.operands != 0 {
		again := packReader{in: s.body[r.operands:]}
		for range again.number(len(again.in)) {
			s.need(again.place(place))
		}
	}
}
