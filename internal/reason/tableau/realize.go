package tableau

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Types returns all the classes of the hierarchy that each individual is entailed to be in.
func (e *Engine) Types(ctx context.Context, individuals []kb.Term, t *taxonomy.Taxonomy) ([][]kb.Term, error) {
	var classes []kb.Term
	for _, n := range t.Nodes {
		classes = append(classes, n.Members...)
	}
	// Each worker needs a model of all the individuals, so there are few, and only for many.
	const leastShare, mostWorkers = 200, 4
	shares := max(1, min(runtime.GOMAXPROCS(0), mostWorkers, len(individuals)/leastShare))
	found := make([][][]kb.Term, shares)
	workers, ctx := errgroup.WithContext(ctx)
	for i := range shares {
		workers.Go(func() (err error) {
			found[i], err = e.typesAmong(ctx, classes, individuals[i*len(individuals)/shares:(i+1)*len(individuals)/shares])
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(found...), nil
}

func (e *Engine) typesAmong(ctx context.Context, classes, individuals []kb.Term) ([][]kb.Term, error) {
	return ask(ctx, e, nil, func(s *session) [][]kb.Term {
		types := make([][]kb.Term, len(individuals))
		for k, positions := range s.types(s.catalogue(classes), individuals) {
			for _, i := range positions {
				types[k] = append(types[k], classes[i])
			}
		}
		return types
	})
}

// Instances returns those of the individuals that are entailed to be in the class, in the same order.
func (e *Engine) Instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	return ask(ctx, e, []kb.Term{class}, func(s *session) (instances []kb.Term) {
		c, guards := s.compile(class), s.guards(class)
		for _, name := range individuals {
			if _, ok := s.refuterOf(name, guards)(c.not()); !ok {
				instances = append(instances, name)
			}
		}
		return instances
	})
}

func (s *session) refuterOf(name kb.Term, guards []assertion) refuter {
	who := s.individual(name)
	guards = slices.Concat(guards, s.guards(name))
	return func(concepts ...concept) (witness, bool) {
		assertions := slices.Clip(guards)
		for _, c := range concepts {
			assertions = append(assertions, assertion{who, c})
		}
		return witness{s, &s.abox.nominalNode(who).node}, s.consistent(assertions...)
	}
}

// types returns the positions of the classes of each individual.
func (s *session) types(c *catalogue, individuals []kb.Term) [][]int32 {
	types := make([][]int32, len(individuals))
	for k, name := range individuals {
		refute := s.refuterOf(name, nil)
		w, ok := refute()
		if !ok {
			for i := range c.concepts {
				types[k] = append(types[k], int32(i))
			}
			continue
		}
		sure, possible := c.classes(w)
		types[k] = append(sure, c.confirm(possible, refute)...)
		slices.Sort(types[k])
	}
	return types
}
