package eval

import (
	"context"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// solve calls next for each solution of a query.
func (e *evaluator) solve(next run) {
	e.choose(e.request.From)
	e.selection(e.request.Select, e.graph)(next)()
}

// Rows yields the solutions of a query until told to stop. A row has a term for each projected variable, and is the caller's to keep.
func Rows(ctx context.Context, data Dataset, query *algebra.Request, options Options, yield func([]term.Term) bool) error {
	return evaluate(ctx, data, query, options, func(e *evaluator) {
		e.solve(func() bool {
			row := make([]term.Term, len(query.Select.Projection))
			for i, v := range query.Select.Projection {
				row[i] = e.term(e.row[v])
			}
			return yield(row)
		})
	})
}

// Triples yields the graph of a CONSTRUCT or DESCRIBE, each triple once, until told to stop.
func Triples(ctx context.Context, data Dataset, query *algebra.Request, options Options, yield func(term.Triple) bool) error {
	return evaluate(ctx, data, query, options, func(e *evaluator) {
		if query.Form == algebra.DescribeForm {
			e.describe(yield)
			return
		}
		seen := map[Triple]bool{}
		e.solve(e.instantiate(query.Template, func(t Triple, _ ID) bool {
			if seen[t] {
				return true
			}
			e.hold(32)
			seen[t] = true
			return yield(e.decode(t))
		}))
	})
}

func (e *evaluator) decode(t Triple) term.Triple {
	return term.Triple{e.term(t[0]), e.term(t[1]), e.term(t[2])}
}

// instantiate returns what fills in a template from the row. It skips triples with an unbound variable, and those that RDF forbids.
func (e *evaluator) instantiate(template []algebra.Quad, yield func(t Triple, graph ID) bool) run {
	slots := make([][4]slot, len(template))
	for i, q := range template {
		slots[i] = [4]slot{e.slot(q.Triple[0]), e.slot(q.Triple[1]), e.slot(q.Triple[2]), e.slot(q.Graph)}
	}
	fresh := map[ID]ID{}
	return func() bool {
		clear(fresh)
		for i, q := range template {
			e.check()
			var t Triple
			for j, node := range q.Triple {
				if t[j] = e.value(slots[i][j]); node.Term.Kind == term.Blank {
					if fresh[t[j]] == 0 {
						fresh[t[j]] = e.id(newBlank())
					}
					t[j] = fresh[t[j]]
				}
			}
			subject, graph := e.term(t[0]).Kind, e.value(slots[i][3])
			legal := (subject == term.IRI || subject == term.Blank) && e.term(t[1]).Kind == term.IRI && t[2] != 0 &&
				(q.Graph.Var == 0 || e.term(graph).Kind == term.IRI)
			if legal && !yield(t, graph) {
				return false
			}
		}
		return true
	}
}

// describe gives the triples of each resource, and those of the blank nodes that they lead to.
func (e *evaluator) describe(yield func(term.Triple) bool) {
	var nodes nodeSet
	for _, node := range e.request.Described {
		if node.Var == 0 {
			nodes.add(e.id(node.Term))
		}
	}
	e.solve(func() bool {
		for _, node := range e.request.Described {
			if id := e.row[node.Var]; id != 0 {
				nodes.add(id)
			}
		}
		return true
	})
	for i := 0; i < len(nodes.list); i++ {
		for _, t := range e.graph.Match(Triple{0: nodes.list[i]}) {
			e.step()
			triple := e.decode(t)
			if !yield(triple) {
				return
			}
			if triple[2].Kind == term.Blank {
				nodes.add(t[2])
			}
		}
	}
}
