package gate

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// plainer restates the injections that a search by types has put in a roundabout way. An editor
// knows their own axiom again if only its own classes are replaced, by their nearest upstream superclasses.
func (s *steps) plainer(ctx context.Context, injected *compare.Outcome, isOwn func(kb.Term) bool) *compare.Outcome {
	isRoundabout := func(w compare.Witness) bool {
		return nnf.Has(w.Axiom, func(t kb.Term) bool {
			return t.Kind() == kb.ObjectAllValuesFrom || t.Kind() == kb.ObjectComplementOf
		})
	}
	if !slices.ContainsFunc(injected.Witnesses, isRoundabout) {
		return injected
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	isVisible := func(name kb.Term) bool { return s.has(name) && !isOwn(name) }
	axioms := s.end.Axioms(kb.TBox | kb.RBox)
	from, to, widen := reason.New(s.at.Axioms(kb.TBox|kb.RBox)), reason.New(axioms), widener(axioms, isVisible)
	plain := *injected
	plain.Witnesses = slices.Clone(plain.Witnesses)
	for i, w := range plain.Witnesses {
		edits := keep(w.Because, func(axiom kb.Term) bool { return slices.Contains(s.change.Added, axiom) })
		if !isRoundabout(w) || len(edits) != 1 || edits[0].Kind() != kb.SubClassOf {
			continue
		}
		axiom := kb.New(kb.SubClassOf, edits[0].Arg(0), widen(edits[0].Arg(1)))
		if !nnf.IsEL(axiom) || mentions(axiom, func(name kb.Term) bool { return !isVisible(name) }) {
			continue
		}
		if known, err := from.Entails(ctx, axiom); !known && err == nil {
			if found, _ := to.Justify(ctx, axiom, 1); len(found) > 0 {
				plain.Witnesses[i].Axiom, plain.Witnesses[i].Because = axiom, laidOut(axiom, found[0])
			}
		}
	}
	return &plain
}

// asDomainOrRange returns an inclusion that says no more than a domain or a range in the form that an editor knows.
func asDomainOrRange(axiom kb.Term) kb.Term {
	if axiom.Kind() != kb.SubClassOf {
		return axiom
	}
	switch sub, super := axiom.Arg(0), axiom.Arg(1); {
	case sub.Kind() == kb.ObjectSomeValuesFrom && sub.Arg(0).Kind() == kb.ObjectProperty && sub.Arg(1) == kb.Thing:
		return kb.New(kb.ObjectPropertyDomain, sub.Arg(0), super)
	case sub == kb.Thing && super.Kind() == kb.ObjectAllValuesFrom && super.Arg(0).Kind() == kb.ObjectProperty:
		return kb.New(kb.ObjectPropertyRange, super.Args()...)
	}
	return axiom
}

// widener returns a function that replaces each class that is not visible by the nearest stated ancestor that is.
func widener(axioms []kb.Term, isVisible func(kb.Term) bool) (widen func(kb.Term) kb.Term) {
	parents := map[kb.Term][]kb.Term{}
	for sub, super := range taxonomy.Asserted(axioms) {
		parents[sub] = append(parents[sub], super)
	}
	widen = func(t kb.Term) kb.Term {
		if t.Kind() != kb.Class {
			return t.Map(widen)
		}
		var seen kb.Set
		for queue := []kb.Term{t}; len(queue) > 0; queue = queue[1:] {
			if isVisible(queue[0]) {
				return queue[0]
			} else if seen.Add(queue[0]) {
				queue = append(queue, slices.SortedFunc(slices.Values(parents[queue[0]]), kb.Compare)...)
			}
		}
		return kb.Thing
	}
	return widen
}
