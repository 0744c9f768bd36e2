package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// The ABox is the individuals, with one solver for them all. Each of its variables says that one
// individual is in one concept. The assignment outlives a question, and only what changes is checked again.
type abox struct {
	*program
	variables
	solver       *sat.Solver
	nominalNodes []*nominalNode

	agenda []*node // the individuals that are not verified
	// pending means that clauses have been added since the solver last ran.
	pending bool
	// valid means that the assignment and the anonymous nodes make a model.
	valid bool
	// epoch counts the changes of the assignment.
	epoch  int32
	clause []sat.Lit
	keyIndex
	// grounder is nil unless there are SWRL rules.
	grounder *grounder
}

// A nominalNode is the node of an individual.
type nominalNode struct {
	node
	abox *abox
	// label and edges have the true variables, among others that have been. The edges are those of links.
	label []sat.Var
	edges []roleLinks
	// The variables that have ever been true, in four groups.
	links, universals, nominals, others []sat.Var
	// merges are the nominals that are not merely propagated.
	merges []sat.Var
	// readers are the nodes whose check looked at the label.
	readers []*node
}

// roleLinks has the links of one role, so that an individual with thousands need look only at those that matter.
type roleLinks struct {
	role  role
	links []sat.Var
}

func (r *nominalNode) linksOf(role role) *[]sat.Var {
	i := slices.IndexFunc(r.edges, func(b roleLinks) bool { return b.role == role })
	if i < 0 {
		i, r.edges = len(r.edges), append(r.edges, roleLinks{role: role})
	}
	return &r.edges[i].links
}

// populate admits the individuals that the program has made since the last call.
func (w *abox) populate() {
	for who := individual(len(w.nominalNodes)); int(who) < len(w.members); who++ {
		r := &nominalNode{node: node{who: who}, abox: w}
		w.nominalNodes = append(w.nominalNodes, r)
		if w.spend(400); who >= probe {
			r.add(top.pos())
			r.add(w.nominal(who).pos())
			for _, order := range w.strictOrders {
				r.add(w.only(order, w.nominal(who).not()).pos())
			}
			if r.markPaths(); w.grounder != nil {
				w.grounder.markPaths(r)
			}
			w.enqueue(&r.node)
		}
	}
}

func (w *abox) nominalNode(who individual) *nominalNode {
	if int(who) >= len(w.nominalNodes) {
		w.populate()
	}
	return w.nominalNodes[who]
}

func (w *abox) enqueue(n *node) {
	if !n.queued {
		n.queued, w.agenda = true, append(w.agenda, n)
	}
}

// locate returns the variable that a literal about who speaks of, and whether the two agree in sign.
func (w *abox) locate(who individual, l sat.Lit) (a assertion, sign sat.Lit) {
	if c := conceptOf(l); w.kinds[c] == isAt {
		who, l = w.entries[c].who, w.lit(w.entries[c].filler)^l&1
	}
	return assertion{who, conceptOf(l)}, l & 1
}

// ground returns the solver's literal for a literal about who.
func (w *abox) ground(who individual, l sat.Lit) sat.Lit {
	a, sign := w.locate(who, l)
	return w.variable(a).Pos() | sign
}

// holds reports whether the assignment promises that who is in c.
func (w *abox) holds(who individual, c concept) bool {
	if c <= bottom {
		return c == top
	}
	a, sign := w.locate(who, w.lit(c))
	if w.kinds[a.concept] == isNominal && w.entries[a.concept].who == a.who { // even before the solver has met it
		return sign == 0
	}
	v, ok := w.lookup(a)
	return (ok && w.solver.True(v)) == (sign == 0)
}

// fixed reports whether a literal about the ABox is known to hold in every model.
func (w *abox) fixed(l sat.Lit) bool {
	a, sign := w.locate(self, l)
	v, ok := w.lookup(a)
	return ok && w.solver.Fixed(v.Pos()|sign)
}

func (r *nominalNode) woken(c concept) bool {
	v, ok := r.abox.lookup(assertion{r.who, c})
	return ok && r.abox.solver.Woken(v)
}

func (r *nominalNode) add(clause ...sat.Lit) {
	w := r.abox
	w.clause = w.clause[:0]
	for _, l := range clause {
		w.clause = append(w.clause, w.ground(r.who, l))
	}
	w.solver.Add(w.clause...)
	w.pending = true
}

func (w *abox) wake(v sat.Var) {
	c, r := w.meanings[v].concept, w.nominalNode(w.meanings[v].who)
	if w.unfold(c, r); w.grounder != nil {
		w.grounder.wake(v)
	}
	for _, nominal := range r.merges {
		w.share(nominal, v)
	}
	switch e := w.entries[c]; {
	case e.kind == isLink:
		w.wakeLink(r, v, e)
	case e.kind == isAll:
		r.universals = append(r.universals, v)
		for _, link := range r.links {
			w.cross(v, link)
		}
	case e.kind == isNominal && e.who != r.who:
		w.wakeNominal(r, v, e.who)
	case e.kind == isDataSome:
		w.demanded = count.Sum(w.demanded, e.n)
		fallthrough
	default:
		r.others = append(r.others, v)
	}
}

func (w *abox) wakeLink(r *nominalNode, v sat.Var, e *entry) {
	if e.who == self {
		r.others = append(r.others, v)
		w.solver.Add(v.Neg(), w.ground(r.who, w.link(e.role, r.who).pos()))
		return
	}
	if e.who == r.who {
		w.solver.Add(v.Neg(), w.ground(r.who, w.link(e.role, self).pos()))
	}
	w.solver.Add(v.Neg(), w.ground(e.who, w.link(e.role.inverse(), r.who).pos()))
	r.links = append(r.links, v)
	for _, all := range r.universals {
		w.cross(all, v)
	}
}

// cross sends what a concept asks of neighbours along a link.
func (w *abox) cross(all, link sat.Var) {
	e := w.entries[w.meanings[link].concept]
	for _, filler := range w.across(e.role, w.meanings[all].concept) {
		w.solver.Add(all.Neg(), link.Neg(), w.ground(e.who, w.lit(filler)))
	}
}

// current drops the false variables from a list of a nominal node, and returns it.
func (w *abox) current(list *[]sat.Var) []sat.Var {
	*list = slices.DeleteFunc(*list, func(v sat.Var) bool {
		w.meanings[v].listed = w.solver.True(v)
		return !w.meanings[v].listed
	})
	return *list
}
