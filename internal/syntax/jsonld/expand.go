package jsonld

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// An element is a node, a value or a list in expanded form, which needs no context.
type element struct {
	offset   int
	keywords keywords // that it has

	id, index           string
	types               []string // of a value, its one datatype
	value               *value
	language, direction string
	properties          []property
	items               []*element // of a list or a set
	graph, included     []*element
}

type property struct {
	iri       string
	offset    int
	isReverse bool
	values    []*element
}

type keywords uint16

const (
	hasID keywords = 1 << iota
	hasType
	hasValue
	hasLanguage
	hasDirection
	hasIndex
	hasList
	hasSet
	hasGraph
	hasIncluded
	hasReverse
	hasProperty
)

var keywordBits = map[string]keywords{
	"@id": hasID, "@type": hasType, "@value": hasValue, "@language": hasLanguage, "@direction": hasDirection, "@index": hasIndex,
	"@list": hasList, "@set": hasSet, "@graph": hasGraph, "@included": hasIncluded, "@reverse": hasReverse,
}

func (e *element) has(some keywords) bool      { return e.keywords&some != 0 }
func (e *element) hasOnly(these keywords) bool { return e.keywords&^these == 0 }
func (e *element) isNoNode() bool              { return e.has(hasValue | hasList) }
func (e *element) isGraph() bool               { return e.has(hasGraph) && e.hasOnly(hasGraph|hasID|hasIndex) }

func listOf(items []*element, offset int) *element {
	return &element{offset: offset, keywords: hasList, items: items}
}

func graphOf(e *element) *element {
	return &element{offset: e.offset, keywords: hasGraph, graph: []*element{e}}
}

// isFree reports whether what stands under a key is the value of no property. The top of a document has the key "".
func isFree(key string) bool { return key == "" || key == "@graph" }

// expand returns the elements that a value under a key stands for, or nil if it is to be ignored (section 5.1).
// It also reports whether they came as an array.
func (r *reader) expand(c *context, key string, v *value, fromMap bool) (elements []*element, isArray bool) {
	r.offset = v.offset
	t := c.term(key)
	switch v.kind {
	case null:
		return nil, false
	case object:
		return r.expandObject(c, key, v, fromMap)
	case array:
		return r.expandArray(c, key, v.items, fromMap, t.container&inList != 0), true
	}
	if isFree(key) {
		r.graph.WarnOncef(v.offset, "a value that belongs to no property is left out")
		return nil, false
	}
	if t.scoped != nil {
		c = r.derive(c, t.scoped, t.from, ofProperty)
	}
	return []*element{r.expandScalar(c, key, v)}, false
}

// expandArray flattens the arrays in an array, unless it is a list: there they are lists too.
func (r *reader) expandArray(c *context, key string, items []value, fromMap, isList bool) []*element {
	elements := make([]*element, 0, len(items))
	for i := range items {
		var expanded []*element
		isArray := items[i].kind == array
		if isArray {
			expanded = r.expandArray(c, key, items[i].items, fromMap, isList)
		} else {
			expanded, isArray = r.expand(c, key, &items[i], fromMap)
		}
		if isArray && isList {
			expanded = []*element{listOf(expanded, items[i].offset)}
		}
		elements = append(elements, expanded...)
	}
	return elements
}

func (r *reader) expandScalar(c *context, key string, v *value) *element {
	t := c.term(key)
	e := &element{offset: v.offset, keywords: hasValue, value: v}
	switch isReference := t.coercion == "@id" || t.coercion == "@vocab"; {
	case isReference && v.kind == text:
		by := byBase
		if t.coercion == "@vocab" {
			by |= byVocabulary
		}
		return &element{offset: v.offset, keywords: hasID, id: r.expandIRI(c, v.text, by)}
	case t.coercion != "" && t.coercion != "@none" && !isReference:
		e.types = []string{t.coercion}
	case v.kind == text:
		if e.language, e.direction = c.language, c.direction; t.hasLanguage {
			e.language = t.language
		}
		if t.hasDirection {
			e.direction = t.direction
		}
	}
	return e
}

// keyword returns the keyword that a key is or stands for, or "".
func (c *context) keyword(key string) string {
	if t := c.terms[key]; t != nil {
		key = t.iri
	}
	if key != "" && key[0] == '@' && isKeyword(key) {
		return key
	}
	return ""
}

func (r *reader) expandObject(c *context, key string, v *value, fromMap bool) (elements []*element, isArray bool) {
	t := c.term(key)
	if c.previous != nil && !fromMap && !slices.ContainsFunc(v.items, func(entry value) bool {
		return c.keyword(entry.key) == "@value" || c.keyword(entry.key) == "@id" && len(v.items) == 1
	}) {
		c = c.previous
	}
	if t.scoped != nil {
		c = r.derive(c, t.scoped, t.from, ofProperty)
	}
	if local := v.get("@context"); local != nil {
		c = r.derive(c, local, r.own, embedded)
	}
	e := &element{offset: v.offset}
	r.expandEntries(e, r.withTypes(c, v), c, key, v)
	switch {
	case e.has(hasValue):
		if r.checkValue(e); e.value.kind == null && !e.isJSON() {
			return nil, false
		}
	case e.has(hasList|hasSet) && !e.hasOnly(hasList|hasIndex) && !e.hasOnly(hasSet|hasIndex):
		r.file.Fail(v.offset, "an object with @list or @set can have nothing else but @index")
	case e.has(hasSet):
		return e.items, true
	case e.keywords == hasLanguage:
		return nil, false
	}
	if isFree(key) && e.isNoNode() {
		r.graph.WarnOncef(v.offset, "a value that belongs to no property is left out")
		return nil, false
	}
	return []*element{e}, false
}

// withTypes applies the contexts of an object's types.
func (r *reader) withTypes(outer *context, v *value) *context {
	c := outer
	for i := range v.items {
		if c.keyword(v.items[i].key) != "@type" {
			continue
		}
		var scoped []string
		for _, name := range v.items[i].each() {
			if name.kind == text && outer.term(name.text).scoped != nil {
				scoped = append(scoped, name.text)
			}
		}
		slices.Sort(scoped)
		for _, name := range scoped {
			c = r.derive(c, outer.terms[name].scoped, outer.terms[name].from, ofType)
		}
	}
	return c
}

func (e *element) isJSON() bool { return len(e.types) == 1 && e.types[0] == "@json" }

func (r *reader) checkValue(e *element) {
	switch {
	case !e.hasOnly(hasValue|hasIndex|hasType) && !e.hasOnly(hasValue|hasIndex|hasLanguage|hasDirection):
		r.file.Fail(e.offset, "an object with @value can have nothing else but @index, and either @type or @language and @direction")
	case e.isJSON(), e.value.kind == null:
	case e.value.kind == array || e.value.kind == object:
		r.file.Fail(e.value.offset, `@value takes an array or an object only with "@type": "@json"`)
	case e.has(hasLanguage) && e.value.kind != text:
		r.file.Fail(e.value.offset, "only a string can have a language")
	case e.has(hasType) && (len(e.types) != 1 || isBlank(e.types[0]) || r.file.Strict && !isIRI(e.types[0]) || e.types[0] == unmapped):
		r.file.Fail(e.offset, "the @type of a value is one absolute IRI")
	}
}

// expandEntries adds what an object says to an element. Its types are read in the context that held before theirs did.
func (r *reader) expandEntries(e *element, c, beforeTypes *context, key string, v *value) {
	for i := range v.items {
		entry := &v.items[i]
		r.offset = entry.offset
		switch name := r.expandIRI(c, entry.key, byVocabulary); {
		case entry.key == "@context":
		case isKeyword(name) && key == "@reverse":
			r.file.Fail(entry.offset, "%s cannot stand in @reverse", name)
		case name == "@nest":
			r.expandNested(e, c, beforeTypes, entry)
		case name == "@type":
			r.expandTypes(e, beforeTypes, entry)
		case isKeyword(name):
			r.expandKeyword(e, c, key, name, entry)
		case strings.Contains(name, ":"):
			r.expandProperty(e, c, name, entry)
		case c.terms[entry.key] == nil:
			r.graph.WarnOncef(entry.offset, "keys that the context does not define are left out, such as %s", source.Excerpt(entry.key))
		}
	}
}

func (r *reader) expandNested(e *element, c, beforeTypes *context, entry *value) {
	if t := c.term(entry.key); t.scoped != nil {
		c = r.derive(c, t.scoped, t.from, ofProperty)
	}
	for _, nested := range entry.each() {
		if nested.kind != object || slices.ContainsFunc(nested.items, func(v value) bool { return c.keyword(v.key) == "@value" }) {
			r.file.Fail(nested.offset, "@nest takes objects with properties")
		}
		r.expandEntries(e, c, beforeTypes, entry.key, &nested)
	}
}

func (r *reader) expandTypes(e *element, c *context, entry *value) {
	e.keywords |= hasType
	for _, name := range entry.each() {
		if name.kind != text {
			r.file.Fail(name.offset, "@type takes strings")
		}
		e.types = append(e.types, r.expandIRI(c, name.text, byVocabulary|byBase))
	}
}

func (r *reader) expandKeyword(e *element, c *context, key, keyword string, entry *value) {
	if e.has(keywordBits[keyword] &^ hasIncluded) {
		r.file.Fail(entry.offset, "%s is given twice", keyword)
	}
	e.keywords |= keywordBits[keyword]
	switch keyword {
	case "@id":
		e.id = r.expandIRI(c, r.own.text(entry), byBase)
	case "@value":
		e.value = entry
	case "@language":
		e.language = r.own.text(entry)
	case "@direction":
		r.own.text(entry)
		e.direction = r.own.direction(entry)
	case "@index":
		e.index = r.own.text(entry)
	case "@graph":
		e.graph, _ = r.expand(c, "@graph", entry, false)
	case "@list":
		e.items = r.expandArray(c, key, entry.each(), false, true)
	case "@set":
		e.items, _ = r.expand(c, key, entry, false)
	case "@included":
		nodes, _ := r.expand(c, "@included", entry, false)
		if e.included = append(e.included, nodes...); nodes == nil || slices.ContainsFunc(nodes, (*element).isNoNode) {
			r.file.Fail(entry.offset, "@included takes nodes")
		}
	case "@reverse":
		if entry.kind != object {
			r.file.Fail(entry.offset, "@reverse takes an object")
		}
		reversed, _ := r.expandObject(c, "@reverse", entry, false)
		for _, p := range reversed[0].properties {
			p.isReverse = !p.isReverse
			r.addProperty(e, p)
		}
	default:
		r.graph.WarnOncef(entry.offset, "%s means nothing outside a context, and is left out", keyword)
	}
}

func (r *reader) addProperty(e *element, p property) {
	if p.isReverse && slices.ContainsFunc(p.values, (*element).isNoNode) {
		r.file.Fail(p.offset, "a reverse property takes nodes, not values or lists")
	}
	e.keywords |= hasProperty
	e.properties = append(e.properties, p)
}

func (r *reader) expandProperty(e *element, c *context, name string, entry *value) {
	t := c.term(entry.key)
	var values []*element
	isArray := true
	switch {
	case t.coercion == "@json":
		values = []*element{{offset: entry.offset, keywords: hasValue | hasType, value: entry, types: []string{"@json"}}}
	case t.container&inLanguage != 0 && entry.kind == object:
		values = r.expandLanguageMap(c, entry)
	case t.container&(inIndex|inType|inID) != 0 && entry.kind == object:
		values = r.expandIndexMap(c, entry)
	default:
		values, isArray = r.expand(c, entry.key, entry, false)
	}
	if values == nil {
		return
	}
	if t.container&inList != 0 && (isArray || !values[0].has(hasList)) {
		values = []*element{listOf(values, entry.offset)}
	}
	if t.container&^inSet == inGraph {
		for i := range values {
			values[i] = graphOf(values[i])
		}
	}
	r.addProperty(e, property{name, entry.offset, t.isReverse, values})
}
