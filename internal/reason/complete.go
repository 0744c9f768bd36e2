package reason

import (
	"context"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// complete is the engine for what saturation leaves open.
type complete struct{}

func newComplete([]kb.Term) complete { return complete{} }

var errBeyondEL = &Undecided{Reason: "the answer depends on axioms outside OWL 2 EL"}

func (complete) Consistent(context.Context, ...kb.Term) (bool, error) { return false, errBeyondEL }

func (complete) Satisfiable(context.Context, kb.Term) (bool, error) { return false, errBeyondEL }

func (complete) Subsumers(context.Context, []kb.Term, [][]int32, func(done, total int)) ([][]int32, error) {
	return nil, errBeyondEL
}

func (complete) Types(context.Context, []kb.Term, *taxonomy.Taxonomy) ([][]kb.Term, error) {
	return nil, errBeyondEL
}

func (complete) Instances(context.Context, kb.Term, []kb.Term) ([]kb.Term, error) {
	return nil, errBeyondEL
}
