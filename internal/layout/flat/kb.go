package flat

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/layout/frames"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

// KB splices the .kb language.
func KB(job *edit.Job) {
	after := job.After.Statements(kb.AllBoxes)
	speller := kbl.NewSpeller(after, job.Document.File.Known)
	l := &list{Job: job, print: func(s kb.Term, indent string) string { return speller.Statement(s, indent, job.Round > 0) }}
	tokens := frames.Tokens(job)
	if len(tokens) > 0 {
		l.indent = l.Indent(tokens[0].Start)
	}
	l.unlabel(tokens, speller)
	added := slices.Clone(job.Added)
	statements, offsets := job.Document.Statements, job.Document.Offsets
	at := job.At()
	for len(tokens) > 0 {
		n := 1
		for n < len(tokens) && (!l.StartsLine(tokens[n].Start) || len(l.Indent(tokens[n].Start)) > len(l.indent)) {
			n++
		}
		span := edit.Span{Start: tokens[0].Start, End: tokens[n-1].End()}
		count := 0
		for count < len(offsets) && offsets[count] < span.End {
			count++
		}
		if here := statements[:count]; count > 0 {
			gone := slices.ContainsFunc(here, job.Removed.Has)
			if staying := slices.DeleteFunc(slices.Clone(here), job.Removed.Has); gone && len(staying) > 0 {
				if gone = !frames.Trim(job, tokens[:n], at); gone {
					added = append(added, staying...)
				}
			}
			l.items = append(l.items, item{Item: edit.Item{Span: span, Gone: gone}, statement: here[0]})
		} else if tokens[0].Text == "Prefix:" || tokens[0].Text == "Prefix" {
			l.outline.Start = span
		}
		tokens, statements, offsets = tokens[n:], statements[count:], offsets[count:]
	}
	l.splice(added)
}

// unlabel respells the names that are labels in quotes, where the label is taken away or given to another term too.
func (l *list) unlabel(tokens []manchester.Token, speller *kbl.Speller) {
	quoted := func(s kb.Term) string {
		if bare := s.Bare(); s.Box() == kb.LabelBox && bare.Arg(2).Kind() == kb.Literal {
			return "'" + strings.ReplaceAll(bare.Arg(2).Arg(0).Text(), "'", `\'`) + "'"
		}
		return ""
	}
	given, named := map[string]bool{}, map[string]kb.Term{}
	for _, s := range l.Added {
		given[quoted(s)] = true
	}
	for _, s := range l.Document.Statements {
		if label := quoted(s); label != "" && (l.Removed.Has(s) || given[label]) {
			named[label] = s.Bare().Arg(1)
		}
	}
	for _, t := range tokens {
		if iri := named[t.Text]; iri != 0 {
			l.Replace(edit.Span{Start: t.Start, End: t.End()}, speller.IRI(iri.Text()))
		}
	}
}
