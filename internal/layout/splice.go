package layout

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/layout/flat"
	"github.com/kbctl/kbctl/internal/layout/frames"
	"github.com/kbctl/kbctl/internal/layout/stanzas"
	"github.com/kbctl/kbctl/internal/layout/triples"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/anonymous"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/kb"
)

// maxRounds bounds how often a file is edited and read back. One round is the rule; more are needed
// where an edit changes what the text around it means.
const maxRounds = 5

// splice makes each file hold what is wanted of it. The whole is all that the files will hold together.
func (f *folder) splice(ctx context.Context, wanted []*kb.Base, whole *kb.Base) error {
	vocabulary := edit.NewVocabulary(whole)
	// Imports come after their importers, and are edited first. Where they form a cycle, a change to one
	// may alter how another is read, so all are looked at until none changes.
	for range maxRounds {
		changed := false
		for i, to := range slices.Backward(wanted) {
			if to == nil {
				continue
			}
			change := f.difference(i, to)
			if change.IsEmpty() {
				continue
			}
			if err := f.spliceFile(ctx, i, to, change, vocabulary); err != nil {
				return err
			}
			if len(f.files) == 1 {
				return nil
			}
			changed = true
		}
		if !changed {
			return nil
		}
	}
	return fmt.Errorf("%s and the files that go with it cannot hold this version together", f.files[0].Path)
}

// difference returns what a file lacks and has too much. The labels of anonymous individuals do not count.
func (f *folder) difference(i int, to *kb.Base) kb.Change {
	has := f.texts[i].Document().Base()
	return has.Diff(anonymous.Align(has, to))
}

func (f *folder) spliceFile(ctx context.Context, i int, to *kb.Base, change kb.Change, vocabulary *edit.Vocabulary) error {
	format := f.texts[i].Format()
	fault := f.editFile(ctx, i, to, change, vocabulary)
	if fault == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	var whole bytes.Buffer
	path := f.files[i].Path
	warnings, err := syntax.Write(&whole, to, format, syntax.WriteOptions{Exact: true, Stopped: ctx.Err})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	data := whole.Bytes()
	if f.options.Encoding != "" { // the mark overrules the encoding that the user names
		data = append([]byte("\uFEFF"), data...)
	}
	if err := f.set(i, data); err != nil {
		return err
	}
	if change := f.difference(i, to); !change.IsEmpty() {
		return fmt.Errorf("%s: %s cannot hold this version: %w", path, format, mismatch(change))
	}
	f.warnings = append(f.warnings, fmt.Sprintf("%s: written whole, without its comments and layout, since the change could not be made in place: %v", path, fault))
	for _, w := range warnings {
		f.warnings = append(f.warnings, path+": "+w)
	}
	return nil
}

func mismatch(change kb.Change) error {
	if len(change.Added) > 0 {
		return fmt.Errorf("it would lack %.300s", slices.MinFunc(change.Added, kb.Compare))
	}
	return fmt.Errorf("it would also say %.300s", slices.MinFunc(change.Removed, kb.Compare))
}

// editFile edits a file and reads it back, until it holds what it should.
func (f *folder) editFile(ctx context.Context, i int, to *kb.Base, change kb.Change, vocabulary *edit.Vocabulary) error {
	if naming := namingIn(change, f.texts[i].Format()); len(naming.Removed) > 0 {
		if err := f.editNaming(i, naming, vocabulary); err != nil {
			return err
		}
		change = f.difference(i, to)
	}
	for round := 0; !change.IsEmpty(); round++ {
		if round == maxRounds || ctx.Err() != nil {
			return mismatch(change)
		}
		if err := f.edit(i, change, vocabulary, round); err != nil {
			return err
		}
		change = f.difference(i, to)
	}
	return nil
}

func isPrefix(statement kb.Term) bool { return statement.Kind() == kb.Prefix }

// namingIn returns the part of a change that may alter what any line means: the prefixes, and in OBO the ontology's
// name, under which the IDs without a prefix live.
func namingIn(change kb.Change, format string) kb.Change {
	both := slices.DeleteFunc(slices.Concat(change.Added, change.Removed), func(s kb.Term) bool { return !edit.IsName(s) })
	isRenamed := format == "obo" && (len(both) != 2 || both[0].Arg(0) != both[1].Arg(0))
	only := func(statements []kb.Term) []kb.Term {
		return slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return !isPrefix(s) && (!isRenamed || !edit.IsName(s)) })
	}
	return kb.Change{Added: only(change.Added), Removed: only(change.Removed)}
}

// editNaming makes such a change alone. If the text needs a prefix that goes, the statements that may use it
// go too, to be written again.
func (f *folder) editNaming(i int, change kb.Change, vocabulary *edit.Vocabulary) error {
	gone := slices.DeleteFunc(slices.Clone(change.Removed), edit.IsName)
	if f.edit(i, change, vocabulary, 0) == nil {
		return nil
	}
	for _, s := range f.texts[i].Document().Statements {
		uses := false
		s.Walk(func(t kb.Term) bool {
			uses = uses || t.Kind() != kb.Text && slices.ContainsFunc(gone, func(prefix kb.Term) bool { return strings.HasPrefix(t.Text(), prefix.Arg(1).Text()) })
			return !uses
		})
		if uses && !isPrefix(s) && s.Kind() != kb.Ontology {
			change.Removed = append(change.Removed, s)
		}
	}
	return f.edit(i, change, vocabulary, 0)
}

// edit makes one attempt at a change to a file, and reads the result.
func (f *folder) edit(i int, change kb.Change, vocabulary *edit.Vocabulary, round int) error {
	text := f.texts[i]
	added, err := text.Held(change.Added)
	if err != nil {
		return err
	}
	job := edit.NewJob(text.Document(), text.Document().Base().Apply(change), change.Removed, added, vocabulary)
	job.Round = round
	if err := plan(job, text); err != nil {
		return err
	}
	edited := edit.Apply(job.Edits(), job.Text, text.Decoded())
	if strings.TrimSpace(edited) == "" && text.Format() == "kb" { // a blank file is taken for a mishap
		edited = "# Nothing is stated.\n"
	}
	data, err := text.Encode(edited)
	if err != nil {
		return err
	}
	return f.set(i, data)
}

// plan has the format's splicer make its edits. Splicers scan a text more loosely than its reader did. Should one
// trip over it, the file can still be written whole.
func plan(job *edit.Job, text *syntax.Text) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("its layout is not understood (%v)", fault)
		}
	}()
	switch text.Format() {
	case "kb":
		flat.KB(job)
	case "ofn":
		flat.Functional(job)
	case "owx":
		flat.OWLXML(job)
	case "omn":
		frames.Manchester(job)
	case "obo":
		stanzas.OBO(job)
	case "rdf":
		triples.XML(job, text.Trace())
	case "ttl":
		triples.Turtle(job, text.Trace(), rdf.Nested)
	case "nt":
		triples.Turtle(job, text.Trace(), rdf.Flat)
	default:
		return fmt.Errorf("%s is not edited in place", text.Format())
	}
	return nil
}
