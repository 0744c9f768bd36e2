// Package xmltext finds the elements of an XML text that has been read without fault, and writes more in its style.
package xmltext

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// An Element is where an element stands.
type Element struct {
	edit.Span
	Tag      string
	Content  int // where its start tag ends
	Children []*Element
}

// IsEmpty reports whether the element is one tag.
func (e *Element) IsEmpty() bool { return e.Content == e.End }

// StartTag returns the span of the start tag.
func (e *Element) StartTag() edit.Span { return edit.Span{Start: e.Start, End: e.Content} }

// scan returns the root element, and notes the comments.
func scan(e *edit.Editor) *Element {
	text := e.Text
	open := []*Element{{}}
	past := func(at int, closer string) int {
		if i := strings.Index(text[at:], closer); i >= 0 {
			return at + i + len(closer)
		}
		return len(text)
	}
	for at := past(0, "<"); at < len(text); at = past(at, "<") {
		start, parent := at-1, open[len(open)-1]
		switch rest := text[at:]; {
		case strings.HasPrefix(rest, "!--"):
			at = past(at+3, "-->")
			e.Comments = append(e.Comments, edit.Span{Start: start, End: at})
		case strings.HasPrefix(rest, "![CDATA["):
			at = past(at, "]]>")
		case rest[0] == '?':
			at = past(at, "?>")
		case rest[0] == '!':
			at = tagEnd(text, at)
		case rest[0] == '/':
			at = past(at, ">")
			parent.End, open = at, open[:max(len(open)-1, 1)]
		default:
			at = tagEnd(text, at)
			child := &Element{Span: edit.Span{Start: start, End: at}, Tag: rest[:max(strings.IndexAny(rest, " \t\n/>"), 0)], Content: at}
			if parent.Children = append(parent.Children, child); text[at-2] != '/' {
				open = append(open, child)
			}
		}
	}
	return open[0].Children[0]
}

// tagEnd returns the end of a tag or a declaration. That of a DOCTYPE is where the declarations inside it start.
func tagEnd(text string, at int) int {
	for ; at < len(text); at++ {
		switch c := text[at]; c {
		case '>', '[':
			return at + 1
		case '"', '\'':
			at += strings.IndexByte(text[at+1:], c) + 1
		}
	}
	return at
}

// An Attr is where an attribute stands.
type Attr struct {
	edit.Span
	Name  string
	Value edit.Span // with its quotes
}

var attribute = source.Pattern(`([^\s=<]+)\s*=\s*("[^"]*"|'[^']*')`)

// Attrs returns the attributes of an element, namespace declarations included.
func (d *Document) Attrs(e *Element) (attrs []Attr) {
	for _, m := range attribute().FindAllStringSubmatchIndex(d.Of(e.StartTag()), -1) {
		span := func(i int) edit.Span { return edit.Span{Start: e.Start + m[2*i], End: e.Start + m[2*i+1]} }
		attrs = append(attrs, Attr{span(0), d.Of(span(1)), span(2)})
	}
	return attrs
}

// SetAttr gives an element's attribute a value, or removes it for "".
func (d *Document) SetAttr(e *Element, name, value string) {
	last := edit.Span{Start: e.Start, End: e.Start + 1 + len(e.Tag)}
	for _, a := range d.Attrs(e) {
		if a.Name == name {
			if value == "" {
				d.Delete(a.Span)
			} else {
				d.Replace(a.Value, d.Quote(value))
			}
			return
		}
		if family, _, _ := strings.Cut(name, ":"); family != "xmlns" || strings.HasPrefix(a.Name, family) {
			last = a.Span
		}
	}
	if space := " "; value != "" {
		if last.Start > e.Start && d.StartsLine(last.Start) {
			space = "\n" + d.Indent(last.Start)
		}
		d.Insert(last.End, space+name+"="+d.Quote(value))
	}
}

// Fill gives children to an element that has none, and closes it with the given tag.
func (d *Document) Fill(e *Element, tag, lines string) {
	if e.IsEmpty() {
		start := len(strings.TrimRight(d.Text[:e.End-len("/>")], " "))
		d.Replace(edit.Span{Start: start, End: e.End}, ">\n"+lines+"\n"+d.Indent(e.Start)+"</"+tag+">")
	} else {
		d.Below(e.StartTag(), lines)
	}
}
