package eval

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
)

// element compiles a part of a group.
func (e *evaluator) element(p algebra.Pattern, s setting) stage {
	switch p := p.(type) {
	case *algebra.Triple:
		return e.triple(p)
	case *algebra.Reach:
		return e.reach(p)
	case *algebra.Union:
		return e.union(p, s)
	case *algebra.Optional:
		return e.optional(p.Group, s)
	case *algebra.Minus:
		return e.minus(p.Group, s)
	case *algebra.Graph:
		return e.inGraph(p, s)
	case *algebra.Bind:
		return e.extend(*p, s)
	case *algebra.Values:
		return e.values(p)
	case *algebra.Select:
		return e.joinTable(e.lazyTable(e.selection(p, s.graph), e.scopes.Of(p).Possible, false))
	}
	return e.group(p.(*algebra.Group), nil, s)
}

func (e *evaluator) triple(p *algebra.Triple) stage {
	slots := [3]slot{e.slot(p[0]), e.slot(p[1]), e.slot(p[2])}
	return func(next run) run {
		return func() bool {
			pattern := Triple{e.value(slots[0]), e.value(slots[1]), e.value(slots[2])}
			row, more := e.row, true
			for _, t := range e.graph.Match(pattern) {
				e.step()
				for i, s := range slots {
					if pattern[i] == 0 {
						row[s.variable] = t[i]
					}
				}
				// A variable that stands twice has kept its later value.
				if e.value(slots[0]) == t[0] && e.value(slots[1]) == t[1] && !next() {
					more = false
					break
				}
			}
			for i, s := range slots {
				if pattern[i] == 0 {
					row[s.variable] = 0
				}
			}
			return more
		}
	}
}

func (e *evaluator) union(u *algebra.Union, s setting) stage {
	var branches []stage
	for _, branch := range u.Branches {
		branches = append(branches, e.group(branch, nil, s))
	}
	return func(next run) run {
		var runs []run
		for _, branch := range branches {
			runs = append(runs, branch(next))
		}
		return func() bool {
			for _, r := range runs {
				if e.step(); !r() {
					return false
				}
			}
			return true
		}
	}
}

func (e *evaluator) optional(g *algebra.Group, s setting) stage {
	right := e.group(&algebra.Group{Elements: g.Elements}, g.Filters, s)
	return func(next run) run {
		matched := false
		join := right(func() bool {
			matched = true
			return next()
		})
		return func() bool {
			matched = false
			return join() && (matched || next())
		}
	}
}

func stop() bool { return false }

// when passes on the rows for which the test holds.
func when(test func() bool) stage {
	return func(next run) run {
		return func() bool { return !test() || next() }
	}
}

func (e *evaluator) minus(g *algebra.Group, s setting) stage {
	scope := e.scopes.Of(g)
	if scope.Certain.Meets(s.Certain) {
		// The sides always share a variable, so any solution of the join removes the row.
		return when(e.group(g, nil, s)(stop))
	}
	get := e.lazyTable(e.group(g, nil, s.alone()), scope.Possible.And(s.Possible), true)
	return when(func() bool {
		t := get()
		return t.each(e, func(cells []ID) bool {
			for i, v := range t.vars {
				if cells[i] != 0 && e.row[v] != 0 {
					return false
				}
			}
			return true
		})
	})
}

// candidates returns the named graphs that a GRAPH pattern may match.
func (e *evaluator) candidates(g *algebra.Graph) []ID { return e.among(e.id(g.Name.Term)) }

// among returns the named graph, if there is one of that name, and for zero all.
func (e *evaluator) among(name ID) []ID {
	if name == 0 {
		return e.names
	}
	if i, found := slices.BinarySearch(e.names, name); found {
		return e.names[i : i+1]
	}
	return nil
}

func (e *evaluator) inGraph(g *algebra.Graph, s setting) stage {
	s.graph = e.largest(e.candidates(g))
	name, body := e.slot(g.Name), e.group(g.Group, nil, s.then(algebra.Binding(g.Name.Var)))
	return func(next run) run {
		var outer Graph
		inside := body(func() bool { return e.within(outer, next) })
		return func() bool {
			outer = e.graph
			for _, id := range e.among(e.value(name)) {
				if e.step(); !e.bind(name, id, func() bool { return e.within(e.data.Graph(id), inside) }) {
					return false
				}
			}
			return true
		}
	}
}

func (e *evaluator) within(g Graph, r run) bool {
	active := e.graph
	e.graph = g
	more := r()
	e.graph = active
	return more
}

func (e *evaluator) extend(b algebra.Bind, s setting) stage {
	value := e.identifier(b.Expression, s)
	return func(next run) run {
		return func() bool {
			if id := value(); id != 0 {
				return e.bind(slot{variable: b.Var}, id, next)
			}
			return next()
		}
	}
}

func (e *evaluator) values(v *algebra.Values) stage {
	t := &table{vars: v.Vars, rows: len(v.Rows)}
	for _, row := range v.Rows {
		for _, cell := range row {
			t.cells = append(t.cells, e.id(cell))
		}
	}
	return e.joinTable(func() *table { return t })
}
