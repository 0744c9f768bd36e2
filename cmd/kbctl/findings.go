package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

// A section is one part of a verdict's findings. Its heading holds none of the user's text.
type section struct {
	kind, heading, body string
	// expected marks one that the policy allows.
	expected bool
}

// kindMeanings finish the heading of each kind.
var kindMeanings = map[string]string{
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

// How many lines of a list are shown: of one that needs reading, and of one that is only for the record.
const (
	linesToRead = 20
	linesToSkim = 5
)

// printFindings prints all that the gate found of a change.
func printFindings(w io.Writer, v verdict.Verdict) {
	sections := sectionsOf(v)
	for _, s := range sections {
		// The reason says as much, where that is all.
		if len(sections) == 1 && (s.kind == gate.Own || s.kind == gate.Unsatisfiable) && !s.expected || s.heading == "" {
			fmt.Fprint(w, "\n", s.body)
		} else {
			fmt.Fprint(w, "\n", s.heading, "\n", s.body)
		}
	}
}

// sectionsOf leads with what the editor did not expect, and ends with what they meant to do.
func sectionsOf(v verdict.Verdict) (sections []section) {
	add := func(s section, write func(w io.Writer)) {
		var body strings.Builder
		if write(&body); body.Len() > 0 {
			s.body = strings.TrimLeft(body.String(), "\n")
			sections = append(sections, s)
		}
	}
	add(section{}, func(w io.Writer) {
		printWitnesses(w, slices.DeleteFunc(slices.Clone(v.Witnesses), func(w verdict.Witness) bool { return kindMeanings[w.Kind] != "" }))
	})
	for _, kind := range gate.Kinds {
		if kind == gate.Own {
			heading := count(v.Details.SideEffectCount, "side effect") + ": changes in the hierarchy that no edit states"
			add(section{heading: heading}, func(w io.Writer) { printSideEffects(w, v.Details) })
		}
		s := section{kind: kind, heading: kind + " (refused): " + kindMeanings[kind]}
		if s.expected = !slices.Contains(v.Details.RefusedKinds, kind); s.expected {
			s.heading = kind + " (allowed): " + kindMeanings[kind]
		} else if v.Verdict == verdict.Overridden {
			s.heading = kind + " (overridden): " + kindMeanings[kind]
		}
		add(s, func(w io.Writer) { printKind(w, v, s) })
	}
	add(section{}, func(w io.Writer) { printDoubts(w, v.Details.Doubts) })
	return sections
}

func witnessesOf(v verdict.Verdict, kind string) []verdict.Witness {
	return slices.DeleteFunc(slices.Clone(v.Witnesses), func(w verdict.Witness) bool { return w.Kind != kind })
}

func printKind(w io.Writer, v verdict.Verdict, s section) {
	most, witnesses := linesToRead, witnessesOf(v, s.kind)
	if s.expected {
		most = linesToSkim
	}
	switch {
	case s.kind == gate.Rename:
		printSome(w, most, each(v.Details.Renamed, func(r verdict.Rename) string { return named(r.Old) + " is now " + named(r.New) }))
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
}

// printInFull explains each witness that is news. Those that only repeat an edit follow in a list.
func printInFull(w io.Writer, v verdict.Verdict, witnesses []verdict.Witness) {
	var edits []verdict.Witness
	for _, witness := range witnesses {
		if isEdit(witness) {
			edits = append(edits, witness)
			continue
		}
		printWitnesses(w, []verdict.Witness{witness})
		printCures(w, v.Details.Cures, witness)
	}
	if len(edits) > 0 {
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
			line += inBrackets("by what is " + noteOf(edits[0]))
		}
		if witness.Similar > 0 {
			line += fmt.Sprintf(" and %d more like it", witness.Similar)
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
	heading := "to cure it, drop"
	for _, cure := range cures {
		if cure.Witness == witness.OWL {
			for _, axiom := range cure.Remove {
				fmt.Fprintf(w, "  %16s %s%s\n", heading, axiom.Axiom, inBrackets(axiom.Origin))
				heading = "and"
			}
			heading = "or drop"
		}
	}
}

// named gives a term with the end of its IRI, if it is shown by a label.
func named(t verdict.Term) string {
	local := t.IRI[strings.LastIndexAny(t.IRI, "#/")+1:]
	if strings.Contains(t.Text, local) {
		return t.Text
	}
	return t.Text + " (" + local + ")"
}

// printSideEffects groups side effects under the edits that cause them, and explains the first of each group.
func printSideEffects(w io.Writer, d verdict.Details) {
	const mostGroups, mostInGroup = 8, 4
	rest := d.SideEffectCount
	groups := d.SideEffectsByCause()
	for _, group := range groups[:min(len(groups), mostGroups)] {
		fmt.Fprintln(w)
		printCauses(w, "edit   ", group.Edits)
		listed := 0
		for i, effect := range group.Effects[:min(len(group.Effects), mostInGroup)] {
			similar := ""
			if effect.Similar > 0 {
				similar = fmt.Sprintf("and %d more that follow from it", effect.Similar)
			}
			fmt.Fprintf(w, "  %-7s %s%s\n", effect.Change, effect.Axiom, inBrackets(similar))
			if listed += 1 + effect.Similar; i == 0 {
				printCauses(w, "   with", slices.DeleteFunc(slices.Clone(effect.Because), func(c verdict.Cause) bool { return c.Edit != "" }))
			}
		}
		if rest -= group.Count; group.Count > listed {
			fmt.Fprintf(w, "  and %d more by this edit\n", group.Count-listed)
		}
	}
	if rest > 0 {
		fmt.Fprintf(w, "\n  and %d more; \"kbctl diff --semantic\" lists all that is gained and lost\n", rest)
	}
}

// findingsJSON returns the members that every answer of the gate has.
func findingsJSON(v verdict.Verdict) object {
	d := v.Details
	return object{
		"objection": orNull(v.Objection), "reason": v.Reason, "witnesses": list(v.Witnesses), "doubts": list(d.Doubts),
		"kinds": list(v.Kinds), "refused_kinds": list(d.RefusedKinds), "undecided_kinds": list(d.UndecidedKinds),
		"side_effects": list(d.SideEffects), "side_effect_count": d.SideEffectCount,
		"renamed": list(d.Renamed), "obsoleted": list(d.Obsoleted), "cures": list(d.Cures),
	}
}
