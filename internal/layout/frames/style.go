package frames

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/omn"
	"github.com/kbctl/kbctl/kb"
)

// A style is the white space of a file, and its way with names.
type style struct {
	indent       string // of a section
	lead         string // between a section's heading and its first item
	belowHead    string // the blank lines between the head of a frame and its sections
	belowSection string // between sections
	belowFrame   string // after a frame with sections
	belowBare    string // after one without
	names        manchester.Printer
}

// isProtege reports whether the file has the blank that Protégé leaves after a heading.
func (s *style) isProtege() bool { return strings.HasPrefix(s.lead, " \n") }

func (d *document) learnStyle() {
	var indents, leads, heads, sections, frames, bare []string
	bareNames := 0
	for _, f := range d.frames {
		if entityKinds[f.heading()] == 0 {
			continue
		}
		name := f.head[len(f.head)-1]
		if name.IsWord() && !strings.Contains(name.Text, ":") {
			bareNames++
		}
		if len(f.sections) == 0 {
			bare = append(bare, d.BlankLines(f.End))
			continue
		}
		heads, frames = append(heads, d.BlankLines(name.End())), append(frames, d.BlankLines(f.End))
		for i, s := range f.sections {
			if len(s.items) > 0 && d.StartsLine(s.Start) && strings.TrimSpace(d.leadOf(s)) == "" {
				indents, leads = append(indents, d.Indent(s.Start)), append(leads, d.leadOf(s))
			}
			if i+1 < len(f.sections) {
				sections = append(sections, d.BlankLines(s.End))
			}
		}
	}
	d.style = style{indent: "    ", lead: "\n        ", belowFrame: "\n", belowBare: "\n"}
	if slices.Contains(bare, "\n    \n") || slices.Contains(frames, "    \n    \n") {
		d.style = style{indent: "    ", lead: " \n        ", belowHead: "\n", belowSection: "    \n", belowFrame: "    \n    \n", belowBare: "\n    \n"}
	}
	d.indent, d.lead, d.belowHead = edit.Usual(indents, d.indent), edit.Usual(leads, d.lead), edit.Usual(heads, d.belowHead)
	d.belowSection, d.belowFrame, d.belowBare = edit.Usual(sections, d.belowSection), edit.Usual(frames, d.belowFrame), edit.Usual(bare, d.belowBare)
	d.learnNames(bareNames > 0)
}

func (d *document) leadOf(s *section) string { return d.Text[s.heading.End():s.items[0].Start] }

func (d *document) learnNames(bare bool) {
	prefixes := d.Prefixes("Prefix: %s:")
	split, abbreviator := d.Abbreviator(prefixes), prefixes.Abbreviator()
	d.names = manchester.Printer{Strict: true, Name: func(b []byte, leaf kb.Term) []byte {
		iri := edit.TrueIRI(leaf.Text())
		prefix, local, ok := abbreviator.Split(iri)
		_, _, isUsual := split(iri)
		switch {
		case leaf.Kind() == kb.IRI || !ok:
		case prefix == "" && bare:
			return manchester.AppendShort(b, leaf, abbreviator)
		case isUsual:
			return append(b, prefix+":"+local...)
		}
		return kb.AppendIRI(b, iri)
	}}
}

func (d *document) term(t kb.Term) string {
	p := d.names
	p.Term(t)
	return string(p.Out)
}

func (d *document) styled(t kb.Term) kb.Term {
	if d.TypesStrings(`"^^xsd:string`) {
		return edit.WithTypedStrings(t)
	}
	return t
}

// item spells an entry. The line break is what starts another line of its section.
func (d *document) item(e omn.Entry, lineBreak string) string {
	e.Items = slices.Clone(e.Items)
	for i, t := range e.Items {
		if t.Kind() == kb.Literal {
			e.Items[i] = d.styled(t)
		}
	}
	text := e.Text(d.names)
	if d.isProtege() && len(e.Items) == 1 && e.Items[0].Kind() == kb.ObjectIntersectionOf {
		var operands []string
		for _, operand := range e.Items[0].Args() {
			if operands = append(operands, d.term(operand)); !operand.Kind().IsLeaf() {
				operands[len(operands)-1] = "(" + d.term(operand) + ")"
			}
		}
		text = strings.Join(operands, lineBreak+" and ")
	}
	var notes []string
	for _, a := range e.Statement.Annotations() {
		notes = append(notes, d.term(d.styled(a)))
	}
	switch {
	case notes == nil:
		return text
	case d.isProtege():
		return lineBreak + "    Annotations: " + strings.Join(notes, ", "+lineBreak+strings.Repeat(" ", len("    Annotations: "))) + lineBreak + text
	}
	return "Annotations: " + strings.Join(notes, ", ") + lineBreak + text
}

// spacing returns what starts another line of a list that starts with the given lead, or a blank if it has one line.
func spacing(lead string) string {
	if i := strings.LastIndexByte(lead, '\n'); i >= 0 {
		return lead[i:]
	}
	return " "
}

// section spells entries with one heading.
func (d *document) section(indent, lead string, entries []omn.Entry) string {
	items := make([]string, len(entries))
	for i, e := range entries {
		items[i] = d.item(e, spacing(lead))
	}
	return indent + entries[0].Heading + lead + strings.Join(items, ","+spacing(lead))
}

// endingIn returns text and the blank lines below it, without the last line break.
func endingIn(text, blankLines string) string {
	return (text + "\n" + blankLines)[:len(text)+len(blankLines)]
}
