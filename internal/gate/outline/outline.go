// Package outline arranges a verdict for reading: first what the editor did not expect, and last what they meant to do.
// The terminal, pull requests and the review page all show the same outline.
package outline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

// A Section holds the findings of one sort. Its Heading may be empty, and has none of the user's text.
type Section struct {
	// Kind is empty unless the section is about a kind of change. Allowed says that the policy allows it.
	Kind    string
	Allowed bool
	Heading string
	Blocks  []Block
}

// A Block is a finding with its explanation, or a list.
type Block []Row

// A Row is some axioms beside a label such as "gained" or "because", a remark, or one axiom with a remark.
type Row struct {
	Label  string
	Axioms []verdict.Cause
	Remark string
}

// Meanings say what each kind of change is.
var Meanings = map[string]string{
	gate.Unsatisfiable: "classes that can have no members",
	gate.Equivalence:   "classes that are now equivalent, though no axiom says so",
	gate.Check:         "new violations of the policy's checks",
	gate.Upstream:      "new claims about terms that are not the team's own",
	gate.Own:           "edits to the meaning of the team's own terms",
	gate.Repair:        "removals that leave fewer classes unsatisfiable",
	gate.Rename:        "terms that have a new IRI",
	gate.Obsolete:      "terms that are deprecated and out of use",
	gate.Imports:       "what the new upstream files say differently",
	gate.Reviewed:      "what a maintainer has let land",
}

// How many rows of a list a short outline has: of one that needs reading, and of one that is only for the record.
const (
	toRead = 20
	toSkim = 5
)

type outliner struct {
	verdict.Verdict
	full     bool
	sections []Section
	// shown holds the axioms that have been shown, in functional syntax.
	shown map[string]bool
}

// Short returns the outline for an editor, in which long lists are cut.
func Short(v verdict.Verdict) []Section { return (&outliner{Verdict: v}).outline() }

// Full returns the outline for a reviewer, who answers for all that was found.
func Full(v verdict.Verdict) []Section { return (&outliner{Verdict: v, full: true}).outline() }

func (o *outliner) outline() []Section {
	o.shown = map[string]bool{}
	o.add(Section{Blocks: each(keep(o.Witnesses, func(w verdict.Witness) bool { return Meanings[w.Kind] == "" }), o.explain)})
	for _, kind := range gate.Kinds {
		if kind == gate.Own {
			o.add(o.sideEffects())
		}
		o.add(o.kind(kind))
	}
	o.add(Section{Blocks: []Block{o.doubts()}})
	o.add(Section{Blocks: []Block{o.namesakes()}})
	o.add(Section{Allowed: true, Heading: "new warnings of the policy's checks", Blocks: o.violations(false, toSkim)})
	return o.sections
}

func (o *outliner) add(s Section) {
	if s.Blocks = keep(s.Blocks, func(b Block) bool { return len(b) > 0 }); len(s.Blocks) == 0 {
		return
	}
	o.sections = append(o.sections, s)
	for _, row := range slices.Concat(s.Blocks...) {
		for _, axiom := range row.Axioms {
			o.shown[axiom.OWL] = true
		}
	}
}

// some cuts a list short.
func (o *outliner) some(most int, rows []Row) Block {
	if o.full || len(rows) <= most+1 {
		return rows
	}
	return append(rows[:most:most], remark("and %d more; --json lists them", len(rows)-most))
}

func (o *outliner) doubts() Block {
	doubts := o.Details.Doubts
	switch {
	case len(doubts) == 0:
		return nil
	case o.full || len(doubts) <= toRead:
		return Block{{Label: "in doubt", Axioms: doubts}}
	}
	return Block{{Label: "in doubt", Axioms: doubts[:toRead]}, remark("and %d more; --json lists them all", len(doubts)-toRead)}
}

// namesakes gives the labels of the terms that are shown without, since another term has the same.
func (o *outliner) namesakes() (rows Block) {
	label := "where"
	for _, t := range o.Details.Namesakes {
		for owl := range o.shown {
			if strings.Contains(owl, "<"+t.IRI+">") {
				rows, label = append(rows, Row{Label: label, Remark: fmt.Sprintf("%s has the label %q", t.Text, t.Label)}), "and"
				break
			}
		}
	}
	return rows
}

// named gives a term by the end of its IRI as well as by its label.
func named(t verdict.Term) string {
	switch local := localName(t); {
	case !strings.Contains(t.Text, local):
		return local + " " + t.Text
	case t.Label != "" && !strings.Contains(t.Text, t.Label):
		return t.Text + " " + strconv.Quote(t.Label)
	}
	return t.Text
}

func localName(t verdict.Term) string { return t.IRI[strings.LastIndexAny(t.IRI, "#/")+1:] }

func remark(format string, args ...any) Row { return Row{Remark: fmt.Sprintf(format, args...)} }

func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

func keep[T any](items []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !wanted(item) })
}

func each[T, U any](items []T, f func(T) U) (results []U) {
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}
