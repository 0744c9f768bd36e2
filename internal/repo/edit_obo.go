package repo

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/kb"
)

const oboInOwl = "http://www.geneontology.org/formats/oboInOwl#"

// asStanzas adds to a change what an OBO file would imply, if the ontology is kept in one: a new term's ID and default namespace,
// and the declaration and label of a tag's property. The file would otherwise need comments to say that it lacks those.
func (r *Repo) asStanzas(ctx context.Context, base store.Revision, change kb.Change) (kb.Change, error) {
	list, err := r.FileList(ctx, base)
	if list == nil || err != nil || !slices.ContainsFunc(list.Files, func(f fileset.File) bool { return f.Role == syntax.NamedFile && syntax.FormatOf(f.Path) == "obo" }) {
		return change, err
	}
	header, err := r.Load(ctx, base, kb.HeaderBox|kb.DeclarationBox)
	if err != nil {
		return change, err
	}
	var namespace kb.Term
	for _, s := range header.Statements(kb.HeaderBox) {
		if s.Kind() == kb.Annotation && s.Arg(0).Text() == oboInOwl+"default-namespace" {
			namespace = s.Arg(1)
		}
	}
	hasNamespace := kb.Leaf(kb.AnnotationProperty, oboInOwl+"hasOBONamespace")
	var labelled, placed kb.Set
	for _, s := range change.Added {
		if axiom := s.Bare(); s.Box() == kb.LabelBox && s.Kind() != kb.Imported {
			labelled.Add(axiom.Arg(1))
		} else if axiom.Kind() == kb.AnnotationAssertion && axiom.Arg(0) == hasNamespace {
			placed.Add(axiom.Arg(1))
		}
	}
	added := slices.Clone(change.Added)
	for _, s := range change.Added {
		if s.Kind() != kb.Declaration {
			continue
		}
		term := kb.Leaf(kb.IRI, s.Arg(0).Text())
		if id := (index.Term{IRI: term.Text()}).OBOID(); id != "" && labelled.Has(term) {
			if added = append(added, obo.IDOf(term.Text(), id)); namespace != 0 && !placed.Has(term) {
				added = append(added, kb.New(kb.AnnotationAssertion, hasNamespace, term, namespace))
			}
		}
	}
	for _, entity := range kb.Signature(drop(added, func(s kb.Term) bool { return s.Kind() == kb.Imported })...) {
		if entity.Kind() == kb.AnnotationProperty && !header.Has(kb.New(kb.Declaration, entity)) {
			added = append(added, obo.ImpliedByUse(entity)...)
		}
	}
	return r.Effect(ctx, base, kb.Change{Added: added, Removed: change.Removed})
}
