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
	rows, size := make([]row, len(axioms)), 0
	for i, axiom := range axioms {
		rows[i] = row{first: axiom.Arg(first), second: axiom.Arg(second)}
		size += len(rows[i].first.Text()) + len(rows[i].second.Text()) + 2
	}
	sortRows(rows, 0)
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
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.key, b.key) })
	for start, end := 0, 0; start < len(rows); start = end {
		for end < len(rows) && rows[end].key == rows[start].key {
			end++
		}
		sortRows(rows[start:end], offset+8)
	}
}
