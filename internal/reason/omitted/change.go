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
func AfterChange(old, next *kb.Base) Omissions {
	v := In(next)
	if v.Imports = nil; v.BesidesRules().IsEmpty() {
		return Omissions{}
	}
	added := Added(old, next)
	q := Question{Added: added, Classes: classesOf(v.axioms)}
	if v.Affecting(q).BesidesRules().IsEmpty() {
		return Omissions{}
	}
	// Only these classes can have become unsatisfiable.
	q.Classes = slices.DeleteFunc(q.Classes, func(class kb.Term) bool {
		return !slices.ContainsFunc(v.schema().extract(bottom, []kb.Term{class}), added.Has) && !v.leadsToIndividuals(class)
	})
	return v.Affecting(q).BesidesRules()
}

// Added returns the axioms and rules that only the new version has.
func Added(old, next *kb.Base) *kb.Set {
	var added kb.Set
	for _, axiom := range kb.NewBase(old.Diff(next).Added...).Axioms(kb.LogicalBoxes | kb.RuleBox) {
		added.Add(axiom)
	}
	return &added
}

// InExtension returns the statements with opaque data through which the axioms of a new version could say more of the old
// names than the engines find. An edit that has no data property is harmless whatever the datatypes are.
func InExtension(ctx context.Context, old, next []kb.Term) Omissions {
	edits := kb.NewBase(old...).Diff(kb.NewBase(next...)).Added
	if !slices.ContainsFunc(kb.Signature(edits...), isDataProperty) {
		return Omissions{}
	}
	v := In(kb.NewBase(next...))
	if len(v.Data) == 0 {
		return Omissions{}
	}
	part := v.whole().extract(star, kb.Signature(old...))
	found, inPart, before := v.opaqueIn(part, nil), kb.NewBase(part...), reason.New(old)
	properties := slices.DeleteFunc(kb.Signature(found...), func(name kb.Term) bool { return !isDataProperty(name) })
	for _, edit := range edits {
		if !inPart.Has(edit) || !has(edit, func(t kb.Term) bool { return slices.Contains(properties, t) }) {
			continue
		}
		if known, _ := before.Entails(ctx, edit); !known {
			slices.SortFunc(found, kb.Compare)
			return Omissions{Data: slices.Compact(found)}
		}
	}
	return Omissions{}
}

func isDataProperty(t kb.Term) bool { return t.Kind() == kb.DataProperty }
