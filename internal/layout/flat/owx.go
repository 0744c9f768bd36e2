package flat

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/layout/xmltext"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// OWLXML splices OWL/XML.
func OWLXML(job *edit.Job) {
	d := xmltext.Scan(job)
	p := &owxPrinter{Document: d, prefixes: job.Prefixes(`name="%s"`)}
	p.abbreviator = p.prefixes.Abbreviator()
	p.qualifier = d.Root.Tag[:strings.Index(d.Root.Tag, ":")+1]
	l := &list{Job: job, indent: d.Top, print: func(s kb.Term, indent string) string { return p.term(rdf.Wrap(s), indent) }}
	l.outline.Start = d.Root.StartTag()
	statements := job.At()
	for _, e := range d.Root.Children {
		if s := statements[e.Start]; s != 0 {
			l.items = append(l.items, item{Item: edit.Item{Span: e.Span, Gone: job.Removed.Has(s)}, statement: s})
		} else if e.Tag == p.qualifier+"Prefix" { // a standard one, which is no statement
			l.items = append(l.items, item{Item: edit.Item{Span: e.Span}, statement: kb.New(kb.Prefix, kb.Leaf(kb.Text, "owl"), kb.Leaf(kb.IRI, ""))})
		}
	}
	if iris, changed := job.Renamed(); changed {
		iris = append(slices.Clone(iris), 0, 0)
		d.SetAttr(d.Root, "ontologyIRI", iris[0].Text())
		d.SetAttr(d.Root, "versionIRI", iris[1].Text())
	}
	added := slices.DeleteFunc(slices.Clone(job.Added), edit.IsName)
	if d.Root.IsEmpty() && len(added) > 0 { // the next round fills it
		d.Fill(d.Root, d.Root.Tag, "")
		return
	}
	l.splice(added)
}

type owxPrinter struct {
	*xmltext.Document
	prefixes    source.Prefixes
	abbreviator *source.Abbreviator
	qualifier   string // of tags, with its colon
}

// name spells an IRI as the text mostly spells its like, and tells whether that is abbreviated.
func (p *owxPrinter) name(iri string) (spelled string, abbreviated bool) {
	prefix, local, ok := p.abbreviator.Split(iri)
	short := p.Count(`abbreviatedIRI="`+prefix+":", "AbbreviatedIRI>"+prefix+":")
	if fragment, isRelative := p.Relative(iri); isRelative && (!ok || p.Count(`="#`) > short) {
		return fragment, false
	}
	if namespace := p.prefixes[prefix]; ok && short >= p.Count(` IRI="`+namespace, "<IRI>"+namespace)-p.Count(` IRI="`+namespace+`"`) {
		return prefix + ":" + local, true
	}
	return iri, false
}

func (p *owxPrinter) element(tag, attrs, content string) string {
	if tag = p.qualifier + tag; content == "" && !strings.HasSuffix(tag, "Literal") {
		return "<" + tag + attrs + "/>"
	}
	return "<" + tag + attrs + ">" + content + "</" + tag + ">"
}

func (p *owxPrinter) term(t kb.Term, indent string) string {
	kind := t.Bare().Kind()
	switch tag := kind.String(); {
	case kind == kb.Prefix:
		return p.element(tag, " name="+p.Quote(t.Arg(0).Text())+" IRI="+p.Quote(t.Arg(1).Text()), "")
	case kind == kb.Import:
		return p.element(tag, "", p.Escape(t.Arg(0).Text()))
	case kind == kb.Literal:
		attrs, content := p.Literal(t, "datatypeIRI", p.QuoteIRI)
		return p.element(tag, attrs, content)
	case kind == kb.AnonymousIndividual:
		return p.element(tag, " nodeID="+p.Quote(t.Text()), "")
	case !kind.IsLeaf():
		return p.compound(t, indent)
	}
	switch name, abbreviated := p.name(t.Text()); {
	case kind == kb.IRI && abbreviated:
		return p.element("AbbreviatedIRI", "", p.Escape(name))
	case kind == kb.IRI:
		return p.element("IRI", "", p.Escape(name))
	case abbreviated:
		return p.element(kind.String(), " abbreviatedIRI="+p.Quote(name), "")
	default:
		return p.element(kind.String(), " IRI="+p.QuoteIRI(name), "")
	}
}

func (p *owxPrinter) compound(t kb.Term, indent string) string {
	kind, args, attrs := t.Bare().Kind(), t.Bare().Args(), ""
	switch {
	case kind == kb.FacetRestriction:
		attrs, args = " facet="+p.QuoteIRI(args[0].Text()), args[1:]
	case kind == kb.BuiltInAtom:
		attrs, args = " IRI="+p.QuoteIRI(args[0].Text()), args[1:]
	case kind.Operand(0) == kb.Numbers:
		if attrs, args = " cardinality="+p.Quote(args[0].Text()), args[1:]; args[1] == kb.Thing || args[1] == kb.RDFSLiteral {
			args = args[:1]
		}
	case kind == kb.HasKey:
		args = append(args[:1:1], slices.SortedFunc(slices.Values(args[1:]), edit.Compare)...)
	}
	var content strings.Builder
	inner := p.Deeper(indent)
	for _, child := range slices.Concat(t.Annotations(), args) {
		content.WriteString("\n" + inner + p.term(child, inner))
	}
	return p.element(kind.String(), attrs, content.String()+"\n"+indent)
}
