package owl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func individualsOf(base *kb.Base) []kb.Term {
	return slices.DeleteFunc(kb.Signature(base.Axioms(reason.Boxes|kb.DeclarationBox)...),
		func(name kb.Term) bool { return name.Kind() != kb.NamedIndividual })
}

func realize(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	r, individuals := answer.Reasoner(request), individualsOf(request.Base)
	t, err := r.Classify(ctx)
	if err != nil {
		return nil, err
	}
	nodes, err := r.Realize(ctx, t, individuals)
	if err != nil {
		return nil, err
	}
	result := &plugins.Result{Answer: plugins.Done}
	types := make([][]kb.Term, len(individuals))
	for i, individual := range individuals {
		for _, node := range nodes[i] {
			types[i] = append(types[i], node.Members...)
		}
		for _, class := range types[i] {
			result.Inferred = append(result.Inferred, kb.New(kb.ClassAssertion, class, individual))
		}
	}
	result.Fields = func() map[string]any {
		byIRI := map[string][]string{}
		for i, individual := range individuals {
			byIRI[individual.Text()] = iris(types[i])
		}
		return map[string]any{"types": byIRI}
	}
	result.Report = func() string {
		lines := make([]string, len(individuals))
		for i, individual := range individuals {
			lines[i] = fmt.Sprintf("%s Type %s\n", request.Show(individual), strings.Join(show(request, types[i]), ", "))
		}
		slices.Sort(lines)
		return strings.Join(lines, "")
	}
	if request.Values["format"].Text == "tsv" {
		result.Raw, result.Report = true, func() string { return tsv(result.Inferred, 1, 0) }
	}
	return result, nil
}

func instances(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	class, err := crisp(request, "class")
	if err != nil {
		return nil, err
	}
	found, err := answer.Reasoner(request).Instances(ctx, class, individualsOf(request.Base))
	if err != nil {
		return nil, err
	}
	result := &plugins.Result{
		Answer: plugins.Done,
		Report: func() string { return strings.Join(show(request, found), "\n") },
		Fields: func() map[string]any { return map[string]any{"instances": iris(found)} },
	}
	for _, individual := range found {
		result.Inferred = append(result.Inferred, kb.New(kb.ClassAssertion, class, individual))
	}
	return result, nil
}
