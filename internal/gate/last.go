package gate

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// lastStep sorts what is left of the change: it is a repair, or else an injection into upstream terms, an edit of own terms, or both.
func (s *steps) lastStep(ctx context.Context) error {
	if !touchesSchema(axiomsOf(s.at).Diff(axiomsOf(s.end))) {
		return nil
	}
	all := s.compareStep(ctx, Own, s.at, s.end)
	if isConservative(all) || s.isRepair(ctx, all) {
		return nil
	}
	isOwn, err := s.ownTest()
	if err != nil {
		return err
	}
	own, injected := part(all, isOwn)
	s.file(Own, own)
	if len(injected.Witnesses) == 0 {
		injected = s.searchInjections(ctx, isOwn)
	}
	s.file(Upstream, s.plainer(ctx, injected, isOwn))
	s.markRestated(ctx)
	if len(own.Witnesses) == 0 && len(all.Witnesses) > 0 {
		s.file(Own, s.beyondInjections(ctx, injected.Witnesses, isOwn))
	}
	return nil
}

// isRepair files a step that only loses, where fewer classes are unsatisfiable than were.
func (s *steps) isRepair(ctx context.Context, all *compare.Outcome) bool {
	if s.impact == nil || !s.impact.Repairs() || slices.ContainsFunc(all.Witnesses, func(w compare.Witness) bool { return !w.Lost }) {
		return false
	}
	// A comparison stops searching at its first witness, so the gains are asked for by themselves.
	gains := question{from: s.at, to: s.end, gainedOnly: true, brief: true, optional: s.isOptional(Own) && s.isOptional(Repair)}
	if !isConservative(s.compare(ctx, gains)) {
		return false
	}
	s.attribute(Repair, axiomsOf(s.at).Diff(axiomsOf(s.end)))
	s.file(Repair, all)
	return true
}

// part splits an outcome into injections, which are gained and mention no own term, and the rest with the doubts.
func part(all *compare.Outcome, isOwn func(kb.Term) bool) (own, injected *compare.Outcome) {
	own, injected = &compare.Outcome{Doubts: all.Doubts, Reason: all.Reason, Unlisted: all.Unlisted}, &compare.Outcome{}
	for _, w := range all.Witnesses {
		if w.Lost || mentions(w.Axiom, isOwn) {
			own.Witnesses = append(own.Witnesses, w)
		} else {
			injected.Witnesses = append(injected.Witnesses, w)
		}
	}
	if len(own.Witnesses) == 0 && len(injected.Witnesses) > 0 {
		own, injected.Unlisted = &compare.Outcome{}, all.Unlisted
	}
	return own, injected
}

// searchInjections compares the versions on the upstream terms alone.
func (s *steps) searchInjections(ctx context.Context, isOwn func(kb.Term) bool) *compare.Outcome {
	isUpstream := func(name kb.Term) bool { return !isOwn(name) }
	if !slices.ContainsFunc(s.names(), func(name kb.Term) bool { return s.has(name) && isUpstream(name) }) {
		return &compare.Outcome{}
	}
	return s.compare(ctx, question{from: s.at, to: s.end, only: isUpstream, gainedOnly: true, optional: s.isOptional(Upstream)})
}

// markRestated marks the injections that would puzzle an editor who knows that they held before.
func (s *steps) markRestated(ctx context.Context) {
	if !slices.Contains(s.kinds, Imports) || !slices.Contains(s.kinds, Upstream) {
		return
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	modules := module.NewIndex(s.old.axioms)
	for i, w := range s.witnesses {
		if w.kind == Upstream {
			s.witnesses[i].restated, _ = reason.New(modules.Bottom(kb.Signature(w.Axiom))).Entails(ctx, w.Axiom)
		}
	}
}

// beyondInjections looks for a witness about own terms where only injections were listed, as those may hide one.
// It looks in the hierarchy, and then at what is still gained or lost once the injected axioms are granted.
func (s *steps) beyondInjections(ctx context.Context, injected []compare.Witness, isOwn func(kb.Term) bool) *compare.Outcome {
	if s.isOptional(Own) {
		var cancel context.CancelFunc
		ctx, cancel = briefly(ctx)
		defer cancel()
	}
	if w, found := s.ownSubsumption(ctx, isOwn); found {
		return &compare.Outcome{Witnesses: []compare.Witness{w}}
	}
	edits := axiomsOf(s.at).Diff(axiomsOf(s.end))
	granted := keep(edits.Added, func(axiom kb.Term) bool {
		return isSchema(axiom) && !mentions(axiom, func(name kb.Term) bool { return isOwn(name) || !s.has(name) })
	})
	const mostRounds = 5
	for range mostRounds {
		for _, w := range injected {
			granted = append(granted, w.Axiom)
		}
		own, more := part(s.compare(ctx, question{from: s.at.Apply(kb.Change{Added: granted}), to: s.end}), isOwn)
		if injected = more.Witnesses; len(own.Witnesses) > 0 || len(injected) == 0 {
			return own
		}
	}
	return &compare.Outcome{Doubts: edits.Added, Reason: "the change injects so much that what it does to own terms cannot be told apart"}
}

// ownSubsumption returns a subsumption that the step gains and that mentions an own class, if there is one.
func (s *steps) ownSubsumption(ctx context.Context, isOwn func(kb.Term) bool) (compare.Witness, bool) {
	found := s.impact
	if s.taken > 0 || found == nil {
		var err error
		if found, err = impact.Of(ctx, s.at.Axioms(kb.LogicalBoxes), s.end.Axioms(kb.LogicalBoxes)); err != nil {
			return compare.Witness{}, false
		}
	}
	var axioms []kb.Term
	for _, class := range found.Unsatisfiable() {
		axioms = append(axioms, kb.New(kb.SubClassOf, class, kb.Nothing))
	}
	for _, gained := range found.Subsumptions(false) {
		axioms = append(axioms, gained.Axiom())
	}
	axioms = keep(axioms, func(axiom kb.Term) bool {
		return mentions(axiom, isOwn) && !mentions(axiom, func(name kb.Term) bool { return !s.has(name) })
	})
	if len(axioms) == 0 {
		return compare.Witness{}, false
	}
	axiom := slices.MinFunc(axioms, kb.Compare)
	return compare.Witness{Axiom: axiom, Because: justify(ctx, found.New, axiom), Similar: len(axioms) - 1}, true
}
