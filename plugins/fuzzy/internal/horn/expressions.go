package horn

import (
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A class gives each element a grade. In Zadeh's logic that is its degree. For an expression with cuts, it is the
// greatest n at which the element is in it; so one with constant cuts has the grades 0 and 1.
type class struct {
	kind     kind
	operands []*class
	role     role
	scale    scale
	// count is that of a number restriction.
	count int
	// members are those of a class that lists them.
	members []element
	// monotone says that its grades never fall as the model grows, and are 0 where it has nothing.
	monotone bool

	// grades has those above 0. They are kept up to date if the class is watched, and are otherwise a cache for the finished model.
	grades  map[element]*big.Rat
	watched bool
	parents []*class
	rules   []*rule
	// seed, if not nil, raises the grades that depend on nothing that the chase derives.
	seed func()
	// demands has the grades that were imposed on a restriction.
	demands map[element]*big.Rat
}

type kind uint8

const (
	name kind = iota
	given
	scaled
	and
	or
	sum
	not
	some
	only
	atLeast
)

// A scale turns the degree of a name into a grade, and back. The zero scale is the identity.
type scale struct {
	test func(degree *big.Rat) *big.Rat
	// need returns the least degree that has a grade, or nil if there is none.
	need func(grade *big.Rat) *big.Rat
}

func (s scale) grade(degree *big.Rat) *big.Rat {
	if s.test == nil {
		return degree
	}
	return s.test(degree)
}

func (s scale) degree(grade *big.Rat) *big.Rat {
	switch {
	case s.test == nil:
		return grade
	case s.need == nil:
		return nil
	}
	return s.need(grade)
}

// step is the scale that gives one grade to whatever is beyond an edge.
func step(edge cuts.Edge, grade *big.Rat) scale {
	s := scale{test: func(degree *big.Rat) *big.Rat {
		if (cuts.Edge{Value: degree, After: true}).Compare(edge) > 0 {
			return grade
		}
		return cuts.Zero
	}}
	if !edge.After {
		s.need = func(*big.Rat) *big.Rat { return edge.Value }
	}
	return s
}

func (m *Model) scaleOfCut(cut kb.Term) scale {
	switch t := cuts.ThresholdOf(cut); {
	case t.IsConstant():
		return step(t.Edge(), cuts.One)
	case t.Strict || t.Slope.Sign() < 0:
		m.failed = true
	case !t.IsIdentity():
		inverse := t.Inverse()
		return scale{func(degree *big.Rat) *big.Rat {
			if degree.Sign() == 0 {
				return degree
			}
			return cuts.Min(cuts.Max(inverse.At(degree), cuts.Zero), cuts.One)
		}, t.At}
	}
	return scale{}
}

func scaleOfFunction(f zadeh.Function) scale {
	s := scale{test: f.Evaluator()}
	if f.Rises() {
		s.need = func(grade *big.Rat) *big.Rat {
			if low, _, _ := f.Cut(func(y *big.Rat) bool { return cuts.Compare(y, grade) >= 0 }); low != nil {
				return low.At(grade)
			}
			return nil
		}
	}
	return s
}

func compound(k kind, operands ...*class) *class {
	return &class{kind: k, operands: operands, monotone: k != not && k != only && k != atLeast &&
		!slices.ContainsFunc(operands, func(c *class) bool { return !c.monotone })}
}

func rescaled(c *class, s scale) *class {
	if s.test == nil {
		return c
	}
	c = compound(scaled, c)
	c.scale = s
	return c
}

func restriction(k kind, r role, filler *class) *class {
	c := compound(k, filler)
	c.role = r
	return c
}

type classKey struct {
	term   kb.Term
	graded bool
}

// class compiles a class expression, in Zadeh's logic if graded is set, and otherwise as one about cuts.
func (m *Model) class(t kb.Term, graded bool) *class {
	key := classKey{t, graded || t.IsBuiltIn()}
	c := m.classes[key]
	if c == nil {
		c = m.newClass(t, key.graded)
		m.classes[key] = c
	}
	return c
}

func (m *Model) newClass(t kb.Term, graded bool) *class {
	all := func(terms []kb.Term) []*class {
		operands := make([]*class, len(terms))
		for i, operand := range terms {
			operands[i] = m.class(operand, graded)
		}
		return operands
	}
	// What must fail gets easier as n grows, so it has no greatest n.
	negated := func(t kb.Term) kb.Term { m.failed = m.failed || cuts.Varies(t); return t }
	switch args := t.Args(); t.Kind() {
	case kb.Class, kb.ClassCut:
		if !graded {
			return rescaled(m.class(cuts.NameOf(t), true), m.scaleOfCut(t))
		}
		if d := m.theory.Definitions[t]; d != nil {
			return m.defined(d, all)
		}
		if t == kb.Nothing {
			return compound(given)
		}
		return &class{kind: name, monotone: true, watched: true}
	case kb.ObjectIntersectionOf:
		return compound(and, all(args)...)
	case kb.ObjectUnionOf:
		return compound(or, all(args)...)
	case kb.ObjectComplementOf:
		return compound(not, m.class(negated(args[0]), graded))
	case kb.ObjectOneOf:
		c := compound(given)
		for _, individual := range args {
			c.members = append(c.members, m.element(individual))
			c.set(m.element(individual), cuts.One)
		}
		return c
	case kb.ObjectHasValue:
		return m.class(kb.New(kb.ObjectSomeValuesFrom, args[0], kb.New(kb.ObjectOneOf, args[1])), graded)
	case kb.ObjectSomeValuesFrom:
		return restriction(some, m.role(args[0], graded), m.class(args[1], graded))
	case kb.ObjectAllValuesFrom:
		m.looksBack = true
		return restriction(only, m.role(negated(args[0]), graded), m.class(args[1], graded))
	case kb.ObjectMinCardinality:
		if args[0].Int() == 1 {
			return m.class(kb.New(kb.ObjectSomeValuesFrom, args[1:]...), graded)
		}
		c := restriction(atLeast, m.role(args[1], graded), m.class(args[2], graded))
		c.count = args[0].Int()
		return c
	case kb.ObjectMaxCardinality:
		c := restriction(atLeast, m.role(negated(args[1]), graded), m.class(negated(args[2]), graded))
		c.count = args[0].Int() + 1
		return compound(not, c)
	case kb.ObjectExactCardinality:
		return compound(and, all([]kb.Term{kb.New(kb.ObjectMinCardinality, args...), kb.New(kb.ObjectMaxCardinality, args...)})...)
	case kb.DataHasValue:
		return m.class(kb.New(kb.DataSomeValuesFrom, args[0], kb.New(kb.DataOneOf, args[1])), graded)
	case kb.DataSomeValuesFrom:
		if len(args) == 2 {
			return m.someValue(args[0], m.membership(args[1], graded))
		}
	}
	m.failed = true
	return compound(given)
}

func (m *Model) defined(d *zadeh.Definition, all func([]kb.Term) []*class) *class {
	switch {
	case d.Fault != nil:
		m.failed = true
		return compound(given)
	case d.Summands != nil:
		return compound(sum, all(d.Summands)...)
	case d.Label == 0:
		return m.class(d.Base, true)
	}
	c := rescaled(m.class(d.Base, true), scaleOfFunction(d.Function))
	c.monotone = c.monotone && d.Function.Rises() && d.Function.At(cuts.Zero).Sign() == 0
	return c
}

// A property has the pairs with a degree above 0.
type property struct {
	degrees map[[2]element]*big.Rat
	// neighbours has the successors of each element, and then its predecessors.
	neighbours [2]map[element][]element
	// restrictions are those that are watched or imposed.
	restrictions []*class
	rules        []*roleRule
}

// A role is a property or its inverse, on a scale.
type role struct {
	*property
	inverse int
	scale   scale
}

func (r role) pair(x, y element) [2]element {
	if r.inverse == 1 {
		return [2]element{y, x}
	}
	return [2]element{x, y}
}

func (r role) successors(x element) []element   { return r.neighbours[r.inverse][x] }
func (r role) predecessors(y element) []element { return r.neighbours[1-r.inverse][y] }

func (r role) grade(x, y element) *big.Rat {
	if degree := r.degrees[r.pair(x, y)]; degree != nil {
		return r.scale.grade(degree)
	}
	return cuts.Zero
}

func (m *Model) role(t kb.Term, graded bool) (r role) {
	if t.Kind() == kb.ObjectInverseOf {
		t, r.inverse, m.looksBack = t.Arg(0), 1, true
	}
	if !graded {
		t, r.scale = cuts.NameOf(t), m.scaleOfCut(t)
	}
	if m.properties[t] == nil {
		m.properties[t] = &property{degrees: map[[2]element]*big.Rat{}, neighbours: [2]map[element][]element{{}, {}}}
	}
	r.property, m.failed = m.properties[t], m.failed || t.IsBuiltIn() || m.theory.Definitions[t] != nil
	return r
}

func (c *class) set(x element, grade *big.Rat) {
	if c.grades == nil {
		c.grades = map[element]*big.Rat{}
	}
	c.grades[x] = grade
}

// grade returns the grade of an element as the model stands.
func (m *Model) grade(c *class, x element) *big.Rat {
	if c.seed != nil {
		m.sow(c)
	}
	switch grade := c.grades[x]; {
	case grade != nil:
		return grade
	case c == m.thing:
		return cuts.One
	case c.watched || c.kind == given:
		return cuts.Zero
	}
	grade := m.evaluate(c, x)
	if m.done && c.kind >= some {
		c.set(x, grade)
	}
	return grade
}

// evaluate works out a grade from those of the operands.
func (m *Model) evaluate(c *class, x element) *big.Rat {
	switch c.kind {
	case scaled:
		return c.scale.grade(m.grade(c.operands[0], x))
	case not:
		return cuts.Negate(m.grade(c.operands[0], x))
	case some, only, atLeast:
		return m.evaluateRestriction(c, x)
	}
	grade := m.grade(c.operands[0], x)
	for _, operand := range c.operands[1:] {
		switch c.kind {
		case and:
			grade = cuts.Min(grade, m.grade(operand, x))
		case or:
			grade = cuts.Max(grade, m.grade(operand, x))
		default:
			grade = new(big.Rat).Add(grade, m.grade(operand, x))
		}
	}
	return grade
}

func (m *Model) evaluateRestriction(c *class, x element) *big.Rat {
	highest, lowest := cuts.Zero, cuts.One
	var grades []*big.Rat
	for _, y := range c.role.successors(x) {
		switch link, filler := c.role.grade(x, y), m.grade(c.operands[0], y); c.kind {
		case some:
			highest = cuts.Max(highest, cuts.Min(link, filler))
		case only:
			lowest = cuts.Min(lowest, cuts.Max(cuts.Negate(link), filler))
		default:
			grades = append(grades, cuts.Min(link, filler))
		}
	}
	switch {
	case c.kind == only || c.kind == atLeast && c.count == 0:
		return lowest
	case c.kind == some || c.count > len(grades):
		return highest
	}
	slices.SortFunc(grades, cuts.Compare)
	return grades[len(grades)-c.count]
}
