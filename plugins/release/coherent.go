package release

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// The refusals.
const (
	incoherent   = "incoherent"
	inconsistent = "inconsistent"
)

// ifCoherent gives a task the hierarchy, or refuses: an empty class is under every other, which no one means to publish.
func ifCoherent(task func(context.Context, *plugins.Request, *taxonomy.Taxonomy) (*plugins.Result, error)) answer.Run {
	return func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		r := answer.Reasoner(request)
		hierarchy, err := r.Classify(ctx, request.Base.Axioms(kb.DeclarationBox)...)
		switch {
		case errors.Is(err, reason.ErrInconsistent):
			proof := answer.NewProof(request, reason.Contradiction, impact.WhyInconsistent(ctx, request.Base.Axioms(reason.Boxes)))
			return &plugins.Result{
				Answer: inconsistent, Refused: true, Reason: "the axioms contradict one another",
				Report: func() string { return proof.Text("  ") },
				Fields: func() map[string]any { return map[string]any{"because": proof} },
			}, nil
		case err != nil:
			return answer.Settle(nil, err)
		case len(hierarchy.Unsatisfiable()) > 0:
			return whyIncoherent(ctx, request, r, hierarchy.Unsatisfiable()), nil
		}
		return answer.Settle(task(ctx, request, hierarchy))
	}
}

func whyIncoherent(ctx context.Context, request *plugins.Request, r *reason.Reasoner, classes []kb.Term) *plugins.Result {
	const shown = 3
	type cause struct {
		Class   string       `json:"class"`
		Because answer.Proof `json:"because"`
	}
	roots, _ := r.RootCauses(ctx, classes) // the refusal stands even if there is no time to explain it
	var report strings.Builder
	causes := []cause{}
	for _, root := range roots[:min(shown, len(roots))] {
		proof := answer.NewProof(request, kb.New(kb.SubClassOf, root.Class, kb.Nothing), root.Because)
		causes = append(causes, cause{root.Class.Text(), proof})
		fmt.Fprintf(&report, "\n%s can have no members, because\n%s", request.Show(root.Class), proof.Text("  "))
	}
	if len(roots) > shown {
		fmt.Fprintf(&report, "\n\"kbctl run owl explain --unsatisfiable\" shows all %d causes\n", len(roots))
	}
	iris := make([]string, len(classes))
	for i, class := range classes {
		iris[i] = class.Text()
	}
	return &plugins.Result{
		Answer: incoherent, Refused: true,
		Reason: answer.Count(len(classes), "class is", "classes are") + " unsatisfiable: " + answer.Some(request, classes),
		Report: report.String,
		Fields: func() map[string]any { return map[string]any{"unsatisfiable": iris, "causes": causes} },
	}
}
