package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// An Inference is a subsumption between visible classes that only one version entails.
type Inference struct {
	Axiom kb.Term
	Lost  bool
	// Source is the inference that this one follows from by the hierarchy alone, or Axiom itself if there is none.
	Source kb.Term
}

// patience is the most time given to a step that only adds to a refusal, or that may well prove nothing.
const patience = 5 * time.Second

// briefly returns a context for such a step, which also leaves most of a deadline to the others.
func (c *comparison) briefly(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.Thorough {
		return context.WithCancel(ctx)
	}
	limit := patience
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, time.Until(deadline)/3)
	}
	return context.WithTimeout(ctx, limit)
}

// compareHierarchies returns the inferences gained and then those lost, each with its sources first.
func (c *comparison) compareHierarchies(ctx context.Context) ([]Inference, error) {
	if len(c.groups()) == 0 {
		return nil, nil
	}
	c.Progress("comparing hierarchies", 0, 0)
	ctx, cancel := c.briefly(ctx)
	defer cancel()
	old, next, classes := c.affected()
	var before, after *taxonomy.Taxonomy
	var oldErr, newErr error
	var wg sync.WaitGroup
	wg.Go(func() { before, oldErr = reason.New(old).Classify(ctx, classes...) })
	after, newErr = reason.New(next).Classify(ctx, classes...)
	wg.Wait()
	if err := cmp.Or(oldErr, newErr); err != nil {
		if errors.Is(err, context.DeadlineExceeded) {
			err = errors.New("the time ran out")
		}
		return nil, err
	}
	return slices.Concat(c.sides[0].inferences(before, after), c.sides[1].inferences(after, before)), nil
}

// affected returns the part of each version that can owe a subsumption to an edit, and the visible classes in those.
func (c *comparison) affected() (old, next, classes []kb.Term) {
	added, removed := c.sides[0].edits, c.sides[0].opposite
	both := slices.Concat(c.next.axioms, removed)
	names, ok := module.Dependents(both, slices.Concat(added, removed))
	if !ok {
		return c.old.axioms, c.next.axioms, c.visibleClasses()
	}
	part := module.NewIndex(both).Bottom(names)
	for _, axiom := range part {
		if c.old.stated.Has(axiom) {
			old = append(old, axiom)
		}
		if c.next.stated.Has(axiom) {
			next = append(next, axiom)
		}
	}
	return old, next, slices.DeleteFunc(kb.Signature(part...), func(name kb.Term) bool {
		return name.Kind() != kb.Class || name.IsBuiltIn() || c.hidden(name)
	})
}

// inferences returns the subsumptions that to has and from lacks.
func (s *side) inferences(from, to *taxonomy.Taxonomy) []Inference {
	if len(s.groups) == 0 {
		return nil
	}
	d := hierarchyDiff{side: s, from: from, sources: map[[2]*taxonomy.Node]kb.Term{}}
	for _, class := range to.Unsatisfiable() {
		if !s.hidden(class) && from.Node(class) != from.Bottom {
			d.add(class, kb.Nothing, 0)
		}
	}
	for _, node := range to.Nodes {
		above := append([]*taxonomy.Node{node}, node.Ancestors()...)
		for _, class := range node.Members {
			if !s.hidden(class) && from.Node(class) != from.Bottom {
				d.compare(class, above)
			}
		}
	}
	slices.SortFunc(d.found, func(a, b Inference) int {
		return cmp.Or(compareBools(a.Source != a.Axiom, b.Source != b.Axiom), kb.Compare(a.Axiom, b.Axiom))
	})
	return d.found
}

type hierarchyDiff struct {
	*side
	from    *taxonomy.Taxonomy
	sources map[[2]*taxonomy.Node]kb.Term // of the new subsumptions, by the nodes of their two classes in to
	found   []Inference
}

// compare finds the new superclasses of a class among its node in to and the ancestors of that, nearest first.
func (d *hierarchyDiff) compare(class kb.Term, above []*taxonomy.Node) {
	node, was := above[0], d.from.Node(class)
	known := append(was.Ancestors(), was)
	for _, upper := range above {
		for _, super := range upper.Members {
			if !d.hidden(super) && !slices.Contains(known, d.from.Node(super)) {
				d.sources[[2]*taxonomy.Node{node, upper}] = d.add(class, super, d.source(above, upper))
			}
		}
	}
}

// source looks for a new subsumption that leads to upper: one from a parent of the class, or one to a child of upper.
func (d *hierarchyDiff) source(above []*taxonomy.Node, upper *taxonomy.Node) (least kb.Term) {
	consider := func(sub, super *taxonomy.Node) {
		if source := d.sources[[2]*taxonomy.Node{sub, super}]; source != 0 && (least == 0 || kb.Compare(source, least) < 0) {
			least = source
		}
	}
	for _, parent := range above[0].Parents {
		consider(parent, upper)
	}
	for _, lower := range above {
		if slices.Contains(lower.Parents, upper) {
			consider(above[0], lower)
		}
	}
	return least
}

func (d *hierarchyDiff) add(sub, super, source kb.Term) kb.Term {
	axiom := kb.New(kb.SubClassOf, sub, super)
	source = cmp.Or(source, axiom)
	if d.admits(axiom) {
		d.found = append(d.found, Inference{axiom, d.lost, source})
	}
	return source
}

// compareBools puts false first.
func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}
