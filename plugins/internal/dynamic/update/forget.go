package update

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
)

// A clause is a formula that an update works on, and the assertion that it is a part of, if it still is.
type clause struct {
	formula form.Form
	origin  kb.Term
}

// An update calculates the ABox after a step.
//
// A state follows from the step just if it has the effects, and setting those atoms back to some old values gives
// a state that fits the old ABox. So the clauses that read an atom are rewritten to say what they did for
// its old value, and for either value where that is not known.
type update struct {
	*regression.Projector
	step *regression.Step
	// changes are the effects that are not stated already.
	changes []form.Literal
	clauses []clause
	// lasting simplifies by the facts that the step leaves alone.
	lasting *form.Regression
	maxSize int
}

// set splits the clauses into conjuncts, without repeats.
func (u *update) set(clauses []clause) {
	seen := map[form.Form]bool{}
	u.clauses = nil
	for _, c := range clauses {
		for _, f := range u.Conjuncts(c.formula) {
			if !seen[f] {
				u.clauses, seen[f] = append(u.clauses, clause{f, c.origin}), true
			}
		}
	}
}

// rewrite translates the clauses that read one of the literals' atoms.
func (u *update) rewrite(through *form.Regression, literals []form.Literal) {
	for i, c := range u.clauses {
		if slices.ContainsFunc(literals, u.Reads(c.formula).Touch) {
			u.clauses[i].formula = through.Formula(c.formula)
		}
	}
	u.set(u.clauses)
}

// forgetAll frees the clauses of the atoms that change.
func (u *update) forgetAll(ctx context.Context) error {
	var old, unknown []form.Literal
	for _, l := range u.changes {
		if _, known := u.Stated(l.Atom); known {
			old = append(old, l.Not())
		} else {
			unknown = append(unknown, l)
		}
	}
	u.rewrite(u.lasting.Through(old), old)
	for _, l := range unknown {
		if err := u.forget(ctx, l); err != nil {
			return err
		}
		if err := u.checkSize(u.clauses, forgettingSlack); err != nil {
			return err
		}
	}
	return nil
}

// forgettingSlack is how much larger than the limit clauses may be, before they are simplified.
const forgettingSlack = 8

// forget replaces the clauses by "they hold with the literal true, or with it false". This is resolution:
// a clause that the literal can only help is kept as it is for true, and has a say only in the case for false.
func (u *update) forget(ctx context.Context, l form.Literal) error {
	literals := [2]form.Literal{l, l.Not()}
	with := [2]*form.Regression{u.lasting.Through(literals[:1]), u.lasting.Through(literals[1:])}
	var kept []clause
	var cases [2][]form.Form
	for _, c := range u.clauses {
		reads := u.Reads(c.formula)
		if !reads.Touch(l) {
			kept = append(kept, c)
			continue
		}
		versions := [2]form.Form{with[0].Formula(c.formula), with[1].Formula(c.formula)}
		for side, version := range versions {
			if versions[0] == versions[1] || !reads.Favour(literals[1-side]) {
				kept = append(kept, clause{version, c.origin})
			} else {
				cases[side] = append(cases[side], version)
			}
		}
	}
	either := [2]form.Form{u.And(cases[0]...), u.And(cases[1]...)}
	if !either[0].IsConstant() && !either[1].IsConstant() {
		// The old value may be entailed, though not stated. If that cannot be decided, both cases are kept.
		for _, side := range []int{1, 0} {
			if known, _ := u.Entails(ctx, u.Fact(literals[side])); known {
				u.rewrite(with[side], literals[:1])
				return nil
			}
		}
	}
	u.set(append(kept, clause{formula: u.distribute(either[0], either[1])}))
	return ctx.Err()
}

// distribute returns the disjunction, as separate clauses if they are few: those are easier to read and to drop.
func (u *update) distribute(a, b form.Form) form.Form {
	const few = 16
	left, right := u.Conjuncts(a), u.Conjuncts(b)
	if len(left) > 1 && len(right) > 1 && len(left)*len(right) > few {
		return u.Or(a, b)
	}
	var pairs []form.Form
	for _, x := range left {
		for _, y := range right {
			pairs = append(pairs, u.Or(x, y))
		}
	}
	return u.And(pairs...)
}
