package reason

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// complete is the engine for what saturation leaves open: the tableau, with this package's errors.
type complete struct {
	axioms []kb.Term
	engine *tableau.Engine
}

func newComplete(axioms []kb.Term) complete { return complete{axioms, tableau.New(axioms)} }

// ask puts a question about some terms. If rules leave it open, it is put again without those that cannot bear on the terms.
func ask[T any](c complete, about []kb.Term, question func(*tableau.Engine) (T, error)) (T, error) {
	answer, err := question(c.engine)
	unsupported, ok := errors.AsType[*tableau.Unsupported](err)
	if !ok {
		return answer, err
	}
	if slices.ContainsFunc(unsupported.Axioms, isRule) {
		relevant := kb.NewBase(module.NewIndex(c.axioms).Star(kb.Signature(about...))...)
		rest := slices.DeleteFunc(slices.Clone(c.axioms), func(axiom kb.Term) bool { return isRule(axiom) && !relevant.Has(axiom) })
		if len(rest) < len(c.axioms) {
			return ask(newComplete(rest), about, question)
		}
	}
	return answer, &Undecided{Reason: unsupported.Reason, Axioms: unsupported.Axioms}
}

func isRule(axiom kb.Term) bool { return axiom.Kind() == kb.DLSafeRule }

func (c complete) Consistent(ctx context.Context, assumptions ...kb.Term) (bool, error) {
	return ask(c, assumptions, func(e *tableau.Engine) (bool, error) { return e.Consistent(ctx, assumptions...) })
}

func (c complete) Satisfiable(ctx context.Context, class kb.Term) (bool, error) {
	return ask(c, []kb.Term{class}, func(e *tableau.Engine) (bool, error) { return e.Satisfiable(ctx, class) })
}

func (c complete) Subsumers(ctx context.Context, classes []kb.Term, known [][]int32, progress func(done, total int)) ([][]int32, error) {
	return ask(c, classes, func(e *tableau.Engine) ([][]int32, error) { return e.Subsumers(ctx, classes, known, progress) })
}

func (c complete) Types(ctx context.Context, individuals []kb.Term, t *taxonomy.Taxonomy) ([][]kb.Term, error) {
	var classes []kb.Term
	for _, node := range t.Nodes {
		classes = append(classes, node.Members...)
	}
	return ask(c, classes, func(e *tableau.Engine) ([][]kb.Term, error) { return e.Types(ctx, individuals, t) })
}

func (c complete) Instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	return ask(c, []kb.Term{class}, func(e *tableau.Engine) ([]kb.Term, error) { return e.Instances(ctx, class, individuals) })
}
