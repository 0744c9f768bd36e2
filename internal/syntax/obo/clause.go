package obo

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var swallowsClause = source.Pattern(`\n\s*[a-z_]+: `)

// clause starts a clause, and returns its tag.
func (r *reader) clause() string {
	r.qualified, r.annotations = r.qualified[:0], r.annotations[:0]
	if r.scanned > 0 && swallowsClause().MatchString(r.text[r.start:r.end]) {
		r.Warnf(r.start, `the backslash joins the next line to this one, though that looks like a clause; for a backslash itself, write \\`)
	}
	return r.tag()
}

func (r *reader) qualify() {
	if r.peek() != '{' {
		return
	}
	var ok bool
	if r.qualified, ok = r.qualifiers(r.qualified); !ok {
		r.unexpected(`qualifiers of the form {name="value", …}`)
	}
}

// endClause reads the qualifiers and the comment that may end a line.
func (r *reader) endClause() {
	if r.qualify(); !r.atEnd() {
		r.unexpected(`the end of the clause, or a comment after "!"`)
	}
}

// take removes a qualifier that has a meaning of its own, and returns its value or "".
func (r *reader) take(key string) string {
	r.endClause()
	for i, q := range r.qualified {
		if q.key == key {
			r.qualified = slices.Delete(r.qualified, i, i+1)
			return q.value
		}
	}
	return ""
}

// finish ends a clause, and returns its annotations: its xrefs, and the qualifiers that were not taken.
func (r *reader) finish() []kb.Term {
	r.endClause()
	for _, q := range r.qualified {
		r.annotate(r.tagNamed(q.key), text(q.value))
	}
	r.qualified = r.qualified[:0]
	return r.annotations
}

func (r *reader) annotate(t *tag, value kb.Term) {
	if property := r.property(t); !r.discarding {
		r.annotations = append(r.annotations, kb.New(kb.Annotation, property, value))
	}
}

// noText stands for each value that is discarded.
var noText = text("")

// keptText returns a text as a literal, unless it is being discarded.
func (r *reader) keptText(s string) kb.Term {
	if r.discarding {
		return noText
	}
	return text(s)
}

// literal ends a clause whose value is the given text.
func (r *reader) literal(s string) kb.Term {
	language := r.take(languageQualifier)
	if language != "" && !source.IsLanguageTag(language) {
		r.file.Fail(r.start, "%s is not a language tag", source.Excerpt(language))
	}
	if r.discarding {
		return noText
	}
	return kb.StringLiteral(s, language)
}

// annotation reads the rest of a clause that stands for an annotation.
func (r *reader) annotation(name string) (property, value kb.Term) {
	switch name {
	case "property_value":
		return r.entity(kb.AnnotationProperty, r.word()), r.propertyValue()
	case "synonym":
		return r.synonym(nil)
	}
	t := r.tagNamed(name)
	switch t.shape {
	case plainText:
		value = r.literal(r.unquoted())
	case boolean:
		value = r.boolean()
	case quotedText:
		s := r.quoted()
		r.xrefs()
		value = r.literal(s)
	case synonym:
		return r.synonym(t)
	case xref:
		id := r.token(endsXref)
		if r.peek() == '"' {
			r.annotate(nameTag, r.keptText(r.quoted()))
		}
		value = r.literal(id)
	case reference:
		value = r.leaf(kb.IRI, r.unquoted())
	case replacement:
		value = r.replacement()
	}
	return r.property(t), value
}

// word reads an ID, which some tools quote.
func (r *reader) word() string {
	if r.peek() == '"' {
		return r.quoted()
	}
	return r.id()
}

// propertyValue reads an ID, or text and its datatype.
func (r *reader) propertyValue() kb.Term {
	quoted := r.peek() == '"'
	value := r.word()
	switch {
	case r.hasMore():
		datatype := r.leaf(kb.Datatype, r.word())
		if datatype != kb.XSDString {
			return kb.TypedLiteral(value, datatype)
		}
	case !quoted:
		return r.leaf(kb.IRI, r.relation(value))
	}
	return r.literal(value)
}

func (r *reader) boolean() kb.Term {
	r.peek()
	start := r.at
	switch word := r.token(endsID); {
	case strings.EqualFold(word, "true"):
		return yes
	case !strings.EqualFold(word, "false"):
		r.at = start
		r.unexpected("true or false")
	}
	return no
}

// replacement reads the term that replaces another. What is no ID stays text.
func (r *reader) replacement() kb.Term {
	id := r.unquoted()
	if r.textReplacements || !isWord(id) || !strings.Contains(id, ":") && r.typedefs[id] == nil && !r.unprefixedFrame || !r.file.CorrectsAnnotation(replacedByTag.property, "replaced_by names a term by its IRI") {
		return r.literal(id)
	}
	return r.leaf(kb.IRI, r.relation(id))
}

// synonym reads one whose tag has the given scope, if any. Failing a scope of its own, it has that of its type.
func (r *reader) synonym(scope *tag) (property, value kb.Term) {
	s := r.quoted()
	word := r.token(endsScope)
	if t := tagsByName[word]; t != nil && t.shape == synonym {
		scope, word = t, r.token(endsScope)
	}
	if word != "" {
		r.annotate(synonymTypeTag, r.leaf(kb.IRI, word))
	}
	if t := r.scopes[word]; scope == nil && t != nil && t != relatedTag && r.file.CorrectsAnnotation(relatedTag.property, "a synonym with no scope has that of its type") {
		scope = t
	}
	scope = cmp.Or(scope, relatedTag)
	r.xrefs()
	return r.property(scope), r.literal(s)
}

// xrefs reads a list in brackets, if one comes next.
func (r *reader) xrefs() {
	if !r.accept('[') {
		return
	}
	for !r.accept(']') {
		if r.accept(',') {
			continue
		}
		id := r.listedXref()
		if id == "" {
			r.unexpected(`an xref or "]"`)
		}
		r.annotate(xrefTag, r.keptText(id))
		if r.peek() == '"' {
			if property, name := r.property(nameTag), r.quoted(); !r.discarding {
				last := &r.annotations[len(r.annotations)-1]
				*last = kb.Annotate(*last, kb.New(kb.Annotation, property, text(name)))
			}
		}
		r.qualify()
	}
}

// restriction ends a clause that names a relation and a class, and returns what its qualifiers make of them.
func (r *reader) restriction(relation, class string) kb.Term {
	if r.imports && r.typedefs[relation] == nil && r.imported[relation] == "" && !strings.Contains(relation, ":") {
		r.warnOnce("the relation " + source.Excerpt(relation) + " has no [Typedef] in this file or in an import that was read; add one with an xref")
	}
	property := r.entity(kb.ObjectProperty, relation)
	filler := r.entity(kb.Class, class)
	exactly, least, most := r.cardinality("cardinality"), r.cardinality("minCardinality"), r.cardinality("maxCardinality")
	some, only := strings.EqualFold(r.take("all_some"), "true"), strings.EqualFold(r.take("all_only"), "true")
	counted := func(kind kb.Kind, n int) kb.Term { return kb.New(kind, kb.Int(n), property, filler) }
	switch {
	case exactly > 0:
		return counted(kb.ObjectExactCardinality, exactly)
	case exactly == 0 || most == 0:
		return kb.New(kb.ObjectAllValuesFrom, property, kb.New(kb.ObjectComplementOf, filler))
	case least >= 0 && most > 0:
		return kb.New(kb.ObjectIntersectionOf, counted(kb.ObjectMinCardinality, least), counted(kb.ObjectMaxCardinality, most))
	case least >= 0:
		return counted(kb.ObjectMinCardinality, least)
	case most > 0:
		return counted(kb.ObjectMaxCardinality, most)
	case some && only:
		return kb.New(kb.ObjectIntersectionOf, kb.New(kb.ObjectSomeValuesFrom, property, filler), kb.New(kb.ObjectAllValuesFrom, property, filler))
	case only:
		return kb.New(kb.ObjectAllValuesFrom, property, filler)
	}
	return r.some(relation, class, property, filler)
}

// some returns the restriction of a clause without qualifiers. A class-level relation holds of the class itself.
func (r *reader) some(relation, class string, property, filler kb.Term) kb.Term {
	if def := r.typedefs[relation]; def != nil && def.classLevel {
		return kb.New(kb.ObjectHasValue, property, r.entity(kb.NamedIndividual, class))
	}
	return kb.New(kb.ObjectSomeValuesFrom, property, filler)
}

// cardinality returns the value of a qualifier, or -1 if the clause has none.
func (r *reader) cardinality(key string) int {
	value := r.take(key)
	if value == "" {
		return -1
	}
	n, err := strconv.ParseUint(value, 10, 31)
	if err != nil {
		r.file.Fail(r.start, "%s is a whole number, not %s", key, source.Excerpt(value))
	}
	return int(n)
}

// narrowed ends a clause, and returns the class as its gci_relation and gci_filler qualifiers narrow it.
func (r *reader) narrowed(class kb.Term) kb.Term {
	relation, filler := r.take("gci_relation"), r.take("gci_filler")
	if relation == "" && filler == "" {
		return class
	}
	if relation == "" || filler == "" {
		r.file.Fail(r.start, "gci_relation and gci_filler go together, and this clause has only one of them")
	}
	return kb.New(kb.ObjectIntersectionOf, class, r.some(relation, filler, r.entity(kb.ObjectProperty, relation), r.entity(kb.Class, filler)))
}
