package defaults

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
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
	denials map[kb.Term]*goal
}

// findCandidates takes the classes that subjects start with.
func (v *survey) findCandidates(ctx context.Context, initial []kb.Term) (err error) {
	if v.risky, err = v.theory.riskyDefaults(ctx, initial, v.open.view); err != nil {
		return err
	}
	v.blockers, v.denials = make([][]kb.Term, len(v.theory.defaults)), map[kb.Term]*goal{}
	var listed kb.Set
	for _, group := range v.open.components() {
		remote := slices.ContainsFunc(group, func(r *rule) bool { return r.reach > near })
		each := func(p *goal, visit func(name kb.Term, d distance)) {
			for fact, d := range p.facts {
				if fact.Kind() == kb.ObjectComplementOf && v.isRepresentative(fact.Arg(0)) && v.mayClash(group, fact) {
					if visit(fact.Arg(0), d); remote || d > near {
						v.remote.Add(fact.Arg(0))
					}
				}
			}
		}
		everywhere := func(name kb.Term, _ distance) {
			if listed.Add(name) {
				v.anywhere = append(v.anywhere, name)
			}
		}
		for _, r := range group {
			each(r.prerequisite, everywhere)
			for _, exception := range r.exceptions {
				each(exception, func(name kb.Term, d distance) {
					if v.blockers[r.index] = append(v.blockers[r.index], name); d > near {
						everywhere(name, d)
					}
				})
			}
			if r.denial != nil && len(v.open.rules) > len(v.open.defaults) { // ¬D can also keep a successor from being a repeat
				each(r.denial, func(name kb.Term, d distance) {
					if d > near {
						everywhere(name, d)
					}
				})
			}
		}
	}
	return nil
}

func (d *contraposition) warnings() []string {
	if !d.skipped {
		return nil
	}
	return []string{fmt.Sprintf(`where more than %d individuals can bear on each other, types that follow only by contradiction may be missing; "entails" finds them`, mostRerun)}
}

func (v *survey) isRepresentative(class kb.Term) bool {
	node := v.taxonomy.Node(class)
	return node != nil && node != v.taxonomy.Bottom && node.Members[0] == class
}

// mayClash reports whether one of the rules, of the open theory, may cause a clash once the fact is assumed.
func (v *survey) mayClash(rules []*rule, fact kb.Term) bool {
	return slices.ContainsFunc(rules, func(r *rule) bool {
		return r.isRestriction() || v.risky[r.index] || !isNormal(r.source) && r.denial.from(fact) != unrelated
	})
}

// addByContradiction adds the classes that no run denies, and whose denial makes every run clash.
func (v *survey) addByContradiction(s *description, f *finding) {
	names := slices.Clone(v.anywhere)
	blockedBy := func(g firing) {
		if g.subject == f.subject && g.rule.denial != nil {
			names = append(names, v.blockers[g.rule.index]...)
		}
	}
	for _, r := range f.fired {
		blockedBy(firing{subject: f.subject, rule: r})
	}
	s.eachChoice(f.subject, blockedBy)
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if v.remote.Has(name) && s.population() > mostRerun {
			v.skipped = true
		} else if !v.isEverDenied(s, f.subject, name) && !s.always(f.subject, v.open.view.goal(name)) && v.clashesWithout(s, f.subject, name) {
			f.typical = v.withNode(f.typical, v.taxonomy.Node(name))
		}
	}
}

func (v *survey) clashesWithout(s *description, about *subject, name kb.Term) bool {
	if s.assuming == nil && len(s.island.Individuals) == 0 {
		s.assuming = ofClass(s.ctx, v.open, s.trail[0].rule.conclusion)
	} else if s.assuming == nil {
		s.assuming = ofIsland(s.ctx, v.open, s.island)
	}
	w := s.assuming
	defer w.undo(len(w.trail))
	subjects := w.subjects[about.index : about.index+1]
	if w.assume(subjects[0], not(name)); v.remote.Has(name) {
		subjects = w.roots()
	}
	o, err := w.runs(subjects, true)
	return s.must(o.clash, err)
}

func (v *survey) isEverDenied(s *description, about *subject, name kb.Term) bool {
	if v.denials[name] == nil {
		v.denials[name] = v.theory.connectionGraph.view(v.theory.facts, []kb.Term{not(name)}).goal(not(name))
	}
	return s.sometimes(about, v.denials[name])
}
