package defaults

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/skeptical"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// batchSize is how many classes are surveyed together. A survey costs the square of its axioms, so each gets only a module.
const batchSize = 64

func classify(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	rules, err := theory.ReadRules(request)
	if err != nil {
		return nil, err
	}
	hierarchy, err := answer.Reasoner(request).Classify(ctx, append(request.Base.Axioms(kb.DeclarationBox), rules.Defaults...)...)
	if err != nil {
		return nil, err
	}
	parts, nodes := theory.NewModules(request.Base.Axioms(kb.LogicalBoxes)), depthFirst(hierarchy)
	var c catalogue
	var mutex sync.Mutex
	done := 0
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for batch := range slices.Chunk(nodes, batchSize) {
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			var classes []kb.Term
			for _, node := range batch {
				classes = append(classes, node.Members...)
			}
			found, err := classifyBatch(ctx, theory.Prepare(rules, parts.Upward(slices.Concat(rules.Defaults, classes))), classes)
			mutex.Lock()
			defer mutex.Unlock()
			c.entries, c.conflicts = append(c.entries, found.entries...), append(c.conflicts, found.conflicts...)
			done += len(batch)
			request.Progress("running the defaults", done, len(nodes))
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	return c.result(request, "SubClassOf", "superclasses", func(sub, super kb.Term) kb.Term { return kb.New(kb.SubClassOf, sub, super) }), nil
}

// depthFirst lists the satisfiable nodes so that neighbours have much of their modules in common.
func depthFirst(t *taxonomy.Taxonomy) (nodes []*taxonomy.Node) {
	children := map[*taxonomy.Node][]*taxonomy.Node{}
	for _, node := range t.Nodes {
		if node != t.Top {
			children[node.Parents[0]] = append(children[node.Parents[0]], node)
		}
	}
	for stack := []*taxonomy.Node{t.Top}; len(stack) > 0; {
		node := stack[len(stack)-1]
		nodes, stack = append(nodes, node), append(stack[:len(stack)-1], children[node]...)
	}
	return nodes
}

// classifyBatch surveys some satisfiable classes, among them all that are equivalent to any.
func classifyBatch(ctx context.Context, k *theory.Knowledge, classes []kb.Term) (c catalogue, err error) {
	v, err := skeptical.NewSurvey(ctx, k, classes)
	if err != nil {
		return c, err
	}
	var descriptions []*skeptical.Description
	for _, class := range classes {
		node := v.Taxonomy.Node(class)
		if class != node.Members[0] {
			continue
		}
		s, err := v.Visit(runs.OfClass(ctx, v.Theory, class))
		if err == nil && s.Outcome.Clash {
			err = c.addConflict(node.Members, s.Extensions)
		} else {
			s.Findings[0].Strict, descriptions = []*taxonomy.Node{node}, append(descriptions, s)
		}
		if err != nil {
			return c, err
		}
	}
	err = v.Conclude(ctx, descriptions)
	for _, s := range descriptions {
		for _, class := range s.Findings[0].Strict[0].Members {
			c.add(class, s.Findings[0])
		}
	}
	return c, err
}
