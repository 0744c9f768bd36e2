package edit

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Job is a change to be made in one text. A splicer need not foresee every effect of its edits: the result is
// read back, and what is still amiss is the change of the next round.
type Job struct {
	Editor
	*Vocabulary
	Document *source.Document
	After    *kb.Base  // what the text is to hold
	Removed  kb.Set    // statements of the document
	Added    []kb.Term // in the order of [CompareInTerm], and in a form that the format holds
	Round    int       // from zero

	counts map[string]int
	kinds  map[string]kb.Kind
	typed  *bool

	usedBefore, usedAfter func() *kb.Set
}

// NewJob returns the job of making a document hold the statements after, for which it lacks the added ones.
func NewJob(document *source.Document, after *kb.Base, removed, added []kb.Term, vocabulary *Vocabulary) *Job {
	j := &Job{
		Editor: Editor{Text: document.File.Text}, Vocabulary: vocabulary, Document: document, After: after,
		Added: slices.SortedFunc(slices.Values(added), CompareInTerm), counts: map[string]int{},
		usedBefore: sync.OnceValue(func() *kb.Set { return signature(document.Statements) }),
		usedAfter:  sync.OnceValue(func() *kb.Set { return signature(after.Statements(kb.AllBoxes)) }),
	}
	for _, s := range removed {
		j.Removed.Add(s)
	}
	return j
}

// NeedsType reports whether the text will use an entity that no file declares.
func (j *Job) NeedsType(entity kb.Term) bool {
	return !j.lacksImports && !entity.IsBuiltIn() && !j.declared().Has(entity) && j.usedAfter().Has(entity)
}

// Drops reports whether the change takes away the last use of an entity.
func (j *Job) Drops(entity kb.Term) bool {
	return !j.usedAfter().Has(entity) && j.usedBefore().Has(entity)
}

// Untyped returns the entities of the added statements whose kind the text has to give without declaring them:
// those that are new to it and declared nowhere, and in a later round all that it does not declare.
func (j *Job) Untyped() []kb.Term {
	return slices.DeleteFunc(kb.Signature(j.Added...), func(entity kb.Term) bool {
		if j.Round > 0 {
			return entity.IsBuiltIn() || j.After.Has(kb.New(kb.Declaration, entity))
		}
		return !j.NeedsType(entity) || j.usedBefore().Has(entity)
	})
}

func signature(statements []kb.Term) *kb.Set {
	var entities kb.Set
	for _, e := range kb.Signature(statements...) {
		entities.Add(e)
	}
	return &entities
}

// Subject returns the name that a statement is about, and the kind of entity that it is, or zero if it is none.
func (j *Job) Subject(statement kb.Term) (name string, kind kb.Kind) {
	switch subject := source.Subject(statement); subject.Kind() {
	case kb.IRI:
		return subject.Text(), j.KindOf(subject.Text())
	case kb.AnonymousIndividual:
		return "_:" + subject.Text(), 0
	default:
		return subject.Text(), subject.Kind()
	}
}

// KindOf returns the kind of entity that an IRI names in the text, before or after the change. Of a pun, it is the first.
func (j *Job) KindOf(iri string) kb.Kind {
	if j.kinds == nil {
		j.kinds = map[string]kb.Kind{}
		for _, e := range kb.Signature(slices.Concat(j.Document.Statements, j.Added)...) {
			if kind := j.kinds[e.Text()]; kind == 0 || e.Kind() < kind {
				j.kinds[e.Text()] = e.Kind()
			}
		}
	}
	return j.kinds[iri]
}

// Renamed returns the IRIs of the ontology's name and version after the change, and whether they change.
func (j *Job) Renamed() (iris []kb.Term, changed bool) {
	if i := slices.IndexFunc(j.Added, IsName); i >= 0 {
		return j.Added[i].Args(), true
	}
	i := slices.IndexFunc(j.Document.Statements, IsName)
	return nil, i >= 0 && j.Removed.Has(j.Document.Statements[i])
}

// IsName reports whether a statement names the ontology.
func IsName(statement kb.Term) bool { return statement.Kind() == kb.Ontology }

// At returns the statements of the document by where they start.
func (j *Job) At() map[int]kb.Term {
	at := make(map[int]kb.Term, len(j.Document.Offsets))
	for i, offset := range j.Document.Offsets {
		at[offset] = j.Document.Statements[i]
	}
	return at
}
