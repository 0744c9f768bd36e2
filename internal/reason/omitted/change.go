package omitted

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// AfterChange returns the omissions through which a change could make the new version inconsistent, or a class in it
// unsatisfiable, where the engines find no such thing. Imports are missing only if the user said to go on without them,
// so they do not count.
func AfterChange(ctx context.Context, old, next *kb.Base) Omissions {
	v := In(next)
	if v.Imports = nil; v.IsEmpty() {
		return Omissions{}
	}
	var added kb.Set
	for _, axiom := range kb.NewBase(old.Diff(next).Added...).Axioms(kb.LogicalBoxes | kb.RuleBox) {
		added.Add(axiom)
	}
	q := Question{Added: &added, Classes: classesOf(v.axioms)}
	if v.Affecting(q).IsEmpty() {
		return Omissions{}
	}
	// Only these classes can have become unsatisfiable.
	q.Classes = slices.DeleteFunc(q.Classes, func(class kb.Term) bool {
		return !slices.ContainsFunc(v.schema().extract(bottom, []kb.Term{class}), added.Has) && !v.leadsToIndividuals(class)
	})
	found := v.Affecting(q)
	stronger := found.Stronger()
	if stronger == nil {
		return found
	}
	with, without := reason.New(slices.Concat(v.axioms, stronger)), reason.New(v.axioms)
	for _, class := range append(slices.DeleteFunc(q.Classes, func(class kb.Term) bool { return !v.leadsToIndividuals(class) }), kb.Thing) {
		if still, _ := with.Satisfiable(ctx, class); still {
			continue
		}
		if before, err := without.Satisfiable(ctx, class); before || err != nil {
			return found
		}
	}
	return Omissions{}
}
