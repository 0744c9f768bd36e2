package horn

import (
	"context"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// The chase gives up on what may have no end: past so many steps for each rule and fact, a witness so deep,
// a degree of so many bits, or so many rounds of repair.
const (
	stepsForEach   = 400
	stepsOfAPair   = 8
	deepestWitness = 40
	longestDegree  = 1024
	mostRepairs    = 8
)

// A chase is the work in hand.
type chase struct {
	// raised and linked are the grades and pairs that have risen, and whose consequences are still to be drawn.
	raised []fact
	linked []link
	// wanted are the existential restrictions that were imposed, and may need a witness.
	wanted []fact
	// shared has the witnesses that serve all elements alike, which they can if nothing depends on predecessors.
	shared map[witnessKey]element
	// choices are the unions that were imposed while guessing.
	choices []fact
	// steps is how many are left.
	steps          int
	guessing, done bool
}

type link struct {
	*property
	pair [2]element
}

type witnessKey struct {
	class *class
	grade *big.Rat
}

func (m *Model) start() {
	if !m.looksBack && (!m.hasRanges || !m.hasChains) {
		m.shared = map[witnessKey]element{}
	}
	for _, r := range m.rules {
		if r.body.monotone {
			m.watch(r.body)
		}
	}
	m.steps = stepsForEach * (len(m.rules) + len(m.facts) + len(m.linked) + len(m.depths))
	// Every grade is yet to be followed, and that takes in the stated pairs.
	m.linked = slices.DeleteFunc(m.linked, func(l link) bool { return len(l.rules) == 0 })
	for _, f := range m.facts {
		m.impose(f.class, f.x, f.grade)
	}
}

func (m *Model) run(ctx context.Context) {
	for ; !m.failed; m.steps-- {
		switch {
		case m.steps <= 0 || m.steps%1024 == 0 && ctx.Err() != nil:
			m.failed = true
		case len(m.linked) > 0:
			m.followLink(shift(&m.linked))
		case len(m.raised) > 0:
			m.followGrade(shift(&m.raised))
		case len(m.wanted) > 0:
			m.witness(shift(&m.wanted))
		case len(m.choices) > 0:
			m.choose(shift(&m.choices))
		default:
			return
		}
	}
}

func shift[T any](queue *[]T) T {
	first := (*queue)[0]
	*queue = (*queue)[1:]
	return first
}

// watch has the grades of a monotone class kept up to date from now on.
func (m *Model) watch(c *class) {
	if c.watched {
		return
	}
	if c.watched = true; c.seed != nil {
		m.sow(c)
	}
	if c == m.thing {
		for x := range m.depths {
			c.set(element(x), cuts.One)
		}
	}
	for x, grade := range c.grades {
		m.raised = append(m.raised, fact{c, x, grade})
	}
	for _, operand := range c.operands {
		operand.parents = append(operand.parents, c)
		m.watch(operand)
	}
	if c.kind == some {
		c.role.restrictions = append(c.role.restrictions, c)
	}
}

func (m *Model) raise(c *class, x element, grade *big.Rat) {
	if old := c.grades[x]; grade.Sign() > 0 && (old == nil || cuts.Compare(grade, old) > 0) {
		c.set(x, grade)
		m.raised, m.failed = append(m.raised, fact{c, x, grade}), m.failed || grade.Denom().BitLen() > longestDegree
	}
}

func (m *Model) link(r role, x, y element, grade *big.Rat) {
	if grade.Sign() == 0 {
		return
	}
	degree, pair := r.scale.degree(grade), r.pair(x, y)
	switch old := r.degrees[pair]; {
	case degree == nil || degree.Denom().BitLen() > longestDegree:
		m.failed = true
		return
	case old == nil:
		m.steps -= stepsOfAPair // for the memory that it takes
		r.neighbours[0][pair[0]] = append(r.neighbours[0][pair[0]], pair[1])
		r.neighbours[1][pair[1]] = append(r.neighbours[1][pair[1]], pair[0])
	case cuts.Compare(degree, old) <= 0:
		return
	}
	r.degrees[pair], m.linked = degree, append(m.linked, link{r.property, pair})
}

// impose raises what must rise for an element to have a grade, where there is no choice about it.
func (m *Model) impose(c *class, x element, grade *big.Rat) {
	if grade.Sign() == 0 {
		return
	}
	switch c.kind {
	case name:
		m.raise(c, x, grade)
	case scaled:
		if degree := c.scale.degree(grade); degree != nil {
			m.impose(c.operands[0], x, degree)
		}
	case and:
		for _, operand := range c.operands {
			m.impose(operand, x, grade)
		}
	case some, only:
		m.demand(c, x, grade)
	case or:
		if m.guessing {
			m.choices = append(m.choices, fact{c, x, grade})
		}
	}
}

// choose guesses the operand of a union that is nearest to holding.
func (m *Model) choose(f fact) {
	best := slices.MaxFunc(f.class.operands, func(a, b *class) int { return cuts.Compare(m.grade(a, f.x), m.grade(b, f.x)) })
	if cuts.Compare(m.grade(best, f.x), f.grade) < 0 {
		m.impose(best, f.x, f.grade)
	}
}

func (m *Model) demand(c *class, x element, grade *big.Rat) {
	if old := c.demands[x]; old != nil && cuts.Compare(grade, old) <= 0 {
		return
	}
	if c.demands == nil {
		if c.demands = map[element]*big.Rat{}; c.kind == only {
			c.role.restrictions = append(c.role.restrictions, c)
		}
	}
	if c.demands[x] = grade; c.kind == some {
		m.wanted = append(m.wanted, fact{c, x, grade})
		return
	}
	for _, y := range c.role.successors(x) {
		m.restrict(c, x, y)
	}
}

// restrict applies
//
//	(∀r.C)(x) ≥ d    r(x, y) > 1 − d
//	────────────────────────────────
//	            C(y) ≥ d
func (m *Model) restrict(c *class, x, y element) {
	if d := c.demands[x]; d != nil && cuts.Compare(c.role.grade(x, y), cuts.Negate(d)) > 0 {
		m.impose(c.operands[0], y, d)
	}
}

// join applies
//
//	r(x, y) ≥ d    C(y) ≥ d
//	───────────────────────
//	     (∃r.C)(x) ≥ d
func (m *Model) join(c *class, x, y element) {
	if filler := m.grade(c.operands[0], y); filler.Sign() > 0 {
		m.raise(c, x, cuts.Min(c.role.grade(x, y), filler))
	}
}

func (m *Model) followGrade(f fact) {
	if f.class.grades[f.x] != f.grade { // it has risen again
		return
	}
	for _, parent := range f.class.parents {
		if parent.kind != some {
			m.raise(parent, f.x, m.evaluate(parent, f.x))
			continue
		}
		for _, x := range parent.role.predecessors(f.x) {
			m.join(parent, x, f.x)
		}
	}
	for _, r := range f.class.rules {
		m.impose(r.head, f.x, clip(f.grade, r.over))
	}
}

func (m *Model) followLink(l link) {
	ends := func(r role) (x, y element) { return l.pair[r.inverse], l.pair[1-r.inverse] }
	for _, c := range l.restrictions {
		if x, y := ends(c.role); c.kind == some {
			m.join(c, x, y)
		} else {
			m.restrict(c, x, y)
		}
	}
	for _, r := range l.rules {
		for i, own := range r.body {
			if own.property != l.property {
				continue
			}
			x, y := ends(own)
			switch grade := clip(own.grade(x, y), r.over); {
			case len(r.body) == 1:
				m.link(r.head, x, y, grade)
			case i == 0:
				for _, z := range r.body[1].successors(y) {
					m.link(r.head, x, z, cuts.Min(grade, clip(r.body[1].grade(y, z), r.over)))
				}
			default:
				for _, w := range r.body[0].predecessors(x) {
					m.link(r.head, w, y, cuts.Min(grade, clip(r.body[0].grade(w, x), r.over)))
				}
			}
		}
	}
}

// witness gives an element the successor that an existential restriction asks for, unless it has one.
func (m *Model) witness(f fact) {
	c, filler := f.class, f.class.operands[0]
	if c.demands[f.x] != f.grade || filler.monotone && cuts.Compare(m.evaluate(c, f.x), f.grade) >= 0 {
		return
	}
	y, ok := m.shared[witnessKey{c, f.grade}]
	if len(filler.members) == 1 {
		y, ok = filler.members[0], true
	}
	if !ok {
		y = element(len(m.depths))
		m.depths = append(m.depths, m.depths[f.x]+1)
		if m.shared != nil {
			m.shared[witnessKey{c, f.grade}] = y
		}
		if m.failed = m.failed || m.depths[y] > deepestWitness; m.thing.watched {
			m.raise(m.thing, y, cuts.One)
		}
	}
	m.link(c.role, f.x, y, f.grade)
	m.impose(filler, y, f.grade)
}
