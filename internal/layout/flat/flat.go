// Package flat splices the formats that list one statement after another: functional syntax, OWL/XML and kb.
package flat

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/kb"
)

// An item is the text of a statement.
type item struct {
	edit.Item
	statement kb.Term
	banner    *banner // directly above it
}

// A block is a run of items with one key.
type block struct {
	edit.Block
	items  []item
	banner *banner
}

// A list is a file of items, and how its format writes more.
type list struct {
	*edit.Job
	items   []item
	outline edit.Outline
	indent  string // of a new item
	print   func(statement kb.Term, indent string) string
	// newBanner returns the lines above a new block, if the file has banners.
	newBanner func(edit.Key) string
}

// splice removes the items that are gone, and adds the statements.
func (l *list) splice(added []kb.Term) {
	keyOf := l.arrangement()
	blocks := l.blocks(keyOf)
	byKey := map[edit.Key][]*block{}
	for _, b := range blocks {
		byKey[b.Key] = append(byKey[b.Key], b)
	}
	groups := map[edit.Key][]kb.Term{}
	for _, s := range added {
		groups[keyOf(s)] = append(groups[keyOf(s)], s)
	}
	texts := map[edit.Key]string{}
	for key, statements := range groups {
		if peers := byKey[key]; peers != nil {
			l.extend(peers, statements)
			continue
		}
		lines := make([]string, len(statements))
		for i, s := range statements {
			lines[i] = l.indent + l.print(s, l.indent)
		}
		if texts[key] = strings.Join(lines, "\n"); l.newBanner != nil {
			texts[key] = l.newBanner(key) + texts[key]
		}
	}
	var gaps []string
	for i, b := range blocks {
		for _, it := range b.items {
			if it.Gone && !b.Gone {
				l.Delete(it.Span)
			}
		}
		if l.outline.Blocks = append(l.outline.Blocks, b.Block); b.Section > lastDeclarations && i+1 < len(blocks) && len(gaps) < 50 {
			gaps = append(gaps, l.BlankLines(b.End))
		}
	}
	l.outline.Gap = func(section int) string {
		if section <= lastDeclarations {
			return ""
		}
		return edit.Usual(gaps, "")
	}
	l.UpdateOutline(&l.outline, texts)
}

// blocks groups the items. Under a banner stands all that mentions its term, up to the next blank line.
func (l *list) blocks(keyOf func(kb.Term) edit.Key) (blocks []*block) {
	var b *block
	for i, it := range l.items {
		key := keyOf(it.statement)
		switch {
		case it.banner != nil:
			b = &block{Block: edit.Block{Key: it.banner.key, Span: it.banner.Span, Gone: true}, banner: it.banner}
			blocks = append(blocks, b)
		case b == nil || key != b.Key && (b.banner == nil || l.BlankLines(b.End) != "" || !mentions(it.statement, b.Name)):
			b = &block{Block: edit.Block{Key: key, Span: it.Span, Gone: true}}
			blocks = append(blocks, b)
		}
		b.items, b.End, b.Gone = l.items[i-len(b.items):i+1], it.End, b.Gone && it.Gone
	}
	for _, b := range blocks {
		if l.newBanner != nil && b.banner == nil && b.Section > lastDeclarations && b.Section < general {
			b.Section = strays
		}
	}
	return blocks
}

func mentions(statement kb.Term, iri string) bool {
	return slices.ContainsFunc(statement.Bare().Args(), func(t kb.Term) bool { return t.Text() == iri })
}

// extend adds statements among the items of the blocks that have their key.
func (l *list) extend(blocks []*block, added []kb.Term) {
	var items []item
	var owners []*block
	for _, b := range blocks {
		for _, it := range b.items {
			items, owners = append(items, it), append(owners, b)
		}
	}
	position := edit.Positions(items,
		func(it item) [2]int { return edit.SortOf(it.statement) },
		func(a, b item) int { return edit.CompareInTerm(a.statement, b.statement) })
	for _, s := range added {
		i := position(item{statement: s})
		isFirst := i == 0 || i < len(items) && owners[i] != owners[i-1] && edit.SortOf(items[i].statement) == edit.SortOf(s)
		put := l.Above
		if !isFirst {
			i, put = i-1, l.Below
		}
		indent := l.Indent(items[i].Start)
		put(items[i].Span, indent+l.print(s, indent))
		owners[i].Gone = false
	}
}
