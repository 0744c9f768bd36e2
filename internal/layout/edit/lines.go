package edit

import "strings"

// blanks are white space within a line. A carriage return is left in a text only if its line ends are mixed.
const blanks = " \t\r"

// LineStart returns where the line that holds an offset starts.
func (e *Editor) LineStart(at int) int { return strings.LastIndexByte(e.Text[:at], '\n') + 1 }

// LineEnd returns the offset of the line break after an offset, or the end of the text.
func (e *Editor) LineEnd(at int) int {
	if length := strings.IndexByte(e.Text[at:], '\n'); length >= 0 {
		return at + length
	}
	return len(e.Text)
}

// StartsLine reports whether only blanks come before an offset on its line.
func (e *Editor) StartsLine(at int) bool {
	before := strings.TrimRight(e.Text[:at], blanks)
	return before == "" || strings.HasSuffix(before, "\n")
}

// EndsLine reports whether only blanks come after an offset on its line.
func (e *Editor) EndsLine(at int) bool {
	at = e.skipBlanks(at)
	return at == len(e.Text) || e.Text[at] == '\n'
}

func (e *Editor) skipBlanks(at int) int {
	return len(e.Text) - len(strings.TrimLeft(e.Text[at:], blanks))
}

// Indent returns the indentation of the line that holds an offset.
func (e *Editor) Indent(at int) string {
	start := e.LineStart(at)
	return e.Text[start:min(e.skipBlanks(start), at)]
}

// Margin returns the white space that puts another line's text below an offset.
func (e *Editor) Margin(at int) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, e.Text[e.LineStart(at):at])
}

// BlankLines returns the blank lines that follow the line of an offset, each with its line break.
func (e *Editor) BlankLines(at int) string {
	if at = e.skipComments(at); !e.EndsLine(at) || e.LineEnd(at) == len(e.Text) {
		return ""
	}
	start := e.LineEnd(at) + 1
	end := start
	for e.EndsLine(end) && e.LineEnd(end) < len(e.Text) {
		end = e.LineEnd(end) + 1
	}
	return e.Text[start:end]
}

// NoteComments records the comments in a span that has only white space and comments that start with "#".
func (e *Editor) NoteComments(gap Span) {
	for {
		i := strings.IndexByte(e.Of(gap), '#')
		if i < 0 {
			return
		}
		comment := Span{gap.Start + i, e.LineEnd(gap.Start + i)}
		e.Comments, gap.Start = append(e.Comments, comment), min(comment.End, gap.End)
	}
}

// Rewrite makes the words at the spans the given ones, and leaves alone those that are the same.
// Further words follow the last span, or else the offset, each after a separator.
func (e *Editor) Rewrite(at int, spans []Span, words []string, separator string) {
	for i, s := range spans {
		if i >= len(words) {
			e.Delete(s)
			continue
		}
		if at = s.End; e.Of(s) != words[i] {
			e.Replace(s, words[i])
		}
	}
	for _, word := range words[min(len(spans), len(words)):] {
		e.Insert(at, separator+word)
	}
}
