package obographs

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A meta is what is said about a graph, a node, an axiom or a value.
type meta struct {
	annotations []placed
	version     string
}

func (m *meta) add(annotation kb.Term, at int) {
	m.annotations = append(m.annotations, placed{annotation, at})
}

func (m *meta) annotate(t kb.Term) kb.Term {
	annotations := make([]kb.Term, len(m.annotations))
	for i, a := range m.annotations {
		annotations[i] = a.Term
	}
	return kb.Annotate(t, annotations...)
}

// note reads a plain value of a property.
func (r *reader) note(m *meta, property kb.Term) {
	at := r.here()
	m.add(kb.New(kb.Annotation, property, valueOf(property, r.scalar())), at)
}

// noteName reads the ID of a subset or a type of synonym.
func (r *reader) noteName(m *meta, property kb.Term) {
	if at, id := r.here(), r.text(); id != "" {
		name := kb.Leaf(kb.IRI, r.expand(at, id))
		r.annotating.Add(name)
		m.add(kb.New(kb.Annotation, property, name), at)
	}
}

func (r *reader) meta(m *meta, isOfGraph bool) {
	r.object(func(key string) {
		switch {
		case key == "definition":
			r.value(m, definition)
		case key == "comments":
			r.array(func() { r.note(m, comment) })
		case key == "subsets":
			r.array(func() { r.noteName(m, subset) })
		case key == "xrefs":
			r.array(func() { r.value(m, xref) })
		case key == "synonyms", key == "basicPropertyValues":
			r.array(func() { r.value(m, 0) })
		case key == "version" && isOfGraph:
			m.version = r.scalar()
		case key != "deprecated":
			r.unknown(key, "a meta object")
		case r.take("true"):
			m.add(kb.New(kb.Annotation, deprecated, yes), r.at-len("true"))
		case !r.take("false"):
			r.expected("true or false")
		}
	})
}

// value reads a value with its annotations. If no property is given, it must name one.
func (r *reader) value(m *meta, property kb.Term) {
	if r.peek() == '"' && property != 0 {
		r.note(m, property)
		return
	}
	at, hasText := r.here(), false
	var text, language string
	var datatype kb.Term
	var inner meta
	r.object(func(key string) {
		switch key {
		case "pred":
			property = r.predicate()
		case "val":
			text, hasText = r.scalar(), true
		case "valType":
			datatype = r.name(kb.Datatype)
		case "lang":
			if language = r.text(); strings.Trim(strings.ToLower(language), "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
				r.file.Fail(at, "%s is no language tag", source.Excerpt(language))
			}
		case "lbl":
			r.note(&inner, kb.Label)
		case "synonymType":
			r.noteName(&inner, synonymType)
		case "xrefs":
			r.array(func() { r.value(&inner, xref) })
		case "meta":
			r.meta(&inner, false)
		default:
			r.unknown(key, "a value")
		}
	})
	r.need(property != 0, at, "value", "pred")
	if !hasText { // ROBOT writes an empty text so
		r.warnOnce(at, `a value without "val" is taken for an empty text`)
	}
	value := valueOf(property, text)
	if language != "" {
		value = kb.StringLiteral(text, language)
	} else if datatype != 0 {
		value = kb.TypedLiteral(text, datatype)
	}
	m.add(inner.annotate(kb.New(kb.Annotation, property, value)), at)
}

// predicate reads an annotation property. Those of synonyms go by their local names.
func (r *reader) predicate() kb.Term {
	at, id := r.here(), r.text()
	if i := slices.IndexFunc(synonyms, func(p kb.Term) bool { return p.Text()[len(oboInOwl):] == id }); i >= 0 {
		return synonyms[i]
	}
	name := kb.Leaf(kb.IRI, r.expand(at, id))
	r.annotating.Add(name)
	return annotationProperty(name.Text())
}
