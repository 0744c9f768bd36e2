package horn

import (
	"math/big"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A value is what a data property assertion gives an element. The chase derives none.
type value struct {
	owner   element
	literal kb.Term
	// number is nil if the literal is none.
	number *big.Rat
}

func (m *Model) addValue(assertion kb.Term) {
	v := value{m.element(assertion.Arg(1)), assertion.Arg(2), zadeh.Value(assertion.Arg(2))}
	if v.number == nil {
		opaque, invalid := m.datatypes.Oddities([]kb.Term{assertion})
		m.failed = m.failed || len(opaque)+len(invalid) > 0
	}
	p := m.dataProperty(assertion.Arg(0))
	m.values[p] = append(m.values[p], v)
}

func (m *Model) dataProperty(p kb.Term) kb.Term {
	m.failed = m.failed || p.IsBuiltIn() || m.theory.Definitions[p] != nil
	return p
}

// membership returns the function that gives a value its grade in a data range.
func (m *Model) membership(r kb.Term, graded bool) func(value) *big.Rat {
	if fuzzy := m.theory.Membership(r); fuzzy != nil && graded {
		return func(v value) *big.Rat { return fuzzy(v.number) }
	}
	for _, name := range kb.Signature(r) {
		m.failed = m.failed || m.theory.Definitions[name] != nil
	}
	m.failed = m.failed || m.datatypes.IsOpaque(r)
	return func(v value) *big.Rat {
		if r == kb.RDFSLiteral || r == v.literal.Arg(1) || m.datatypes.Satisfiable([][]kb.Term{{kb.New(kb.DataOneOf, v.literal), r}}, nil) {
			return cuts.One
		}
		return cuts.Zero
	}
}

func (m *Model) someValue(p kb.Term, membership func(value) *big.Rat) *class {
	c := compound(given)
	m.dataProperty(p)
	c.seed = func() {
		for _, v := range m.values[p] {
			if grade := membership(v); cuts.Compare(grade, m.grade(c, v.owner)) > 0 {
				c.set(v.owner, grade)
			}
		}
	}
	return c
}

func (m *Model) sow(c *class) {
	seed := c.seed
	c.seed = nil
	seed()
}

func (m *Model) isFunctionalData(p kb.Term) bool {
	first := make(map[element]kb.Term, len(m.values[p]))
	for _, v := range m.values[p] {
		if other, ok := first[v.owner]; ok && datatype.Canonical(other) != datatype.Canonical(v.literal) {
			return false
		}
		first[v.owner] = v.literal
	}
	return true
}
