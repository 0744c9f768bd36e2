// Package fuzzy is the plugin for classes and properties that hold to a degree, after Li, Xu, Lu and Kang,
// "On Computational Complexity of the Extended Fuzzy Description Logic with Numerical Restriction".
//
// A cut is a crisp set, so the work is done by the OWL engines. Under internal/:
//
//	cuts   levels that are linear in n, sets of n, and questions
//	sweep  decides questions about axioms with cuts
//	zadeh  reads Fuzzy OWL 2 as a theory in Zadeh's logic
//	grid   decides questions about such a theory
//	horn   ranks many individuals at once, where there is a least model
package fuzzy

import (
	"context"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

type plugin struct{}

// New returns the plugin, which is also a [plugins.Guard].
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "fuzzy" }

func (plugin) Summary() string { return "classes and properties that hold to a degree" }

func (plugin) Tasks() []plugins.Task {
	// Fuzzy OWL 2 keeps its definitions in annotations.
	const loaded = boxes | answer.Boxes | kb.AnnotationBox | kb.HeaderBox
	class := plugins.Param{Name: "class", Summary: "a class expression, with cuts", Type: plugins.ClassParam}
	statement := plugins.Param{Name: "statement", Summary: "an axiom or assertion, with cuts", Type: plugins.StatementParam}
	over := plugins.Param{Name: "over", Summary: "the interval that n ranges over", Option: true, Default: cuts.Degrees.String()}
	optional := statement
	optional.Optional = true
	return []plugins.Task{{
		Name: "consistent", Summary: "whether the axioms and their cuts have a model",
		Example: "consistent",
		Boxes:   loaded, Run: task(consistent, plugins.No),
	}, {
		Name: "satisfiable", Summary: "whether a class can have members",
		Example: `satisfiable "Tall[0.7] and not Tall[0.9]"`,
		Params:  []plugins.Param{class},
		Boxes:   loaded, Run: task(satisfiable, plugins.No),
	}, {
		Name: "entails", Summary: "whether a statement follows",
		Example: `entails "tom Type Tall[0.8]"`,
		Params:  []plugins.Param{statement},
		Boxes:   loaded, Run: task(entails, plugins.Yes),
	}, {
		Name: "interval", Summary: "the n at which a class can have members",
		Example: `interval "VeryTall[n] and not Tall[0.8]"`,
		Params:  []plugins.Param{class, over},
		Boxes:   loaded, Run: task(interval, "empty"),
	}, {
		Name: "degree", Summary: "the n at which a statement follows",
		Example: `degree "tom Type Tall[n]"`,
		Params:  []plugins.Param{statement, over},
		Boxes:   loaded, Run: task(degree),
	}, {
		Name: "instances", Summary: "the individuals of a class, ranked by degree",
		Example: `instances "Tall and friend some Strong"`,
		Params:  []plugins.Param{class, over},
		Boxes:   loaded | kb.DeclarationBox, Run: task(instances),
	}, {
		Name: "explain", Summary: "a minimal set of axioms from which a statement follows or, without one, a contradiction",
		Example: `explain "tom Type Tall[0.8]"`,
		Params:  []plugins.Param{optional},
		Boxes:   loaded, Run: answer.Explanation(task(explain, plugins.Yes)),
	}}
}

// A job is a request with its knowledge base read.
type job struct {
	*plugins.Request
	*knowledge
}

// term returns a parameter as it is reasoned with.
func (j job) term(name string) kb.Term { return j.theory.WithReals(j.Term(name).Bare()) }

func task(run func(context.Context, job) (*plugins.Result, error), proofs ...string) answer.Run {
	return func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		k, err := read(ctx, request)
		if err != nil {
			return nil, err
		}
		return answer.Graded(func(ctx context.Context, _ *plugins.Request) (*plugins.Result, error) {
			result, err := answer.Settle(run(ctx, job{request, k}))
			if err == nil {
				result.Warnings = k.warnings(request)
				cuts.Restore(request, result)
			}
			return result, err
		}, proofs...)(ctx, k.asRead(request))
	}
}
