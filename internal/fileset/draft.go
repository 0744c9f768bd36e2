package fileset

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// A draft is a set on its way through a chain of records. Its texts stay in pieces, so that a record costs what it changes.
type draft struct {
	list  *Set
	texts map[string]text
}

type text struct {
	pieces [][]byte
	crc    []byte // nil if the text is known to be right
}

func draftOf(known *Stored) *draft {
	d := &draft{texts: map[string]text{}}
	if known != nil {
		d.list = known.Set
		for _, f := range known.Files {
			d.texts[f.Path] = text{pieces: [][]byte{f.Data}}
		}
	}
	return d
}

func (d *draft) advance(record []byte) error {
	h, rest, err := ReadHeader(record)
	if err != nil {
		return err
	}
	if h.List == 0 {
		if d.list, err = ReadList(record); err != nil {
			return err
		}
	}
	if d.list == nil || h.listSize > len(rest) {
		return ErrDamaged
	}
	body, err := unpack(rest[h.listSize:])
	if err != nil {
		return err
	}
	texts := make(map[string]text, len(d.list.Files))
	for _, f := range d.list.Files {
		texts[f.Path] = d.texts[f.Path]
	}
	c := &cursor{rest: body}
	for len(c.rest) > 0 {
		i := c.number()
		if i >= len(d.list.Files) {
			return ErrDamaged
		}
		path, crc := d.list.Files[i].Path, c.bytes(crc32.Size)
		texts[path] = text{edited(texts[path].pieces, c), crc}
	}
	d.texts = texts
	return c.err
}

// edited applies the edits at the cursor.
func edited(old [][]byte, c *cursor) (pieces [][]byte) {
	old = slices.Clone(old)
	take := func(n int) (taken [][]byte) {
		for ; n > 0 && len(old) > 0; old = old[1:] {
			if n < len(old[0]) {
				taken, old[0] = append(taken, old[0][:n]), old[0][n:]
				break
			}
			taken, n = append(taken, old[0]), n-len(old[0])
		}
		return taken
	}
	for count := c.number(); count > 0 && c.err == nil; count-- {
		pieces = append(pieces, take(c.number())...)
		take(c.number())
		pieces = append(pieces, c.bytes(c.number()))
	}
	return append(pieces, old...)
}

func (d *draft) set() (*Set, error) {
	s := d.list.with(slices.Clone(d.list.Files))
	for i, f := range s.Files {
		t := d.texts[f.Path]
		if len(t.pieces) == 1 {
			s.Files[i].Data = t.pieces[0]
		} else {
			s.Files[i].Data = bytes.Join(t.pieces, nil)
		}
		if t.crc != nil && crc32.ChecksumIEEE(s.Files[i].Data) != binary.BigEndian.Uint32(t.crc) {
			return nil, ErrDamaged
		}
	}
	return s, nil
}
