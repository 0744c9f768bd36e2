// Package update calculates the ABox after an action: the one whose models are exactly the successor states
// (Liu, Lutz, Miličić and Wolter, "Updating Description Logic ABoxes", 2006).
package update

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Do returns the change that makes the ABox describe exactly the states after an action, or after a kb.Effects.
// That must be sure to run, as [regression.Projector.Resolve] tells. The new assertions may have maxSize names and operators.
func Do(ctx context.Context, s *regression.Projector, action kb.Term, maxSize int) (kb.Change, error) {
	step, err := s.Step(ctx, action)
	if err != nil {
		return kb.Change{}, err
	}
	u := &update{Projector: s, step: step, changes: s.Then(nil, step.Effects), maxSize: maxSize}
	u.lasting = s.Regress(nil, u.lasts)
	reached, err := u.gather()
	if err == nil {
		err = u.forgetAll(ctx)
	}
	if err != nil {
		return kb.Change{}, err
	}
	u.rewrite(s.Regress(nil, u.statedAfter).Through(u.changes), u.changes)

	stale := u.stale(reached)
	if err := u.dropEntailed(ctx, stale); err != nil {
		return kb.Change{}, err
	}
	if err := u.checkSize(u.clauses, 1); err != nil {
		return kb.Change{}, err
	}
	return u.change(stale)
}

// lasts looks up the stated facts that are as true after the step as before.
func (u *update) lasts(atom form.Atom) (holds, known bool) {
	if u.Bodies[atom.Name] != 0 || slices.ContainsFunc(u.changes, atom.Is) {
		return false, false
	}
	return u.Stated(atom)
}

func (u *update) statedAfter(atom form.Atom) (holds, known bool) {
	if i := slices.IndexFunc(u.changes, atom.Is); i >= 0 {
		return u.changes[i].Holds, true
	}
	return u.lasts(atom)
}

// gather makes clauses of all that is known about the atoms that change, and returns the assertions among it.
// Constraints count too, as what they implied before the step persists.
func (u *update) gather() (reached []kb.Term, err error) {
	reached = terms.Filter(u.Changeable(), func(assertion kb.Term) bool {
		return slices.ContainsFunc(u.changes, u.Reads(u.Assertion(assertion)).Touch)
	})
	var clauses []clause
	for _, assertion := range reached {
		clauses = append(clauses, clause{u.Assertion(assertion), assertion})
	}
	var undoing []form.Literal
	for _, l := range u.changes {
		undoing = append(undoing, l.Not())
	}
	conditions, err := u.AtRisk(undoing)
	for _, c := range conditions {
		clauses = append(clauses, clause{formula: c.Formula})
	}
	u.set(clauses)
	return reached, err
}

// stale returns the assertions that must go. Those that were reached but still say the same stay, and their clauses go instead.
func (u *update) stale(reached []kb.Term) map[kb.Term]bool {
	remaining := map[form.Form]bool{}
	for _, c := range u.clauses {
		remaining[c.formula] = true
	}
	stale, covered := map[kb.Term]bool{}, map[form.Form]bool{}
	for _, assertion := range reached {
		parts := u.Conjuncts(u.Assertion(assertion))
		if slices.ContainsFunc(parts, func(f form.Form) bool { return !remaining[f] }) {
			stale[assertion] = true
			continue
		}
		for _, f := range parts {
			covered[f] = true
		}
	}
	u.clauses = terms.Filter(u.clauses, func(c clause) bool { return !covered[c.formula] })
	for _, l := range u.changes {
		stale[l.Not().Assertion()] = true
		if !l.Holds || l.Object == 0 {
			continue
		}
		stale[kb.New(kb.NegativeObjectPropertyAssertion, form.Inverse(l.Name), l.Object, l.Subject)] = true
	}
	return stale
}

// dropEntailed adds the effects to the clauses, and then drops each clause that follows from the others and
// from the assertions near it. An effect that says what is so stays in any case, for people to read.
func (u *update) dropEntailed(ctx context.Context, stale map[kb.Term]bool) error {
	var optional, required []clause
	for _, l := range u.step.Written {
		switch c := (clause{formula: u.Fact(l)}); {
		case !slices.Contains(u.changes, l):
		case l.Holds:
			required = append(required, c)
		default:
			optional = append(optional, c)
		}
	}
	u.set(slices.Concat(u.clauses, optional))
	candidates := slices.DeleteFunc(u.clauses, func(c clause) bool {
		l, plain := u.Literal(c.formula)
		_, stated := u.lasts(l.Atom)
		return plain && stated
	})
	if err := u.checkSize(candidates, forgettingSlack); err != nil {
		return err
	}
	// Largest first, so that where two say the same, the plainer stays.
	slices.SortStableFunc(candidates, func(a, b clause) int {
		return u.Size([]form.Form{b.formula}, u.maxSize) - u.Size([]form.Form{a.formula}, u.maxSize)
	})
	u.clauses = required
	for i, c := range candidates {
		follows, err := u.isRedundant(ctx, c.formula, slices.Concat(u.clauses, candidates[i+1:]), stale)
		if err != nil {
			return err
		}
		if !follows {
			u.clauses = append(u.clauses, c)
		}
	}
	return nil
}

func (u *update) isRedundant(ctx context.Context, f form.Form, others []clause, stale map[kb.Term]bool) (bool, error) {
	if l, plain := u.Literal(f); plain && !u.MayImply(l) || !u.isSmall(f) {
		return false, nil
	}
	premises := slices.DeleteFunc(u.Near(f), func(assertion kb.Term) bool {
		return stale[assertion] || assertion.Kind() == kb.ClassAssertion && !u.isSmall(u.Assertion(assertion))
	})
	for _, other := range others[:min(len(others), state.FewAssertions)] {
		if u.isSmall(other.formula) {
			premises = append(premises, u.Statement(other.formula))
		}
	}
	return u.Follows(ctx, f, premises)
}

// isSmall keeps tidying cheap: a large formula is seldom redundant, and may be hard to reason with.
func (u *update) isSmall(f form.Form) bool {
	const most = 64
	return u.Size([]form.Form{f}, most) <= most
}

func (u *update) checkSize(clauses []clause, slack int) error {
	formulas := make([]form.Form, len(clauses))
	for i, c := range clauses {
		formulas[i] = c.formula
	}
	if most := slack * min(u.maxSize, 1<<24); u.Size(formulas, most) <= most {
		return nil
	}
	return &reason.Undecided{Reason: fmt.Sprintf(
		"the exact update for %s needs more than %d symbols of new assertions, so nothing is changed; --max-update raises the limit",
		u.Show(u.step.Term), u.maxSize)}
}
