package frames

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/omn"
	"github.com/kbctl/kbctl/kb"
)

// sectionOrder has the headings of sections in the order of the OWL API.
var sectionOrder = strings.Fields(`Annotations: SubPropertyOf: SuperPropertyOf: EquivalentTo: SubClassOf: SuperClassOf: DisjointWith: DisjointUnionOf: HasKey:
	SubPropertyChain: Characteristics: Domain: Range: InverseOf: Types: Facts: SameAs: DifferentFrom:`)

func compareHeadings(a, b string) int {
	return slices.Index(sectionOrder, a) - slices.Index(sectionOrder, b)
}

// bySection groups entries into sections, in order.
func (d *document) bySection(entries []omn.Entry) (groups [][]omn.Entry) {
	slices.SortStableFunc(entries, func(a, b omn.Entry) int { return compareHeadings(a.Heading, b.Heading) })
	for i, e := range entries {
		if i == 0 || e.Heading != entries[i-1].Heading || !d.isListed(e) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], e)
	}
	return groups
}

// isListed reports whether an entry shares its section with others. Protégé gives each chain its own.
func (d *document) isListed(e omn.Entry) bool {
	return e.IsListed() && (e.Heading != "SubPropertyChain:" || !d.isProtege())
}

// update edits a frame, and reports whether it stays.
func (d *document) update(f *frame) bool {
	key := d.keys[f]
	var entries []omn.Entry
	var subject kb.Term
	if d.first[key] == f {
		entries, subject = d.entries[key], d.subjects[key]
	}
	hasItems, loses := len(entries) > 0, d.Removed.Has(f.statement)
	for _, s := range f.sections {
		hasItems = hasItems || !edit.AllGone(s.items)
		loses = loses || slices.ContainsFunc(s.items, func(item edit.Item) bool { return item.Gone })
	}
	if f.heading() == "Ontology:" {
		d.rename(f)
		return true
	}
	if loses && !hasItems && subject == 0 && !d.isNeeded(f) {
		return false
	}
	d.updateHead(f, subject)
	if loses || len(entries) > 0 {
		d.updateSections(f, entries)
	}
	return true
}

// isNeeded reports whether a frame without sections still makes a statement, or tells what a name is.
func (d *document) isNeeded(f *frame) bool {
	kind := entityKinds[f.heading()]
	return f.statement != 0 && !d.Removed.Has(f.statement) || kind != 0 && d.NeedsType(kb.Leaf(kind, d.keys[f].Name))
}

func (d *document) rename(f *frame) {
	if iris, changed := d.Renamed(); changed {
		var spans []edit.Span
		for _, t := range f.head[1:] {
			spans = append(spans, edit.Span{Start: t.Start, End: t.End()})
		}
		separator := " "
		if d.isProtege() && len(spans) > 0 {
			separator = "\n"
		}
		d.Rewrite(f.head[0].End(), spans, spelled(iris), separator)
	}
}

// updateHead makes a frame declare its subject, or cease to.
func (d *document) updateHead(f *frame, subject kb.Term) {
	if len(f.head) < 2 {
		return
	}
	name := f.head[len(f.head)-1]
	switch {
	case d.isUndeclared(f) && subject != 0 && d.isDeclared(subject):
		d.Replace(edit.Span{Start: name.End(), End: d.LineEnd(name.End())}, "")
	case d.Removed.Has(f.statement):
		d.Replace(edit.Span{Start: f.head[1].Start, End: name.Start}, "") // the annotations of the declaration
		if !d.isDeclared(f.statement.Bare().Arg(0)) {
			mark := " " + manchester.Undeclared
			if !d.EndsLine(name.End()) {
				mark += "\n" + d.indent
			}
			d.Insert(name.End(), mark)
		}
	}
}

func (d *document) updateSections(f *frame, entries []omn.Entry) {
	var fresh [][]omn.Entry
	added := map[*section][]omn.Entry{}
	for _, group := range d.bySection(entries) {
		i := slices.IndexFunc(f.sections, func(s *section) bool { return s.heading.Text == group[0].Heading && len(s.items) > 0 })
		if i >= 0 && d.isListed(group[0]) {
			added[f.sections[i]] = group
		} else {
			fresh = append(fresh, group)
		}
	}
	for _, s := range f.sections {
		switch {
		case len(s.items) == 0:
		case added[s] == nil && edit.AllGone(s.items):
			d.Delete(d.withGap(s.Span, d.belowSection))
		default:
			d.updateItems(s, added[s])
		}
	}
	for _, group := range fresh {
		text := endingIn(d.section(d.indent, d.lead, group), d.belowSection)
		switch i := slices.IndexFunc(f.sections, func(s *section) bool { return compareHeadings(s.heading.Text, group[0].Heading) > 0 }); {
		case i >= 0:
			d.Above(f.sections[i].Span, text)
		case len(f.sections) > 0:
			d.belowGap(f.Span, d.belowSection, text)
		case d.isUndeclared(f):
			d.belowGap(edit.Span{Start: f.Start, End: d.LineEnd(f.End)}, d.belowHead, text)
		default:
			d.belowGap(f.Span, d.belowHead, text)
		}
	}
}

// withGap extends a span by the given blank lines, if they follow it.
func (d *document) withGap(s edit.Span, gap string) edit.Span {
	if gap != "" && d.EndsLine(s.End) && strings.HasPrefix(d.BlankLines(s.End), gap) {
		s.End = d.LineEnd(s.End) + len(gap)
	}
	return s
}

// belowGap puts a section below a span and the given blank lines.
func (d *document) belowGap(s edit.Span, gap, text string) {
	if wider := d.withGap(s, gap); wider != s || gap == "" {
		d.Below(wider, text)
	} else {
		d.Below(s, gap+strings.TrimRight(text, " \n"))
	}
}

func (d *document) updateItems(s *section, entries []omn.Entry) {
	last := s.items[len(s.items)-1]
	lineBreak := " "
	if d.StartsLine(last.Start) {
		lineBreak = "\n" + d.Indent(last.Start)
	} else if len(s.items) == 1 && s.heading.Text == "Annotations:" {
		lineBreak = "\n" + d.Margin(last.Start)
	}
	position, added := edit.Positions(s.statements, edit.SortOf, edit.Compare), map[int][]string{}
	for _, e := range entries {
		i := position(e.Statement)
		added[i] = append(added[i], d.item(e, lineBreak))
	}
	d.UpdateList(s.items, added, ","+lineBreak)
}
