package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

// printWitnesses prints each witness after an empty line:
//
//	gained  'has part' some Wing SubClassOf Bird
//	because Flyer EquivalentTo 'has part' some Wing  (added, zoo.kb:31)
//	        Flyer SubClassOf Bird                    (added, zoo.kb:32)
//	and 3 more like it
func printWitnesses(w io.Writer, witnesses []store.Witness) {
	for _, witness := range witnesses {
		fmt.Fprintf(w, "\n  %-7s %s\n", witness.Change, witness.Axiom)
		printCauses(w, "because", witness.Because)
		if witness.Similar > 0 {
			fmt.Fprintf(w, "  and %d more like it\n", witness.Similar)
		}
	}
}

// printCauses lists axioms beside a heading, with their notes in a column that a very long axiom does not push out.
func printCauses(w io.Writer, heading string, causes []store.Cause) {
	const widest = 72
	column := 0
	for _, c := range causes {
		if width := terminal.TextWidth(c.Axiom); width <= widest {
			column = max(column, width)
		}
	}
	for _, c := range causes {
		note := noteOf(c)
		if note != "" {
			note = strings.Repeat(" ", max(column-terminal.TextWidth(c.Axiom), 0)) + inBrackets(note)
		}
		fmt.Fprintf(w, "  %s %s%s\n", heading, c.Axiom, note)
		heading = strings.Repeat(" ", len(heading))
	}
}

// noteOf says what the change did with an axiom, and where that stands.
func noteOf(c store.Cause) string {
	if c.Edit != "" && c.Origin != "" {
		return c.Edit + ", " + c.Origin
	}
	return c.Edit + c.Origin
}

func inBrackets(note string) string {
	if note == "" {
		return ""
	}
	return "  (" + note + ")"
}
