package skeptical

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// mostRerun is the size of the largest island that is run all over again for each of its individuals and each doubt.
const mostRerun = 25

// contraposition are the class names that may hold by contradiction, without holding in every run.
//
// Take a run that does not conclude D. It is still a run once ¬D is assumed, and still has no clash, unless ¬D blocks one of
// its rules or enables another. So D is worth a try only if ¬D can do that, and can thereby lead to a rule that may clash.
type contraposition struct {
	// risky says, by its index, whether a default may cause a clash with no denial assumed.
	risky []bool
	// blockers are for subjects that a default may fire for, by its index, and anywhere for all subjects.
	blockers [][]kb.Term
	anywhere []kb.Term
	// remote has the names whose denial may have an effect on other subjects.
	remote kb.Set
	// skipped says that some were not tried.
	skipped bool
	// denials are the goals of the complements of names.
	denials map[kb.Term]*relevance.Goal
}

// findCandidates takes the classes that subjects start with.
func (v *Survey) findCandidates(ctx context.Context, initial []kb.Term) (err error) {
	if v.risky, err = v.Theory.RiskyDefaults(ctx, initial, v.open.View); err != nil {
		return err
	}
	v.blockers, v.denials = make([][]kb.Term, len(v.Theory.Defaults)), map[kb.Term]*relevance.Goal{}
	var listed kb.Set
	q := v.open.NewSession(ctx)
	for _, group := range v.open.Components() {
		remote := slices.ContainsFunc(group, func(r *theory.Rule) bool { return r.Reach > relevance.Near })
		each := func(p *relevance.Goal, visit func(name kb.Term, d relevance.Distance)) {
			for fact, d := range p.Facts {
				if fact.Kind() == kb.ObjectComplementOf && v.isRepresentative(fact.Arg(0)) && v.mayClash(group, fact) {
					if visit(fact.Arg(0), d); remote || d > relevance.Near {
						v.remote.Add(fact.Arg(0))
					}
				}
			}
		}
		everywhere := func(name kb.Term, _ relevance.Distance) {
			if listed.Add(name) {
				v.anywhere = append(v.anywhere, name)
			}
		}
		for _, r := range group {
			each(r.Prerequisite, everywhere)
			for _, exception := range r.Exceptions {
				each(exception, func(name kb.Term, d relevance.Distance) {
					if v.blockers[r.Index] = append(v.blockers[r.Index], name); d > relevance.Near || r.Denial != nil && q.IsCircular(r.Index) {
						everywhere(name, d)
					}
				})
			}
			if r.Denial != nil && len(v.open.Rules) > len(v.open.Defaults) { // ¬D can also keep a successor from being a repeat
				each(r.Denial, func(name kb.Term, d relevance.Distance) {
					if d > relevance.Near {
						everywhere(name, d)
					}
				})
			}
		}
	}
	return q.Err
}

// Reconcile takes back what was concluded of an island by contraposition, if the conclusions then contradict each other.
// It reports whether it did. What holds in every run is consistent as it is.
func (v *Survey) Reconcile(s *Description) (bool, error) {
	if !slices.ContainsFunc(s.Findings, func(f *Finding) bool { return f.contraposed }) {
		return false, nil
	}
	var concluded []kb.Term
	for _, f := range s.Findings {
		classes := slices.Clone(f.Expressions)
		for _, node := range f.Typical {
			classes = append(classes, node.Members[0])
		}
		concluded = append(concluded, kb.New(kb.ClassAssertion, dl.And(classes...), f.Individual))
	}
	r := v.Theory.Whole
	if !v.Theory.Tied {
		r, concluded = v.Theory.Schema, append(concluded, s.Island.Facts...)
	}
	if consistent, err := r.Consistent(s.Ctx, concluded...); consistent || err != nil {
		return false, err
	}
	for _, f := range s.Findings {
		f.Typical = f.direct
	}
	return true, nil
}

// Warnings tell of what was not tried.
func (d *contraposition) Warnings() []string {
	if !d.skipped {
		return nil
	}
	return []string{fmt.Sprintf(`where more than %d individuals can bear on each other, types that follow only by contradiction may be missing; "entails" finds them`, mostRerun)}
}

func (v *Survey) isRepresentative(class kb.Term) bool {
	node := v.Taxonomy.Node(class)
	return node != nil && node != v.Taxonomy.Bottom && node.Members[0] == class
}

// mayClash reports whether one of the rules, of the open theory, may cause a clash once the fact is assumed.
func (v *Survey) mayClash(rules []*theory.Rule, fact kb.Term) bool {
	return slices.ContainsFunc(rules, func(r *theory.Rule) bool {
		return r.IsRestriction() || v.risky[r.Index] || !theory.IsNormal(r.Source) && r.Denial.From(fact) != relevance.Unrelated
	})
}

// addByContradiction adds the classes that no run denies, and whose denial makes every run clash.
func (v *Survey) addByContradiction(s *Description, f *Finding) {
	names := slices.Clone(v.anywhere)
	f.direct = slices.Clone(f.Typical)
	blockedBy := func(g runs.Firing) {
		if g.Subject == f.Subject && g.Rule.Denial != nil {
			names = append(names, v.blockers[g.Rule.Index]...)
		}
	}
	for _, r := range f.Fired {
		blockedBy(runs.Firing{Subject: f.Subject, Rule: r})
	}
	s.EachChoice(f.Subject, blockedBy)
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if v.remote.Has(name) && len(s.Island.Individuals) > mostRerun {
			v.skipped = true
		} else if v.followsByContradiction(s, f.Subject, name) {
			f.Typical, f.contraposed = v.withNode(f.Typical, v.Taxonomy.Node(name)), true
		}
	}
}

// followsByContradiction asks first whether all runs deny the name, which is cheap, and last whether any does, which can take every run.
func (v *Survey) followsByContradiction(s *Description, about *runs.Subject, name kb.Term) bool {
	if v.denials[name] == nil {
		v.denials[name] = v.Theory.Graph.View(v.Theory.Facts, []kb.Term{dl.Not(name)}).Goal(dl.Not(name))
	}
	return !s.Entails(about, v.denials[name]) && !s.Always(about, v.open.View.Goal(name)) && v.clashesWithout(s, about, name) &&
		!s.Sometimes(about, v.denials[name])
}

func (v *Survey) clashesWithout(s *Description, about *runs.Subject, name kb.Term) bool {
	if s.assuming == nil && len(s.Island.Individuals) == 0 {
		s.assuming = runs.OfClass(s.Ctx, v.open, s.Trail[0].Rule.Conclusion)
	} else if s.assuming == nil {
		s.assuming = runs.OfIsland(s.Ctx, v.open, s.Island)
	}
	w := s.assuming
	defer w.Undo(len(w.Trail))
	subjects := w.Subjects[about.Index : about.Index+1]
	if w.Assume(subjects[0], dl.Not(name)); v.remote.Has(name) {
		subjects = w.Roots()
	}
	o, err := w.Runs(subjects, true)
	return s.Must(o.Clash, err)
}
