package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// Individuals that are the same pass all their concepts to each other. Doing so between every two would
// be cubic, so a nominal that has only been passed on is marked as propagated, and passes on nothing itself.

// wakeNominal deals with the variable v, which says that r is the other individual.
func (w *abox) wakeNominal(r *nominalNode, v sat.Var, other individual) {
	m, n := w.members[r.who], w.members[other]
	if w.distinct(r.who, other) {
		w.solver.Add(v.Neg())
		return
	}
	if w.uniqueNames && m.named && n.named {
		w.solver.Add(v.Neg(), w.ground(r.who, m.guard.neg()), w.ground(other, n.guard.neg()))
	}
	if r.nominals = append(r.nominals, v); !w.meanings[v].propagated {
		w.merge(v)
	}
}

// named returns the individual in the nominal of v.
func (w *abox) named(v sat.Var) individual { return w.entries[w.meanings[v].concept].who }

// merge has v, a nominal that has been true, pass concepts on. It sees to the way back too.
func (w *abox) merge(v sat.Var) {
	r := w.nominalNodes[w.meanings[v].who]
	back := w.variable(assertion{w.named(v), w.nominal(r.who)})
	for _, earlier := range slices.Concat(r.links, r.universals, r.nominals, r.others) {
		w.share(v, earlier)
	}
	r.merges, w.meanings[v].propagated, w.pending = append(r.merges, v), false, true
	if w.meanings[back].propagated {
		if w.meanings[back].propagated = false; w.solver.Woken(back) {
			w.merge(back)
		}
	}
}

// share passes the concept of v to the individual that a nominal names.
func (w *abox) share(nominal, v sat.Var) {
	c, known := w.meanings[v].concept, len(w.meanings)
	passed := w.variable(assertion{w.named(nominal), c})
	if int(passed) == known && w.kinds[c] == isNominal {
		w.meanings[passed].propagated = true
	}
	w.solver.Add(nominal.Neg(), v.Neg(), passed.Pos())
}

// mergePropagated merges r with an individual that only a propagated nominal says it is.
func (w *abox) mergePropagated(r *nominalNode) {
	if !slices.ContainsFunc(r.nominals, w.solver.True) {
		return
	}
	reached := map[individual]bool{r.who: true}
	for queue := []individual{r.who}; len(queue) > 0; queue = queue[1:] {
		for _, v := range w.nominalNode(queue[0]).merges {
			if other := w.named(v); w.solver.True(v) && !reached[other] {
				reached[other], queue = true, append(queue, other)
			}
		}
	}
	i := slices.IndexFunc(r.nominals, func(v sat.Var) bool { return w.solver.True(v) && !reached[w.named(v)] })
	if i >= 0 {
		w.merge(r.nominals[i])
	}
}

// representative returns the first of the individuals that are the same as who.
func (w *abox) representative(who individual) individual {
	for _, v := range w.nominalNode(who).nominals {
		if w.solver.True(v) {
			who = min(who, w.named(v))
		}
	}
	return who
}
