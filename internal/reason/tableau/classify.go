package tableau

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// A catalogue relates a list of class names to their concepts.
type catalogue struct {
	concepts  []concept
	positions map[concept][]int32
	// replaced are the classes that stand for their definitions, so that labels do not show their members.
	replaced []int32
}

func (s *session) catalogue(classes []kb.Term) *catalogue {
	c := &catalogue{concepts: s.compileAll(classes), positions: make(map[concept][]int32, len(classes))}
	for i, concept := range c.concepts {
		if s.kinds[concept] == isName {
			c.positions[concept] = append(c.positions[concept], int32(i))
		} else {
			c.replaced = append(c.replaced, int32(i))
		}
	}
	return c
}

// names yields the atoms of a witness, each with whether it follows from what was assumed.
func (w witness) names(yield func(concept, bool) bool) {
	if w.anonymous == nil {
		for _, v := range w.abox.current(&w.abox.nominalNodes[w.who].label) {
			if c := w.abox.meanings[v].concept; w.kinds[c] == isName && !yield(c, w.abox.solver.Forced(v)) {
				return
			}
		}
		return
	}
	contingent := sat.Guessed
	for i := int(w.keyEnd); i < len(w.assumptions); i++ {
		contingent |= sat.Bit(i)
	}
	for i, c := range w.label {
		if w.kinds[c] == isName && !yield(c, w.supports[i]&contingent == 0) {
			return
		}
	}
}

// mayBe reports whether the witness has the atoms that every member of a concept has.
func (w witness) mayBe(c concept) bool {
	return !slices.ContainsFunc(w.operands(c, isAnd), func(part concept) bool { return w.kinds[part] <= isNominal && !w.has(part) })
}

func (w witness) has(atom concept) bool {
	w.checker.n = w.node
	return w.checker.holds(atom)
}

// classes returns the positions of the classes that the witness is sure to be in, and of those it may be in.
func (c *catalogue) classes(w witness) (sure, possible []int32) {
	sure = make([]int32, 0, 32)
	for atom, forced := range w.names {
		if forced {
			sure = append(sure, c.positions[atom]...)
		} else {
			possible = append(possible, c.positions[atom]...)
		}
	}
	for _, i := range c.replaced {
		if w.mayBe(c.concepts[i]) {
			possible = append(possible, i)
		}
	}
	return sure, possible
}

// A refuter looks for a model in which the subject of a question is in all of some concepts.
type refuter func(concepts ...concept) (witness, bool)

// confirm returns the possible classes that the subject cannot stay out of. Most it can, and all at
// once, so they are tried together and halved when that fails.
func (c *catalogue) confirm(possible []int32, refute refuter) (sure []int32) {
	for batch := len(possible); len(possible) > 0; {
		batch = min(batch, len(possible))
		denied := make([]concept, batch)
		for k, i := range possible[:batch] {
			denied[k] = c.concepts[i].not()
		}
		switch w, ok := refute(denied...); {
		case ok:
			possible = slices.DeleteFunc(possible[batch:], func(i int32) bool { return !w.mayBe(c.concepts[i]) })
			batch *= 2
		case batch == 1:
			sure, possible = append(sure, possible[0]), possible[1:]
		default:
			batch /= 2
		}
	}
	return sure
}

// subsumers returns the positions of all that subsume class i, or nothing if it is unsatisfiable.
func (s *session) subsumers(c *catalogue, i int, known []int32) []int32 {
	w, ok := s.member(nil, c.concepts[i])
	if !ok {
		return nil
	}
	sure, possible := c.classes(w)
	sure = append(append(sure, known...), int32(i))
	possible = slices.DeleteFunc(possible, func(j int32) bool { return slices.Contains(sure, j) })
	sure = append(sure, c.confirm(possible, func(denied ...concept) (witness, bool) {
		return s.member(nil, append(denied, c.concepts[i])...)
	})...)
	slices.Sort(sure)
	return slices.Compact(sure)
}

// Subsumers returns the subsumers of named classes in the form that taxonomy.Build takes. The first
// class is Thing. Known, if not nil, is in the same form, and need not be complete;
// a class of which it has nothing is passed over.
func (e *Engine) Subsumers(ctx context.Context, classes []kb.Term, known [][]int32, progress func(done, total int)) ([][]int32, error) {
	found, doubtful, err := e.classify(ctx, false, classes, known, progress)
	if err != nil || !doubtful {
		return found, err
	}
	strict, _, err := e.classify(ctx, true, classes, known, func(int, int) {})
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(found, strict, slices.Equal) {
		return nil, e.blame(nil)
	}
	return found, nil
}

// share is how many classes a worker takes at a time. Neighbours in the list tend to need the same anonymous nodes.
const share = 32

func (e *Engine) classify(ctx context.Context, strict bool, classes []kb.Term, known [][]int32, progress func(done, total int)) ([][]int32, bool, error) {
	found := make([][]int32, len(classes))
	var next atomic.Int64
	var mutex sync.Mutex
	done, doubtful := 0, false
	workers, ctx := errgroup.WithContext(ctx)
	for range min(runtime.GOMAXPROCS(0), 1+len(classes)/(8*share)) {
		start := int(next.Add(share)) - share
		workers.Go(func() error {
			return e.run(ctx, strict, func(s *session) {
				for c := s.catalogue(classes); start < len(classes); start = int(next.Add(share)) - share {
					end := min(start+share, len(classes))
					for i := start; i < end; i++ {
						if known == nil {
							found[i] = s.subsumers(c, i, nil)
						} else if len(known[i]) > 0 {
							found[i] = s.subsumers(c, i, known[i])
						}
					}
					mutex.Lock()
					done, doubtful = done+end-start, doubtful || s.doubtful
					progress(done, len(classes))
					mutex.Unlock()
				}
			})
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, false, err
	}
	return found, doubtful, nil
}
