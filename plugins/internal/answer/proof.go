package answer

import (
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// An Axiom is an axiom as people and programs read it.
type Axiom struct {
	Text string `json:"axiom"`
	OWL  string `json:"owl"`
}

// Show returns the axiom in the .kb language, with labels, and in functional syntax, with full IRIs.
func Show(request *plugins.Request, axiom kb.Term) Axiom {
	return Axiom{request.Show(axiom), axiom.String()}
}

// A Premise is a line of a proof.
type Premise struct {
	Axiom
	Origin string `json:"origin"`
	Depth  int    `json:"depth"`
}

// A Proof is a justification, laid out for reading.
type Proof []Premise

// NewProof lays out the axioms from which goal follows.
func NewProof(request *plugins.Request, goal kb.Term, justification []kb.Term) Proof {
	proof := Proof{}
	for _, line := range explain.Layout(goal, justification) {
		proof = append(proof, Premise{Show(request, line.Axiom), request.Origin(line.Axiom), line.Depth})
	}
	return proof
}

// Text returns the proof a line an axiom, each after the margin and its own indent.
func (p Proof) Text(margin string) string {
	var text strings.Builder
	for _, premise := range p {
		fmt.Fprint(&text, margin, strings.Repeat("  ", premise.Depth), premise.Text)
		if premise.Origin != "" {
			fmt.Fprintf(&text, "    (%s)", premise.Origin)
		}
		text.WriteByte('\n')
	}
	return text.String()
}
