package jsonld

import (
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A context says what the keys and strings in a part of a document stand for. It never changes once it is made.
type context struct {
	terms               map[string]*term
	base, vocabulary    string
	hasVocabulary       bool
	language, direction string
	previous            *context // which holds again in the next node, if this one does not propagate
}

// An origin is the file in which a context is written.
type origin struct {
	*source.File
	address string
	remotes []string // the contexts that led here
}

// A scope says how a context comes to apply.
type scope uint8

const (
	embedded   scope = iota
	ofProperty       // which may redefine protected terms
	ofType           // which ends at the next node
	onTrial          // only to find faults, when it is defined
)

// A derivation identifies a use of a context. Documents repeat few of them many times.
type derivation struct {
	from    *context
	local   *value
	address string
	scope   scope
}

// derive returns the context that results from applying a local one (JSON-LD 1.1 API, section 4.1).
func (r *reader) derive(active *context, local *value, from origin, how scope) *context {
	key := derivation{from: active, local: local, scope: how}
	if local.kind == text {
		key.local, key.address = nil, iri.Resolve(from.address, local.text)
	}
	if known := r.derived[key]; known != nil {
		return known
	}
	r.spend(4 * len(active.terms))
	result := *active
	result.terms = maps.Clone(active.terms)
	propagates := how != ofType
	if entry := local.get("@propagate"); entry != nil {
		propagates = entry.text == "true"
	}
	if !propagates && result.previous == nil {
		result.previous = active
	}
	if r.apply(&result, local, from, how); !propagates && result.previous == nil {
		result.previous = active
	}
	if how != onTrial {
		r.derived[key] = &result
	}
	return &result
}

func (r *reader) apply(c *context, local *value, from origin, how scope) {
	for _, item := range local.each() {
		r.spend(16)
		switch item.kind {
		case null:
			if how != ofProperty && how != onTrial && slices.ContainsFunc(slices.Collect(maps.Values(c.terms)), func(t *term) bool { return t.protected }) {
				from.Fail(item.offset, "a null context cannot clear protected terms")
			}
			*c = context{terms: map[string]*term{}, base: r.file.Base}
		case text:
			address := iri.Resolve(from.address, item.text)
			if !slices.Contains(from.remotes, address) {
				content, in := r.remote(&item, from)
				r.apply(c, content, in, how)
			} else if how != onTrial {
				from.Fail(item.offset, "the context <%s> includes itself", address)
			}
		case object:
			r.applyDefinition(c, &item, from, how)
		default:
			from.Fail(item.offset, "a context is an object, an IRI or null")
		}
	}
}

// A remoteContext is the content of a file that a context refers to.
type remoteContext struct {
	content *value
	file    *source.File
}

// remote returns the context that a reference leads to.
func (r *reader) remote(ref *value, from origin) (*value, origin) {
	address := iri.Resolve(from.address, ref.text)
	found, ok := r.remotes[address]
	if !ok {
		if r.file.Context == nil {
			from.Fail(ref.offset, "cannot find the context <%s>", address)
		}
		file, err := r.file.Context(address)
		if err != nil {
			from.Fail(ref.offset, "cannot find the context <%s>: %v", address, err)
		}
		if found = (remoteContext{parseJSON(file).get("@context"), file}); found.content == nil {
			from.Fail(ref.offset, "the file of the context <%s>, %s, has no @context", address, file.Name)
		}
		r.remotes[address] = found
	}
	from.CheckDepth(ref.offset, len(from.remotes))
	return found.content, origin{found.file, address, append(slices.Clip(from.remotes), address)}
}

// IsContext reports whether a text is JSON with a context.
func IsContext(content string) (is bool) {
	var err error
	defer source.Recover(&err)
	return parseJSON(&source.File{Text: strings.TrimPrefix(content, "\uFEFF")}).get("@context") != nil
}

var settings = []string{"@base", "@direction", "@import", "@language", "@propagate", "@protected", "@version", "@vocab"}

func (r *reader) applyDefinition(c *context, local *value, from origin, how scope) {
	if v := local.get("@version"); v != nil && (v.kind != number || v.float() != 1.1) {
		from.Fail(v.offset, "@version can only be 1.1")
	}
	if ref := local.get("@import"); ref != nil {
		local = r.withImport(local, ref, from)
	}
	if v := local.get("@base"); v != nil && len(from.remotes) == 0 {
		base := from.textOrNull(v)
		if v.kind == text && c.base == "" && r.file.Strict && !iri.IsAbsolute(base) {
			from.Fail(v.offset, "this @base is relative, and there is none to resolve it against")
		}
		if base = iri.Resolve(c.base, base); v.kind == null {
			base = ""
		}
		c.base = base
	}
	if v := local.get("@vocab"); v != nil {
		c.vocabulary, c.hasVocabulary = r.expandIRI(c, from.textOrNull(v), byVocabulary|byBase), v.kind == text
	}
	if v := local.get("@language"); v != nil {
		c.language = from.textOrNull(v)
	}
	if v := local.get("@direction"); v != nil {
		c.direction = from.direction(v)
	}
	from.flag(local.get("@propagate"), false)
	d := &definer{reader: r, context: c, local: local, from: from, how: how, defined: map[string]bool{}}
	d.protects = from.flag(local.get("@protected"), false)
	for i := range local.items {
		if !slices.Contains(settings, local.items[i].key) {
			d.define(&local.items[i])
		}
	}
}

// withImport returns a context with those entries of the one that it imports which it lacks.
func (r *reader) withImport(local, ref *value, from origin) *value {
	if ref.kind != text {
		from.Fail(ref.offset, "@import takes an IRI")
	}
	imported, _ := r.remote(ref, from)
	if imported.kind != object || imported.get("@import") != nil {
		from.Fail(ref.offset, "an imported context must be one object, with no @import of its own")
	}
	joined := *local
	joined.items = slices.Clone(local.items)
	for _, entry := range imported.items {
		if local.get(entry.key) == nil {
			joined.items = append(joined.items, entry)
		}
	}
	slices.SortFunc(joined.items, func(a, b value) int { return strings.Compare(a.key, b.key) })
	return &joined
}

func (o origin) textOrNull(v *value) string {
	if v.kind == null {
		return ""
	}
	return o.text(v)
}

func (o origin) text(v *value) string {
	if v.kind != text {
		o.Fail(v.offset, "%s takes a string", source.Excerpt(v.key))
	}
	return v.text
}

func (o origin) flag(v *value, otherwise bool) bool {
	if v == nil {
		return otherwise
	}
	if v.kind != boolean {
		o.Fail(v.offset, "%s is true or false", v.key)
	}
	return v.text == "true"
}

func (o origin) direction(v *value) string {
	if v.kind != null && !v.is("ltr") && !v.is("rtl") {
		o.Fail(v.offset, `@direction is "ltr" or "rtl"`)
	}
	return o.textOrNull(v)
}

func isKeyword(s string) bool {
	switch s {
	case "@base", "@container", "@context", "@direction", "@graph", "@id", "@import", "@included", "@index", "@json", "@language", "@list",
		"@nest", "@none", "@prefix", "@propagate", "@protected", "@reverse", "@set", "@type", "@value", "@version", "@vocab":
		return true
	}
	return false
}

// looksLikeKeyword reports whether a string is one of those that are kept for later versions, and ignored until then.
func looksLikeKeyword(s string) bool {
	return len(s) > 1 && s[0] == '@' && !strings.ContainsFunc(s[1:], func(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' })
}

func isBlank(s string) bool { return strings.HasPrefix(s, "_:") }

// A relativity says what a string that is no IRI may be relative to.
type relativity uint8

const (
	byVocabulary relativity = 1 << iota
	byBase
)

// unmapped is what a string expands to if it is to be ignored. Text is never this, being UTF-8.
const unmapped = "\xff"

// expandIRI returns the IRI, blank node or keyword that a string stands for (section 5.2).
func (r *reader) expandIRI(c *context, s string, by relativity) string {
	if looksLikeKeyword(s) {
		if isKeyword(s) {
			return s
		}
		return unmapped
	}
	if t := c.terms[s]; t != nil && (by&byVocabulary != 0 || isKeyword(t.iri)) {
		r.allowance.Use(r.offset, t.iri)
		return t.iri
	}
	if prefix, suffix, found := strings.Cut(s, ":"); found && prefix != "" {
		if prefix == "_" || strings.HasPrefix(suffix, "//") {
			return s
		}
		if t := c.terms[prefix]; t != nil && t.isPrefix && t.iri != unmapped {
			r.allowance.Use(r.offset, t.iri)
			return t.iri + suffix
		}
		if iri.IsAbsolute(s) {
			return s
		}
	}
	switch {
	case by&byVocabulary != 0 && c.hasVocabulary:
		r.allowance.Use(r.offset, c.vocabulary)
		return c.vocabulary + s
	case by&byBase != 0:
		r.allowance.Use(r.offset, c.base)
		return iri.Resolve(c.base, s)
	}
	return s
}
