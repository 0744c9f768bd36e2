package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A comparison presents the witnesses of a change from one version to the next.
type comparison struct {
	host      plugins.Host
	old, next *kb.Base // next is nil if there is only one version
}

// A cause is an axiom that a witness follows from.
type cause struct {
	Axiom  string `json:"axiom"`
	OWL    string `json:"owl"`
	Edit   string `json:"edit,omitempty"` // "added" or "removed"; empty if both versions have it
	Origin string `json:"origin,omitempty"`
}

// A shownWitness is a witness in words, and in the shape that JSON gives it.
type shownWitness struct {
	Change  string  `json:"change"`
	Axiom   string  `json:"axiom"`
	OWL     string  `json:"owl"`
	Because []cause `json:"because"`
	Similar int     `json:"similar"`
}

// show puts witnesses into words, for [printWitnesses] or for JSON.
func (c comparison) show(witnesses []plugins.Witness) []shownWitness {
	if len(witnesses) == 0 {
		return []shownWitness{}
	}
	edits := c.edits()
	return each(witnesses, func(w plugins.Witness) shownWitness {
		change := "gained"
		if w.Lost {
			change = "lost"
		}
		because := each(w.Because, func(axiom kb.Term) cause {
			shown := showCause(c.host, axiom)
			shown.Edit = edits[axiom.Bare()]
			return shown
		})
		return shownWitness{change, c.host.Show(w.Axiom), w.Axiom.String(), because, w.Similar}
	})
}

// edits compares bare axioms, since one whose annotations changed was neither added nor removed.
func (c comparison) edits() map[kb.Term]string {
	if c.next == nil {
		return nil
	}
	const boxes = kb.LogicalBoxes | kb.DefaultBox | kb.FuzzyBox | kb.ActionBox | kb.AgentBox
	change := kb.NewBase(c.old.Axioms(boxes)...).Diff(kb.NewBase(c.next.Axioms(boxes)...))
	edits := map[kb.Term]string{}
	for _, axiom := range change.Added {
		edits[axiom] = "added"
	}
	for _, axiom := range change.Removed {
		edits[axiom] = "removed"
	}
	return edits
}

func showCause(host plugins.Host, axiom kb.Term) cause {
	return cause{Axiom: host.Show(axiom), OWL: axiom.String(), Origin: host.Origin(axiom.Bare())}
}

// printWitnesses prints each witness after an empty line:
//
//	gained  'has part' some Wing SubClassOf Bird
//	because Flyer EquivalentTo 'has part' some Wing  (added, zoo.kb:31)
//	        Flyer SubClassOf Bird                    (added, zoo.kb:32)
//	and 3 more like it
func printWitnesses(w io.Writer, witnesses []shownWitness) {
	for _, witness := range witnesses {
		fmt.Fprintf(w, "\n  %-7s %s\n", witness.Change, witness.Axiom)
		printCauses(w, "because", witness.Because)
		if witness.Similar > 0 {
			fmt.Fprintf(w, "  and %d more like it\n", witness.Similar)
		}
	}
}

// printCauses lists axioms beside a heading, with their notes in a column that a very long axiom does not push out.
func printCauses(w io.Writer, heading string, causes []cause) {
	const widest = 72
	column := 0
	for _, c := range causes {
		if width := textWidth(c.Axiom); width <= widest {
			column = max(column, width)
		}
	}
	for _, c := range causes {
		note := c.Edit + c.Origin
		if c.Edit != "" && c.Origin != "" {
			note = c.Edit + ", " + c.Origin
		}
		if note != "" {
			note = strings.Repeat(" ", max(column-textWidth(c.Axiom), 0)) + "  (" + note + ")"
		}
		fmt.Fprintf(w, "  %s %s%s\n", heading, c.Axiom, note)
		heading = strings.Repeat(" ", len(heading))
	}
}
