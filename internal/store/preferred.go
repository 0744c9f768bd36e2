package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// PreferredLabels returns the skos:prefLabel statements of a revision. They are in the annotation box, which is loaded
// only if the knowledge base has ever had one.
func (k *KB) PreferredLabels(ctx context.Context, revision Revision) ([]kb.Term, error) {
	if count, err := k.queries.PreferredLabelCount(ctx, k.id); count == 0 || err != nil {
		return nil, err
	}
	annotations, err := k.Load(ctx, revision, kb.AnnotationBox)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(annotations.Statements(kb.AllBoxes), func(s kb.Term) bool { return !source.IsPreferredLabel(s) }), nil
}
