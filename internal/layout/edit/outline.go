package edit

import (
	"cmp"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Key says where a block belongs: in which section of the file, and under which name.
type Key struct {
	Section int
	Name    string
}

// A Block is text with one key, such as the frame of a term and its banner.
type Block struct {
	Key
	Span
	Gone bool
}

// An Outline is a file as a row of blocks.
type Outline struct {
	Blocks []Block
	// Start is what a block follows if no other comes before it. The zero Span is the start of the file.
	Start Span
	// Gap returns the blank lines between the blocks of a section, for when the file does not show them.
	Gap func(section int) string
	// Compare orders names; nil means as IRIs.
	Compare func(a, b string) int
	// Headings has the comments that open sections, and NewHeading makes one, with the blank lines below it.
	Headings   map[int]Span
	NewHeading func(section int) string
}

// UpdateOutline removes the blocks that are gone, and adds new ones in their order. Where a section
// has no order, they go at its end.
func (e *Editor) UpdateOutline(o *Outline, added map[Key]string) {
	if o.Compare == nil {
		o.Compare = source.CompareIRIs
	}
	var staying []Block
	sections, emptied := map[int][]Block{}, map[int]bool{}
	for _, b := range o.Blocks {
		if b.Gone {
			e.DeleteParagraph(b.Span)
			emptied[b.Section] = true
		} else {
			staying, sections[b.Section] = append(staying, b), append(sections[b.Section], b)
		}
	}
	for section, heading := range o.Headings {
		if emptied[section] && sections[section] == nil {
			e.DeleteParagraph(heading)
		}
	}
	keys := slices.SortedFunc(maps.Keys(added), func(a, b Key) int { return cmp.Or(a.Section-b.Section, o.Compare(a.Name, b.Name)) })
	for len(keys) > 0 {
		section, n := keys[0].Section, 1
		for n < len(keys) && keys[n].Section == section {
			n++
		}
		if peers := sections[section]; peers != nil {
			e.extendSection(o, peers, keys[:n], added)
		} else {
			e.openSection(o, staying, keys[:n], added, emptied[section])
		}
		keys = keys[n:]
	}
}

func (e *Editor) extendSection(o *Outline, peers []Block, keys []Key, texts map[Key]string) {
	gap := e.gapIn(o, keys[0].Section)
	sorted := Ascending(peers, func(a, b Block) int { return o.Compare(a.Name, b.Name) })
	for _, key := range keys {
		i, _ := slices.BinarySearchFunc(sorted, key, func(i int, key Key) int { return cmp.Or(o.Compare(peers[i].Name, key.Name), -1) })
		switch {
		case 3*len(sorted) < 2*len(peers):
			e.below(peers[len(peers)-1].Span, gap+texts[key], paragraphBelow)
		case i > 0:
			e.below(peers[sorted[i-1]].Span, gap+texts[key], paragraphBelow)
		default:
			e.above(e.withCommentsAbove(peers[sorted[0]].Span), (texts[key] + "\n" + gap)[:len(texts[key])+len(gap)], paragraphAbove)
		}
	}
}

// withCommentsAbove extends a span by the comments directly above it, which are about it.
func (e *Editor) withCommentsAbove(s Span) Span {
	for _, c := range slices.Backward(e.commentsIn(Span{0, s.Start})) {
		if !e.StartsLine(c.Start) || e.skipBlanks(e.LineEnd(c.End)+1) != s.Start {
			break
		}
		s.Start = c.Start
	}
	return s
}

// openSection adds the first blocks of a section, after those of the sections before it.
func (e *Editor) openSection(o *Outline, staying []Block, keys []Key, texts map[Key]string, emptied bool) {
	section, anchor := keys[0].Section, o.Start
	for _, i := range Ascending(staying, func(a, b Block) int { return a.Section - b.Section }) {
		if staying[i].Section < section && staying[i].End > anchor.End {
			anchor = staying[i].Span
		}
	}
	gap := e.gapIn(o, section)
	lead := gap
	if heading, ok := o.Headings[section]; ok && !emptied {
		anchor = heading
	} else if len(o.Headings) > 0 {
		lead += o.NewHeading(section)
	}
	for _, key := range keys {
		e.below(anchor, lead+texts[key], paragraphBelow)
		lead = gap
	}
}

// gapIn returns the blank lines that most often stand between the blocks of a section.
func (e *Editor) gapIn(o *Outline, section int) string {
	const enough = 50
	var gaps []string
	for i := 1; i < len(o.Blocks) && len(gaps) < enough; i++ {
		if a, b := o.Blocks[i-1], o.Blocks[i]; a.Section == section && b.Section == section {
			gaps = append(gaps, e.BlankLines(a.End))
		}
	}
	return Usual(gaps, o.Gap(section))
}

// Usual returns the value that occurs most often, or the fallback if there is none.
func Usual(values []string, fallback string) string {
	counts, most := map[string]int{}, 0
	for _, v := range values {
		if counts[v]++; counts[v] > most {
			fallback, most = v, counts[v]
		}
	}
	return fallback
}
