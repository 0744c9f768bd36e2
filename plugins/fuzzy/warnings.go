package fuzzy

import (
	"fmt"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// warnings says where a Fuzzy OWL 2 ontology is not read as it asks to be.
func (k *knowledge) warnings(request *plugins.Request) (warnings []string) {
	if k.theory.Logic != "" {
		warnings = append(warnings, k.logicNote())
	}
	var told kb.Set
	for _, name := range slices.SortedFunc(maps.Keys(k.theory.Definitions), kb.Compare) {
		if d := k.theory.Definitions[name]; d.Fault != nil && name.Kind() != kb.DataProperty && told.Add(d.Label) {
			warnings = append(warnings, fmt.Sprintf("the Fuzzy OWL 2 definition of %s is not reasoned with: %v", request.Show(name), d.Fault))
		}
	}
	var leftOut []kb.Term
	for axiom := range k.theory.Degrees {
		if k.theory.LeavesOut(axiom) {
			leftOut = append(leftOut, axiom)
		}
	}
	if len(leftOut) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s not reasoned with, since that kind of axiom takes no degree: %s",
			answer.Count(len(leftOut), "axiom with a degree is", "axioms with degrees are"), answer.Some(request, leftOut)))
	}
	return warnings
}

func (k *knowledge) logicNote() string {
	return "Zadeh's logic was used, although the ontology asks for " + k.theory.Logic
}
