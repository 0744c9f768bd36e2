package gate

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A Merge says what of a change a maintainer has let land before.
type Merge struct {
	// Other is the version that is merged.
	Other Version
	// Commits are those that the merge brings, oldest first, as far as the last that is reviewed.
	Commits []Commit
	// CatchUp says that main is merged into a branch: all the edits count as reviewed, and that kind is allowed.
	CatchUp bool
}

// A Commit is Reviewed if a maintainer let it land, by override or approval.
type Commit struct {
	kb.Change
	Reviewed bool
}

// commits returns the logical edits of a merge's commits. Of the reviewed ones, those that are later undone are left out.
func (j *judgement) commits() (commits []Commit) {
	if j.Merge.CatchUp {
		return []Commit{{logical(j.old.base).Diff(logical(j.next.base)), true}}
	}
	for _, c := range j.Merge.Commits {
		stands := func(added bool) func(kb.Term) bool {
			return func(s kb.Term) bool {
				return s.Box()&kb.LogicalBoxes != 0 && (!c.Reviewed || j.next.base.Has(s) == added)
			}
		}
		commits = append(commits, Commit{kb.Change{Added: keep(c.Added, stands(true)), Removed: keep(c.Removed, stands(false))}, c.Reviewed})
	}
	return commits
}

// reviewedSteps makes the edits of the reviewed commits. A maintainer judged those on top of the commits before them, so these
// are made too, wherever they change no meaning or, with ownEditsFirst, inject nothing. The others are left to the later steps.
func (s *steps) reviewedSteps(ctx context.Context, ownEditsFirst bool) error {
	for commits := s.commits(); len(commits) > 0; {
		n := 1
		for n < len(commits) && commits[n].Reviewed == commits[0].Reviewed {
			n++
		}
		if commits[0].Reviewed {
			s.step(ctx, Reviewed, s.at.Diff(replay(s.at, commits[:n])))
		} else if !s.stepIfConservative(ctx, commits[:n]...) {
			for _, c := range commits[:n] {
				if made := n > 1 && s.stepIfConservative(ctx, c); !made && ownEditsFirst {
					if err := s.stepIfOwn(ctx, c); err != nil {
						return err
					}
				}
			}
		}
		commits = commits[n:]
	}
	return nil
}

// stepIfOwn makes those additions of a commit to the team's files that still stand, if they are proved to inject nothing.
func (s *steps) stepIfOwn(ctx context.Context, c Commit) error {
	isOwn, err := s.ownTest()
	if err != nil {
		return err
	}
	edits := kb.Change{Added: keep(c.Added, func(statement kb.Term) bool { return s.end.Has(statement) && !s.next.isUpstream(statement) })}
	isUpstream := func(name kb.Term) bool { return !isOwn(name) }
	if isConservative(s.compare(ctx, question{from: s.at, to: s.at.Apply(edits), only: isUpstream, gainedOnly: true, brief: true})) {
		s.step(ctx, Own, edits)
	}
	return nil
}

func (s *steps) stepIfConservative(ctx context.Context, commits ...Commit) bool {
	to := replay(s.at, commits)
	if touchesSchema(axiomsOf(s.at).Diff(axiomsOf(to))) {
		if !isConservative(s.compare(ctx, question{from: s.at, to: to, optional: true, brief: true})) {
			return false
		}
		s.taken++
	}
	s.at = to
	return true
}

func replay(base *kb.Base, commits []Commit) *kb.Base {
	for _, c := range commits {
		base = base.Apply(c.Change)
	}
	return base
}

// withoutReviewed takes out, and counts as reviewed, the unsatisfiable and equivalent classes that a merge only brings
// along: the merged version has them, they are there after the last reviewed commit, and they need a reviewed edit.
func (j *judgement) withoutReviewed(ctx context.Context, empty []kb.Term, equivalent [][]kb.Term) ([]kb.Term, [][]kb.Term, error) {
	if j.Merge == nil || len(empty)+len(equivalent) == 0 {
		return empty, equivalent, nil
	}
	other, err := j.Merge.Other.Load(reason.Boxes)
	if err != nil {
		return empty, equivalent, err
	}
	unreviewed := j.next.base
	for _, c := range keep(j.commits(), func(c Commit) bool { return c.Reviewed }) {
		unreviewed = unreviewed.Apply(kb.Change{Removed: c.Added})
	}
	of := func(base *kb.Base) *reason.Reasoner { return reason.New(base.Axioms(reason.Boxes)) }
	reviewed := of(replay(j.old.base, j.commits()))
	expected := map[*reason.Reasoner]bool{of(other): true, reviewed: true, of(unreviewed): false}
	wasSeen := func(axiom kb.Term) bool {
		for r, wanted := range expected {
			if entailed, err := r.Entails(ctx, axiom); entailed != wanted || err != nil {
				return false
			}
		}
		j.note(Reviewed)
		return true
	}
	return slices.DeleteFunc(empty, func(class kb.Term) bool { return wasSeen(kb.New(kb.SubClassOf, class, kb.Nothing)) }),
		slices.DeleteFunc(equivalent, func(classes []kb.Term) bool {
			// Classes that were only equally empty have not been seen as equivalent.
			satisfiable, _ := reviewed.Satisfiable(ctx, classes[0])
			return satisfiable && wasSeen(kb.New(kb.EquivalentClasses, classes...))
		}), nil
}
