// Package stanzas splices OBO.
package stanzas

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/kb"
)

var sections = map[string]int{"": 0, "Term": 1, "Typedef": 2, "Instance": 3}

// A document is a text under a change.
type document struct {
	*edit.Job
	speller *obo.Speller
	stanzas []*stanza
	orders  map[string]tagOrder // by type of frame

	goneAt  map[int]bool         // the lines to delete, by where they start
	touched map[*stanza]bool     // those that lose something
	gains   map[*stanza][]string // new lines
	texts   map[edit.Key]string  // new frames
}

// OBO splices OBO.
func OBO(job *edit.Job) {
	d := &document{
		Job: job, speller: obo.NewSpeller(job.Document.File), stanzas: scan(&job.Editor),
		orders: map[string]tagOrder{}, goneAt: map[int]bool{}, touched: map[*stanza]bool{}, gains: map[*stanza][]string{}, texts: map[edit.Key]string{},
	}
	d.add(slices.Concat(d.unomit(), d.remove()))
	outline := edit.Outline{Gap: func(int) string { return "\n" }, Compare: strings.Compare}
	header := d.stanzas[0]
	for _, s := range d.stanzas[1:] {
		outline.Blocks = append(outline.Blocks, edit.Block{Key: edit.Key{Section: sections[s.kind], Name: s.id}, Span: s.Span, Gone: !d.update(s)})
	}
	d.update(header)
	outline.Start = header.Span
	d.UpdateOutline(&outline, d.texts)
}

func (d *document) stanzaAt(offset int) *stanza {
	i, _ := slices.BinarySearchFunc(d.stanzas[1:], offset+1, func(s *stanza, at int) int { return s.Start - at })
	return d.stanzas[i]
}

func (d *document) addToHeader(lines ...string) {
	d.gains[d.stanzas[0]] = append(d.gains[d.stanzas[0]], lines...)
}

// dropHeaderLines deletes those that fit.
func (d *document) dropHeaderLines(fits func(l line) bool) {
	header := d.stanzas[0]
	for _, l := range header.lines(&d.Editor) {
		if fits(l) {
			d.goneAt[l.Start], d.touched[header] = true, true
		}
	}
}

// unomit deletes the lines and comments that omit an added statement, and returns the other added statements.
func (d *document) unomit() []kb.Term {
	if d.Count(obo.OmitTag) == 0 {
		return d.Added
	}
	omitting := map[string]kb.Term{}
	for _, s := range d.Added {
		omitting[obo.OmitLine(s)] = s
	}
	var restored kb.Set
	d.dropHeaderLines(func(l line) bool { return omitting[d.Of(l.Span)] != 0 && restored.Add(omitting[d.Of(l.Span)]) })
	restores := func(s kb.Term) bool { return omitting[obo.OmitLine(s)] != 0 && restored.Add(s) }
	for _, s := range d.stanzas[1:] {
		if old := d.Of(s.idLine); strings.Contains(old, obo.OmitTag) {
			d.Replace(s.idLine, d.speller.Restore(old, s.id, restores))
		}
	}
	return slices.DeleteFunc(slices.Clone(d.Added), restored.Has)
}

// remove marks the lines of the removed statements. It returns the other statements that those lines made.
func (d *document) remove() (orphans []kb.Term) {
	var omitted kb.Set
	for i, s := range d.Document.Statements {
		if !d.Removed.Has(s) {
			continue
		}
		span := lineAt(&d.Editor, d.Document.Offsets[i])
		in, tag := d.stanzaAt(span.Start), tagOf(d.Of(span))
		switch d.touched[in] = true; {
		case s.Kind() == kb.Ontology:
			d.dropHeaderLines(func(l line) bool {
				return d.Round == 0 && (l.tag == "ontology" || l.tag == "data-version") || l.tag == obo.AxiomsTag && strings.Contains(d.Of(l.Span), "Ontology(<")
			})
		case obo.IsImplied(s, tag):
			if d.Round > 0 && omitted.Add(s) { // it has outlived the clauses that went with it
				d.addToHeader(obo.OmitLine(s))
			}
		case tag == "intersection_of" && in.kind == "Term", tag == "union_of" && in.kind == "Term":
			for _, l := range in.lines(&d.Editor) {
				d.goneAt[l.Start] = d.goneAt[l.Start] || l.tag == tag
			}
		default:
			d.goneAt[span.Start] = true
		}
	}
	for i, s := range d.Document.Statements {
		if at := d.Document.Offsets[i]; at < d.stanzas[0].End && d.goneAt[at] && !d.Removed.Has(s) && s.Kind() != kb.Ontology {
			if tag := tagOf(d.Text[at:]); tag != obo.AxiomsTag && !obo.IsImplied(s, tag) {
				orphans = append(orphans, s)
			}
		}
	}
	return orphans
}

// update edits a stanza, and reports whether it stays.
func (d *document) update(s *stanza) bool {
	gains := d.gains[s]
	if !d.touched[s] && gains == nil {
		return true
	}
	lines := s.lines(&d.Editor)
	texts := make([]string, len(lines))
	left := len(gains)
	for i, l := range lines {
		if texts[i] = d.Of(l.Span); d.goneAt[l.Start] && l.tag == obo.AxiomsTag {
			d.trimAxioms(l)
		}
		// A line that is written again keeps its place and its comment.
		if again := slices.IndexFunc(gains, func(text string) bool { return isSameClause(text, texts[i]) }); again >= 0 && d.goneAt[l.Start] {
			d.goneAt[l.Start], gains = false, slices.Delete(gains, again, again+1)
		}
		if !d.goneAt[l.Start] {
			left++
		}
	}
	if iri := d.speller.IRI(s.id); left == 0 && s.kind != "" && !d.After.Has(obo.IDOf(iri, s.id)) && d.Round == 0 {
		d.dropHeaderLines(func(l line) bool { return l.tag == obo.OmitTag && strings.Contains(d.Of(l.Span), "<"+iri+">") })
		return false
	}
	for _, l := range lines {
		if d.goneAt[l.Start] {
			d.Delete(l.Span)
		}
	}
	slices.SortStableFunc(gains, d.compareIn(s.kind))
	position := edit.Positions(texts, tagOf, d.compareIn(s.kind))
	for _, text := range gains {
		anchor := s.idLine
		if i := position(text); i > 0 {
			anchor = lines[i-1].Span
		}
		d.Below(anchor, text)
	}
	return true
}

func isSameClause(a, b string) bool {
	a, _, _ = strings.Cut(a, " ! ")
	b, _, _ = strings.Cut(b, " ! ")
	return a == b && obo.TakesComment(tagOf(a))
}

// trimAxioms takes the removed statements out of an owl-axioms line, which then stays if it has others.
func (d *document) trimAxioms(l line) {
	value := edit.Span{Start: l.Start + strings.IndexByte(d.Of(l.Span), ':') + 1, End: l.End}
	if text, stays := obo.WithoutAxioms(d.Of(value), d.Removed.Has); stays {
		d.Replace(value, text)
		d.goneAt[l.Start] = false
	}
}
