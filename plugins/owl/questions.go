package owl

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func consistent(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	return answer.YesOrNo(answer.Reasoner(request).Consistent(ctx))
}

func satisfiable(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	class, err := crisp(request, "class")
	if err != nil {
		return nil, err
	}
	r := answer.Reasoner(request)
	yes, err := r.Satisfiable(ctx, class)
	if err == nil && !yes {
		err = r.RequireConsistent(ctx)
	}
	return answer.YesOrNo(yes, err)
}

func entails(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	if request.Has("axiom") == request.Has("from") {
		return nil, errors.New("give either an axiom or --from FILE")
	}
	if request.Has("from") {
		return entailsAll(ctx, request, request.Values["from"].Base)
	}
	axiom, err := logicalAxiom(request)
	if err != nil {
		return nil, err
	}
	return answer.YesOrNo(answer.Reasoner(request).Entails(ctx, axiom))
}

func entailsAll(ctx context.Context, request *plugins.Request, conclusions *kb.Base) (*plugins.Result, error) {
	axioms := conclusions.Axioms(kb.LogicalBoxes)
	slices.SortFunc(axioms, kb.Compare)
	missing, err := answer.Reasoner(request).FirstNotEntailed(ctx, axioms)
	result, err := answer.YesOrNo(missing == 0, err)
	if err != nil {
		return nil, err
	}
	if missing != 0 {
		result.Report = func() string { return "not entailed: " + request.Show(missing) }
		result.Fields = func() map[string]any { return map[string]any{"not_entailed": answer.Show(request, missing)} }
	}
	if others := conclusions.Axioms(kb.RuleBox | kb.DefaultBox | kb.FuzzyBox | kb.ActionBox); len(others) > 0 {
		result.Warnings = []string{"only OWL axioms were tested, not " + answer.Some(request, others)}
	}
	return result, nil
}

// crisp returns the term of a parameter, which the engines take only if it has no cut.
func crisp(request *plugins.Request, name string) (kb.Term, error) {
	if term := request.Term(name); !term.HasCut() {
		return term, nil
	}
	return 0, errors.New("a question with a cut is for the fuzzy plugin")
}

func logicalAxiom(request *plugins.Request) (kb.Term, error) {
	axiom, err := crisp(request, "axiom")
	if err != nil {
		return 0, err
	}
	if axiom.Bare().Box()&kb.LogicalBoxes == 0 {
		return 0, errors.New("that is not a logical axiom of OWL, so it is neither entailed nor not")
	}
	return axiom.Bare(), nil
}
