package repo

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A slot is a place for one value, such as the English label of a term. Statements merge as sets,
// but two sides that fill a slot differently conflict.
type slot struct {
	box      kb.Box
	subject  kb.Term
	language string
	module   kb.Term // the import that it is in, if any
}

const slotBoxes = kb.PrefixBox | kb.HeaderBox | kb.LabelBox | kb.DefaultBox | kb.ActionBox

// slotOf returns a slot with no box for a statement that fills none.
func slotOf(statement kb.Term) slot {
	if statement.Kind() == kb.Imported {
		at := slotOf(statement.Arg(1))
		at.module = statement.Arg(0)
		return at
	}
	switch s, box := statement.Bare(), statement.Box(); {
	case s.Kind() == kb.Ontology:
		return slot{box: box}
	case box == kb.LabelBox && s.Arg(2).Kind() == kb.Literal, source.IsPreferredLabel(s):
		_, _, language := s.Arg(2).Literal()
		return slot{box: box, subject: s.Arg(1), language: language}
	case box&(kb.PrefixBox|kb.ActionBox) != 0 || s.Kind() == kb.Default:
		return slot{box: box, subject: s.Arg(0)}
	}
	return slot{}
}

// slotsOf returns the statements in each slot, in canonical order.
func slotsOf(statements []kb.Term) map[slot][]kb.Term {
	slots := map[slot][]kb.Term{}
	for _, s := range statements {
		if at := slotOf(s); at.box != 0 {
			slots[at] = append(slots[at], s)
		}
	}
	for _, filling := range slots {
		slices.SortFunc(filling, kb.Compare)
	}
	return slots
}

// alike reports whether two fillings of a slot differ in annotations at most.
func alike(a, b []kb.Term) bool {
	return slices.Equal(kb.NewBase(a...).Axioms(kb.AllBoxes), kb.NewBase(b...).Axioms(kb.AllBoxes))
}

// A Side is one of the two in a conflict.
type Side string

// The sides. The zero Side is neither.
const (
	Current  Side = "current"  // the branch that is committed to
	Incoming Side = "incoming" // what is committed, merged or restored
)

// A clash holds what each side has in a slot that both have changed.
type clash struct{ current, incoming []kb.Term }

// An edit is a change that someone made to a version.
type edit struct {
	base   Version
	change kb.Change
	merged store.Revision // the other parent, if it is a merge
	// blind says that the base is a guess, and that the change removes statements on the strength of it.
	blind bool
	// replay, if not nil, takes the place of what the change does to the facts and the agent.
	replay *replay
}

// rebase returns what an edit does to the head: a three-way merge. Clashes go to the preferred side, or are returned.
func (r *Repo) rebase(ctx context.Context, e edit, head store.Revision, prefer Side) (kb.Change, []clash, error) {
	if e.base.Revision.Number == head.Number && e.base.Drift.IsEmpty() {
		return e.change, nil, nil
	}
	clashes, err := r.clashes(ctx, e, head)
	if err != nil {
		return kb.Change{}, nil, err
	}
	var unsettled []clash
	var kept, lost []kb.Term
	for _, c := range clashes {
		switch {
		case prefer == Incoming:
			kept, lost = append(kept, c.incoming...), append(lost, c.current...)
		case prefer == Current || store.BoxesOf(slices.Concat(c.current, c.incoming)) == kb.PrefixBox: // a prefix is not worth a question
			kept, lost = append(kept, c.current...), append(lost, c.incoming...)
		default:
			unsettled = append(unsettled, c)
		}
	}
	change, err := r.Effect(ctx, head, followed(e.change, kb.Change{Added: kept, Removed: lost}))
	return change, unsettled, err
}

func (r *Repo) clashes(ctx context.Context, e edit, head store.Revision) ([]clash, error) {
	boxes := touched(e.change) & slotBoxes
	if slices.ContainsFunc(slices.Concat(e.change.Added, e.change.Removed), source.IsPreferredLabel) {
		boxes |= kb.AnnotationBox
	}
	base, err := r.content(ctx, e.base, boxes)
	if err != nil {
		return nil, err
	}
	current, err := r.Load(ctx, head, boxes)
	if err != nil {
		return nil, err
	}
	return clashesIn(base, current, within(e.change, boxes)), nil
}

// clashesIn returns where a change to a base clashes with what the current version has made of it.
func clashesIn(base, current *kb.Base, change kb.Change) []clash {
	edited := slotsOf(slices.Concat(change.Added, change.Removed))
	fillings := func(version *kb.Base) map[slot][]kb.Term {
		return slotsOf(drop(version.Statements(kb.AllBoxes), func(s kb.Term) bool { return edited[slotOf(s)] == nil }))
	}
	before, ours, theirs := fillings(base), fillings(current), fillings(base.Apply(change))
	var clashes []clash
	for _, at := range slices.SortedFunc(maps.Keys(edited), compareSlots) {
		if !slices.Equal(ours[at], before[at]) && !alike(ours[at], theirs[at]) {
			clashes = append(clashes, clash{ours[at], theirs[at]})
		}
	}
	return clashes
}

func compareSlots(a, b slot) int {
	return cmp.Or(cmp.Compare(a.box, b.box), kb.Compare(a.subject, b.subject), cmp.Compare(a.language, b.language), kb.Compare(a.module, b.module))
}
