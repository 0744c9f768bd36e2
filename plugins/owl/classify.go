package owl

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/incremental"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func classify(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	result, _, err := classifyAndSummarize(ctx, request)
	return result, err
}

func classifyAndSummarize(ctx context.Context, request *plugins.Request) (*plugins.Result, func() *incremental.Summary, error) {
	t, err := answer.Reasoner(request).Classify(ctx, request.Base.Axioms(kb.DeclarationBox)...)
	if err != nil {
		return nil, nil, err
	}
	summary := sync.OnceValue(func() *incremental.Summary { return incremental.Summarize(t, request.Base.Axioms(kb.TBox)) })
	result := &plugins.Result{Answer: plugins.Done, Inferred: subsumptions(t)}
	result.Fields = func() map[string]any {
		return hierarchyFields(incremental.CountClasses(t), len(result.Inferred), t.Unsatisfiable())
	}
	switch request.Values["format"].Text {
	case "tsv":
		result.Raw, result.Report = true, func() string { return tsv(result.Inferred, 0, 1) }
	case "tree":
		result.Raw, result.Report = true, func() string { return tree(request, t) }
	default:
		result.Report = func() string { return news(request, summary()) }
	}
	return result, summary, nil
}

// subsumptions returns the pairs of a hierarchy as axioms. Interning waits on memory, so many are made on all cores.
func subsumptions(t *taxonomy.Taxonomy) []kb.Term {
	pairs := make([][2]kb.Term, 0, 2*len(t.Nodes))
	for sub, super := range t.Pairs {
		pairs = append(pairs, [2]kb.Term{sub, super})
	}
	const share = 8192
	axioms := slices.Grow([]kb.Term(nil), len(pairs))[:len(pairs)]
	var group sync.WaitGroup
	for from := 0; from < len(pairs); from += share {
		group.Go(func() {
			for i := from; i < min(from+share, len(pairs)); i++ {
				axioms[i] = kb.New(kb.SubClassOf, pairs[i][:]...)
			}
		})
	}
	group.Wait()
	return axioms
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
