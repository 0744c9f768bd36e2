package fileset

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"slices"

	"github.com/kbctl/kbctl/internal/textdiff"
)

// longestChain bounds how many records are read for one set.
const longestChain = 512

// Records gives the record of a revision, and those before it in its line up to a count, by their revisions.
type Records func(revision, count int) (map[int][]byte, error)

// Stored is a set as a record has it.
type Stored struct {
	*Set
	Header
	Revision int
	// root is the record that the chain starts from, and rootSize its length.
	root     *Stored
	rootSize int
}

// Encode returns the record of a set that is committed on a head, as a difference from an earlier one if that is not nil.
// A chain that has grown too long starts again from its first record or, if the files have moved far from that, from nothing.
func Encode(s *Set, head int, earlier *Stored) []byte {
	if earlier == nil || earlier.Depth < longestChain {
		return encode(s, head, earlier)
	}
	if record := encode(s, head, earlier.root); len(record) < earlier.rootSize/4 {
		return record
	}
	return encode(s, head, nil)
}

func encode(s *Set, head int, earlier *Stored) []byte {
	h := Header{Head: head}
	var base *Set
	if earlier != nil {
		base, h.Base, h.Depth = earlier.Set, earlier.Revision, earlier.Depth+1
	}
	var list, body []byte
	if !s.sameList(base) {
		list, _ = json.Marshal(s) // strings always encode
		list = pack(list)
		h.listSize = len(list)
	} else if h.List = earlier.List; h.List == 0 {
		h.List = earlier.Revision
	}
	for i, f := range s.Files {
		var old []byte
		if known := base.Find(f.Path); known != nil {
			old = known.Data
		}
		if !bytes.Equal(old, f.Data) {
			body = appendEdits(binary.AppendUvarint(body, uint64(i)), old, f.Data)
		}
	}
	return slices.Concat(h.appendTo(nil), list, pack(body))
}

func appendEdits(body, old, next []byte) []byte {
	edits := textdiff.Diff(old, next)
	body = binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(next))
	body = binary.AppendUvarint(body, uint64(len(edits)))
	done := 0
	for _, e := range edits {
		same := textdiff.CommonPrefix(old[e.Start:e.End], e.Text) // a line can be a whole file
		e.Start, e.Text = e.Start+same, e.Text[same:]
		same = textdiff.CommonSuffix(old[e.Start:e.End], e.Text)
		e.End, e.Text = e.End-same, e.Text[:len(e.Text)-same]
		for _, n := range []int{e.Start - done, e.End - e.Start, len(e.Text)} {
			body = binary.AppendUvarint(body, uint64(n))
		}
		body, done = append(body, e.Text...), e.End
	}
	return body
}

// Decode returns the set in a record, which is that of the given revision or, for zero, of none yet. A set that was
// decoded before, if not nil, spares reading the records up to its own.
func Decode(record []byte, revision int, records Records, known *Stored) (*Stored, error) {
	type link struct {
		Header
		revision int
		record   []byte
	}
	var chain []link
	var fetched map[int][]byte
	for {
		h, _, err := ReadHeader(record)
		if err != nil {
			return nil, err
		}
		if h.Depth > longestChain || (h.Depth == 0) != (h.Base == 0) || len(chain) > 0 && h.Depth != chain[len(chain)-1].Depth-1 {
			return nil, ErrDamaged
		}
		if chain = append(chain, link{h, revision, record}); h.Base == 0 {
			known = nil
			break
		} else if known != nil && known.Revision == h.Base {
			break
		}
		if fetched[h.Base] == nil { // all but the first of a chain follow one another
			if fetched, err = records(h.Base, max(h.Depth-1, 1)); err != nil {
				return nil, err
			}
		}
		record, revision = fetched[h.Base], h.Base
	}

	at := draftOf(known)
	for i, l := range slices.Backward(chain) {
		if err := at.advance(l.record); err != nil {
			return nil, err
		}
		if l.Base != 0 && i > 0 {
			continue
		}
		set, err := at.set()
		if err != nil {
			return nil, err
		}
		next := &Stored{Set: set, Header: l.Header, Revision: l.revision}
		if next.root, next.rootSize = next, len(l.record); known != nil {
			next.root, next.rootSize = known.root, known.rootSize
		}
		known = next
	}
	return known, nil
}
