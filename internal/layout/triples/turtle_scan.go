package triples

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
)

// A description is a Turtle statement, or a blank node in brackets.
type description struct {
	edit.Span
	subject    object // zero in brackets
	predicates []predicate
}

// A predicate is a verb and its objects.
type predicate struct {
	edit.Span
	verb    edit.Span
	objects []object
}

type object struct {
	edit.Span
	offset int            // where the reader places its triple
	nested []*description // the blank nodes that it is or lists
}

// A turtleScanner finds the parts of a text that has been read without fault.
type turtleScanner struct {
	*edit.Editor
	token edit.Span
	end   int // of the token before
}

func (s *turtleScanner) sees(text string) bool { return s.Of(s.token) == text }

func (s *turtleScanner) atEnd() bool { return s.token.Start == len(s.Text) }

// next moves on by a token, and returns the one that it leaves.
func (s *turtleScanner) next() edit.Span {
	left, at := s.token, s.token.End
	for ; at < len(s.Text) && (s.Text[at] <= ' ' || s.Text[at] == '#'); at++ {
		if s.Text[at] == '#' {
			s.Comments = append(s.Comments, edit.Span{Start: at, End: s.LineEnd(at)})
			at = s.LineEnd(at) - 1
		}
	}
	s.token, s.end = edit.Span{Start: at, End: at + tokenLength(s.Text[at:])}, left.End
	return left
}

func tokenLength(text string) int {
	if text == "" {
		return 0
	}
	switch c := text[0]; {
	case c == '<':
		return strings.IndexByte(text, '>') + 1
	case c == '"' || c == '\'':
		quote := text[:1]
		if long := strings.Repeat(quote, 3); strings.HasPrefix(text, long) {
			quote = long
		}
		n := len(quote)
		for ; n < len(text) && (!strings.HasPrefix(text[n:], quote) || len(quote) == 3 && strings.HasPrefix(text[n+1:], quote)); n++ {
			if text[n] == '\\' {
				n++
			}
		}
		return min(n+len(quote), len(text))
	case strings.HasPrefix(text, "^^"):
		return 2
	}
	n := 0
	for ; n < len(text) && text[n] > ' ' && strings.IndexByte(`<"'()[],;#^`, text[n]) < 0; n++ {
		if text[n] == '\\' {
			n++
		} else if text[n] == '.' && n == 0 && (len(text) == 1 || text[1] < '0' || text[1] > '9') {
			return 1
		}
	}
	for n > 1 && text[n-1] == '.' && text[n-2] != '\\' {
		n--
	}
	return max(n, 1)
}

// directive passes one, if it comes next.
func (s *turtleScanner) directive() (_ edit.Span, ok bool) {
	word := s.Of(s.token)
	if word[0] != '@' && !strings.EqualFold(word, "prefix") && !strings.EqualFold(word, "base") {
		return edit.Span{}, false
	}
	start := s.token.Start
	for !s.atEnd() && s.Text[s.next().Start] != '<' {
		continue
	}
	if s.sees(".") {
		s.next()
	}
	return edit.Span{Start: start, End: s.end}, true
}

func (s *turtleScanner) statement() *description {
	subject := s.object()
	d := &description{Span: subject.Span, subject: subject}
	d.predicates, d.End = s.predicates(d.Start), s.next().End
	return d
}

// predicates passes a list of them, up to its end. The reader places the first triple at the offset.
func (s *turtleScanner) predicates(offset int) (predicates []predicate) {
	for !s.atEnd() && !s.sees(".") && !s.sees("]") {
		verb := s.next()
		p := predicate{Span: verb, verb: verb}
		for more := true; more; {
			o := s.object()
			o.offset, p.End = offset, o.End
			p.objects = append(p.objects, o)
			if more = s.sees(","); more {
				s.next()
				offset = s.token.Start
			}
		}
		for s.sees(";") {
			s.next()
		}
		predicates, offset = append(predicates, p), s.token.Start
	}
	return predicates
}

func (s *turtleScanner) object() object {
	o := object{Span: s.next()}
	switch first := s.Of(o.Span); {
	case first == "[":
		d := &description{Span: o.Span, predicates: s.predicates(s.token.Start)}
		d.End, o.nested = s.next().End, []*description{d}
	case first == "(":
		for !s.atEnd() && !s.sees(")") {
			o.nested = append(o.nested, s.object().nested...)
		}
		s.next()
	case s.sees("^^"):
		s.next()
		s.next()
	case strings.HasPrefix(s.Text[s.token.Start:], "@"):
		s.next()
	}
	o.End = s.end
	return o
}
