package edit

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Vocabulary is what all files together say of terms.
type Vocabulary struct {
	declared func() *kb.Set
	// lacksImports says that the imports are not at hand, and so may declare anything.
	lacksImports bool
	labels       func() source.Labels
}

// NewVocabulary returns the vocabulary of a base, imports included.
func NewVocabulary(base *kb.Base) *Vocabulary {
	declared := sync.OnceValue(func() *kb.Set { return signature(base.Axioms(kb.DeclarationBox)) })
	header := base.Statements(kb.HeaderBox)
	has := func(kind kb.Kind) bool {
		return slices.ContainsFunc(header, func(s kb.Term) bool { return s.Kind() == kind })
	}
	labels := sync.OnceValue(func() source.Labels { return source.LabelsOf(base.Axioms(kb.LabelBox)) })
	return &Vocabulary{declared, has(kb.Import) && !has(kb.Imported), labels}
}

// Label returns a term's label on one line, or "".
func (v *Vocabulary) Label(iri string) string { return v.labels().Of(iri) }
