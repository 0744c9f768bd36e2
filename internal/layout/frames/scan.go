package frames

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A frame is a term's, a line of the header, or an axiom with a heading of its own. Its span takes in the blank
// lines below it. The annotations of the ontology are a frame with one section and no head.
type frame struct {
	edit.Span
	head      []manchester.Token // up to the first section
	statement kb.Term            // that the head makes, if any
	sections  []*section
}

// A section is a heading and its list.
type section struct {
	edit.Span
	heading    manchester.Token
	items      []edit.Item
	statements []kb.Term
}

var entityKinds = func() map[string]kb.Kind {
	kinds := map[string]kb.Kind{}
	for kind := kb.Class; kind <= kb.NamedIndividual; kind++ {
		kinds[manchester.FrameHeading(kind)] = kind
	}
	return kinds
}()

func (f *frame) heading() string {
	if len(f.head) == 0 {
		return "Annotations:"
	}
	return f.head[0].Text
}

// lessThan matches the facets that the scanner would take for the start of an IRI.
var lessThan = source.Pattern(`^\s*<[^A-Za-z]`)

// Tokens returns the tokens of a text in Manchester syntax or kb, and notes its comments.
func Tokens(job *edit.Job) (tokens []manchester.Token) {
	p := manchester.NewParser(job.Document.File, manchester.Frames, nil)
	end, depth := 0, 0
	for p.Seek(0); p.Token.Text != ""; p.Seek(end) {
		job.NoteComments(edit.Span{Start: end, End: p.Token.Start})
		tokens, end = append(tokens, p.Token), p.Token.End()
		switch p.Token.Text {
		case "[":
			depth++
		case "]":
			depth--
		}
		if p.Token.Text == "[" || p.Token.Text == "," {
			if sign := lessThan().FindString(job.Text[end:]); sign != "" && depth > 0 {
				end += strings.IndexByte(sign, '<') + 1
			}
		}
	}
	job.NoteComments(edit.Span{Start: end, End: len(job.Text)})
	return tokens
}

// scan groups tokens into frames. The reader has told where each item starts.
func scan(job *edit.Job, tokens []manchester.Token, statements map[int]kb.Term) (frames []*frame) {
	var f *frame
	var s *section
	previous := ""
	for _, t := range tokens {
		isInner := previous == "Prefix:" || t.Text == "Annotations:" && (previous == "," || strings.HasSuffix(previous, ":") && previous != "Ontology:")
		isHeading := t.IsHeading() && !isInner
		inTerm := f != nil && entityKinds[f.heading()] != 0
		switch previous = t.Text; {
		case f == nil || isHeading && (!inTerm || startsFrame(t.Text)):
			f, s = &frame{Span: edit.Span{Start: t.Start}}, nil
			if frames = append(frames, f); t.Text != "Annotations:" {
				f.head, f.statement = []manchester.Token{t}, statements[t.Start]
				break
			}
			fallthrough
		case isHeading:
			s = &section{Span: edit.Span{Start: t.Start, End: t.End()}, heading: t}
			f.sections = append(f.sections, s)
		case s == nil:
			f.head = append(f.head, t)
		case statements[t.Start] != 0:
			item := edit.Item{Span: edit.Span{Start: itemStart(job, t), End: t.End()}, Gone: job.Removed.Has(statements[t.Start])}
			s.items, s.statements, s.End = append(s.items, item), append(s.statements, statements[t.Start]), t.End()
		case t.Text != "," && len(s.items) > 0:
			s.items[len(s.items)-1].End, s.End = t.End(), t.End()
		}
		f.End = t.End()
	}
	return frames
}

func startsFrame(heading string) bool {
	return entityKinds[heading] != 0 || manchester.IsListHeading(heading) || heading == "Prefix:" || heading == "Ontology:" || heading == "Import:"
}

// itemStart takes in the line with only indentation that Protégé puts above an item with annotations.
func itemStart(job *edit.Job, t manchester.Token) int {
	if t.Text == "Annotations:" && job.StartsLine(t.Start) {
		if above := job.LineStart(t.Start) - 1; above > 0 && job.StartsLine(above) && job.Indent(above) != "" {
			return above
		}
	}
	return t.Start
}

// Trim takes the removed statements out of the tokens of a frame, and reports whether it could.
func Trim(job *edit.Job, tokens []manchester.Token, statements map[int]kb.Term) bool {
	frames := scan(job, tokens, statements)
	if len(frames) != 1 || len(frames[0].sections) == 0 || job.Removed.Has(frames[0].statement) {
		return false
	}
	for _, s := range frames[0].sections {
		if edit.AllGone(s.items) {
			job.Delete(s.Span)
		} else {
			job.UpdateList(s.items, nil, ", ")
		}
	}
	return true
}
