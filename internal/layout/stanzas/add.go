package stanzas

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// add finds lines for statements. What clauses have failed to say goes into owl-axioms.
func (d *document) add(added []kb.Term) {
	var unsaid []kb.Term
	if d.Round > 0 {
		added = slices.DeleteFunc(added, func(s kb.Term) bool {
			failed := d.Round > 1 || s.Box()&kb.LogicalBoxes == 0
			if failed {
				unsaid = append(unsaid, s)
			}
			return failed
		})
	}
	if len(added) > 0 {
		proposals, rest := d.speller.Propose(d.context(added), added)
		d.place(proposals, added)
		unsaid = append(unsaid, rest...)
	}
	if len(unsaid) > 0 {
		d.addToHeader(obo.AxiomLines(unsaid)...)
	}
}

// context returns the statements that stay, and that decide how the added ones are spelled.
func (d *document) context(added []kb.Term) (context []kb.Term) {
	var isAdded kb.Set
	subjects := map[string]bool{}
	for _, s := range added {
		isAdded.Add(s)
		name, kind := d.Subject(s)
		if subjects[name] = name != ""; kind != 0 {
			context = append(context, kb.New(kb.Declaration, kb.Leaf(kind, name)))
		}
	}
	for _, s := range d.Document.Statements {
		if s.Kind() == kb.Declaration && s.Arg(0).Kind() != kb.Class {
			subjects[s.Arg(0).Text()] = true
		}
	}
	for _, s := range d.Document.Statements {
		if !d.Removed.Has(s) && !isAdded.Has(s) && (s.Box()&(kb.HeaderBox|kb.PrefixBox) != 0 || subjects[source.Subject(s).Text()]) {
			context = append(context, s)
		}
	}
	return context
}

// place gives the proposed lines to the stanzas of their subjects, or to new ones.
func (d *document) place(proposals []obo.Stanza, added []kb.Term) {
	byIRI := map[edit.Key]*stanza{{}: d.stanzas[0]}
	for _, s := range slices.Backward(d.stanzas[1:]) {
		byIRI[edit.Key{Section: sections[s.kind], Name: d.speller.IRI(s.id)}] = s
	}
	var mentioned kb.Set
	for _, e := range kb.Signature(slices.DeleteFunc(slices.Clone(added), func(s kb.Term) bool { return s.Kind() == kb.Declaration })...) {
		mentioned.Add(e)
	}
	for _, p := range proposals {
		for i, text := range p.Lines {
			p.Lines[i] = d.styled(text)
		}
		if s := byIRI[edit.Key{Section: sections[p.Type], Name: p.Entity.Text()}]; s != nil {
			d.gains[s] = append(d.gains[s], p.Lines...)
			continue
		}
		if p.Lines == nil && mentioned.Has(p.Entity) && !d.After.Has(obo.IDOf(p.Entity.Text(), p.ID)) {
			continue // the clause that mentions it declares it
		}
		lines := slices.SortedFunc(slices.Values(slices.Concat(p.Lines, p.Opening)), d.compareIn(p.Type))
		d.texts[edit.Key{Section: sections[p.Type], Name: p.ID}] = strings.Join(append([]string{"[" + p.Type + "]", d.speller.IDLine(p, d.After.Has)}, lines...), "\n")
	}
}

// styled returns a clause with the file's idspaces, and with the labels of what it names if the file has such comments.
func (d *document) styled(text string) string {
	tag, value, _ := strings.Cut(text, ": ")
	if !obo.TakesComment(tag) {
		return text
	}
	value, qualifiers, qualified := strings.Cut(value, " {")
	ids := strings.Fields(value)
	for i, id := range ids {
		ids[i] = d.speller.ID(id)
	}
	if text = tag + ": " + strings.Join(ids, " "); qualified {
		text += " {" + qualifiers
	}
	if d.Count(" ! ") > d.Count(" ! "+obo.OmitTag) {
		text += obo.Comment(ids, func(id string) string { return d.Label(d.speller.IRI(id)) })
	}
	return text
}
