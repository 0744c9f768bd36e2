// Package edit holds what the splicers of all formats share: edits to a text that spare its comments,
// the order in which Protégé lists things, and the style that a file shows.
package edit

import (
	"cmp"
	"slices"
	"strings"
)

// A Span is a part of a text, by offsets.
type Span struct{ Start, End int }

// An Edit replaces a span.
type Edit struct {
	Span
	Text string

	rank int // orders the insertions at one offset
}

// What belongs to the text above comes before what belongs to the text below.
const (
	inPlace = iota
	below
	paragraphBelow
	paragraphAbove
	above
)

// An Editor collects edits to a text. All offsets are those of the text as it was.
type Editor struct {
	Text string
	// Comments are the user's own, in order. They outlive the text around them.
	Comments []Span

	edits                 []Edit
	deletions, paragraphs []Span
}

// Of returns the text of a span.
func (e *Editor) Of(s Span) string { return e.Text[s.Start:s.End] }

// Insert puts text at an offset.
func (e *Editor) Insert(at int, text string) { e.Replace(Span{at, at}, text) }

// Replace puts text in the place of a span.
func (e *Editor) Replace(s Span, text string) {
	comments := e.commentsIn(s)
	for i, c := range comments {
		if text != "" || !e.StartsLine(s.Start) {
			text += " "
		}
		if text += e.Of(c); i < len(comments)-1 || !e.EndsLine(s.End) {
			text += "\n" + e.Indent(s.End)
		}
	}
	e.edits = append(e.edits, Edit{s, text, inPlace})
}

// Delete removes a span, and its lines if nothing else is on them.
func (e *Editor) Delete(s Span) { e.deletions = append(e.deletions, s) }

// DeleteParagraph is [Editor.Delete], and also removes the blank lines that set the span apart.
func (e *Editor) DeleteParagraph(s Span) { e.paragraphs = append(e.paragraphs, s) }

// Below puts lines, which bring their own indentation, below a span.
func (e *Editor) Below(s Span, lines string) { e.below(s, lines, below) }

// Above puts lines above a span.
func (e *Editor) Above(s Span, lines string) { e.above(s, lines, above) }

func (e *Editor) below(s Span, lines string, rank int) {
	at := e.skipComments(s.End)
	switch {
	case s == Span{}:
		at, lines = 0, lines+"\n"
	case e.EndsLine(at) && e.LineEnd(at) < len(e.Text):
		at, lines = e.LineEnd(at)+1, lines+"\n"
	default:
		lines = "\n" + lines
	}
	e.edits = append(e.edits, Edit{Span{at, at}, lines, rank})
}

func (e *Editor) above(s Span, lines string, rank int) {
	at := s.Start
	if e.StartsLine(at) {
		at = e.LineStart(at)
	}
	e.edits = append(e.edits, Edit{Span{at, at}, lines + "\n", rank})
}

// skipComments passes the comments that follow an offset on its line.
func (e *Editor) skipComments(at int) int {
	for _, c := range e.commentsIn(Span{at, len(e.Text)}) {
		if e.skipBlanks(at) != c.Start {
			break
		}
		at = c.End
	}
	return at
}

func (e *Editor) commentsIn(s Span) []Span {
	from := func(at int) int {
		i, _ := slices.BinarySearchFunc(e.Comments, at, func(c Span, at int) int { return c.Start - at })
		return i
	}
	return e.Comments[from(s.Start):from(s.End)]
}

// Edits returns the edits in order. None overlaps another: one inside a span that is replaced is dropped,
// unless it adds whole lines.
func (e *Editor) Edits() []Edit {
	all := slices.Clone(e.edits)
	for _, s := range e.merged(e.deletions, blanks) {
		all = append(all, e.deletion(s))
	}
	for _, s := range e.merged(e.paragraphs, blanks+"\n") {
		all = append(all, e.withBlankLines(e.deletion(s)))
	}
	slices.SortStableFunc(all, func(a, b Edit) int {
		return cmp.Or(a.Start-b.Start, min(a.End-a.Start, 1)-min(b.End-b.Start, 1), b.End-a.End, a.rank-b.rank)
	})
	kept, at := all[:0], 0
	for _, edit := range all {
		if edit.Start < at && edit.End <= at && edit.rank == inPlace {
			continue
		}
		edit.Span = Span{max(edit.Start, at), max(edit.End, at)}
		kept, at = append(kept, edit), edit.End
	}
	return kept
}

// merged joins the spans that have only the given characters between them.
func (e *Editor) merged(spans []Span, between string) (joined []Span) {
	slices.SortFunc(spans, func(a, b Span) int { return a.Start - b.Start })
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && (s.Start <= joined[last].End || strings.TrimLeft(e.Text[joined[last].End:s.Start], between) == "") {
			joined[last].End = max(joined[last].End, s.End)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

func (e *Editor) deletion(s Span) Edit {
	indent, comments, text := e.Indent(s.Start), e.commentsIn(s), ""
	switch {
	case e.StartsLine(s.Start) && e.EndsLine(s.End):
		for _, c := range comments {
			text += indent + e.Of(c) + "\n"
		}
		return Edit{Span: Span{e.LineStart(s.Start), min(e.LineEnd(s.End)+1, len(e.Text))}, Text: text}
	case e.StartsLine(s.Start):
		s.End = e.skipBlanks(s.End)
	case len(comments) == 0:
		s.Start = len(strings.TrimRight(e.Text[:s.Start], blanks))
	}
	for _, c := range comments {
		text += e.Of(c) + "\n" + indent
	}
	return Edit{Span: s, Text: text}
}

// withBlankLines widens a deletion of whole lines by the blank lines above or below, whichever are fewer.
func (e *Editor) withBlankLines(d Edit) Edit {
	if d.Text != "" || d.Start != e.LineStart(d.Start) || d.End != e.LineStart(d.End) && d.End < len(e.Text) {
		return d
	}
	up, down := Span{d.Start, d.Start}, Span{d.End, d.End}
	for up.Start > 0 && e.StartsLine(up.Start-1) {
		up.Start = e.LineStart(up.Start - 1)
	}
	for down.End < len(e.Text) && e.EndsLine(down.End) {
		down.End = min(e.LineEnd(down.End)+1, len(e.Text))
	}
	if down.End == len(e.Text) || strings.Count(e.Of(up), "\n") <= strings.Count(e.Of(down), "\n") {
		d.Start = up.Start
	} else {
		d.End = down.End
	}
	return d
}
