package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
)

// The world is the individuals, with one solver for them all. Each of its variables says that one
// individual is in one concept. The assignment outlives a question, and only what changes is checked again.
type world struct {
	*program
	variables
	solver    *sat.Solver
	residents []*resident

	agenda []*node // the individuals that are not verified
	// pending means that clauses have been added since the solver last ran.
	pending bool
	// valid means that the assignment and the patterns make a model.
	valid bool
	// epoch counts the changes of the assignment.
	epoch  int32
	clause []sat.Lit
	keyIndex
	// grounder is nil unless there are SWRL rules.
	grounder *grounder
}

type resident struct {
	node
	world *world
	// label and edges have the true variables, among others that have been. The edges are those of links.
	label []sat.Var
	edges []bundle
	// The variables that have ever been true, in four groups.
	links, alls, nominals, others []sat.Var
	// merges are the nominals that are not echoes.
	merges []sat.Var
	// readers are the nodes whose check looked at the label.
	readers []*node
}

// A bundle has the links of one role, so that an individual with thousands need look only at those that matter.
type bundle struct {
	role  role
	links []sat.Var
}

func (r *resident) linksOf(role role) *[]sat.Var {
	i := slices.IndexFunc(r.edges, func(b bundle) bool { return b.role == role })
	if i < 0 {
		i, r.edges = len(r.edges), append(r.edges, bundle{role: role})
	}
	return &r.edges[i].links
}

// populate admits the individuals that the program has made since the last call.
func (w *world) populate() {
	for who := individual(len(w.residents)); int(who) < len(w.members); who++ {
		r := &resident{node: node{who: who}, world: w}
		w.residents = append(w.residents, r)
		if w.spend(400); who >= probe {
			r.add(top.pos())
			r.add(w.nominal(who).pos())
			for _, order := range w.orders {
				r.add(w.only(order, w.nominal(who).not()).pos())
			}
			if r.markPaths(); w.grounder != nil {
				w.grounder.markPaths(r)
			}
			w.enqueue(&r.node)
		}
	}
}

func (w *world) resident(who individual) *resident {
	if int(who) >= len(w.residents) {
		w.populate()
	}
	return w.residents[who]
}

func (w *world) enqueue(n *node) {
	if !n.queued {
		n.queued, w.agenda = true, append(w.agenda, n)
	}
}

// locate returns the variable that a literal about who speaks of, and whether the two agree in sign.
func (w *world) locate(who individual, l sat.Lit) (a assertion, sign sat.Lit) {
	if c := conceptOf(l); w.kinds[c] == isAt {
		who, l = w.entries[c].who, w.lit(w.entries[c].filler)^l&1
	}
	return assertion{who, conceptOf(l)}, l & 1
}

// ground returns the solver's literal for a literal about who.
func (w *world) ground(who individual, l sat.Lit) sat.Lit {
	a, sign := w.locate(who, l)
	return w.variable(a).Pos() | sign
}

// holds reports whether the assignment promises that who is in c.
func (w *world) holds(who individual, c concept) bool {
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

// fixed reports whether a literal about the world is known to hold in every model.
func (w *world) fixed(l sat.Lit) bool {
	a, sign := w.locate(self, l)
	v, ok := w.lookup(a)
	return ok && w.solver.Fixed(v.Pos()|sign)
}

func (r *resident) woken(c concept) bool {
	v, ok := r.world.lookup(assertion{r.who, c})
	return ok && r.world.solver.Woken(v)
}

func (r *resident) add(clause ...sat.Lit) {
	w := r.world
	w.clause = w.clause[:0]
	for _, l := range clause {
		w.clause = append(w.clause, w.ground(r.who, l))
	}
	w.solver.Add(w.clause...)
	w.pending = true
}

func (w *world) wake(v sat.Var) {
	c, r := w.meanings[v].concept, w.resident(w.meanings[v].who)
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
		r.alls = append(r.alls, v)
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

func (w *world) wakeLink(r *resident, v sat.Var, e *entry) {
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
	for _, all := range r.alls {
		w.cross(all, v)
	}
}

// cross sends what a concept asks of neighbours along a link.
func (w *world) cross(all, link sat.Var) {
	e := w.entries[w.meanings[link].concept]
	for _, filler := range w.across(e.role, w.meanings[all].concept) {
		w.solver.Add(all.Neg(), link.Neg(), w.ground(e.who, w.lit(filler)))
	}
}

// current drops the false variables from a list of a resident, and returns it.
func (w *world) current(list *[]sat.Var) []sat.Var {
	*list = slices.DeleteFunc(*list, func(v sat.Var) bool {
		w.meanings[v].listed = w.solver.True(v)
		return !w.meanings[v].listed
	})
	return *list
}
