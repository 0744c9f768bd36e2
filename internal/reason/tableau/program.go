package tableau

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/reason/rules"
	"github.com/kbctl/kbctl/kb"
)

// A program is the axioms as clauses over concepts. Questions add concepts to it, but only such as
// change nothing where they are not asked for, so that what was found before them stays true.
type program struct {
	table
	*rbox
	meter
	options
	datatypes *datatype.Map

	compiled    map[kb.Term]concept
	definitions map[kb.Term]kb.Term // of the classes that may be replaced by them

	states   []state
	automata map[role]automaton
	ranges   map[role][]concept // as told
	// pathRanges are those that an automaton must follow, which is made only once an edge can begin a path.
	pathRanges map[role][]concept
	arrivals   []concept // by role: one more than what holds at the end of each of its edges

	members     []member // by individual
	individuals map[kb.Term]individual
	assertions  []assertion
	keys        []key
	swrl        ruleSet
	// strictOrders are transitive and asymmetric, which OWL 2 DL forbids but is decidable. A cycle that is more
	// than one edge there and back passes through an individual, so each is told not to reach itself.
	strictOrders []role
	uniqueNames  bool
	sealed       bool // the axioms have been read

	// doubtful is set once something outside the global restrictions has been approximated.
	doubtful bool
}

type options struct {
	// strict makes approximations err towards too few models rather than too many.
	strict bool
	// spied gives every element an edge to the spy point.
	spied bool
}

type member struct {
	named bool
	// name is one that it has in the axioms or in a question, and is not anonymous if any is not.
	name kb.Term
	// guard holds at a named individual while it takes part: always, unless only questions have mentioned it.
	guard concept
	// groups are the positions of the DifferentIndividuals axioms that list it.
	groups []int32
	// level is zero, unless the NN-rule made it: then it is one more than that of the individual that counts it.
	level int32
}

type assertion struct {
	who     individual
	concept concept
}

func newProgram(ctx context.Context, axioms []kb.Term, datatypes *datatype.Map, o options) *program {
	p := &program{
		table: table{shapes: map[shape]concept{}, conjunctions: map[string]concept{}},
		rbox:  newRBox(axioms), meter: meter{ctx: ctx}, options: o, datatypes: datatypes,
		compiled: map[kb.Term]concept{}, definitions: soleDefinitions(axioms),
		states: []state{{}}, automata: map[role]automaton{}, ranges: map[role][]concept{},
		pathRanges: map[role][]concept{},
		members:    make([]member, spyPoint+1), individuals: map[kb.Term]individual{},
	}
	p.compiled[kb.Thing], p.compiled[kb.Nothing] = p.newName(kb.Thing), bottom
	p.readAxioms(axioms)
	p.swrl.samples = sync.OnceValue(func() []kb.Term { return rules.Samples(axioms) })
	p.sealed = true
	return p
}

func (p *program) individual(name kb.Term) individual {
	who, ok := p.individuals[name]
	if !ok {
		who = p.newIndividual()
		p.individuals[name] = who
		p.members[who].named, p.members[who].name = name.Kind() == kb.NamedIndividual, name
		if p.sealed && p.members[who].named && p.namesMatter() {
			p.members[who].guard = p.newName(0)
		}
	}
	return who
}

func (p *program) namesMatter() bool {
	return p.uniqueNames || len(p.keys) > 0 || len(p.swrl.compiled) > 0
}

func (p *program) newIndividual() individual {
	p.members = append(p.members, member{})
	return individual(len(p.members) - 1)
}

// distinct reports whether two individuals are told to differ, whatever the question.
func (p *program) distinct(a, b individual) bool {
	m, n := &p.members[a], &p.members[b]
	if p.uniqueNames && m.named && n.named && m.guard == top && n.guard == top {
		return a != b
	}
	return a != b && slices.ContainsFunc(m.groups, func(group int32) bool {
		_, shared := slices.BinarySearch(n.groups, group)
		return shared
	})
}

// at returns the concept that holds, of every element alike, if who is in c.
func (p *program) at(who individual, c concept) concept {
	e := p.entries[c]
	switch {
	case who == self || c == top || c == bottom || e.kind == isAt:
		return c
	case c&1 == 1:
		return p.at(who, c.not()).not()
	case e.kind == isNominal && e.who == who:
		return top
	case e.kind == isNominal && p.distinct(who, e.who):
		return bottom
	}
	return p.intern(shape{kind: isAt, who: who, filler: c}, shape{kind: isAt, who: who, filler: c.not()})
}

// same returns the concept that holds if a and b are one.
func (p *program) same(a, b individual) concept { return p.at(min(a, b), p.nominal(max(a, b))) }

// arrival returns what holds at the end of every edge of r.
func (p *program) arrival(r role) concept {
	if missing := len(p.roles) - len(p.arrivals); missing > 0 {
		p.arrivals = append(p.arrivals, make([]concept, missing)...)
	}
	if p.arrivals[r] == 0 {
		var parts []concept
		for super := range p.above(r).All {
			parts = append(parts, p.ranges[role(super)]...)
		}
		for _, whole := range p.begunBy(r) {
			for _, c := range p.pathRanges[whole] {
				for _, m := range p.states[p.automatonOf(whole).start].moves {
					if p.implies(r, m.role) {
						parts = append(parts, p.along(m.to, c))
					}
				}
			}
		}
		p.arrivals[r] = p.and(parts...) + 1
	}
	return p.arrivals[r] - 1
}

// A meter stops work that has been cancelled or has outgrown its memory, by a panic that Engine recovers.
type meter struct {
	ctx   context.Context
	bytes int
}

// memoryBudget is how many bytes one session may hold.
var memoryBudget = 4 << 30

type interruption struct{ err error }

func (m *meter) poll() {
	if err := m.ctx.Err(); err != nil {
		panic(interruption{err})
	}
}

// afford checks that there is room for something that will not be kept.
func (m *meter) afford(bytes int) {
	if m.bytes+bytes > memoryBudget {
		panic(interruption{&Unsupported{Reason: "the search for a model outgrew its memory budget"}})
	}
	m.poll()
}

func (m *meter) spend(bytes int) {
	m.bytes += bytes
	m.afford(0)
}
