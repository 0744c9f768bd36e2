package obo

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an OBO document.
func Read(file *source.File) (*source.Document, error) {
	r, err := read(file)
	if err != nil {
		return nil, err
	}
	kept := 0
	for i, s := range r.Statements {
		if c := r.conventions[i]; c == stated || !r.omitted[c] && !r.omittedStatements.Has(s) {
			r.Statements[kept], r.Offsets[kept] = s, r.Offsets[i]
			kept++
		}
	}
	return &source.Document{File: file, Statements: r.Statements[:kept], Offsets: r.Offsets[:kept], Warnings: r.Warnings}, nil
}

// A reading is what a file, or a part of one, says and implies.
type reading struct {
	source.Document
	*header
	conventions []convention // of each statement
	conjuncts   []conjunct
}

// A conjunct is one intersection_of or union_of clause. A term's are joined at the end, as it may have several frames.
type conjunct struct {
	definition  definition
	operand     kb.Term
	annotations []kb.Term
	offset      int
}

type definition struct {
	class      kb.Term
	connective kb.Kind
}

// A reader reads one part of a file.
type reader struct {
	scanner
	reading
	declared kb.Set
	labelled kb.Set
	warned   map[string]bool
	// discarding says that the clause being read will not be kept. It is checked like any other, but its text is dropped.
	discarding bool
	// unprefixedFrame says that the ID of the frame being read has no prefix.
	unprefixedFrame bool

	// Room for the clause being read.
	iri         []byte
	qualified   []qualifier
	annotations []kb.Term
}

func newReader(file *source.File, h *header, from, to int) *reader {
	r := &reader{scanner: scan(file, from, to), reading: reading{header: h}, warned: map[string]bool{}}
	r.File = file
	return r
}

func read(file *source.File) (_ *reading, err error) {
	defer source.Recover(&err)
	first := readHeader(file)
	cuts := file.Cuts(first.start, "[")
	parts := make([]*reader, len(cuts)-1)
	errs := source.InParallel(len(parts), func(i int) {
		parts[i] = newReader(file, first.header, cuts[i], cuts[i+1])
		parts[i].frames()
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	first.join(parts)
	first.define()
	return &first.reading, nil
}

func (r *reader) join(parts []*reader) {
	more := 0
	for _, part := range parts {
		more += len(part.Statements) + len(part.conjuncts)
	}
	r.reserve(more)
	for _, part := range parts {
		r.Statements = append(r.Statements, part.Statements...)
		r.Offsets = append(r.Offsets, part.Offsets...)
		r.conventions = append(r.conventions, part.conventions...)
		r.conjuncts = append(r.conjuncts, part.conjuncts...)
		for _, w := range part.Warnings {
			if !r.warned[w.Cause] {
				r.warned[w.Cause], r.Warnings = true, append(r.Warnings, w)
			}
		}
	}
}

func (r *reader) reserve(n int) {
	r.Statements, r.Offsets, r.conventions = slices.Grow(r.Statements, n), slices.Grow(r.Offsets, n), slices.Grow(r.conventions, n)
}

// define states the equivalences that the conjuncts make.
func (r *reader) define() {
	slices.SortStableFunc(r.conjuncts, func(a, b conjunct) int {
		return cmp.Or(cmp.Compare(a.definition.class, b.definition.class), cmp.Compare(a.definition.connective, b.definition.connective))
	})
	for rest := r.conjuncts; len(rest) > 0; {
		first := rest[0]
		var operands, annotations []kb.Term
		for ; len(rest) > 0 && rest[0].definition == first.definition; rest = rest[1:] {
			operands, annotations = append(operands, rest[0].operand), append(annotations, rest[0].annotations...)
		}
		meaning := kb.New(first.definition.connective, operands...)
		if r.view != "" {
			meaning = kb.New(kb.ObjectSomeValuesFrom, r.entity(kb.ObjectProperty, r.view), meaning)
		}
		r.implyAt(first.offset, stated, kb.Annotate(kb.New(kb.EquivalentClasses, first.definition.class, meaning), annotations...))
	}
}

// imply records a statement at the current line.
func (r *reader) imply(c convention, statement kb.Term) { r.implyAt(r.start, c, statement) }

func (r *reader) implyAt(offset int, c convention, statement kb.Term) {
	if !r.skipsAnnotations() || statement.Box() != kb.AnnotationBox {
		r.Add(statement, offset)
		r.conventions = append(r.conventions, c)
	}
}

func (r *reader) skipsAnnotations() bool { return r.file.Skip&kb.AnnotationBox != 0 }

// state records what the current clause says, with its annotations.
func (r *reader) state(statement kb.Term) { r.imply(stated, kb.Annotate(statement, r.finish()...)) }

func (r *reader) warnOnce(cause string) {
	if !r.warned[cause] {
		r.warned[cause] = true
		r.Warnf(r.start, "%s", cause)
	}
}

func (r *reader) leaf(kind kb.Kind, id string) kb.Term {
	r.iri = r.appendIRI(r.iri[:0], id)
	r.allowance.Use(r.start, source.View(r.iri[:max(0, len(r.iri)-3*len(id))])) // an ID may grow threefold by its escapes
	return kb.Leaf(kind, source.View(r.iri))
}

// entity returns what an ID names, and declares it.
func (r *reader) entity(kind kb.Kind, id string) kb.Term {
	if kind == kb.ObjectProperty || kind == kb.AnnotationProperty {
		id = r.relation(id)
	}
	entity := r.leaf(kind, id)
	if !entity.IsBuiltIn() {
		r.declare(entity)
	}
	return entity
}

func (r *reader) declare(entity kb.Term) {
	if !r.declared.Add(entity) {
		return
	}
	if entity.Kind() == kb.AnnotationProperty {
		r.imply(propertyDeclarations, kb.New(kb.Declaration, entity))
	} else {
		r.imply(declarations, kb.New(kb.Declaration, entity))
	}
}

// property returns the property of a tag, and declares and labels it.
func (r *reader) property(t *tag) kb.Term {
	if r.labelled.Add(t.property) {
		r.declare(t.property)
		if t.label != "" {
			r.imply(propertyLabels, assertion(kb.Label, iriOf(t.property), text(t.label)))
		}
	}
	return t.property
}

// tagNamed returns a tag of the standard, or makes one up.
func (r *reader) tagNamed(name string) *tag {
	if t := tagsByName[name]; t != nil {
		return t
	}
	if strings.Contains(name, ":") {
		return &tag{property: r.leaf(kb.AnnotationProperty, name)}
	}
	r.iri = appendEncoded(append(r.iri[:0], oboInOwl...), name)
	return &tag{property: annotationProperty(source.View(r.iri))}
}
