package triples

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
)

// splice makes the change, prefixes aside.
func (d *document) splice(texts map[edit.Key]string) {
	d.findBlocks()
	byKey := map[edit.Key][]*block{}
	var gaps []string
	for _, b := range d.blocks {
		byKey[b.Key] = append(byKey[b.Key], b)
		for _, n := range b.nodes[:len(b.nodes)-1] {
			if b.Name != "" {
				gaps = append(gaps, d.BlankLines(n.End))
			}
		}
	}
	d.gap = edit.Usual(gaps, d.gap)
	additions := d.describe(byKey)
	for _, b := range d.blocks {
		a := additions[b.Key]
		if a != nil && b == slices.MaxFunc(byKey[b.Key], func(x, y *block) int { return d.weight(x.nodes...) - d.weight(y.nodes...) }) {
			delete(additions, b.Key)
		} else {
			a = &addition{}
		}
		b.Gone = !d.updateBlock(b, a)
		d.outline.Blocks = append(d.outline.Blocks, b.Block)
	}
	for key, a := range additions {
		texts[key] = d.newBlock(key, a)
	}
	d.UpdateOutline(&d.outline, texts)
}

// weight tells how much nodes say of their subject, to choose the main place of one that has several.
func (d *document) weight(nodes ...*node) (triples int) {
	for _, n := range nodes {
		if n.isSubject {
			triples += len(d.within(n.Span))
		}
	}
	return triples
}

// updateBlock edits a block, and reports whether anything is left of it.
func (d *document) updateBlock(b *block, a *addition) (stays bool) {
	if some, _ := d.loses(b.Span); !some && a.gains == nil && a.others == nil {
		return true
	}
	gap := d.gap
	if b.Name == "" && len(b.nodes) > 1 {
		gap = d.BlankLines(b.nodes[0].End)
	}
	host := slices.MaxFunc(b.nodes, func(x, y *node) int { return d.weight(x) - d.weight(y) })
	if d.layout == rdf.Flat {
		d.addLines(b, a)
		host = nil
	} else if !host.isSubject && a.gains != nil {
		a.subject.Properties = propertiesOf(a.gains)
		d.Below(host.Span, gap+d.print(&a.subject))
	}
	var gone, axioms []*node
	for _, n := range b.nodes {
		var gains []gain
		if n == host && n.isSubject {
			gains = a.gains
		}
		if some, all := d.loses(n.Span); all && gains == nil || (some || gains != nil) && !n.update(gains) {
			gone = append(gone, n)
		}
		if !n.isSubject && n.statement != 0 && d.layout != rdf.Flat {
			axioms = append(axioms, n)
		}
	}
	position := edit.Positions(axioms, func(n *node) [2]int { return edit.SortOf(n.statement) }, func(x, y *node) int { return edit.Compare(x.statement, y.statement) })
	for _, o := range a.others {
		anchor := b.nodes[len(b.nodes)-1]
		if o.statement != 0 {
			if i := position(&node{statement: o.statement}); i < len(axioms) {
				anchor = b.nodes[max(slices.Index(b.nodes, axioms[i])-1, 0)]
			}
		}
		d.Below(anchor.Span, gap+d.print(&o.Resource))
	}
	if stays = len(gone) < len(b.nodes) || a.gains != nil || a.others != nil; stays {
		for _, n := range gone {
			d.DeleteParagraph(n.Span)
		}
	}
	return stays
}

// addLines adds properties to a block in which each triple has its own line.
func (d *document) addLines(b *block, a *addition) {
	lines := slices.DeleteFunc(slices.Clone(b.nodes), func(n *node) bool { return !n.isSubject })
	if len(lines) == 0 {
		lines = b.nodes
	}
	offsets := make([]int, len(lines))
	for i, n := range lines {
		offsets[i] = n.Start
	}
	position := d.positions(offsets)
	for _, g := range a.gains {
		a.subject.Properties = []rdf.Property{g.Property}
		if i := position(g); i == 0 {
			d.Above(lines[0].Span, d.print(&a.subject))
		} else {
			d.Below(lines[i-1].Span, d.print(&a.subject))
		}
	}
}

func (d *document) newBlock(key edit.Key, a *addition) string {
	var texts []string
	if a.subject.Properties = propertiesOf(a.gains); a.gains != nil {
		texts = append(texts, d.print(&a.subject))
	}
	for _, o := range a.others {
		texts = append(texts, d.print(&o.Resource))
	}
	text := strings.Join(texts, "\n"+d.gap)
	if d.banner != nil && key.Section > implied && key.Section < annotations {
		return d.banner(key.Name) + text
	}
	return text
}
