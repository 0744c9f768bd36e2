package sparql_test

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

type solution map[algebra.Var]term.Term

// naive evaluates from the bottom up, by the definitions of section 18 of SPARQL 1.1, with no index and no plan.
type naive struct {
	graphs      map[term.Term][]term.Triple
	active      term.Term
	substituted solution // by EXISTS
}

func compatible(a, b solution) (agree, share bool) {
	for v, t := range a {
		if other, bound := b[v]; bound && other != t {
			return false, true
		} else if bound {
			share = true
		}
	}
	return true, share
}

func join(left, right []solution) (joined []solution) {
	for _, a := range left {
		for _, b := range right {
			if agree, _ := compatible(a, b); agree {
				merged := maps.Clone(a)
				maps.Copy(merged, b)
				joined = append(joined, merged)
			}
		}
	}
	return joined
}

func (n naive) match(nodes []algebra.Node, terms ...term.Term) []solution {
	found := []solution{{}}
	for i, node := range nodes {
		if node.Var != 0 {
			found = join(found, []solution{{node.Var: terms[i]}})
		} else if node.Term != terms[i] {
			return nil
		}
	}
	return found
}

func (n naive) filter(solutions []solution, filters []algebra.Expression) []solution {
	for _, f := range filters {
		solutions = slices.DeleteFunc(solutions, func(s solution) bool {
			truth, _ := functions.Truth(n.value(f, s))
			return !truth
		})
	}
	return solutions
}

func (n naive) group(g *algebra.Group) []solution {
	solutions := []solution{maps.Clone(n.substituted)}
	for _, element := range g.Elements {
		var next []solution
		switch e := element.(type) {
		case *algebra.Optional:
			right := n.group(&algebra.Group{Elements: e.Group.Elements})
			for _, s := range solutions {
				if extended := n.filter(join([]solution{s}, right), e.Group.Filters); len(extended) > 0 {
					next = append(next, extended...)
				} else {
					next = append(next, s)
				}
			}
		case *algebra.Minus:
			right := n.group(e.Group)
			next = slices.DeleteFunc(solutions, func(s solution) bool {
				return slices.ContainsFunc(right, func(r solution) bool { agree, share := compatible(s, r); return agree && share })
			})
		case *algebra.Bind:
			for _, s := range solutions {
				if t := n.value(e.Expression, s); t.IsBound() {
					next = append(next, join([]solution{s}, []solution{{e.Var: t}})...)
				} else {
					next = append(next, s)
				}
			}
		default:
			next = join(solutions, n.pattern(element))
		}
		solutions = next
	}
	return n.filter(solutions, g.Filters)
}

func (n naive) pattern(p algebra.Pattern) (found []solution) {
	switch p := p.(type) {
	case *algebra.Group:
		return n.group(p)
	case *algebra.Triple:
		for _, t := range n.graphs[n.active] {
			found = append(found, n.match(p[:], t[:]...)...)
		}
	case *algebra.Reach:
		nodes := map[term.Term]bool{p.Subject.Term: true, p.Object.Term: true, n.substituted[p.Subject.Var]: true, n.substituted[p.Object.Var]: true}
		delete(nodes, term.Term{})
		for _, t := range n.graphs[n.active] {
			nodes[t[0]], nodes[t[2]] = true, true
		}
		for _, pair := range n.pairs(p.Path, slices.Collect(maps.Keys(nodes))) {
			found = append(found, n.match([]algebra.Node{p.Subject, p.Object}, pair[:]...)...)
		}
	case *algebra.Union:
		for _, branch := range p.Branches {
			found = append(found, n.group(branch)...)
		}
	case *algebra.Graph:
		for n.active = range n.graphs {
			if n.active.IsBound() {
				found = append(found, join(n.group(p.Group), n.match([]algebra.Node{p.Name}, n.active))...)
			}
		}
	case *algebra.Values:
		for _, row := range p.Rows {
			found = append(found, solutionOf(p.Vars, row))
		}
	case *algebra.Select:
		for _, row := range n.rows(p) {
			found = append(found, solutionOf(p.Projection, row))
		}
	}
	return found
}

func solutionOf(vars []algebra.Var, row []term.Term) solution {
	s := solution{}
	for i, v := range vars {
		if row[i].IsBound() {
			s[v] = row[i]
		}
	}
	return s
}

// rows knows DISTINCT, and COUNT over one key.
func (n naive) rows(q *algebra.Select) (rows [][]term.Term) {
	n.substituted = solution{}
	solutions := n.group(q.Where)
	if q.Grouped {
		key, counts := q.GroupBy[0].Var, map[term.Term]int{}
		for _, s := range solutions {
			if counts[s[key]] += 0; n.value(q.Aggregates[0].Expression, s).IsBound() {
				counts[s[key]]++
			}
		}
		solutions = nil
		for value, count := range counts {
			solutions = append(solutions, solution{key: value, q.Binds[0].Var: functions.Integer(count)})
		}
	}
	for _, s := range solutions {
		var row []term.Term
		for _, v := range q.Projection {
			row = append(row, s[v])
		}
		if !q.Distinct || !slices.ContainsFunc(rows, func(other []term.Term) bool { return slices.Equal(row, other) }) {
			rows = append(rows, row)
		}
	}
	return rows
}

type pair [2]term.Term

func compose(first, second []pair) (pairs []pair) {
	for _, a := range first {
		for _, b := range second {
			if a[1] == b[0] {
				pairs = append(pairs, pair{a[0], b[1]})
			}
		}
	}
	return pairs
}

func (n naive) pairs(p *algebra.Path, nodes []term.Term) (pairs []pair) {
	switch p.Kind {
	case algebra.Link, algebra.Negated:
		for _, t := range n.graphs[n.active] {
			if slices.Contains(p.IRIs, t[1]) == (p.Kind == algebra.Link) {
				pairs = append(pairs, pair{t[0], t[2]})
			}
		}
		return pairs
	case algebra.Inverse:
		for _, forward := range n.pairs(p.Parts[0], nodes) {
			pairs = append(pairs, pair{forward[1], forward[0]})
		}
		return pairs
	case algebra.Sequence:
		return compose(n.pairs(p.Parts[0], nodes), n.pairs(p.Parts[1], nodes))
	case algebra.Alternative:
		return append(n.pairs(p.Parts[0], nodes), n.pairs(p.Parts[1], nodes)...)
	}
	step, set := n.pairs(p.Parts[0], nodes), map[pair]bool{}
	for more := step; len(more) > 0; {
		size := len(set)
		for _, reached := range more {
			set[reached] = true
		}
		if more = nil; len(set) > size && p.Kind != algebra.ZeroOrOne {
			more = compose(slices.Collect(maps.Keys(set)), step)
		}
	}
	for _, node := range nodes {
		if p.Kind != algebra.OneOrMore {
			set[pair{node, node}] = true
		}
	}
	return slices.Collect(maps.Keys(set))
}

func (n naive) value(x algebra.Expression, s solution) term.Term {
	switch x := x.(type) {
	case algebra.Node:
		if x.Var != 0 {
			return s[x.Var]
		}
		return x.Term
	case *algebra.Exists:
		n.substituted = s
		return functions.Boolean(len(n.group(x.Group)) > 0)
	}
	c := x.(*algebra.Call)
	var args []term.Term
	for _, arg := range c.Args {
		args = append(args, n.value(arg, s))
	}
	switch decisive := functions.Boolean(c.Function == "||"); {
	case c.Function == "BOUND":
		return functions.Boolean(args[0].IsBound())
	case (c.Function == "||" || c.Function == "&&") && slices.Contains(args, decisive):
		return decisive
	case slices.Contains(args, term.Term{}):
		return term.Term{}
	case c.Function == "||" || c.Function == "&&":
		return args[0]
	}
	f, _ := functions.Named(c.Function)
	return f.Apply(nil, args)
}
