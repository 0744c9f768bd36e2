package owl

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

type row struct {
	key           uint64
	first, second kb.Term
}

// tsv gives a line to each axiom, with the IRIs of two of its operands, and sorts the lines bytewise.
func tsv(axioms []kb.Term, first, second int) string {
	rows, size, shared := make([]row, len(axioms)), 0, ""
	for i, axiom := range axioms {
		rows[i] = row{first: axiom.Arg(first), second: axiom.Arg(second)}
		iri := rows[i].first.Text()
		size += len(iri) + len(rows[i].second.Text()) + 2
		if i == 0 {
			shared = iri
		}
		for !strings.HasPrefix(iri, shared) {
			shared = shared[:len(shared)-1]
		}
	}
	sortRows(rows, len(shared))
	var text strings.Builder
	text.Grow(size)
	for _, row := range rows {
		text.WriteString(row.first.Text())
		text.WriteByte('\t')
		text.WriteString(row.second.Text())
		text.WriteByte('\n')
	}
	return text.String()
}

// sortRows sorts rows whose first IRIs agree up to an offset. It takes eight bytes of each at a time,
// since comparing whole IRIs would fetch them from memory at every step.
func sortRows(rows []row, offset int) {
	const few = 16
	if len(rows) <= few || len(rows[0].first.Text()) <= offset {
		slices.SortFunc(rows, func(a, b row) int {
			return cmp.Or(strings.Compare(a.first.Text(), b.first.Text()), strings.Compare(a.second.Text(), b.second.Text()))
		})
		return
	}
	for i := range rows {
		var bytes [8]byte
		iri := rows[i].first.Text()
		copy(bytes[:], iri[min(offset, len(iri)):])
		rows[i].key = binary.BigEndian.Uint64(bytes[:])
	}
	sortByKey(rows)
	for start, end := 0, 0; start < len(rows); start = end {
		for end < len(rows) && rows[end].key == rows[start].key {
			end++
		}
		sortRows(rows[start:end], offset+8)
	}
}

// sortByKey is a radix sort, which passes over the bytes in which all keys agree.
func sortByKey(rows []row) {
	if len(rows) < 256 {
		slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.key, b.key) })
		return
	}
	var differing uint64
	for _, r := range rows {
		differing |= r.key ^ rows[0].key
	}
	if differing == 0 {
		return
	}
	from, to := rows, make([]row, len(rows))
	for shift := 0; shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var starts [257]int
		for _, r := range from {
			starts[r.key>>shift&0xff+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, r := range from {
			at := &starts[r.key>>shift&0xff]
			to[*at] = r
			*at++
		}
		from, to = to, from
	}
	copy(rows, from)
}
