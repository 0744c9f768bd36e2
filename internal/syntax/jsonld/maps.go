package jsonld

import "slices"

// expandLanguageMap reads texts that are filed by their language.
func (r *reader) expandLanguageMap(c *context, v *value) []*element {
	direction := c.direction
	if t := c.term(v.key); t.hasDirection {
		direction = t.direction
	}
	elements := []*element{}
	for _, entry := range v.items {
		language := entry.key
		if c.keyword(language) == "@none" {
			language = ""
		}
		for _, item := range entry.each() {
			if item.kind == text {
				elements = append(elements, &element{offset: item.offset, keywords: hasValue, value: &item, language: language, direction: direction})
			} else if item.kind != null {
				r.file.Fail(item.offset, "a map of languages takes strings")
			}
		}
	}
	return elements
}

// expandIndexMap reads values that are filed by their index, their IRI or their type.
func (r *reader) expandIndexMap(c *context, v *value) []*element {
	t, elements := c.term(v.key), []*element{}
	for i := range v.items {
		entry, inner := &v.items[i], c
		if t.container&(inID|inType) != 0 && c.previous != nil {
			inner = c.previous
		}
		if index := inner.term(entry.key); t.container&inType != 0 && index.scoped != nil {
			inner = r.derive(inner, index.scoped, index.from, embedded)
		}
		for _, e := range r.expandArray(inner, v.key, entry.each(), true, false) {
			if t.container&inGraph != 0 && !e.isGraph() {
				e = graphOf(e)
			}
			if c.keyword(entry.key) != "@none" {
				r.fileUnder(e, c, t, entry)
			}
			elements = append(elements, e)
		}
	}
	return elements
}

// fileUnder gives an element what its key in a map says of it.
func (r *reader) fileUnder(e *element, c *context, t *term, entry *value) {
	if e.isNoNode() && (t.index != "" || t.container&inIndex == 0) {
		r.file.Fail(entry.offset, "this map takes nodes, not values or lists")
	}
	switch {
	case t.index != "":
		index := r.expandScalar(c, t.index, &value{kind: text, text: entry.key, offset: entry.offset})
		r.addProperty(e, property{iri: r.expandIRI(c, t.index, byVocabulary), offset: entry.offset, values: []*element{index}})
	case t.container&inIndex != 0 && !e.has(hasIndex):
		e.index, e.keywords = entry.key, e.keywords|hasIndex
	case t.container&inID != 0 && !e.has(hasID):
		e.id, e.keywords = r.expandIRI(c, entry.key, byBase), e.keywords|hasID
	case t.container&inType != 0:
		e.types = slices.Insert(e.types, 0, r.expandIRI(c, entry.key, byVocabulary|byBase))
	}
}
