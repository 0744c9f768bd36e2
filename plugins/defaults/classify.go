package defaults

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/horn"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/skeptical"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

const (
	// batchSize is how many classes are surveyed together. A survey costs the square of its axioms, so each gets only a module.
	batchSize = 64
	// mostSurveyed is the number of axioms up to which a survey is made of a class that has a partial finding already.
	mostSurveyed = 500
)

func classify(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	rules, err := theory.ReadRules(request)
	if err != nil {
		return nil, err
	}
	axioms, tautologies := request.Base.Axioms(kb.LogicalBoxes), horn.Tautologies(rules.Defaults)
	if swrl := request.Base.Axioms(kb.RuleBox); len(swrl) > 0 {
		// Unless classes lead to individuals, SWRL rules bear on them only by a contradiction.
		if slices.ContainsFunc(rules.Defaults, island.Ties) || island.Split(axioms).Tied ||
			slices.Contains(kb.Signature(swrl...), kb.TopObjectProperty) {
			axioms, tautologies = append(axioms, swrl...), nil
		} else if err := answer.Reasoner(request).RequireConsistent(ctx); err != nil {
			return nil, err
		}
	}
	r := reason.New(slices.Concat(axioms, tautologies))
	r.Progress = request.Progress
	hierarchy, err := r.Classify(ctx, append(request.Base.Axioms(kb.DeclarationBox), rules.Defaults...)...)
	if err != nil {
		return nil, err
	}
	c := &classification{Request: request, rules: rules, axioms: axioms, hierarchy: hierarchy, rest: depthFirst(hierarchy)}
	if tautologies != nil {
		err = c.saturate(horn.New(ctx, rules, r))
	}
	if err == nil && len(c.rest) > 0 {
		err = c.survey(ctx)
	}
	if err != nil {
		return nil, err
	}
	result := c.result(request, "SubClassOf", "superclasses", func(sub, super kb.Term) kb.Term { return kb.New(kb.SubClassOf, sub, super) })
	if len(c.partial) > 0 {
		result.Warnings = []string{fmt.Sprintf(`superclasses that depend on which unnamed successors join may be missing for %s (%s); "entails" can look for them`,
			answer.Count(len(c.partial), "class", "classes"), answer.Some(request, c.partial))}
	}
	return result, nil
}

// A classification is a catalogue in the making.
type classification struct {
	*plugins.Request
	catalogue
	rules     *theory.RuleBase
	axioms    []kb.Term
	hierarchy *taxonomy.Taxonomy
	// rest are the nodes that are still to do, and partial the classes whose entries may lack something.
	rest    []*taxonomy.Node
	partial []kb.Term
}

// saturate does the nodes that a classifier, if there is one, can tell about.
func (c *classification) saturate(classifier *horn.Classifier) error {
	if classifier == nil {
		return nil
	}
	nodes, known := c.rest, map[*horn.Finding]*skeptical.Finding{}
	c.rest = nil
	for i, node := range nodes {
		if i%batchSize == 0 {
			c.Progress("running the defaults", i, len(nodes))
		}
		f, err := classifier.Classify(node.Members[0])
		switch {
		case err != nil:
			return err
		case f == nil || f.Partial && len(c.axioms) <= mostSurveyed:
			c.rest = append(c.rest, node)
			continue
		case f.Clash != nil:
			c.conflicts = append(c.conflicts, conflict{node.Members, runs.Unnamed(f.Clash.Defaults, f.Clash.AtSuccessor)})
			continue
		case f.Partial:
			c.partial = append(c.partial, node.Members...)
		}
		if known[f] == nil {
			known[f] = &skeptical.Finding{Expressions: f.Expressions}
			if len(f.Names) > 0 {
				known[f].Typical = c.hierarchy.Direct(f.Names)
			}
		}
		for _, class := range node.Members {
			c.add(class, known[f])
		}
	}
	return nil
}

// survey does the rest.
func (c *classification) survey(ctx context.Context) error {
	parts := theory.NewModules(c.axioms)
	var mutex sync.Mutex
	done := 0
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for batch := range slices.Chunk(c.rest, batchSize) {
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			var classes []kb.Term
			for _, node := range batch {
				classes = append(classes, node.Members...)
			}
			found, err := classifyBatch(ctx, theory.Prepare(c.rules, parts.Upward(slices.Concat(c.rules.Defaults, classes))), classes)
			mutex.Lock()
			defer mutex.Unlock()
			c.entries, c.conflicts = append(c.entries, found.entries...), append(c.conflicts, found.conflicts...)
			done += len(batch)
			c.Progress("running the defaults", done, len(c.rest))
			return err
		})
	}
	return workers.Wait()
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
