package answer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Warnings says which of the request's OWL statements the engines do not take at their full meaning.
func Warnings(request *plugins.Request) (warnings []string) {
	if rules := request.Base.Axioms(kb.RuleBox); len(rules) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s kept, but not reasoned with", Count(len(rules), "SWRL rule is", "SWRL rules are")))
	}
	axioms := request.Base.Axioms(kb.LogicalBoxes)
	opaque, invalid := datatype.NewMap(axioms).Oddities(axioms)
	if len(opaque) > 0 {
		warnings = append(warnings, "outside the OWL 2 datatype map, so nothing is assumed of their values: "+Some(request, opaque))
	}
	if len(invalid) > 0 {
		warnings = append(warnings, "not valid for their datatypes, so they denote no value: "+Some(request, invalid))
	}
	var defined kb.Set
	for _, axiom := range axioms {
		if axiom.Kind() == kb.DatatypeDefinition && !defined.Add(axiom.Arg(0)) {
			warnings = append(warnings, request.Show(axiom.Arg(0))+" has several definitions, which OWL 2 forbids; only one is reasoned with")
		}
	}
	if violations := tableau.Violations(axioms); len(violations) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s the global restrictions of OWL 2 DL, so some answers may be unknown; %s: %s",
			Count(len(violations), "axiom breaks", "axioms break"), violations[0].Reason, Some(request, violations[0].Axioms)))
	}
	return warnings
}

// Some shows the first few of the terms, in canonical order, and counts the rest.
func Some(request *plugins.Request, terms []kb.Term) string {
	const few = 5
	var shown []string
	for _, t := range slices.SortedFunc(slices.Values(terms), kb.Compare)[:min(few, len(terms))] {
		shown = append(shown, request.Show(t))
	}
	if len(terms) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(terms)-few)
	}
	return strings.Join(shown, ", ")
}
