package answer

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// ungraded makes a task say that it does not reason with the cuts and degrees in its request, if there are any.
func ungraded(run Run) Run {
	return func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		result, err := run(ctx, request)
		if err == nil {
			warnOfDegrees(request, result)
		}
		return result, err
	}
}

func warnOfDegrees(request *plugins.Request, result *plugins.Result) {
	cuts, labelled := omitted.Graded(request.Base)
	for _, value := range request.Values {
		if value.Base != nil {
			more, also := omitted.Graded(value.Base)
			cuts, labelled = kb.NewBase(append(cuts, more...)...).Axioms(kb.FuzzyBox), labelled || also
		}
	}
	warn := func(warning string) {
		if warning += `; "kbctl run fuzzy" reasons with them`; !slices.Contains(result.Warnings, warning) {
			result.Warnings = append(result.Warnings, warning)
		}
	}
	if len(cuts) > 0 {
		warn(Count(len(cuts), "axiom with fuzzy cuts is", "axioms with fuzzy cuts are") + " left out")
	}
	if labelled {
		warn("this is a Fuzzy OWL 2 ontology, whose degrees and membership functions are left out")
	}
}
