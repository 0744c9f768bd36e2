package store

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// A Module is the part of a revision that some names could owe a consequence to.
type Module struct {
	// Statements holds all facts, and at least the ⊥-module of their names and the given ones.
	Statements []kb.Term
	// Uses has an entry for each of the given names that the history of the revision has mentioned.
	Uses map[string]index.Uses
}

// Module looks up the module of some names in the index. It returns nil if the revision has more than plain OWL,
// or if loading all of it would be about as quick.
func (k *KB) Module(ctx context.Context, revision Revision, names []kb.Term) (*Module, error) {
	uses, err := k.uses(ctx, revision, append(each(names, kb.Term.Text), index.Anywhere))
	budget, whole := worthLookingUp(revision)/4, uses[index.Anywhere]
	if err != nil || revision.Number == 0 || whole.BeyondOWL() > 0 || len(names) > 0 && whole.Facts() > budget {
		return nil, err
	}
	m := &Module{Uses: uses}
	if len(names) == 0 {
		return m, nil
	}
	if whole.Facts() > 0 {
		facts, err := k.Load(ctx, revision, kb.ABox)
		if err != nil {
			return nil, err
		}
		m.Statements = facts.Statements(kb.ABox)
	}
	// An axiom that has not been fetched is local, since none of its triggers is in the signature.
	asked := map[string]bool{}
	for wanted := []string{index.Anywhere}; ; wanted = nil {
		signature := kb.Signature(slices.Concat(names, module.NewIndex(kb.NewBase(m.Statements...).Axioms(kb.LogicalBoxes)).Bottom(names))...)
		for _, name := range signature {
			if !asked[name.Text()] {
				asked[name.Text()], wanted = true, append(wanted, name.Text())
			}
		}
		if len(wanted) == 0 {
			return m, nil
		}
		texts, err := k.queries.TermTriggered(ctx, k.id, each(wanted, termKey), revision.Number, budget+1)
		if budget -= len(texts); err != nil || budget < 0 {
			return nil, err
		}
		statements, err := parseAll(texts)
		if err != nil {
			return nil, err
		}
		m.Statements = append(m.Statements, statements...)
	}
}
