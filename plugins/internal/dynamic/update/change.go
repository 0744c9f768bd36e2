package update

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// change puts the clauses in the place of the stale assertions, as they are stored.
func (u *update) change(stale map[kb.Term]bool) (kb.Change, error) {
	removed, err := copiesOf(u.State, u.step.Term, func(fact kb.Term) bool { return stale[fact] })
	if err != nil {
		return kb.Change{}, err
	}
	annotations := map[kb.Term][]kb.Term{}
	for _, statement := range removed {
		annotations[statement.Bare()] = append(annotations[statement.Bare()], statement.Annotations()...)
	}
	var added []kb.Term
	for _, c := range u.regroup() {
		added = append(added, kb.Annotate(u.Statement(c.formula), annotations[c.origin]...))
	}
	added, removed = terms.Sorted(added), terms.Sorted(removed)
	change := kb.Change{
		Added:   terms.Filter(added, func(t kb.Term) bool { return !u.Base().Has(t) }),
		Removed: terms.Filter(removed, func(t kb.Term) bool { return !slices.Contains(added, t) }),
	}
	return KeepNames(u.Base(), change), nil
}

// Restate returns the change that an operation makes to the base, given the bare facts that it adds and removes.
func Restate(s *state.State, call kb.Term, effects kb.Change) (kb.Change, error) {
	removed, err := copiesOf(s, call, kb.NewBase(effects.Removed...).Has)
	added := slices.DeleteFunc(slices.Clone(effects.Added), s.Asserts)
	return KeepNames(s.Base(), kb.Change{Added: added, Removed: terms.Sorted(removed)}), err
}

// copiesOf returns the statements that store the bare facts which a move is to remove.
func copiesOf(s *state.State, move kb.Term, goes func(kb.Term) bool) (statements []kb.Term, err error) {
	for _, statement := range s.Base().Statements(kb.ABox) {
		if !goes(statement.Bare()) {
			continue
		}
		if statement.Kind() == kb.Imported {
			return nil, fmt.Errorf("%s would change \"%s\", which is imported from %s; state it in this knowledge base instead",
				s.Show(move), s.Show(statement.Bare()), statement.Arg(0).Text())
		}
		statements = append(statements, statement)
	}
	return statements, nil
}

// regroup joins the clauses that were one assertion about one individual, unless they are all plain facts now.
func (u *update) regroup() (joined []clause) {
	type group struct{ origin, subject kb.Term }
	members := map[group][]form.Form{}
	for _, c := range u.clauses {
		if c.origin == 0 {
			joined = append(joined, c)
			continue
		}
		g := group{c.origin, u.Subject(c.formula)}
		members[g] = append(members[g], c.formula)
	}
	for g, formulas := range members {
		if slices.ContainsFunc(formulas, func(f form.Form) bool { _, plain := u.Literal(f); return !plain }) {
			formulas = []form.Form{u.And(formulas...)}
		}
		for _, f := range formulas {
			joined = append(joined, clause{f, g.origin})
		}
	}
	return joined
}

// KeepNames adds to a change the declarations of the names whose last use it removes, so that one can still ask about them.
func KeepNames(base *kb.Base, change kb.Change) kb.Change {
	lost := map[kb.Term]bool{}
	for _, name := range kb.Signature(change.Removed...) {
		if !name.IsBuiltIn() {
			lost[name] = true
		}
	}
	isLost := func(t kb.Term) bool { return lost[t] }
	removed := kb.NewBase(change.Removed...)
	for i, statements := range [][]kb.Term{change.Added, base.Statements(state.Boxes)} {
		for _, statement := range statements {
			if len(lost) == 0 {
				return change
			}
			if uses(statement, isLost) && (i == 0 || !removed.Has(statement)) {
				for _, name := range kb.Signature(statement) {
					delete(lost, name)
				}
			}
		}
	}
	for name := range lost {
		change.Added = append(change.Added, kb.New(kb.Declaration, name))
	}
	change.Added = terms.Sorted(change.Added)
	return change
}

func uses(term kb.Term, wanted func(kb.Term) bool) bool {
	if term.Kind().IsLeaf() {
		return wanted(term)
	}
	return slices.ContainsFunc(term.Args(), func(arg kb.Term) bool { return uses(arg, wanted) })
}
