// Package saturation is the consequence-based engine, with the rules of Kazakov, Krötzsch and Simančík,
// "The Incredible ELK" (2014). It derives subsumers and links by rules, on all cores, and never searches.
//
// It takes any OWL 2 axioms and is sound for all of them. Its rules cover the EL profile, with unions on
// the left and complements on the right. What lies outside is checked against the model that the derived
// facts form, so completeness is known answer by answer: an ontology with a few axioms outside EL
// leaves a few classes open.
package saturation

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kbctl/kbctl/kb"
)

// A Verdict is the answer to a question, or Open if this engine cannot tell.
type Verdict uint8

// The verdicts.
const (
	Open Verdict = iota
	Yes
	No
)

// An Engine answers questions about one set of axioms, deriving only what they need and keeping it.
// It is safe for concurrent use.
//
// A No from any method but Consistent presumes that the axioms are consistent.
type Engine struct {
	mutex sync.Mutex
	*index
	graph

	factsDone  atomic.Bool
	consistent Verdict // fixed once the facts are done
}

// New indexes bare logical axioms.
func New(axioms []kb.Term) *Engine { return &Engine{index: newIndex(axioms)} }

// Consistent tells whether the axioms have a model. Once it has, it does not wait for other questions.
func (e *Engine) Consistent(ctx context.Context) (Verdict, error) {
	if e.factsDone.Load() {
		return e.consistent, nil
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	err := e.saturateFacts(ctx)
	return e.consistent, err
}

func (e *Engine) saturateFacts(ctx context.Context) error {
	if e.factsDone.Load() {
		return nil
	}
	roots := e.individuals
	if len(roots) == 0 {
		roots = []conceptID{top}
	}
	if err := e.saturate(ctx, roots...); err != nil {
		return err
	}
	e.consistent = Yes
	for _, root := range roots {
		if n := e.node(root); n.subsumers.has(bottom) {
			e.consistent = No
			break
		} else if n.doubtful {
			e.consistent = Open
		}
	}
	e.factsDone.Store(true)
	return nil
}

// prepare saturates the nodes of the given classes.
func (e *Engine) prepare(ctx context.Context, classes ...kb.Term) ([]conceptID, error) {
	if err := e.saturateFacts(ctx); err != nil {
		return nil, err
	}
	roots := make([]conceptID, len(classes))
	for i, class := range classes {
		roots[i] = e.right(class)
	}
	return roots, e.saturate(ctx, roots...)
}

// isModel reports whether the nodes that n leads to are part of a model of all the axioms. Where individuals
// come into it, they must all be in order, since any of them may have a say about another.
func (e *Engine) isModel(n *node, withIndividuals bool) bool {
	if e.hasRules { // every node that leads to an individual of the axioms is doubtful
		return !n.doubtful && !withIndividuals
	}
	return !n.doubtful && (e.consistent == Yes || !withIndividuals && !e.hasNominals)
}

// Subsumes tells whether sub ⊑ super is entailed.
func (e *Engine) Subsumes(ctx context.Context, sub, super kb.Term) (Verdict, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	roots, err := e.prepare(ctx, sub)
	if err != nil {
		return Open, err
	}
	n := e.node(roots[0])
	room, err := e.hasRoomFor(ctx, individualsIn(sub, super))
	return e.model().verdict(n, super, room && e.isModel(n, len(individualsIn(sub)) > 0)), err
}

// hasRoomFor reports whether the individuals of a question can each be an element of their own. One that the
// axioms do not name may still have to equal one that they do.
func (e *Engine) hasRoomFor(ctx context.Context, individuals []kb.Term) (bool, error) {
	if !e.hasNominals || len(individuals) == 0 {
		return true, nil
	}
	roots, err := e.prepare(ctx, nominals(individuals)...)
	return err == nil && !slices.ContainsFunc(roots, func(root conceptID) bool { return e.node(root).doubtful }), err
}

func (m model) verdict(n *node, class kb.Term, isModel bool) Verdict {
	switch {
	case n.subsumers.has(bottom) || m.is(isEntailed, n, class):
		return Yes
	case isModel && m.is(isFalse, n, class):
		return No
	}
	return Open
}

func individualsIn(classes ...kb.Term) (found []kb.Term) {
	var seen kb.Set
	for _, class := range classes {
		class.Walk(func(t kb.Term) bool {
			if t.Is(kb.Individuals) {
				found = append(found, t)
			}
			return !t.Kind().IsLeaf() && seen.Add(t)
		})
	}
	return found
}

// Instances tells for each individual whether it is entailed to be in the class.
func (e *Engine) Instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]Verdict, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	roots, err := e.prepare(ctx, nominals(individuals)...)
	if err != nil {
		return nil, err
	}
	room, err := e.hasRoomFor(ctx, individualsIn(class))
	m, verdicts := e.model(), make([]Verdict, len(roots))
	for i, root := range roots {
		verdicts[i] = m.verdict(e.node(root), class, room && e.isModel(e.node(root), true))
	}
	return verdicts, err
}

func nominals(individuals []kb.Term) []kb.Term {
	classes := make([]kb.Term, len(individuals))
	for i, individual := range individuals {
		classes[i] = nominal(individual)
	}
	return classes
}

// Subsumers returns the derived subsumers of named classes in the form that taxonomy.Build takes,
// and the classes that may have more.
func (e *Engine) Subsumers(ctx context.Context, classes []kb.Term) (subsumers [][]int32, open []kb.Term, err error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	roots, err := e.prepare(ctx, classes...)
	if err != nil {
		return nil, nil, err
	}
	position := make([]int32, len(e.concepts)) // from 1
	for i, root := range roots {
		position[root] = int32(i + 1)
	}
	subsumers = make([][]int32, len(classes))
	cores := coresFor(len(roots))
	inParallel(cores, func(core int) {
		from, to := core*len(roots)/cores, (core+1)*len(roots)/cores
		e.listSubsumers(roots[from:to], position, subsumers[from:to])
	})
	for i := 0; i < len(roots) && e.hasChecks; i++ {
		if len(subsumers[i]) > 0 && !e.isModel(e.node(roots[i]), false) {
			open = append(open, classes[i])
		}
	}
	return subsumers, open, nil
}

// listSubsumers fills lists with the positions of the subsumers of the satisfiable roots.
func (e *Engine) listSubsumers(roots []conceptID, position []int32, lists [][]int32) {
	var slab []int32
	for i, root := range roots {
		n := e.node(root)
		if n.subsumers.has(bottom) {
			continue
		}
		if size := len(n.subsumers.slots); len(slab) < size {
			slab = make([]int32, max(size, 4*len(roots)))
		}
		size := 0
		for _, c := range n.subsumers.slots {
			slab[size] = position[c] - 1 // kept only if it is one, which spares a branch that no core predicts
			size += int(min(position[c], 1))
		}
		lists[i], slab = slab[:size:size], slab[size:]
	}
}

// Types returns the derived named classes of each individual, and whether that is all of them.
func (e *Engine) Types(ctx context.Context, individuals []kb.Term) (types [][]kb.Term, complete bool, err error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	roots, err := e.prepare(ctx, nominals(individuals)...)
	if err != nil {
		return nil, false, err
	}
	types, complete = make([][]kb.Term, len(roots)), true
	for i, root := range roots {
		n := e.node(root)
		complete = complete && e.isModel(n, true)
		for c := range n.subsumers.all {
			if class := e.concepts[c].term; class.Kind() == kb.Class {
				types[i] = append(types[i], class)
			}
		}
	}
	return types, complete, nil
}
