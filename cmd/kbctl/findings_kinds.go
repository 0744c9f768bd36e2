package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

func printKind(w io.Writer, v verdict.Verdict, s section) {
	most, witnesses := linesToRead, witnessesOf(v, s.kind)
	if s.expected {
		most = linesToSkim
	}
	switch {
	case s.kind == gate.Rename:
		printSome(w, most, each(v.Details.Renamed, func(r verdict.Rename) string {
			if r.New.Label == r.Old.Label {
				r.New.Label = ""
			}
			return named(r.Old) + " is now " + named(r.New)
		}))
		return
	case s.kind == gate.Obsolete:
		printSome(w, most, each(v.Details.Obsoleted, named))
		return
	case s.expected:
		printBriefly(w, most, witnesses)
	default:
		printInFull(w, v, witnesses)
	}
	if slices.Contains(v.Details.Unlisted, s.kind) && (!s.expected || len(witnesses) <= most) {
		fmt.Fprintln(w, `  and more; "kbctl diff --semantic" gives the effect of every edit`)
	}
	if s.kind == gate.Upstream && !s.expected && len(witnesses) > 0 {
		fmt.Fprintln(w, "\n  If these terms are the team's after all, the settings own and upstream of the policy should say so.")
	}
}

// printInFull explains each witness that is news. One whose proof differs from an earlier
// one only in the edits gets a line after that, and so do those that only repeat an edit, at the end.
func printInFull(w io.Writer, v verdict.Verdict, witnesses []verdict.Witness) {
	rest := slices.DeleteFunc(slices.Clone(witnesses), isEdit)
	for len(rest) > 0 {
		first, others := rest[0], rest[1:]
		printWitnesses(w, []verdict.Witness{first})
		printCures(w, v.Details.Cures, first)
		isAlike := func(other verdict.Witness) bool {
			return len(other.Edits()) == 1 && len(first.Unedited()) > 0 && slices.Equal(other.Unedited(), first.Unedited())
		}
		if alike := slices.DeleteFunc(slices.Clone(others), func(other verdict.Witness) bool { return !isAlike(other) }); len(alike) > 0 {
			fmt.Fprintln(w, "  and in the same way")
			printBriefly(w, len(alike), alike)
		}
		rest = slices.DeleteFunc(others, isAlike)
	}
	if edits := slices.DeleteFunc(slices.Clone(witnesses), func(witness verdict.Witness) bool { return !isEdit(witness) }); len(edits) > 0 {
		fmt.Fprintln(w)
		printBriefly(w, len(edits), edits)
	}
}

func isEdit(w verdict.Witness) bool { return len(w.Because) == 1 && w.Because[0].OWL == w.OWL }

// printBriefly gives each witness a line, with the place of the first edit that it follows from.
func printBriefly(w io.Writer, most int, witnesses []verdict.Witness) {
	printSome(w, most, each(witnesses, func(witness verdict.Witness) string {
		line := fmt.Sprintf("%-7s %s", witness.Change, witness.Axiom)
		if edits := witness.Edits(); isEdit(witness) {
			line += inBrackets(noteOf(witness.Because[0]))
		} else if len(edits) > 0 && edits[0].Origin != "" {
			line += inBrackets("from an axiom " + noteOf(edits[0]))
		}
		if witness.Similar > 0 {
			line += " " + similar(witness)
		}
		return line
	}))
}

func printSome(w io.Writer, most int, lines []string) {
	for _, line := range lines[:min(len(lines), most)] {
		fmt.Fprintln(w, " ", line)
	}
	if len(lines) > most {
		fmt.Fprintf(w, "  and %d more; --json lists them\n", len(lines)-most)
	}
}

func printCures(w io.Writer, cures []verdict.Cure, witness verdict.Witness) {
	cures = slices.DeleteFunc(slices.Clone(cures), func(c verdict.Cure) bool { return c.Witness != witness.OWL })
	if len(cures) == 1 && len(cures[0].Remove) == 1 && slices.Equal(cures[0].Remove, witness.Edits()) {
		fmt.Fprintln(w, "  to cure it, drop the added axiom")
		return
	}
	heading := "to cure it, drop"
	for _, cure := range cures {
		for _, axiom := range cure.Remove {
			fmt.Fprintf(w, "  %16s %s%s\n", heading, axiom.Axiom, inBrackets(axiom.Origin))
			heading = "and"
		}
		heading = "or drop"
	}
}

// named gives a term by the end of its IRI as well as by its label.
func named(t verdict.Term) string {
	local := t.IRI[strings.LastIndexAny(t.IRI, "#/")+1:]
	switch {
	case !strings.Contains(t.Text, local):
		return local + " " + t.Text
	case t.Label != "" && !strings.Contains(t.Text, t.Label):
		return t.Text + " " + strconv.Quote(t.Label)
	}
	return t.Text
}

// printNamesakes gives the labels of the terms in some sections that are shown without, since another term has the same.
func printNamesakes(w io.Writer, terms []verdict.Term, sections []section) {
	heading := "where"
	for _, t := range terms {
		if slices.ContainsFunc(sections, func(s section) bool { return s.kind != gate.Rename && strings.Contains(s.body, t.Text) }) {
			fmt.Fprintf(w, "  %5s %s has the label %q\n", heading, t.Text, t.Label)
			heading = ""
		}
	}
}
