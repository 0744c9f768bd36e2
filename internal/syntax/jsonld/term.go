package jsonld

import (
	"bytes"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A term is what a context says of one key.
type term struct {
	mappings
	protected bool
	scoped    *value // the context of its values, or of the nodes that have it as a type
	from      origin
}

type mappings struct {
	iri, coercion, index, nest string
	language, direction        string
	hasLanguage, hasDirection  bool
	isPrefix, isReverse        bool
	container                  container
}

// undefined stands for the keys that the context does not define.
var undefined = &term{}

func (c *context) term(key string) *term {
	if t := c.terms[key]; t != nil {
		return t
	}
	return undefined
}

// A container is a set of the ways in which a term's values are arranged.
type container uint8

const (
	inGraph container = 1 << iota
	inID
	inIndex
	inLanguage
	inList
	inSet
	inType
)

var containers = map[string]container{
	"@graph": inGraph, "@id": inID, "@index": inIndex, "@language": inLanguage, "@list": inList, "@set": inSet, "@type": inType,
}

// A definer adds the terms of one local context, each after those that it is made of (section 4.2).
type definer struct {
	*reader
	context  *context
	local    *value
	from     origin
	how      scope
	protects bool
	defined  map[string]bool // false while under way
}

var termKeys = []string{"@container", "@context", "@direction", "@id", "@index", "@language", "@nest", "@prefix", "@protected", "@reverse", "@type"}

func (d *definer) define(entry *value) {
	name := entry.key
	if done, begun := d.defined[name]; done {
		return
	} else if begun {
		d.from.Fail(entry.offset, "the term %s is defined in terms of itself", source.Excerpt(name))
	}
	d.from.CheckDepth(entry.offset, d.defining)
	d.defining++
	d.defined[name] = false
	d.spend(32)
	previous := d.context.terms[name]
	delete(d.context.terms, name)
	t := d.read(entry)
	if previous != nil && previous.protected && d.how != ofProperty && d.how != onTrial {
		if t == nil || t.mappings != previous.mappings || !sameJSON(t.scoped, previous.scoped) {
			d.from.Fail(entry.offset, "the term %s is protected, and cannot be redefined", source.Excerpt(name))
		}
		t = previous
	}
	if t != nil {
		d.context.terms[name] = t
	}
	d.defined[name] = true
	d.defining--
}

func sameJSON(a, b *value) bool {
	return a == b || a != nil && b != nil && bytes.Equal(a.appendCanonical(nil), b.appendCanonical(nil))
}

// expand is [reader.expandIRI], after defining the terms that the string needs.
func (d *definer) expand(s string) string {
	prefix, suffix, found := strings.Cut(s, ":")
	if entry := d.local.get(s); entry != nil && !looksLikeKeyword(s) {
		d.define(entry)
	} else if entry := d.local.get(prefix); entry != nil && found && prefix != "_" && !strings.HasPrefix(suffix, "//") && !looksLikeKeyword(prefix) {
		d.define(entry)
	}
	return d.expandIRI(d.context, s, byVocabulary)
}

// read returns the term that an entry defines, or nil if it is to be ignored.
func (d *definer) read(entry *value) *term {
	name, id := entry.key, entry
	switch {
	case name == "":
		d.from.Fail(entry.offset, "a term cannot be empty")
	case name == "@type" && isSetOfTypes(entry):
	case isKeyword(name):
		d.from.Fail(entry.offset, "the keyword %s cannot be redefined", name)
	case looksLikeKeyword(name):
		return nil
	}
	if entry.kind == object {
		id = entry.get("@id")
	} else if entry.kind != text && entry.kind != null {
		d.from.Fail(entry.offset, "a term is defined by a string, an object or null")
	}
	for _, item := range entry.items {
		if !slices.Contains(termKeys, item.key) {
			d.from.Fail(item.offset, "%s cannot stand in the definition of a term%s", source.Excerpt(item.key), source.DidYouMean(item.key, termKeys))
		}
	}
	t := &term{protected: d.from.flag(entry.get("@protected"), d.protects)}
	if v := entry.get("@type"); v != nil {
		t.coercion = d.expand(d.from.text(v))
		if !slices.Contains([]string{"@id", "@json", "@none", "@vocab"}, t.coercion) && !isIRI(t.coercion) {
			d.from.Fail(v.offset, "the @type of a term is an absolute IRI, @id, @json, @none or @vocab")
		}
	}
	if reverse := entry.get("@reverse"); reverse != nil {
		if id != nil || entry.get("@nest") != nil {
			d.from.Fail(reverse.offset, "a term with @reverse has no @id or @nest")
		}
		d.from.text(reverse)
		id, t.isReverse = reverse, true
	}
	if id != nil && id.kind == text && looksLikeKeyword(id.text) && (t.isReverse || !isKeyword(id.text)) {
		return nil
	}
	d.readIRI(t, entry, id)
	d.readContainer(t, entry)
	d.readOptions(t, entry)
	return t
}

func isSetOfTypes(entry *value) bool {
	return entry.kind == object && len(entry.items) > 0 && !slices.ContainsFunc(entry.items, func(item value) bool {
		return item.key != "@protected" && (item.key != "@container" || !item.is("@set"))
	})
}

func isIRI(s string) bool { return iri.IsAbsolute(s) && iri.IsWellFormed(s) }

func endsNamespace(s string) bool { return s != "" && strings.ContainsAny(s[len(s)-1:], ":/?#[]@") }

func (d *definer) readIRI(t *term, entry, id *value) {
	name := entry.key
	prefix, suffix, compact := strings.Cut(name, ":")
	switch {
	case id != nil && id.kind == null:
		t.iri = unmapped
	case id != nil && (t.isReverse || !id.is(name)):
		t.iri = d.expand(d.from.text(id))
		if t.iri == "@context" || !iri.IsAbsolute(t.iri) && !isBlank(t.iri) && (t.isReverse || !isKeyword(t.iri)) {
			d.from.Fail(id.offset, "the term %s cannot stand for %s, which is no absolute IRI", source.Excerpt(name), source.Excerpt(id.text))
		}
		if looksLikeIRI := len(name) > 2 && strings.Contains(name[1:len(name)-1], ":") || strings.Contains(name, "/"); !looksLikeIRI {
			t.isPrefix = entry.kind == text && !compact && (endsNamespace(t.iri) || isBlank(t.iri))
		} else if d.defined[name] = true; !t.isReverse && d.expandAsIRI(name) != t.iri {
			d.from.Fail(entry.offset, "the term %s is an IRI itself, and cannot stand for another", source.Excerpt(name))
		}
	case compact && prefix != "":
		if other := d.local.get(prefix); other != nil && !strings.HasPrefix(suffix, "//") && !looksLikeKeyword(prefix) {
			d.define(other)
		}
		if t.iri = name; d.context.terms[prefix] != nil && d.context.terms[prefix].iri != unmapped && !strings.HasPrefix(suffix, "//") {
			t.iri = d.context.terms[prefix].iri + suffix
		}
	case name == "@type":
		t.iri = name
	case d.context.hasVocabulary:
		t.iri = d.context.vocabulary + name
	default:
		d.from.Fail(entry.offset, "the term %s needs an @id, since there is no @vocab", source.Excerpt(name))
	}
	d.allowance.Use(d.offset, t.iri)
}

// expandAsIRI returns what a term would stand for if it were not defined.
func (d *definer) expandAsIRI(name string) string {
	if prefix, suffix, found := strings.Cut(name, ":"); found && !strings.HasPrefix(suffix, "//") && !looksLikeKeyword(prefix) {
		if entry := d.local.get(prefix); entry != nil {
			d.define(entry)
		}
	}
	return d.expandIRI(d.context, name, byVocabulary)
}

func (d *definer) readContainer(t *term, entry *value) {
	v := entry.get("@container")
	if v == nil || v.kind == null && t.isReverse {
		return
	}
	valid := true
	for _, item := range v.each() {
		t.container, valid = t.container|containers[item.text], valid && containers[item.text] != 0
	}
	switch others := t.container &^ inSet; {
	case t.isReverse:
		valid = valid && (others == 0 || others == inIndex)
	case t.container == inList|inSet:
		valid = false
	case others&(others-1) != 0:
		valid = valid && (others == inGraph|inID || others == inGraph|inIndex)
	}
	if t.container&inType != 0 && t.coercion == "" {
		t.coercion = "@id"
	}
	if !valid || t.container&inType != 0 && t.coercion != "@id" && t.coercion != "@vocab" {
		d.from.Fail(v.offset, "the term %s cannot have this @container", source.Excerpt(entry.key))
	}
}

func (d *definer) readOptions(t *term, entry *value) {
	if v := entry.get("@index"); v != nil {
		if t.index = d.from.text(v); t.container&inIndex == 0 || !iri.IsAbsolute(d.expand(t.index)) {
			d.from.Fail(v.offset, "the @index of a term names a property, and needs the @container @index")
		}
	}
	if t.scoped = entry.get("@context"); t.scoped != nil {
		d.derive(d.context, t.scoped, d.from, onTrial)
		t.from = origin{File: d.from.File, address: d.from.address}
	}
	if v := entry.get("@language"); v != nil && entry.get("@type") == nil {
		t.language, t.hasLanguage = d.from.textOrNull(v), true
	}
	if v := entry.get("@direction"); v != nil && entry.get("@type") == nil {
		t.direction, t.hasDirection = d.from.direction(v), true
	}
	if v := entry.get("@nest"); v != nil {
		if t.nest = d.from.text(v); isKeyword(t.nest) && t.nest != "@nest" {
			d.from.Fail(v.offset, "@nest cannot be %s", t.nest)
		}
	}
	if v := entry.get("@prefix"); v != nil {
		if t.isPrefix = d.from.flag(v, false); strings.ContainsAny(entry.key, ":/") || t.isPrefix && isKeyword(t.iri) {
			d.from.Fail(v.offset, "the term %s cannot be a prefix", source.Excerpt(entry.key))
		}
	}
}
