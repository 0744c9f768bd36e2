package edit

import (
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// A Vocabulary is what all files together say of terms.
type Vocabulary struct {
	declared func() *kb.Set
	// lacksImports says that the imports are not at hand, and so may declare anything.
	lacksImports bool
	labels       func() map[string]kb.Term
}

// NewVocabulary returns the vocabulary of a base, imports included.
func NewVocabulary(base *kb.Base) *Vocabulary {
	declared := sync.OnceValue(func() *kb.Set { return signature(base.Axioms(kb.DeclarationBox)) })
	header := base.Statements(kb.HeaderBox)
	has := func(kind kb.Kind) bool {
		return slices.ContainsFunc(header, func(s kb.Term) bool { return s.Kind() == kind })
	}
	return &Vocabulary{declared, has(kb.Import) && !has(kb.Imported), sync.OnceValue(func() map[string]kb.Term {
		labels := map[string]kb.Term{}
		for _, s := range base.Axioms(kb.LabelBox) {
			if iri, label := s.Arg(1).Text(), s.Arg(2); label.Kind() == kb.Literal && (labels[iri] == 0 || isBetterLabel(label, labels[iri])) {
				labels[iri] = label
			}
		}
		return labels
	})}
}

func isBetterLabel(a, b kb.Term) bool {
	isForeign := func(label kb.Term) bool {
		_, _, language := label.Literal()
		return language != "" && !strings.HasPrefix(language, "en")
	}
	if isForeign(a) != isForeign(b) {
		return isForeign(b)
	}
	return kb.Compare(a, b) < 0
}

// Label returns a term's label on one line, or "".
func (v *Vocabulary) Label(iri string) string {
	label := v.labels()[iri]
	if label == 0 {
		return ""
	}
	return strings.Join(strings.Fields(label.Arg(0).Text()), " ")
}
