package owl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func classify(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	t, err := answer.Reasoner(request).Classify(ctx, request.Base.Axioms(kb.DeclarationBox)...)
	if err != nil {
		return nil, err
	}
	result := &plugins.Result{Answer: plugins.Done}
	for sub, super := range t.Pairs {
		result.Inferred = append(result.Inferred, kb.New(kb.SubClassOf, sub, super))
	}
	result.Fields = func() map[string]any {
		return map[string]any{"classes": countClasses(t), "subsumptions": len(result.Inferred), "unsatisfiable": iris(t.Unsatisfiable())}
	}
	switch request.Values["format"].Text {
	case "tsv":
		result.Raw, result.Report = true, func() string { return tsv(result.Inferred, 0, 1) }
	case "tree":
		result.Raw, result.Report = true, func() string { return tree(request, t) }
	default:
		result.Report = func() string { return news(request, t) }
	}
	return result, nil
}

func countClasses(t *taxonomy.Taxonomy) int {
	n := len(t.Unsatisfiable()) - 1 // less Thing
	for _, node := range t.Nodes {
		n += len(node.Members)
	}
	return n
}

// news reports what the user cannot read off the axioms.
func news(request *plugins.Request, t *taxonomy.Taxonomy) string {
	var asserted kb.Set
	for sub, super := range taxonomy.Asserted(request.Base.Axioms(kb.TBox)) {
		asserted.Add(kb.New(kb.SubClassOf, sub, super))
	}
	var found []kb.Term
	pairs := 0
	for sub, super := range t.Pairs {
		if super == kb.Nothing {
			continue
		}
		pairs++
		if axiom := kb.New(kb.SubClassOf, sub, super); !asserted.Has(axiom) {
			found = append(found, axiom)
		}
	}
	report := fmt.Sprintf("%s, %s\n", answer.Count(countClasses(t), "class", "classes"), answer.Count(pairs, "direct subsumption", "direct subsumptions"))
	var equivalent []kb.Term
	for _, classes := range impact.Accidents(t, request.Base.Axioms(kb.TBox), func(_, _ kb.Term) bool { return true }) {
		equivalent = append(equivalent, kb.New(kb.EquivalentClasses, classes...))
	}
	return report + section(request, "unsatisfiable (explain --unsatisfiable shows why)", t.Unsatisfiable()) +
		section(request, "equivalent, though no axiom says so (explain shows why)", equivalent) +
		section(request, "inferred, and not asserted", found)
}

// tree draws the hierarchy. A class with several parents is under each, and its subclasses under the first.
func tree(request *plugins.Request, t *taxonomy.Taxonomy) string {
	children, titles := map[*taxonomy.Node][]*taxonomy.Node{}, map[*taxonomy.Node]string{}
	for _, node := range append(slices.Clone(t.Nodes), t.Bottom) {
		titles[node] = strings.Join(show(request, node.Members), " = ")
		for _, parent := range node.Parents {
			children[parent] = append(children[parent], node)
		}
	}
	var text strings.Builder
	drawn := map[*taxonomy.Node]bool{}
	var draw func(node *taxonomy.Node, indent string)
	draw = func(node *taxonomy.Node, indent string) {
		if drawn[node] && len(children[node]) > 0 {
			fmt.Fprintf(&text, "%s%s (see above)\n", indent, titles[node])
			return
		}
		drawn[node] = true
		fmt.Fprintf(&text, "%s%s\n", indent, titles[node])
		slices.SortFunc(children[node], func(a, b *taxonomy.Node) int { return strings.Compare(titles[a], titles[b]) })
		for _, child := range children[node] {
			draw(child, indent+"  ")
		}
	}
	draw(t.Top, "")
	if len(t.Unsatisfiable()) > 0 {
		draw(t.Bottom, "")
	}
	return text.String()
}
