package stanzas

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
)

// A stanza is the header or a frame.
type stanza struct {
	edit.Span
	kind, id string // "" for the header
	idLine   edit.Span
}

// A line is a clause.
type line struct {
	edit.Span
	tag string
}

// scan returns the header and the frames, and notes the lines that are comments.
func scan(e *edit.Editor) []*stanza {
	stanzas := []*stanza{{}}
	for at := 0; at < len(e.Text); {
		s := stanzas[len(stanzas)-1]
		span := lineAt(e, at)
		switch text := e.Of(span); {
		case text == "":
		case text[0] == '!':
			e.Comments = append(e.Comments, span)
		case text[0] == '[':
			kind, _, _ := strings.Cut(text[1:], "]")
			stanzas = append(stanzas, &stanza{Span: span, kind: kind})
		case s.kind != "" && s.id == "":
			_, value, _ := strings.Cut(text, ":")
			s.id, s.idLine, s.End = strings.Fields(strings.ReplaceAll(value, "!", " ") + " ?")[0], span, span.End
		default:
			s.End = span.End
		}
		at = span.End + 1
	}
	return stanzas
}

// lineAt returns the line that starts at an offset, without its indentation.
func lineAt(e *edit.Editor, at int) edit.Span {
	end := e.LineEnd(at)
	return edit.Span{Start: end - len(strings.TrimLeft(e.Text[at:end], " \t")), End: end}
}

func tagOf(text string) string {
	tag, _, _ := strings.Cut(text, ":")
	return strings.TrimSpace(tag)
}

// lines returns the clauses of a stanza, its id aside.
func (s *stanza) lines(e *edit.Editor) (lines []line) {
	at := 0
	if s.kind != "" {
		at = s.idLine.End + 1
	}
	for at < s.End {
		span := lineAt(e, at)
		if text := e.Of(span); text != "" && text[0] != '!' {
			lines = append(lines, line{span, tagOf(text)})
		}
		at = span.End + 1
	}
	return lines
}
