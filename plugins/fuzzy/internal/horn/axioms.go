package horn

import (
	"context"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A program is the axioms, compiled.
type program struct {
	classes    map[classKey]*class
	thing      *class
	properties map[kb.Term]*property
	values     map[kb.Term][]value

	facts []fact
	rules []*rule
	// checks tell whether the model meets the axioms that derive nothing.
	checks []func() bool
	// looksBack says that a grade can depend on an element's predecessors, other than through a range.
	looksBack, hasRanges, hasChains bool
}

func newProgram() program {
	thing := compound(given)
	return program{
		classes: map[classKey]*class{{kb.Thing, true}: thing}, thing: thing,
		properties: map[kb.Term]*property{}, values: map[kb.Term][]value{},
	}
}

type fact struct {
	class *class
	x     element
	grade *big.Rat
}

// A rule says that the head has the grade of the body, as far as that lies in the range of n.
type rule struct {
	body, head *class
	over       cuts.Span
}

// A roleRule is a rule whose body is a chain of one or two roles.
type roleRule struct {
	body []role
	head role
	over cuts.Span
}

// clip returns the greatest n of a range that is at most a grade, or 0.
func clip(grade *big.Rat, over cuts.Span) *big.Rat {
	if (cuts.Edge{Value: grade, After: true}).Compare(over.From) <= 0 {
		return cuts.Zero
	}
	return cuts.Min(grade, over.To.Value)
}

func (m *Model) compile(axiom kb.Term) {
	graded, degree, over := m.theory.Grades(axiom), m.theory.Degree(axiom), cuts.Degrees
	m.failed = m.failed || m.theory.LeavesOut(axiom)
	if axiom.Kind() == kb.ForEvery {
		axiom, over = axiom.Arg(2).Bare(), cuts.RangeOf(axiom)
		degree, m.failed = over.To.Value, m.failed || !cuts.Degrees.Contains(over) || !over.To.After
	}
	// implication is the scale by which max(1 − x, y) ≥ degree imposes a grade on y.
	implication := func() scale { return step(cuts.Edge{Value: cuts.Negate(degree), After: true}, degree) }
	switch args := axiom.Args(); axiom.Kind() {
	case kb.ClassAssertion:
		m.addFact(args[0], graded, m.element(args[1]), degree)
	case kb.ObjectPropertyAssertion:
		property := args[0]
		if isPlainCut(property) {
			property, graded, degree = cuts.NameOf(property), true, cuts.LevelOf(property).Offset
		}
		m.link(m.role(property, graded), m.element(args[1]), m.element(args[2]), degree)
	case kb.NegativeObjectPropertyAssertion:
		absent := kb.New(kb.ObjectComplementOf, kb.New(kb.ObjectHasValue, args[0], args[2]))
		m.facts = append(m.facts, fact{m.class(absent, graded), m.element(args[1]), degree})
	case kb.DataPropertyAssertion:
		m.addValue(axiom)
	case kb.UniqueNames, kb.DatatypeDefinition:
	case kb.DifferentIndividuals:
		m.failed = m.failed || len(slices.Compact(slices.Clone(args))) < len(args)
	case kb.ObjectPropertyRange:
		r := m.role(args[0], graded)
		if r.inverse, m.hasRanges = 1-r.inverse, true; graded {
			r.scale = implication()
		}
		m.addRule(restriction(some, r, m.thing), m.class(args[1], graded), over)
	case kb.DataPropertyRange:
		p, membership := m.dataProperty(args[0]), m.membership(args[1], graded)
		m.checks = append(m.checks, func() bool {
			return !slices.ContainsFunc(m.values[p], func(v value) bool { return cuts.Compare(membership(v), degree) < 0 })
		})
	case kb.FunctionalDataProperty:
		p := m.dataProperty(args[0])
		m.checks = append(m.checks, func() bool { return m.isFunctionalData(p) })
	case kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty:
		r := m.role(args[0], graded)
		if axiom.Kind() == kb.InverseFunctionalObjectProperty {
			r.inverse = 1 - r.inverse
		}
		two := restriction(atLeast, r, m.thing)
		two.count = 2
		m.addRule(two, m.class(kb.Nothing, graded), over)
	case kb.DisjointClasses:
		for i, first := range args {
			for _, second := range args[:i] {
				m.addRule(compound(and, m.class(first, graded), m.class(second, graded)), m.class(kb.Nothing, graded), over)
			}
		}
	default:
		pairs, body := zadeh.Inclusions(axiom), scale{}
		if m.theory.Degrees[axiom] != nil && graded {
			body = implication()
		}
		m.failed = m.failed || pairs == nil || axiom.Kind() == kb.DisjointUnion
		for _, pair := range pairs {
			if pair[1].Is(kb.ClassExpressions) {
				m.addRule(rescaled(m.class(pair[0], graded), body), m.class(pair[1], graded), over)
			} else {
				m.addRoleRule(pair[0], pair[1], graded, body, over)
			}
		}
	}
}

// isPlainCut reports whether asserting a cut just gives its name a degree, so that it needs no class of its own.
func isPlainCut(t kb.Term) bool { return cuts.Is(t) && !cuts.IsStrict(t) && !cuts.Varies(t) }

func (m *Model) addFact(t kb.Term, graded bool, x element, grade *big.Rat) {
	switch {
	case t.Kind() == kb.ObjectIntersectionOf:
		for _, operand := range t.Args() {
			m.addFact(operand, graded, x, grade)
		}
	case isPlainCut(t):
		m.addFact(cuts.NameOf(t), true, x, cuts.LevelOf(t).Offset)
	default:
		m.facts = append(m.facts, fact{m.class(t, graded), x, grade})
	}
}

func (m *Model) addRule(body, head *class, over cuts.Span) {
	r := &rule{body, head, over}
	if m.rules = append(m.rules, r); body.monotone {
		body.rules = append(body.rules, r)
	}
}

func (m *Model) addRoleRule(sub, super kb.Term, graded bool, body scale, over cuts.Span) {
	if super == kb.TopObjectProperty {
		return
	}
	chain, r := []kb.Term{sub}, &roleRule{head: m.role(super, graded), over: over}
	if sub.Kind() == kb.ObjectPropertyChain {
		chain, m.hasChains, m.failed = sub.Args(), true, m.failed || len(sub.Args()) > 2
	}
	for _, t := range chain {
		link := m.role(t, graded)
		if body.test != nil {
			link.scale = body
		}
		if r.body = append(r.body, link); !slices.Contains(link.rules, r) {
			link.rules = append(link.rules, r)
		}
	}
}

// violations returns what the axioms ask for and the chase has not imposed.
func (m *Model) violations(ctx context.Context) (lacking []fact) {
	test := func(f fact) {
		if f.grade.Sign() > 0 && f.class.kind != name && cuts.Compare(m.grade(f.class, f.x), f.grade) < 0 {
			lacking = append(lacking, f)
		}
	}
	for _, f := range m.facts {
		test(f)
	}
	for _, r := range m.rules {
		if m.failed = m.failed || ctx.Err() != nil; m.failed {
			break
		}
		if r.body.monotone {
			for x, grade := range r.body.grades {
				test(fact{r.head, x, clip(grade, r.over)})
			}
			continue
		}
		for x := range element(len(m.depths)) {
			if f := (fact{r.head, x, clip(m.grade(r.body, x), r.over)}); cuts.Compare(m.grade(f.class, x), f.grade) < 0 {
				lacking = append(lacking, f)
			}
		}
	}
	return lacking
}
