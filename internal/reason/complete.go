package reason

import (
	"context"
	"errors"

	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// complete is the engine for what saturation leaves open: the tableau, with this package's errors.
type complete struct{ engine *tableau.Engine }

func newComplete(axioms []kb.Term) complete { return complete{tableau.New(axioms)} }

func orUndecided[T any](answer T, err error) (T, error) {
	if unsupported, ok := errors.AsType[*tableau.Unsupported](err); ok {
		err = &Undecided{Reason: unsupported.Reason, Axioms: unsupported.Axioms}
	}
	return answer, err
}

func (c complete) Consistent(ctx context.Context, assumptions ...kb.Term) (bool, error) {
	return orUndecided(c.engine.Consistent(ctx, assumptions...))
}

func (c complete) Satisfiable(ctx context.Context, class kb.Term) (bool, error) {
	return orUndecided(c.engine.Satisfiable(ctx, class))
}

func (c complete) Subsumers(ctx context.Context, classes []kb.Term, known [][]int32, progress func(done, total int)) ([][]int32, error) {
	return orUndecided(c.engine.Subsumers(ctx, classes, known, progress))
}

func (c complete) Types(ctx context.Context, individuals []kb.Term, t *taxonomy.Taxonomy) ([][]kb.Term, error) {
	return orUndecided(c.engine.Types(ctx, individuals, t))
}

func (c complete) Instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	return orUndecided(c.engine.Instances(ctx, class, individuals))
}
