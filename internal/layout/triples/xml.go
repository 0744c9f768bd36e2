package triples

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/layout/xmltext"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/rdfxml"
	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
	"github.com/kbctl/kbctl/kb"
)

type xmlDocument struct {
	*document
	xml *xmlPrinter
}

// XML splices RDF/XML.
func XML(job *edit.Job, trace *rdf.Trace) {
	x := xmlDocument{&document{graph: newGraph(job, trace), layout: rdf.NoLiteralLists}, newXMLPrinter(xmltext.Scan(job))}
	root, top := x.xml.Root, x.xml.Top
	if !strings.HasSuffix(":"+root.Tag, ":RDF") { // a lone node has no room for another
		return
	}
	if root.IsEmpty() { // the next round fills it
		x.xml.Fill(root, root.Tag, "")
		return
	}
	x.updateNamespaces()
	for _, e := range root.Children {
		x.nodes = append(x.nodes, &node{
			Span:   e.Span,
			update: func(gains []gain) bool { x.updateNode(e, gains); return true },
			rename: func(subject rdf.Resource) { x.renameNode(e, subject) },
		})
	}
	x.print = func(r *rdf.Resource) string {
		if r.Implied {
			return top + x.xml.node(r, top) + " " + xmlMark
		}
		return top + x.xml.node(r, top)
	}
	gap := "\n"
	if x.takeComments(xmlMark, xmlBanner, x.heading) {
		gap = top + "\n\n\n"
		first := x.nodes[slices.IndexFunc(x.nodes, func(n *node) bool { return n.banner != nil })].banner
		x.banner = func(iri string) string {
			return top + "<!-- " + strings.ReplaceAll(iri, "--", "&#45;&#45;") + " -->\n" + x.BlankLines(first.End)
		}
	} else {
		x.gap = gap
	}
	x.outline.Start, x.outline.Gap = root.StartTag(), func(int) string { return gap }
	x.outline.NewHeading = func(section int) string {
		if section <= implied {
			return ""
		}
		rule := strings.Repeat("/", 87)
		return top + strings.Join([]string{"<!-- ", rule, "//", "// " + headingWords[section], "//", rule, " -->\n\n"}, "\n"+top) + gap
	}
	x.splice(map[edit.Key]string{})
}

const xmlMark = "<!-- " + rdf.ImpliedComment + " -->"

// xmlBanner returns the IRI in a comment. Early versions of Protégé put the kind of term before it.
func xmlBanner(comment string) string {
	text := strings.TrimSpace(comment[len("<!--") : len(comment)-len("-->")])
	for _, kind := range []string{"Class", "Object property", "Data property", "Individual"} {
		text = strings.TrimPrefix(text, kind+": ")
	}
	return strings.ReplaceAll(text, "&#45;", "-")
}

func (x xmlDocument) heading(comments []edit.Span) (section, length int) {
	if text := x.Of(comments[0]); strings.Contains(text, "////") {
		return sectionNamed(strings.Trim(text, "<!->/ \t\n")), 1
	}
	return 0, 0
}

func (x xmlDocument) updateNamespaces() {
	values := map[string]string{}
	var names []string
	for _, s := range slices.Concat(x.Document.Statements, x.Added) {
		if isAdded := x.After.Has(s); s.Kind() == kb.Prefix && (!isAdded || slices.Contains(x.Added, s)) {
			name := xmlscan.Binding{Prefix: s.Arg(0).Text()}.Attr()
			if names, values[name] = append(names, name), ""; isAdded {
				values[name] = s.Arg(1).Text()
			}
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		x.xml.SetAttr(x.xml.Root, name, values[name])
	}
}

// renameNode gives the ontology's element another name, or none. It then needs a label if an annotation refers to it.
func (x xmlDocument) renameNode(e *xmltext.Element, subject rdf.Resource) {
	label := ""
	if subject.Name == 0 && slices.ContainsFunc(x.After.Statements(kb.HeaderBox), func(s kb.Term) bool { return s.Kind() == kb.Annotated }) {
		label = rdfxml.NodeID(subject.Label)
	}
	x.xml.SetAttr(e, x.xml.syntax("about"), subject.Name.Text())
	x.xml.SetAttr(e, x.xml.syntax("nodeID"), label)
}

// updateNode edits an element that describes a resource.
func (x xmlDocument) updateNode(e *xmltext.Element, gains []gain) {
	tag := e.Tag
	if slices.ContainsFunc(x.within(edit.Span{Start: e.Start, End: e.Start + 1}), func(t int32) bool { return x.gone[t] && x.Triples[t].IsType() }) {
		tag = x.xml.syntax("Description")
	}
	if tag == x.xml.syntax("Description") && len(gains) > 0 && x.xml.typeTag(&gains[0].Property) != "" {
		tag, gains = x.xml.typeTag(&gains[0].Property), gains[1:]
	}
	if tag != e.Tag {
		x.Replace(edit.Span{Start: e.Start + 1, End: e.Start + 1 + len(e.Tag)}, tag)
	}
	x.pruneAttrs(e)
	if left := x.pruneProperties(e); !left && len(gains) == 0 && !e.IsEmpty() && !strings.Contains(x.Of(e.Span), "<!--") {
		x.Replace(edit.Span{Start: e.Content - 1, End: e.End}, "/>")
		return
	}
	if closing := strings.LastIndex(x.Text[:e.End], "</") + len("</"); tag != e.Tag && !e.IsEmpty() {
		x.Replace(edit.Span{Start: closing, End: closing + len(e.Tag)}, tag)
	}
	x.addProperties(e, tag, gains)
}

func (x xmlDocument) pruneAttrs(e *xmltext.Element) {
	for _, a := range x.xml.Attrs(e) {
		if x.isGoneAt(a.Start) {
			x.Delete(a.Span)
		}
	}
}

// pruneProperties takes the triples that go out of an element's children, and reports whether any child is left.
func (x xmlDocument) pruneProperties(e *xmltext.Element) (left bool) {
	for _, property := range e.Children {
		if x.isGoneAt(property.Start) {
			x.Delete(property.Span)
			continue
		}
		left = true
		if some, _ := x.loses(property.Span); !some {
			continue
		}
		x.pruneAttrs(property)
		if tag := x.Of(property.StartTag()); strings.Contains(tag, `"Resource"`) || strings.Contains(tag, `'Resource'`) {
			x.pruneProperties(property)
			continue
		}
		for _, value := range property.Children {
			if some, _ := x.loses(value.Span); some {
				x.updateNode(value, nil)
			}
		}
	}
	return left
}

func (x xmlDocument) addProperties(e *xmltext.Element, tag string, gains []gain) {
	if len(gains) == 0 {
		return
	}
	indent := x.xml.Deeper(x.Indent(e.Start))
	if len(e.Children) == 0 {
		lines := make([]string, len(gains))
		for i := range gains {
			lines[i] = indent + x.xml.property(&gains[i].Property, indent)
		}
		x.xml.Fill(e, tag, strings.Join(lines, "\n"))
		return
	}
	if x.StartsLine(e.Children[0].Start) {
		indent = x.Indent(e.Children[0].Start)
	}
	offsets := make([]int, len(e.Children))
	for i, child := range e.Children {
		offsets[i] = child.Start
	}
	position := x.positions(offsets)
	for _, g := range gains {
		anchor := e.StartTag()
		if i := position(g); i > 0 {
			anchor = e.Children[i-1].Span
		}
		x.Below(anchor, indent+x.xml.property(&g.Property, indent))
	}
}
