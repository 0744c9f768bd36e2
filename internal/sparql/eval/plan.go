package eval

import (
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// A setting is what the planner knows of the row and the graph at some point of a pipeline.
type setting struct {
	algebra.Scope
	substituted algebra.Scope // by the innermost EXISTS
	graph       Graph         // for statistics
}

func (s setting) then(next algebra.Scope) setting {
	s.Scope = s.Then(next)
	return s
}

// alone returns the setting of a pattern that is evaluated apart from what it is joined with.
func (s setting) alone() setting {
	s.Scope = s.substituted
	return s
}

func isJoin(p algebra.Pattern) bool {
	switch p.(type) {
	case *algebra.Optional, *algebra.Minus, *algebra.Bind:
		return false
	}
	return true
}

// exposed returns the variables that a group would treat differently if they came bound: those that a FILTER, OPTIONAL, MINUS
// or BIND reads, where the group itself may not have bound them.
func (e *evaluator) exposed(elements []algebra.Pattern, filters []algebra.Expression) (exposed algebra.Vars) {
	var certain algebra.Vars
	for _, p := range elements {
		scope := e.scopes.Of(p)
		if !isJoin(p) {
			exposed = exposed.Or(scope.Mentioned.Without(certain))
		}
		certain = certain.Or(scope.Certain)
	}
	return exposed.Or(e.scopes.Read(filters...).Without(certain))
}

// group joins the row with a group, and then applies a condition, which unlike the group's own filters sees the whole row.
func (e *evaluator) group(g *algebra.Group, condition []algebra.Expression, s setting) stage {
	if !e.exposed(g.Elements, g.Filters).Meets(s.Possible.Without(s.substituted.Certain)) {
		return e.pipeline(g.Elements, slices.Concat(g.Filters, condition), s)
	}
	t := e.lazyTable(e.pipeline(g.Elements, g.Filters, s.alone()), e.scopes.Of(g).Possible, true)
	return chain(e.joinTable(t), e.pipeline(nil, condition, s.then(e.scopes.Of(g))))
}

// pipeline orders each series of joins, and applies each filter as soon as its variables have their final values.
func (e *evaluator) pipeline(elements []algebra.Pattern, filters []algebra.Expression, s setting) stage {
	filters = conjuncts(filters)
	elements = e.ordered(elements, filters, s)
	later := make([]algebra.Vars, len(elements)+1)
	for i, p := range slices.Backward(elements) {
		later[i] = later[i+1].Or(e.scopes.Of(p).Possible)
	}
	type pending struct {
		algebra.Expression
		reads            algebra.Vars
		costly, volatile bool
	}
	var waiting []pending
	for _, f := range filters {
		waiting = append(waiting, pending{f, e.scopes.Read(f), contains(f, isExists), contains(f, isVolatile)})
	}
	var stages []stage
	for i := 0; ; i++ {
		e.check()
		last, open := i == len(elements), later[i].Without(s.Certain)
		// An EXISTS costs as much as a join, so it waits for the joins, which may leave it few rows.
		for _, costly := range []bool{false, true} {
			waiting = slices.DeleteFunc(waiting, func(f pending) bool {
				ready := f.costly == costly && (last || !f.volatile && !f.reads.Meets(open) && (!costly || !isJoin(elements[i])))
				if ready {
					stages = append(stages, e.filter(f.Expression, s))
				}
				return ready
			})
		}
		if last {
			return chain(stages...)
		}
		stages = append(stages, e.element(elements[i], s))
		s = s.then(e.scopes.Of(elements[i]))
	}
}

func conjuncts(filters []algebra.Expression) (parts []algebra.Expression) {
	for _, f := range filters {
		if c, isCall := f.(*algebra.Call); isCall && c.Function == "&&" && len(c.Args) < 100 {
			parts = append(parts, conjuncts(c.Args)...)
		} else {
			parts = append(parts, f)
		}
	}
	return parts
}

func contains(x algebra.Expression, test func(algebra.Expression) bool) bool {
	c, isCall := x.(*algebra.Call)
	return test(x) || isCall && slices.ContainsFunc(c.Args, func(arg algebra.Expression) bool { return contains(arg, test) })
}

func isExists(x algebra.Expression) bool {
	_, is := x.(*algebra.Exists)
	return is
}

func isVolatile(x algebra.Expression) bool {
	c, isCall := x.(*algebra.Call)
	if !isCall {
		return false
	}
	f, _ := functions.Named(c.Function)
	return f.Volatile
}

// ordered returns the elements in the order of their evaluation. No join moves across an OPTIONAL, a MINUS or a BIND.
func (e *evaluator) ordered(elements []algebra.Pattern, filters []algebra.Expression, s setting) (order []algebra.Pattern) {
	for len(elements) > 0 {
		joins := slices.Clone(leadingJoins(elements))
		elements = elements[len(joins):]
		if order == nil {
			joins = append(joins, e.implied(filters, joins)...)
		}
		for len(joins) > 0 {
			i := e.cheapest(joins, s)
			order, s = append(order, joins[i]), s.then(e.scopes.Of(joins[i]))
			joins = slices.Delete(joins, i, i+1)
		}
		if len(elements) > 0 {
			order, s, elements = append(order, elements[0]), s.then(e.scopes.Of(elements[0])), elements[1:]
		}
	}
	return order
}

func leadingJoins(elements []algebra.Pattern) []algebra.Pattern {
	if end := slices.IndexFunc(elements, func(p algebra.Pattern) bool { return !isJoin(p) }); end >= 0 {
		return elements[:end]
	}
	return elements
}

// implied turns filters such as ?p = <a> and ?p IN (<a>, <b>) into VALUES, from which a join can start.
func (e *evaluator) implied(filters []algebra.Expression, joins []algebra.Pattern) (implied []algebra.Pattern) {
	for _, f := range filters {
		c, isCall := f.(*algebra.Call)
		if !isCall || c.Function != "=" && c.Function != "IN" {
			continue
		}
		left, _ := c.Args[0].(algebra.Node)
		usable := slices.ContainsFunc(joins, func(p algebra.Pattern) bool { return e.scopes.Of(p).Certain.Has(left.Var) })
		values, seen := &algebra.Values{Vars: []algebra.Var{left.Var}}, map[term.Term]bool{}
		for _, arg := range c.Args[1:] {
			node, _ := arg.(algebra.Node)
			if usable = usable && node.Term.Kind == term.IRI; usable && !seen[node.Term] {
				values.Rows, seen[node.Term] = append(values.Rows, []term.Term{node.Term}), true
			}
		}
		if usable {
			implied = append(implied, values)
		}
	}
	return implied
}

// cheapest picks the join that should give the fewest rows. A cross product comes last, unless it has one row at most.
func (e *evaluator) cheapest(joins []algebra.Pattern, s setting) (best int) {
	if len(joins) == 1 {
		return 0
	}
	least := math.Inf(1)
	for i, p := range joins {
		rows := e.estimate(p, s)
		if rows > 1 && !e.scopes.Of(p).Possible.Meets(s.Possible) {
			rows *= 1e12
		}
		if rows < least {
			best, least = i, rows
		}
	}
	return best
}

// estimate guesses how many solutions a pattern has for each row that comes in.
func (e *evaluator) estimate(p algebra.Pattern, s setting) (rows float64) {
	e.check()
	switch p := p.(type) {
	case *algebra.Triple:
		constants := Triple{e.id(p[0].Term), e.id(p[1].Term), e.id(p[2].Term)}
		rows = float64(len(s.graph.Match(constants)))
		for i, distinct := range s.graph.Distinct(constants[1]) {
			if s.Possible.Has(p[i].Var) {
				rows /= float64(max(1, distinct))
			}
		}
	case *algebra.Reach:
		// A path is costly to follow, and only from a variable that is bound is it likely to be short.
		switch bound := func(n algebra.Node) bool { return n.Var == 0 || s.Possible.Has(n.Var) }; {
		case bound(p.Subject) && bound(p.Object):
			return 1
		case bound(p.Subject):
			return 10
		case bound(p.Object):
			return 100
		}
		return 10 * float64(len(s.graph.Match(Triple{})))
	case *algebra.Values:
		if rows = float64(len(p.Rows)); e.scopes.Of(p).Possible.Meets(s.Possible) {
			return min(rows, 0.5)
		}
	case *algebra.Union:
		for _, branch := range p.Branches {
			rows += e.estimate(branch, s)
		}
	case *algebra.Graph:
		s.graph = e.largest(e.candidates(p))
		return e.estimate(p.Group, s)
	case *algebra.Group:
		rows = 1
		for i, join := range leadingJoins(p.Elements) {
			if guess := e.estimate(join, s); i == 0 || guess < rows {
				rows = guess
			}
		}
	case *algebra.Select:
		if e.scopes.Of(p).Possible.Meets(s.Possible) || p.Grouped && p.GroupBy == nil {
			return 1
		}
		if rows = e.estimate(p.Where, setting{graph: s.graph}); p.Limit >= 0 {
			return min(rows, float64(p.Limit))
		}
	}
	return rows
}
