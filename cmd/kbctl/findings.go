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
			d := withoutEquivalences(v)
			heading := count(d.SideEffectCount, "side effect") + ": changes in the hierarchy that no edit states"
			add(section{heading: heading}, func(w io.Writer) { printSideEffects(w, d) })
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
	add(section{}, func(w io.Writer) { printNamesakes(w, v.Details.Namesakes, sections) })
	return sections
}

func witnessesOf(v verdict.Verdict, kind string) []verdict.Witness {
	return slices.DeleteFunc(slices.Clone(v.Witnesses), func(w verdict.Witness) bool { return w.Kind != kind })
}

// withoutEquivalences leaves out the side effects that are half of an equivalence which is explained already.
func withoutEquivalences(v verdict.Verdict) verdict.Details {
	d := v.Details
	d.SideEffects = slices.DeleteFunc(slices.Clone(d.SideEffects), func(effect verdict.Witness) bool {
		if effect.Kind == gate.Equivalence {
			d.SideEffectCount -= 1 + effect.Similar
		}
		return effect.Kind == gate.Equivalence
	})
	return d
}

// printSideEffects groups side effects under the edits that cause them, and explains the first of each group.
func printSideEffects(w io.Writer, d verdict.Details) {
	const mostGroups, mostInGroup = 5, 4
	rest := d.SideEffectCount
	groups := d.SideEffectsByCause()
	for _, group := range groups[:min(len(groups), mostGroups)] {
		fmt.Fprintln(w)
		printCauses(w, "edit   ", group.Edits)
		listed := 0
		for i, effect := range group.Effects[:min(len(group.Effects), mostInGroup)] {
			followers := ""
			if effect.Similar > 0 {
				followers = fmt.Sprintf("and so %d more along the hierarchy", effect.Similar)
			}
			fmt.Fprintf(w, "  %-7s %s%s\n", effect.Change, effect.Axiom, inBrackets(followers))
			if listed += 1 + effect.Similar; i == 0 {
				printCauses(w, "   with", effect.Unedited())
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
