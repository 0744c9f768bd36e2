package owl

import (
	"context"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func extractModule(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	r := answer.Reasoner(request)
	if err := r.RequireConsistent(ctx); err != nil {
		return nil, err
	}
	extract := r.Modules().Star
	switch request.Values["type"].Text {
	case "bottom":
		extract = r.Modules().Bottom
	case "top":
		extract = r.Modules().Top
	}
	axioms := slices.SortedFunc(slices.Values(extract(request.Values["term"].Terms)), kb.Compare)
	result := &plugins.Result{
		Answer: plugins.Done,
		Report: func() string { return strings.Join(show(request, axioms), "\n") },
		Fields: func() map[string]any { return map[string]any{"axioms": showAxioms(request, axioms)} },
	}
	if request.Values["format"].Text == "ofn" {
		result.Raw, result.Report = true, func() string { return document(axioms) }
	}
	return result, nil
}

func showAxioms(request *plugins.Request, axioms []kb.Term) []answer.Axiom {
	shown := make([]answer.Axiom, len(axioms))
	for i, axiom := range axioms {
		shown[i] = answer.Show(request, axiom)
	}
	return shown
}

// document writes the axioms as a file in functional syntax, with the declarations that other tools need.
func document(axioms []kb.Term) string {
	lines := []string{"Ontology("}
	for _, name := range slices.SortedFunc(slices.Values(kb.Signature(axioms...)), kb.Compare) {
		if !name.IsBuiltIn() {
			lines = append(lines, kb.New(kb.Declaration, name).String())
		}
	}
	for _, axiom := range axioms {
		lines = append(lines, axiom.String())
	}
	return strings.Join(lines, "\n") + "\n)\n"
}
