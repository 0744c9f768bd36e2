// Package reason is the front door to the engines. A Reasoner asks saturation first, which is quick and
// knows when it is complete, and the tableau for what that leaves open. Many facts go to materialization before either.
package reason

import (
	"context"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/kb"
)

// Undecided is the error of a question that is past a limit of logic or memory.
type Undecided struct {
	Reason string
	// Axioms are those responsible, if any can be named.
	Axioms []kb.Term
}

func (u *Undecided) Error() string { return u.Reason }

// A Reasoner is a prepared set of axioms. It does no work until it is asked, keeps what it learns for
// the next question, and is safe for concurrent use.
//
// Each question ends in a proved answer, in an [*Undecided], or in the error of its context.
type Reasoner struct {
	axioms     []kb.Term
	saturation func() *saturation.Engine
	tableau    func() complete
	modules    func() *module.Index
	asserted   func() *kb.Set

	materialization materialization

	// Progress, if set before the first question, hears how long work is going.
	Progress func(stage string, done, total int)
}

// Boxes hold the statements that a [Reasoner] takes.
const Boxes = kb.LogicalBoxes | kb.RuleBox

// New prepares bare logical axioms and SWRL rules. It keeps the slice.
func New(axioms []kb.Term) *Reasoner {
	return &Reasoner{
		axioms:     axioms,
		saturation: sync.OnceValue(func() *saturation.Engine { return saturation.New(axioms) }),
		tableau:    sync.OnceValue(func() complete { return newComplete(axioms) }),
		modules:    sync.OnceValue(func() *module.Index { return module.NewIndex(axioms) }),
		asserted: sync.OnceValue(func() *kb.Set {
			var set kb.Set
			for _, axiom := range axioms {
				set.Add(axiom)
			}
			return &set
		}),
		materialization: materialization{wanted: isMostlyFacts(axioms)},
		Progress:        func(string, int, int) {},
	}
}

// Consistent reports whether the axioms have a model, together with any further ABox assertions.
func (r *Reasoner) Consistent(ctx context.Context, assumptions ...kb.Term) (bool, error) {
	if len(assumptions) == 0 {
		if bounds, err := r.bounds(ctx); bounds != nil || err != nil {
			return err == nil && bounds.Consistent, err
		}
	}
	verdict, err := r.saturation().Consistent(ctx)
	switch {
	case err != nil || verdict == saturation.No:
		return false, err
	case verdict == saturation.Yes && len(assumptions) == 0:
		return true, nil
	}
	return r.tableau().Consistent(ctx, assumptions...)
}

// Satisfiable reports whether some model of the axioms has a member of the class.
func (r *Reasoner) Satisfiable(ctx context.Context, class kb.Term) (bool, error) {
	empty, err := r.subsumes(ctx, class, kb.Nothing)
	return !empty && err == nil, err
}

// Describer gives direct use of saturation, for very many questions about small additions to classes.
// It is nil if the axioms have nominals. Until it is done with, the reasoner is not safe for concurrent use.
func (r *Reasoner) Describer(ctx context.Context) *saturation.Describer {
	return r.saturation().Describer(ctx)
}

func (r *Reasoner) subsumes(ctx context.Context, sub, super kb.Term) (bool, error) {
	verdict, err := r.saturation().Subsumes(ctx, sub, super)
	switch {
	case err != nil:
		return false, err
	case verdict == saturation.Yes:
		return true, nil
	case verdict == saturation.No:
		return r.refutes(ctx)
	case sub.Kind() == kb.ObjectOneOf && len(sub.Args()) == 1:
		return r.refutes(ctx, kb.New(kb.ClassAssertion, not(super), sub.Arg(0)))
	case super != kb.Nothing:
		sub = kb.New(kb.ObjectIntersectionOf, sub, not(super))
	}
	satisfiable, err := r.tableau().Satisfiable(ctx, sub)
	return !satisfiable && err == nil, err
}

// refutes reports whether the assumptions contradict the axioms.
func (r *Reasoner) refutes(ctx context.Context, assumptions ...kb.Term) (bool, error) {
	consistent, err := r.Consistent(ctx, assumptions...)
	return !consistent && err == nil, err
}

func not(class kb.Term) kb.Term { return kb.New(kb.ObjectComplementOf, class) }
