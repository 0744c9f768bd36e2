package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/verdict"
)

// printFindings prints what the gate found of a change.
func printFindings(w io.Writer, v verdict.Verdict) { printSections(w, outline.Short(v)) }

func printSections(w io.Writer, sections []outline.Section) {
	for _, s := range sections {
		// The reason says as much, where that is all.
		isPlain := len(sections) == 1 && (s.Kind == gate.Own || s.Kind == gate.Unsatisfiable) && !s.Allowed
		if s.Heading != "" && !isPlain {
			fmt.Fprint(w, "\n", s.Heading)
		}
		fmt.Fprint(w, "\n", textOf(s.Blocks...))
	}
}

// textOf sets out blocks with an empty line between them.
func textOf(blocks ...outline.Block) string {
	return strings.Join(each(blocks, func(block outline.Block) string {
		var text strings.Builder
		for _, row := range block {
			label := fmt.Sprintf("%-7s", row.Label)
			switch {
			case len(row.Axioms) == 0 && row.Label == "":
				fmt.Fprintln(&text, " ", row.Remark)
			case len(row.Axioms) == 0:
				fmt.Fprintln(&text, " ", label, row.Remark)
			case row.Remark != "":
				fmt.Fprintln(&text, " ", label, row.Axioms[0].Axiom+inBrackets(strings.TrimPrefix(noteOf(row.Axioms[0])+"; "+row.Remark, "; ")))
			default:
				printCauses(&text, label, row.Axioms)
			}
		}
		return text.String()
	}), "\n")
}

// findingsJSON returns the members that every answer of the gate has.
func findingsJSON(v verdict.Verdict) object {
	d := v.Details
	further := object{}
	for witness, classes := range d.FurtherClasses {
		further[witness] = classes
	}
	return object{
		"objection": orNull(v.Objection), "reason": v.Reason, "witnesses": list(v.Witnesses), "doubts": list(d.Doubts),
		"kinds": list(v.Kinds), "refused_kinds": list(d.RefusedKinds), "undecided_kinds": list(d.UndecidedKinds),
		"side_effects": list(d.SideEffects), "side_effect_count": d.SideEffectCount,
		"renamed": list(d.Renamed), "obsoleted": list(d.Obsoleted), "cures": list(d.Cures), "further_classes": further,
	}
}
