package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/verdict"
)

// PrintFindings prints what the gate found of a change.
func PrintFindings(w io.Writer, v verdict.Verdict) { PrintSections(w, outline.Short(v)) }

// PrintSections prints an outline of findings.
func PrintSections(w io.Writer, sections []outline.Section) {
	for _, s := range sections {
		// The reason says as much, where that is all.
		isPlain := len(sections) == 1 && (s.Kind == gate.Own || s.Kind == gate.Unsatisfiable) && !s.Allowed
		if s.Heading != "" && !isPlain {
			fmt.Fprint(w, "\n", s.Heading)
		}
		fmt.Fprint(w, "\n", TextOf(s.Blocks...))
	}
}

// TextOf sets out blocks with an empty line between them.
func TextOf(blocks ...outline.Block) string {
	return strings.Join(Each(blocks, func(block outline.Block) string {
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

// FindingsJSON returns the members that every answer of the gate has.
func FindingsJSON(v verdict.Verdict) Object {
	d := v.Details
	further := Object{}
	for witness, classes := range d.FurtherClasses {
		further[witness] = classes
	}
	return Object{
		"objection": OrNull(v.Objection), "reason": v.Reason, "witnesses": List(v.Witnesses), "doubts": List(d.Doubts),
		"kinds": List(v.Kinds), "refused_kinds": List(d.RefusedKinds), "undecided_kinds": List(d.UndecidedKinds),
		"side_effects": List(d.SideEffects), "side_effect_count": d.SideEffectCount,
		"renamed": List(d.Renamed), "obsoleted": List(d.Obsoleted), "cures": List(d.Cures), "further_classes": further,
		"violations": List(d.Violations), "violation_count": d.ViolationCount,
	}
}
