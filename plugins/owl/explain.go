package owl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// An explanation is a conclusion with its proofs.
type explanation struct {
	answer.Axiom
	Justifications []answer.Proof `json:"justifications"`
	// Inheritors are the classes that are unsatisfiable because this one is.
	Inheritors []string `json:"inheritors,omitempty"`
	// identifier is the end of the class's IRI, if its label hides that.
	identifier string
}

func newExplanation(request *plugins.Request, goal kb.Term, justifications [][]kb.Term) explanation {
	e := explanation{Axiom: answer.Show(request, goal)}
	for _, justification := range justifications {
		e.Justifications = append(e.Justifications, answer.NewProof(request, goal, justification))
	}
	return e
}

func (e explanation) String() string {
	var text strings.Builder
	if e.identifier != "" {
		e.Text += "    (" + e.identifier + ")"
	}
	fmt.Fprintln(&text, e.Text)
	for i, proof := range e.Justifications {
		switch {
		case len(proof) == 0:
			fmt.Fprintln(&text, "  holds whatever the axioms say")
		case i == 0:
			fmt.Fprint(&text, "  because\n", proof.Text("    "))
		default:
			fmt.Fprint(&text, "  and also because\n", proof.Text("    "))
		}
	}
	if len(e.Inheritors) > 0 {
		fmt.Fprintf(&text, "  inherited by %s\n", strings.Join(e.Inheritors, ", "))
	}
	return text.String()
}

func explainTask(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	scope := answer.Terms
	if request.Has("unsatisfiable") {
		scope = answer.Hierarchy
	}
	return answer.Explanation(answer.Deduction(explain, scope, plugins.Yes))(ctx, request)
}

// explained makes the result of explain, which is no, and says otherwise, when there is nothing to explain.
func explained(explanations []explanation, otherwise string) *plugins.Result {
	outcome := plugins.Yes
	if len(explanations) == 0 {
		outcome = plugins.No
	}
	return &plugins.Result{
		Answer: outcome,
		Fields: func() map[string]any { return map[string]any{"explanations": append([]explanation{}, explanations...)} },
		Report: func() string {
			if len(explanations) == 0 {
				return otherwise
			}
			var text strings.Builder
			for _, e := range explanations {
				fmt.Fprint(&text, "\n", e)
			}
			return text.String()
		},
	}
}

func explain(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	given := slices.DeleteFunc([]bool{request.Has("axiom"), request.Has("inconsistent"), request.Has("unsatisfiable")},
		func(has bool) bool { return !has })
	if len(given) != 1 {
		return nil, errors.New("give one of an axiom, --inconsistent and --unsatisfiable")
	}
	e := explainer{request, answer.Reasoner(request), 1}
	if request.Has("max") {
		e.most = request.Values["max"].Number
	}
	switch {
	case e.most < 1:
		return nil, errors.New("--max must be at least 1")
	case request.Has("inconsistent"):
		return e.axiom(ctx, reason.Contradiction, "the knowledge base is consistent")
	case request.Has("unsatisfiable"):
		return e.unsatisfiable(ctx)
	}
	axiom, err := logicalAxiom(request)
	if err != nil {
		return nil, err
	}
	return e.axiom(ctx, axiom, "that axiom is not entailed")
}

type explainer struct {
	request  *plugins.Request
	reasoner *reason.Reasoner
	most     int
}

func (e explainer) axiom(ctx context.Context, goal kb.Term, otherwise string) (*plugins.Result, error) {
	justifications, err := e.reasoner.Justify(ctx, goal, e.most)
	if len(justifications) == 0 {
		return explained(nil, otherwise), err
	}
	result := explained([]explanation{newExplanation(e.request, goal, justifications)}, "")
	if err != nil {
		result.Warnings = []string{"the search for further justifications was cut short"}
	}
	return result, nil
}

func (e explainer) unsatisfiable(ctx context.Context) (*plugins.Result, error) {
	t, err := e.reasoner.Classify(ctx)
	if errors.Is(err, reason.ErrInconsistent) {
		return e.axiom(ctx, reason.Contradiction, "")
	} else if err != nil {
		return nil, err
	}
	roots, err := e.reasoner.RootCauses(ctx, t.Unsatisfiable())
	if err != nil {
		return nil, err
	}
	var explanations []explanation
	for _, root := range roots {
		goal, justifications := kb.New(kb.SubClassOf, root.Class, kb.Nothing), [][]kb.Term{root.Because}
		if e.most > 1 {
			if justifications, err = e.reasoner.Justify(ctx, goal, e.most); err != nil {
				return nil, err
			}
		}
		explanation := newExplanation(e.request, goal, justifications)
		explanation.Inheritors = show(e.request, root.Inheritors)
		if iri := root.Class.Text(); !strings.HasSuffix(iri, e.request.Show(root.Class)) {
			explanation.identifier = iri[strings.LastIndexAny(iri, "#/:")+1:]
		}
		explanations = append(explanations, explanation)
	}
	return explained(explanations, "every class is satisfiable"), nil
}
