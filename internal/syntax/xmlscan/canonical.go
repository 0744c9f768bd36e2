package xmlscan

import (
	"cmp"
	"slices"
	"strings"
)

// Markup reads the rest of the open element, closes it, and returns its content as exclusive canonical XML.
func (s *Scanner) Markup() string {
	c := canonicalizer{Scanner: s, declared: map[string]string{"xml": Namespace}}
	c.content(0)
	return string(c.out)
}

type canonicalizer struct {
	*Scanner
	declared map[string]string // by the enclosing elements of the output
	out      []byte
}

func (c *canonicalizer) content(depth int) {
	c.file.CheckDepth(c.at, depth)
	if c.empty {
		c.close()
		return
	}
	for {
		c.out = AppendText(c.out, c.characters())
		switch {
		case c.seesAside():
			data, remark := c.aside()
			c.out = append(AppendText(c.out, data), remark...)
		case c.endTag():
			return
		default:
			c.element(c.startTag(), depth)
		}
	}
}

func (c *canonicalizer) element(e Element, depth int) {
	used := []Binding{e.binding()}
	for _, a := range e.Attrs {
		if a.Space != "" {
			used = append(used, a.binding())
		}
	}
	slices.SortFunc(used, func(a, b Binding) int { return strings.Compare(a.Prefix, b.Prefix) })
	slices.SortFunc(e.Attrs, func(a, b Attr) int {
		return cmp.Or(strings.Compare(a.Space, b.Space), strings.Compare(a.Local, b.Local))
	})

	c.out = append(append(c.out, '<'), e.Tag...)
	var outer []Binding
	for _, b := range used {
		if c.declared[b.Prefix] != b.Space {
			outer = append(outer, Binding{b.Prefix, c.declared[b.Prefix]})
			c.declared[b.Prefix] = b.Space
			c.out = AppendAttr(c.out, b.Attr(), b.Space)
		}
	}
	for _, a := range e.Attrs {
		c.out = AppendAttr(c.out, a.Tag, a.Value)
	}
	c.out = append(c.out, '>')
	c.content(depth + 1)
	c.out = append(c.out, "</"+e.Tag+">"...)
	for _, b := range outer {
		c.declared[b.Prefix] = b.Space
	}
}

func (n Name) binding() Binding {
	return Binding{strings.TrimSuffix(n.Tag[:len(n.Tag)-len(n.Local)], ":"), n.Space}
}

// Attr returns the name of the attribute that makes the binding.
func (b Binding) Attr() string {
	if b.Prefix == "" {
		return "xmlns"
	}
	return "xmlns:" + b.Prefix
}
