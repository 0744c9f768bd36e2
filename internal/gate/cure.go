package gate

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A cure is a minimal set of the change's own axioms without which a witness does not follow.
type cure struct {
	witness kb.Term
	remove  []kb.Term
}

// mostCures is how many are proposed for a witness.
const mostCures = 3

// findCures proposes cures for unsatisfiable classes, equivalences and injections.
func (j *judgement) findCures(ctx context.Context) {
	ailments := keep(j.witnesses, func(w finding) bool {
		return (w.kind == Unsatisfiable || w.kind == Equivalence || w.kind == Upstream) && !j.allows(w.kind)
	})
	if len(ailments) == 0 {
		return
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	// An axiom that an upstream file states too would stay, and one that is only renamed is not at fault.
	own := kb.NewBase(j.change.Added...).Apply(kb.Change{Removed: bare(keep(j.next.base.Statements(reason.Boxes), j.next.isUpstream))})
	formerly := j.renamed.inverse()
	removed := kb.NewBase(j.change.Removed...)
	isRemovable := func(axiom kb.Term) bool { return own.Has(axiom) && !removed.Has(formerly.apply(axiom)) }
	modules := reason.New(j.next.axioms).Modules()
	var seen kb.Set
	for _, w := range ailments {
		if seen.Add(w.Axiom) {
			goals := []kb.Term{w.Axiom}
			if w.kind == Equivalence {
				goals = j.impact.AccidentalPairs(w.Axiom.Args())
			}
			for _, remove := range cures(ctx, modules.Star(kb.Signature(w.Axiom)), isRemovable, goals) {
				j.cures = append(j.cures, cure{w.Axiom, remove})
			}
		}
	}
}

// cures returns the smallest sets of removable axioms without which the others entail none of the goals. Such a set
// meets every justification, so the search is Reiter's hitting-set tree, breadth first. The reasoner checks each leaf.
func cures(ctx context.Context, axioms []kb.Term, removable func(kb.Term) bool, goals []kb.Term) (found [][]kb.Term) {
	var justifications [][]kb.Term
	for level := [][]kb.Term{nil}; len(level) > 0 && len(found) == 0; {
		var next [][]kb.Term
		for _, removed := range level {
			isRemoved := func(axiom kb.Term) bool { return slices.Contains(removed, axiom) }
			at := slices.IndexFunc(justifications, func(j []kb.Term) bool { return !slices.ContainsFunc(j, isRemoved) })
			if at < 0 {
				more, err := justifyAny(ctx, slices.DeleteFunc(slices.Clone(axioms), isRemoved), goals)
				if err != nil {
					return found
				} else if len(more) == 0 {
					if found = append(found, removed); len(found) == mostCures {
						return found
					}
					continue
				}
				at, justifications = len(justifications), append(justifications, more[0])
			}
			options := keep(justifications[at], removable)
			if len(options) == 0 || ctx.Err() != nil {
				return found
			}
			for _, axiom := range options {
				next = append(next, slices.SortedFunc(slices.Values(append(slices.Clone(removed), axiom)), kb.Compare))
			}
		}
		slices.SortFunc(next, func(a, b []kb.Term) int { return slices.CompareFunc(a, b, kb.Compare) })
		level = slices.CompactFunc(next, slices.Equal)
	}
	return found
}

// justifyAny returns a justification of the first of the goals that the axioms entail, if there is one.
func justifyAny(ctx context.Context, axioms, goals []kb.Term) ([][]kb.Term, error) {
	r := reason.New(axioms)
	for _, goal := range goals {
		if found, err := r.Justify(ctx, goal, 1); len(found) > 0 || err != nil {
			return found, err
		}
	}
	return nil, nil
}
