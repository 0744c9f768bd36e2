package gate

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// steps lead from the old version to the new, each by one kind of edit. If none has a witness, the change has none.
type steps struct {
	*judgement
	// at is the version reached, and end the new one: their logical statements.
	at, end *kb.Base
	vocabulary
	// taken counts the steps before the last that did something.
	taken int
	// whole compares the two ends.
	whole func() *compare.Outcome
}

func (j *judgement) takeSteps(ctx context.Context) error {
	if !touchesSchema(j.change) {
		return nil
	}
	protected, err := j.protectTest()
	if err != nil {
		return err
	}
	s := &steps{judgement: j, at: logical(j.old.base), end: logical(j.next.base), vocabulary: newVocabulary(j.old.axioms, protected)}
	whole := question{from: s.at, to: s.end, optional: j.isDecided()}
	var start steps
	s.whole = sync.OnceValue(func() *compare.Outcome { return start.compare(ctx, whole) })
	start = *s
	if !j.allows(Own) && isConservative(s.whole()) {
		return nil
	}
	before := j.snapshot()
	if err := s.walk(ctx, false); err != nil {
		return err
	}
	// What a maintainer let land may inject only together with edits of own terms that came before it.
	if j.Merge != nil && len(j.Merge.Commits) > 1 && j.allows(Own) && slices.Contains(j.refusedKinds(), Upstream) {
		*s, j.findings = start, before.snapshot()
		if err := s.walk(ctx, true); err != nil {
			return err
		}
	}
	// Steps can undo each other, as when an axiom moves from an import to the team's own file. No policy refuses a conservative change.
	if s.taken > 0 && j.objectsToSteps() && isConservative(s.whole()) {
		j.findings = before
	}
	// The witnesses of a step are in the language of its two versions, which may be poorer than that of the ends.
	if j.Policy.allowsNoStep() && j.Merge == nil && !j.refusesSteps() && len(s.whole().Witnesses) > 0 {
		j.file(Own, s.whole())
	}
	return nil
}

func (s *steps) walk(ctx context.Context, ownEditsFirst bool) error {
	if s.Merge != nil {
		if err := s.reviewedSteps(ctx, ownEditsFirst); err != nil {
			return err
		}
	}
	s.step(ctx, Imports, s.importEdits())
	return s.ownSteps(ctx)
}

// step makes some edits, and files their witnesses under a kind.
func (s *steps) step(ctx context.Context, kind string, edits kb.Change) {
	from := s.at
	s.at = from.Apply(edits)
	if edits = axiomsOf(from).Diff(axiomsOf(s.at)); touchesSchema(edits) {
		s.attribute(kind, edits)
		s.file(kind, s.compareStep(ctx, kind, from, s.at))
		s.taken++
	}
}

// compareStep does not compare again where the step is the whole change.
func (s *steps) compareStep(ctx context.Context, kind string, from, to *kb.Base) *compare.Outcome {
	if s.taken == 0 && !s.allows(Own) && !touchesSchema(axiomsOf(to).Diff(axiomsOf(s.end))) {
		return s.whole()
	}
	mayRepair := kind == Own && s.impact != nil && s.impact.Repairs()
	return s.compare(ctx, question{from: from, to: to, optional: s.isOptional(kind), brief: s.allows(kind) && !mayRepair})
}

// importEdits puts the new upstream files in place of the old.
func (s *steps) importEdits() kb.Change {
	rest := s.at.Diff(s.end)
	return kb.Change{Added: keep(rest.Added, s.next.isUpstream), Removed: keep(rest.Removed, s.old.isUpstream)}
}

// ownSteps takes the steps within the team's files. A rename that only the axioms suggest stands if no witness then mentions it.
func (s *steps) ownSteps(ctx context.Context) error {
	stated, matched, err := s.renames()
	if err != nil {
		return err
	}
	for start, found := *s, s.snapshot(); ; *s, s.findings = start, found.snapshot() {
		s.rename(ctx, stated, matched)
		if err := s.obsolete(ctx); err != nil {
			return err
		}
		listed := len(s.witnesses)
		if err := s.lastStep(ctx); err != nil {
			return err
		}
		if !matched.dropMentioned(s.witnesses[listed:]) {
			return nil
		}
	}
}

// A question is whether one version says just what another does of the vocabulary.
type question struct {
	from, to *kb.Base
	// only, if not nil, narrows the vocabulary.
	only       func(name kb.Term) bool
	gainedOnly bool
	// optional says that the gate's answer does not hang on it, so that it gets little time.
	optional bool
	// brief says that nobody needs to read the witnesses, so that any will do.
	brief bool
}

func (s *steps) compare(ctx context.Context, q question) *compare.Outcome {
	if q.optional {
		var cancel context.CancelFunc
		ctx, cancel = briefly(ctx)
		defer cancel()
	}
	options := compare.Options{EL: s.Policy.Value(LogicSetting) == "el", GainedOnly: q.gainedOnly, Limit: mostListed, Progress: s.Host.Progress}
	options.Protected, options.Brief, options.RepeatsLast = s.protected, q.brief, true
	if s.taken > 0 {
		q.from, q.to, options.Protected = s.fit(q.from, q.to)
	}
	if q.only != nil {
		options.Protected = func(name kb.Term) bool { return s.has(name) && q.only(name) }
	}
	return compare.Versions(ctx, q.from, q.to, options)
}

func isConservative(outcome *compare.Outcome) bool {
	return len(outcome.Witnesses)+len(outcome.Doubts) == 0
}

// file notes the outcome of a step.
func (j *judgement) file(kind string, outcome *compare.Outcome) {
	for _, w := range outcome.Witnesses {
		j.note(kind, plugins.Witness(w))
	}
	if outcome.Unlisted {
		j.unlisted = append(j.unlisted, kind)
	}
	if len(outcome.Witnesses) == 0 && len(outcome.Doubts) > 0 && !j.allows(kind) {
		j.doubts = append(j.doubts, doubt{kind, outcome.Reason, outcome.Doubts})
	}
}

// touchesSchema counts UniqueNames, which bears on classes that list individuals.
func touchesSchema(change kb.Change) bool {
	return slices.ContainsFunc(slices.Concat(change.Added, change.Removed), func(axiom kb.Term) bool {
		return isSchema(axiom) || axiom.Kind() == kb.UniqueNames
	})
}

func isSchema(statement kb.Term) bool { return statement.Box()&(kb.TBox|kb.RBox) != 0 }

func logical(base *kb.Base) *kb.Base { return kb.NewBase(base.Statements(kb.LogicalBoxes)...) }

func axiomsOf(base *kb.Base) *kb.Base { return kb.NewBase(base.Axioms(kb.LogicalBoxes)...) }

func bare(statements []kb.Term) []kb.Term { return kb.NewBase(statements...).Axioms(kb.AllBoxes) }

func keep[T any](items []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !wanted(item) })
}
