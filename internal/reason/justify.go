package reason

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// Contradiction is the axiom that is entailed just when there is no model.
var Contradiction = kb.New(kb.SubClassOf, kb.Thing, kb.Nothing)

// Justify returns up to most minimal sets of axioms that entail the given one, smallest first,
// and none if it is not entailed. After an error it still returns those found so far.
func (r *Reasoner) Justify(ctx context.Context, axiom kb.Term, most int) ([][]kb.Term, error) {
	if entailed, err := r.Entails(ctx, axiom); !entailed {
		return nil, err
	}
	// A locality module holds every justification.
	candidates := explain.Nearest(axiom, r.modules().Star(kb.Signature(axiom)))
	found, err := explain.Justifications(candidates, most, func(axioms []kb.Term) (bool, error) {
		return New(axioms).Entails(ctx, axiom)
	})
	slices.SortStableFunc(found, func(a, b []kb.Term) int { return len(a) - len(b) })
	return found, err
}

// Modules returns the index from which locality modules of the axioms are extracted.
func (r *Reasoner) Modules() *module.Index { return r.modules() }
