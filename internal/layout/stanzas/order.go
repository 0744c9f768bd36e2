package stanzas

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/obo"
)

// A tagOrder tells how often one tag comes before another. Tools and their versions differ in that.
type tagOrder map[[2]string]int

// compareIn returns the order of clauses in the header or a type of frame: the file's own, and else the OWL API's.
func (d *document) compareIn(kind string) func(a, b string) int {
	if d.orders[kind] == nil {
		d.orders[kind] = d.learnOrder(kind)
	}
	order := d.orders[kind]
	return func(a, b string) int {
		x, y := tagOf(a), tagOf(b)
		return cmp.Or(order[[2]string{y, x}]-order[[2]string{x, y}], obo.CompareLines(kind, a, b))
	}
}

func (d *document) learnOrder(kind string) tagOrder {
	const sampleSize, mostTags = 2000, 50
	order := tagOrder{}
	stanzas := slices.DeleteFunc(slices.Clone(d.stanzas), func(s *stanza) bool { return s.kind != kind })
	for i := 0; i < len(stanzas); i += len(stanzas)/sampleSize + 1 {
		var seen []string
		for _, l := range stanzas[i].lines(&d.Editor) {
			if len(seen) < mostTags && !slices.Contains(seen, l.tag) {
				for _, before := range seen {
					order[[2]string{before, l.tag}]++
				}
				seen = append(seen, l.tag)
			}
		}
	}
	return order
}
