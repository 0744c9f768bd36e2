package gate

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// doubtOmissions objects to a change that could lead to a contradiction through a datatype that is not reasoned with.
// A first version only gets a warning, since a team must be able to start from what it has.
func (j *judgement) doubtOmissions() {
	if j.isFinal() {
		return
	}
	switch found := omitted.AfterChange(j.old.base, j.next.base); {
	case found.IsEmpty():
	case len(j.old.axioms) == 0:
		j.warnings = append(j.warnings, "consistency is not proved, since "+found.Reason()+": "+j.some(found.All()))
	default:
		j.objections = append(j.objections, &plugins.Result{Answer: plugins.Unknown, Reason: "whether this is consistent: " + found.Reason(), Doubts: found.All()})
	}
}

// setFactsAside takes the facts of a vocabulary that is not OWL 2 DL out of an inconsistent new version, and reports whether
// there are any. The ontology's own go only if they were never consistent, so that no edit gets past the gate this way.
func (j *judgement) setFactsAside(ctx context.Context) bool {
	imported, own, word := omitted.ContradictoryFacts(ctx, j.next.base)
	oldImported, oldOwn, _ := omitted.ContradictoryFacts(ctx, j.old.base)
	if len(j.old.axioms) > 0 && len(oldOwn) == 0 {
		own = nil
	}
	facts := slices.Concat(imported, own)
	if len(facts) == 0 {
		return false
	}
	j.old, j.next = j.old.without(slices.Concat(oldImported, oldOwn)), j.next.without(facts)
	j.change = kb.NewBase(j.old.axioms...).Diff(kb.NewBase(j.next.axioms...))
	j.warnings = append(j.warnings, omitted.WhyNoFacts(count(len(facts), "fact is", "facts are"), j.Host.Show(word)))
	return true
}

func (s *side) without(statements []kb.Term) *side {
	base := s.base.Apply(kb.Change{Removed: statements})
	axioms := base.Axioms(reason.Boxes)
	rest := *s
	rest.whole = s.whole.Apply(kb.Change{Removed: statements})
	rest.base, rest.axioms, rest.terms = base, axioms, sync.OnceValue(func() *kb.Set { return impact.Terms(axioms) })
	return &rest
}
