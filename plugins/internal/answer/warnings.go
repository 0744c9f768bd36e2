package answer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/internal/reason/rules"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// warnings says which of the request's OWL statements the engines do not take at their full meaning.
func warnings(request *plugins.Request, inventory *omitted.Inventory) (warnings []string) {
	warnings = ruleWarnings(request, inventory.Rules)
	if len(inventory.Data) > 0 {
		warnings = append(warnings, "outside the OWL 2 datatype map, so nothing is assumed of their values: "+Some(request, inventory.Data))
	}
	if len(inventory.Invalid) > 0 {
		warnings = append(warnings, "not valid for their datatypes, so they denote no value: "+Some(request, inventory.Invalid))
	}
	if len(inventory.Definitions) > 0 {
		warnings = append(warnings, "a datatype has several definitions, which OWL 2 forbids; only one is reasoned with: "+Some(request, inventory.Definitions))
	}
	axioms := request.Base.Axioms(kb.LogicalBoxes)
	if violations := tableau.Violations(axioms); len(violations) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s the global restrictions of OWL 2 DL, so some answers may be unknown; %s: %s",
			Count(len(violations), "axiom breaks", "axioms break"), violations[0].Reason, Some(request, violations[0].Axioms)))
	}
	return warnings
}

// ruleWarnings says which rules will not do what their author meant.
func ruleWarnings(request *plugins.Request, all []kb.Term) (warnings []string) {
	if len(all) == 0 {
		return nil
	}
	if unknown := rules.Unknown(all); len(unknown) > 0 {
		warnings = append(warnings, "these built-ins cannot be evaluated, so some answers may be unknown: "+Some(request, unknown))
	}
	if idle := slices.DeleteFunc(slices.Clone(all), func(rule kb.Term) bool { return !rules.IsIllTyped(rule) }); len(idle) > 0 {
		warnings = append(warnings, "a variable stands for both an individual and a data value, so these never apply; are the data properties declared? "+Some(request, idle))
	}
	names := kb.Signature(request.Base.Axioms(reason.Boxes)...)
	if both := slices.DeleteFunc(kb.Signature(all...), func(name kb.Term) bool {
		return name.Kind() != kb.ObjectProperty || !slices.Contains(names, kb.Leaf(kb.DataProperty, name.Text()))
	}); len(both) > 0 {
		warnings = append(warnings, "a rule uses these as object properties, but they are data properties elsewhere; declare them in its file: "+Some(request, both))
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
