package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// minimise takes parts out of a witness for as long as it stays one.
func (s *side) minimise(ctx context.Context, witness kb.Term) kb.Term {
	for progress := witness.Kind() == kb.SubClassOf; progress && ctx.Err() == nil; {
		progress = false
		body := nnf.Or(nnf.Not(witness.Arg(0)), nnf.Of(witness.Arg(1)))
		for smaller := range reductions(body) {
			axiom := nnf.Present(nnf.Clause(smaller))
			if ok, _ := s.isWitness(ctx, axiom); ok && axiom != witness {
				witness, progress = axiom, axiom.Kind() == kb.SubClassOf
				break
			}
			if ctx.Err() != nil {
				break
			}
		}
	}
	return witness
}

// reductions yields the normal expressions that have one part of c less, those that lack the outer parts first.
// A name is taken out only where that makes the claim stronger: "r some Wing" tells more than "r some Thing".
func reductions(c kb.Term) func(yield func(kb.Term) bool) {
	type place struct {
		part kb.Term
		put  func(kb.Term) kb.Term
	}
	return func(yield func(kb.Term) bool) {
		for queue := []place{{c, nnf.Of}}; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			for _, by := range replacements(at.part) {
				if !yield(at.put(by)) {
					return
				}
			}
			for i, arg := range at.part.Args() {
				if arg.Is(kb.ClassExpressions) && at.part.Kind() != kb.ObjectComplementOf {
					queue = append(queue, place{arg, func(by kb.Term) kb.Term {
						args := slices.Clone(at.part.Args())
						args[i] = by
						return at.put(kb.New(at.part.Kind(), args...))
					}})
				}
			}
		}
	}
}

func replacements(c kb.Term) []kb.Term {
	if c == kb.Nothing || c == kb.Thing {
		return nil
	}
	smaller := []kb.Term{kb.Nothing}
	if c.Kind() == kb.ObjectIntersectionOf {
		for i := range c.Args() {
			smaller = append(smaller, nnf.And(slices.Delete(nnf.Conjuncts(c), i, i+1)...))
		}
	}
	if role, _ := nnf.Restriction(c); role != 0 {
		smaller = append(smaller, kb.Thing)
	}
	return smaller
}
