package syntax

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Rereading returns the part of a change to a stored revision that comes from corrections to the readers, and not from edits,
// with the reasons for those.
func (l *Loaded) Rereading(change kb.Change) (r kb.Change, reasons []string) {
	for _, c := range l.corrections {
		changesIt := func(s kb.Term) bool {
			return s.Bare().Kind() == kb.AnnotationAssertion && s.Bare().Arg(0) == c.Property
		}
		if (c.Property == 0 || slices.ContainsFunc(change.Removed, changesIt)) && !slices.Contains(reasons, c.Why) {
			reasons = append(reasons, c.Why)
		}
	}
	if len(reasons) == 0 || change.IsEmpty() {
		return kb.Change{}, nil
	}
	former, err := l.former()
	if err != nil { // so it was never stored
		return kb.Change{}, nil
	}
	correction := former.Diff(l.Base)
	within := func(part, whole []kb.Term) []kb.Term {
		base := kb.NewBase(whole...)
		return slices.DeleteFunc(part, func(s kb.Term) bool { return !base.Has(s) })
	}
	misread := len(correction.Removed)
	r.Added, r.Removed = within(correction.Added, change.Added), within(correction.Removed, change.Removed)
	if r.IsEmpty() || misread > 0 && len(r.Removed) == 0 {
		return kb.Change{}, nil
	}
	return r, reasons
}

// noteCorrections lets the result read its files again as the first release did, if that would differ.
func (l *loader) noteCorrections(loaded *Loaded) {
	type input struct {
		name, importedAs string
		data             []byte
	}
	var inputs []input
	for _, d := range l.documents {
		inputs, loaded.corrections = append(inputs, input{d.file.Name, d.importedAs, d.data}), append(loaded.corrections, d.file.Corrections()...)
	}
	options, borrowed := l.options, l.borrowed
	options.former = true
	loaded.former = func() (_ *kb.Base, err error) {
		texts, documents := make([]*Text, len(inputs)), make([]*document, len(inputs))
		for i, in := range inputs {
			if texts[i], err = OpenText(in.name, in.data, in.importedAs, options); err != nil {
				return nil, err
			}
			documents[i] = texts[i].d
		}
		if err := FinishTexts(texts, borrowed); err != nil {
			return nil, err
		}
		keepApart(documents)
		return gather(documents, borrowed).Base, nil
	}
}
