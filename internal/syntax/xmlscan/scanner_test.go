package xmlscan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// outline returns the names, attributes and text of a document, or the error.
func outline(text string) string {
	var out strings.Builder
	s := New(&source.File{Name: "f", Text: text, MaxDepth: 20})
	var show func(e *Element)
	show = func(e *Element) {
		fmt.Fprintf(&out, "(%s%s", e.Space, e.Local)
		for _, a := range e.Attrs {
			fmt.Fprintf(&out, " %s%s=%s", a.Space, a.Local, a.Value)
		}
		for more := true; more; {
			var text string
			if text, more = s.Content(); text != "" {
				fmt.Fprintf(&out, " %s", text)
			}
			if more {
				var child Element
				s.Child(&child)
				show(&child)
			}
		}
		out.WriteString(")")
	}
	if errs := source.InParallel(1, func(int) { root := s.Root(); show(&root); s.Finish() }); errs[0] != nil {
		return errs[0].Error()
	}
	return out.String()
}

// laughs declares entities of which each has so many uses of the one before.
func laughs(levels, uses int) string {
	text := `<!DOCTYPE a [<!ENTITY e0 "ha">`
	for i := range levels {
		text += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), uses))
	}
	return text + fmt.Sprintf("]>\n<a>&e%d;</a>", levels)
}

func TestOutlines(t *testing.T) {
	for _, c := range [][2]string{
		{`<?xml version="1.0"?><!-- <b> --><a b = 'c"' ></a ><?pi?>`, `(a b=c")`},
		{`<a>x<!-- - -->y<![CDATA[<&]]>&lt;&#233;&#x1F600;</a>`, `(a xy<&<é😀)`},
		{"<a b='1\n\t2&#10;'/>", "(a b=1  2\n)"},
		{`<p:a xmlns:p="1:" xmlns="2:" p:b="" c=""><d xmlns:p="3:"><p:e/></d><p:e/></p:a>`, "(1:a 1:b= c=(2:d(3:e))(1:e))"},
		{`<!DOCTYPE a SYSTEM "a[>.dtd"><a/>`, "(a)"},
		{`<!DOCTYPE a [<!-- ' --><!ENTITY x '&y;>&#38;#60;'><!ENTITY y "1"><!ENTITY y "2"><!ELEMENT a ANY>
			<!ATTLIST a b CDATA #IMPLIED><!ENTITY % p SYSTEM "p.dtd">%p;<!ENTITY unused SYSTEM "u.txt">]><a xmlns="&y;:">&x;</a>`, "(1:a 1><)"},
		{laughs(2, 2), "(a hahahaha)"},

		{"", "f:1:1: expected an XML element, but the text ends"},
		{"<a>\n<b></a>", "f:2:4: found </a>, but <b> of line 2 is still open"},
		{"<a>\n<b>x", "f:2:5: the text ends before <b> of line 2 is closed"},
		{"<a/><a/>", "f:1:5: expected nothing after the root element"},
		{"<鸟\u00a0b='c'/>", `f:1:3: expected an attribute, ">" or "/>", but found "\u00a0b=`},
		{"<a b=c/>", "f:1:6: expected a value in quotes"},
		{`<a b="c><d e="f"/>`, `f:1:9: "<" in the value of an attribute`},
		{`<a b="" b=""/>`, `f:1:9: the attribute "b" is given twice`},
		{"<a><!-- x</a>", "f:1:4: this comment is never closed"},
		{"<p:a/>", `f:1:1: the prefix "p" is not declared`},
		{"<a>鸟 & b</a>", `f:1:6: "&" starts a reference`},
		{"<a>&#xD800;</a>", "f:1:4: &#xD800; is not a character"},
		{"<a>&nbsp;</a>", "f:1:4: the entity &nbsp; is not declared"},
		{"<!DOCTYPE a [<!ENTITY x SYSTEM 'scanner.go'>]>\n<a>&x;</a>", "f:2:4: the entity &x; is external"},
		{"<!DOCTYPE a [<!ENTITY x '&y;'><!ENTITY y '&x;'>]>\n<a>&x;</a>", "f:2:4: the entity &x; is defined in terms of itself"},
		{"<!DOCTYPE a [<!ENTITY x '<b/>'>]>\n<a>&x;</a>", "f:2:4: the entity &x; holds markup"},
		{"<!DOCTYPE a [<!ATTLIST a b CDATA 'c'>]><a/>", "f:1:14: default values in <!ATTLIST> are not supported"},
		{laughs(9, 10), "f:2:4: entities, prefixes or bases expand to more than"},
		{laughs(21, 1), "f:2:4: nested more than 20 deep"},
		{"<a xmlns='" + strings.Repeat("x", 1<<16) + "'>\n" + strings.Repeat("<b/>", 40), "f:2:125: entities, prefixes or bases expand"},
	} {
		if got := outline(c[0]); !strings.HasPrefix(got, c[1]) {
			t.Errorf("%.200s\n got %.200s\nwant %s", c[0], got, c[1])
		}
	}
}
