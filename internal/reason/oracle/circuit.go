package oracle

import "github.com/kbctl/kbctl/internal/reason/tableau/sat"

// A circuit is a Boolean formula, as gates for a SAT solver.
type circuit struct {
	solver *sat.Solver
	inputs sat.Var
}

// always is variable zero.
const (
	always sat.Lit = 0
	never  sat.Lit = 1
)

// patience is how many times the solver may poll.
const patience = 100

type exhausted struct{}

func newCircuit() *circuit {
	polls := 0
	c := &circuit{solver: sat.New(func(sat.Var) {}, func() {
		if polls++; polls > patience {
			panic(exhausted{})
		}
	})}
	c.solver.Add(always)
	return c
}

func (c *circuit) solve() (satisfiable, sure bool) {
	defer func() {
		if r := recover(); r != nil && r != (exhausted{}) {
			panic(r)
		}
	}()
	return c.solver.Solve(nil), true
}

func constant(truth bool) sat.Lit {
	if truth {
		return always
	}
	return never
}

func (c *circuit) input() sat.Lit {
	c.inputs++
	return c.inputs.Pos()
}

func (c *circuit) and(operands ...sat.Lit) sat.Lit {
	var denials []sat.Lit
	for _, l := range operands {
		if l == never {
			return never
		} else if l != always {
			denials = append(denials, l.Not())
		}
	}
	switch len(denials) {
	case 0:
		return always
	case 1:
		return denials[0].Not()
	}
	gate := c.input()
	for _, l := range denials {
		c.solver.Add(gate.Not(), l.Not())
	}
	c.solver.Add(append(denials, gate)...)
	return gate
}

func (c *circuit) or(operands ...sat.Lit) sat.Lit {
	return c.and(each(operands, sat.Lit.Not)...).Not()
}

func (c *circuit) atLeast(n int, operands []sat.Lit) sat.Lit {
	if n > len(operands) {
		return never
	}
	reached := make([]sat.Lit, n+1)
	for k := range reached {
		reached[k] = constant(k == 0)
	}
	for _, l := range operands {
		for k := n; k > 0; k-- {
			reached[k] = c.or(reached[k], c.and(reached[k-1], l))
		}
	}
	return reached[n]
}

func each[T any](items []T, f func(T) sat.Lit) []sat.Lit {
	lits := make([]sat.Lit, len(items))
	for i, item := range items {
		lits[i] = f(item)
	}
	return lits
}

func upTo(n int, f func(int) sat.Lit) []sat.Lit {
	lits := make([]sat.Lit, n)
	for i := range lits {
		lits[i] = f(i)
	}
	return lits
}
