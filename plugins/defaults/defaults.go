// Package defaults is the plugin for rules with exceptions, after Dong, Jiang and Shi,
// "A Description Logic with Default Reasoning".
//
// An answer is about all the runs of the rules, and what is entailed along a run is for the OWL engines to say.
// This package has the tasks and their reports. The work is done under internal:
//
//	theory     the rules and the axioms, prepared
//	relevance  what cannot bear on what
//	runs       the search for extensions
//	horn       classify by saturation alone, where that is complete
//	skeptical  all that holds in every extension, for classify and realize
package defaults

import (
	"context"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

type plugin struct{}

// New returns the plugin, which is also a [plugins.Guard].
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string { return "defaults" }

func (plugin) Summary() string { return "what typically holds, by rules with exceptions" }

func (plugin) Tasks() []plugins.Task {
	const boxes = answer.Boxes | kb.DefaultBox
	return []plugins.Task{{
		Name: "consistent", Summary: "whether no individual's defaults are in conflict",
		Example: "consistent",
		Boxes:   boxes | kb.DeclarationBox, Run: task(consistent),
	}, {
		Name: "satisfiable", Summary: "whether a class can have members, and whether they can be typical",
		Example: `satisfiable "Sparrow and not Fly"`,
		Params:  []plugins.Param{{Name: "class", Summary: "a class expression", Type: plugins.ClassParam}},
		Boxes:   boxes, Run: task(satisfiable, "unsatisfiable"),
	}, {
		Name: "entails", Summary: "whether a statement follows strictly, by default or not at all",
		Example: `entails "tweety Type Fly"`,
		Params:  []plugins.Param{{Name: "statement", Summary: "a subclass axiom or an assertion", Type: plugins.StatementParam}},
		Boxes:   boxes, Run: task(entails, "strict"),
	}, {
		Name: "classify", Summary: "what the members of each class typically are",
		Example: "classify",
		Boxes:   boxes | kb.DeclarationBox, Run: answer.WithRules(classify),
	}, {
		Name: "realize", Summary: "what each individual is by default, and whose defaults are in conflict",
		Example: "realize",
		Boxes:   boxes | kb.DeclarationBox, Run: task(realize),
	}}
}

// A job is a request with its knowledge base prepared.
type job struct {
	*plugins.Request
	*theory.Knowledge
}

func task(run func(context.Context, job) (*plugins.Result, error), proofs ...string) answer.Run {
	return answer.WithRules(func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		k, err := theory.Read(request)
		if err != nil {
			return nil, err
		}
		return run(ctx, job{request, k})
	}, proofs...)
}

// defeasible marks a conclusion that further knowledge may take back.
var defeasible = kb.New(kb.Annotation, kb.Leaf(kb.AnnotationProperty, "urn:kbctl:defeasible"),
	kb.TypedLiteral("true", kb.Leaf(kb.Datatype, kb.XSD+"boolean")))
