package obo

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A header holds what the readers of all frames need to know.
type header struct {
	*names
	namespace kb.Term // of frames that name none
	view      string  // a relation through which logical definitions are seen
	name      kb.Term // the Ontology statement
	imports   bool
	scopes    map[string]*tag // of the types of synonym
	allowance *iri.Allowance

	omitted           [merges + 1]bool
	omittedStatements kb.Set
}

// readHeader reads up to the first frame.
func readHeader(file *source.File) *reader {
	h := &header{names: newNames(), scopes: map[string]*tag{}, allowance: iri.NewAllowance(file)}
	survey := newReader(file, h, 0, len(file.Text))
	survey.surveyHeader()
	survey.surveyTypedefs()
	h.surveyImports(file.Imported)
	r := newReader(file, h, 0, len(file.Text))
	for r.nextClause() {
		r.headerClause(r.clause())
	}
	if h.name != 0 {
		r.implyAt(0, stated, h.name)
	}
	return r
}

// surveyHeader finds the clauses that decide what IDs mean, since they may follow their use.
func (r *reader) surveyHeader() {
	var id, version string
	for r.nextClause() {
		switch r.clause() {
		case "ontology":
			if id == "" {
				id = r.unquoted()
			}
		case "data-version":
			version = r.unquoted()
		case "idspace":
			prefix := r.id()
			r.idspaces[prefix] = r.id()
		}
	}
	if id != "" {
		r.ontology, r.unprefixed, r.name = id, namespaceOf(id), ontologyName(id, version)
	}
	if strings.Contains(id, ":") && !r.file.Corrects("the version and the unprefixed IDs are built on the ontology's IRI") {
		if r.unprefixed = purl + id + "#"; version != "" {
			r.name = kb.New(kb.Ontology, r.name.Arg(0), kb.Leaf(kb.IRI, purl+id+"/"+version+"/"+id+".owl"))
		}
	}
}

// surveyImports takes from the imports the relations that this file does not define.
func (h *header) surveyImports(imported []kb.Term) {
	defined := map[string]bool{}
	for id := range h.typedefs {
		defined[h.iri(h.relation(id))] = true
	}
	for _, t := range imported {
		switch {
		case t.Kind() == kb.AnnotationProperty && !defined[t.Text()]:
			h.metadata[t.Text()] = true
		case t.Kind() == kb.AnnotationAssertion && h.typedefs[t.Arg(2).Arg(0).Text()] == nil:
			h.imported[t.Arg(2).Arg(0).Text()] = t.Arg(1).Text()
		}
	}
}

// NamesRelation reports whether a bare statement gives something an ID without a prefix, by which importing files may call it.
func NamesRelation(s kb.Term) bool {
	return s.Kind() == kb.AnnotationAssertion && (s.Arg(0) == shorthandTag.property || s.Arg(0) == idTag.property) &&
		s.Arg(1).Kind() == kb.IRI && s.Arg(2).Kind() == kb.Literal && !strings.Contains(s.Arg(2).Arg(0).Text(), ":")
}

// surveyTypedefs finds what the relations are, since their frames usually come last.
func (r *reader) surveyTypedefs() {
	const opening = "[Typedef]"
	for from := r.start; ; {
		// The search is for a rarer letter than the bracket.
		i := strings.Index(r.text[from:], opening[1:])
		if i < 0 {
			break
		}
		from += i + len(opening) - 1
		before, ok := strings.CutSuffix(r.text[:from], opening)
		if before = strings.TrimRight(before, " \t"); ok && (before == "" || strings.HasSuffix(before, "\n")) {
			r.end = len(before) - 1
			r.nextLine()
			r.surveyTypedef()
			from = r.start
		}
	}
	for id, def := range r.typedefs {
		if def.metadata {
			r.metadata[r.names.iri(r.relation(id))] = true
		}
	}
}

func (r *reader) surveyTypedef() {
	id := r.frameID()
	if r.typedefs[id] == nil {
		r.typedefs[id] = &typedef{}
	}
	def := r.typedefs[id]
	for r.nextClause() {
		switch name := r.clause(); {
		case name == "xref" || formerTags[name] == "xref":
			def.xrefs = append(def.xrefs, r.token(endsXref))
		case name == "is_metadata_tag":
			def.metadata = r.boolean() == yes
		case name == "is_class_level":
			def.classLevel = r.boolean() == yes
		}
	}
}

func (r *reader) headerClause(name string) {
	switch start := r.at; {
	case name == "ontology" && r.unquoted() == r.ontology:
	case name == "data-version" && r.name != 0:
	case name == "idspace":
		prefix, namespace := r.id(), r.id()
		if source.StandardPrefixes()[prefix] != namespace {
			r.imply(stated, kb.New(kb.Prefix, kb.Leaf(kb.Text, prefix), kb.Leaf(kb.IRI, namespace)))
		}
	case name == "import":
		r.imports = true
		r.imply(stated, kb.New(kb.Import, kb.Leaf(kb.IRI, r.unquoted())))
	case name == "subsetdef":
		r.subproperty(subsetdefTag, commentTag)
	case name == "synonymtypedef":
		r.subproperty(synonymtypedefTag, nameTag)
	case name == "owl-axioms":
		r.owlAxioms()
	case name == omitTag:
		r.omit()
	case name == "id":
		r.file.Fail(r.start, `"id:" stands outside any frame; is a line such as [Term] missing above it?`)
	default:
		r.at = start
		r.headerAnnotation(name)
	}
}

func (r *reader) headerAnnotation(name string) {
	var property, value kb.Term
	switch name {
	case "property_value":
		property, value = r.annotation(name)
	case "remark":
		property, value = r.annotation("comment")
	default:
		property, value = r.property(r.tagNamed(name)), r.literal(r.unquoted())
	}
	r.state(kb.New(kb.Annotation, property, value))
	switch name {
	case versionTag.name:
		r.conventions[len(r.conventions)-1] = formatVersion
	case defaultNamespaceTag.name:
		r.namespace = value
	case viewTag.name:
		r.view, _, _ = value.Literal()
	}
}

// subproperty reads the definition of a subset or a type of synonym.
func (r *reader) subproperty(parent, description *tag) {
	id := r.id()
	property := r.entity(kb.AnnotationProperty, id)
	r.imply(stated, assertion(r.property(description), iriOf(property), text(r.quoted())))
	if parent == synonymtypedefTag && r.hasMore() {
		scope := r.tagNamed(r.id())
		if scope.shape == synonym {
			r.scopes[id] = scope
		}
		r.imply(stated, assertion(r.property(scopeTag), iriOf(property), iriOf(r.property(scope))))
	}
	r.state(kb.New(kb.SubAnnotationPropertyOf, property, r.property(parent)))
}

// owlAxioms reads a document in functional syntax, which holds what OBO cannot say.
func (r *reader) owlAxioms() {
	text := r.unquoted()
	doc, err := ofn.Read(&source.File{Text: text, MaxDepth: r.file.MaxDepth, MaxExpansion: cmp.Or(r.file.MaxExpansion, 16*len(text))})
	r.failIn("owl-axioms", err)
	for _, w := range doc.Warnings {
		r.Warnf(r.start, "%s", w.Cause)
	}
	for _, s := range doc.Statements {
		if s.Kind() == kb.Ontology {
			r.name = s
		} else {
			r.imply(stated, s)
		}
	}
}

func (r *reader) omit() {
	value := r.unquoted()
	if value == replacementIRIs {
		r.textReplacements = true
		return
	}
	if c := slices.Index(conventionNames, value); c > 0 {
		r.omitted[c] = true
		return
	}
	s, err := ofn.ReadStatement(&source.File{Text: value, MaxDepth: r.file.MaxDepth})
	r.failIn(omitTag, err)
	r.omittedStatements.Add(s)
}

// failIn reports an error in text that a clause embeds.
func (r *reader) failIn(name string, err error) {
	if inner, ok := errors.AsType[*source.Error](err); ok {
		r.file.Fail(r.start, "in line %d of this %s clause: %s", inner.Line, name, inner.Cause)
	}
}

// UsesAny reports whether what was read of a file has a relation of its own with an ID that one of the annotations gives to another.
func UsesAny(statements, ids []kb.Term) bool {
	iris := map[string]string{}
	for _, s := range ids {
		iris[s.Arg(2).Arg(0).Text()] = s.Arg(1).Text()
	}
	return slices.ContainsFunc(statements, func(s kb.Term) bool {
		if s.Kind() != kb.Declaration || !s.Arg(0).Is(kb.ObjectPropertyExpressions|kb.AnnotationProperties) {
			return false
		}
		own := s.Arg(0).Text()
		other := iris[own[strings.LastIndexAny(own, "#/")+1:]]
		return other != "" && other != own
	})
}
