// Package sparql answers SPARQL 1.1 queries over a knowledge base or plain triples, and turns updates into changes.
// Nothing in it reaches the network or a file.
package sparql

import (
	"context"
	"fmt"
	"iter"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/results"
	sparqlsyntax "github.com/kbctl/kbctl/internal/sparql/syntax"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// MaxSize is the most bytes that a request may have.
const MaxSize = sparqlsyntax.MaxSize

// A Dataset is indexed triples. It can answer many queries, also at once.
type Dataset = index.Dataset

// DatasetOf returns the RDF form of a knowledge base, with its imports, as the default graph.
// Unlike an export with merged imports, it keeps the owl:imports of the ontology itself.
func DatasetOf(base *kb.Base) *Dataset {
	var unwrapping kb.Change
	for _, s := range base.Statements(kb.AllBoxes &^ (kb.HeaderBox | kb.PrefixBox)) {
		if s.Kind() == kb.Imported {
			unwrapping.Added = append(unwrapping.Added, s.Arg(1))
		}
	}
	return index.New(syntax.Triples(base.Apply(unwrapping), false))
}

// NoNamedGraphs is the warning for a query of a knowledge base that has FROM.
const NoNamedGraphs = "FROM chooses among named graphs, and a knowledge base has none; leave it out to ask the knowledge base"

// Prefixes returns those that a query of a knowledge base need not declare.
func Prefixes(base *kb.Base) source.Prefixes {
	return source.PrefixesOf(base.Statements(kb.PrefixBox))
}

// A Query is a parsed query or update. It can be run many times, also at once.
type Query struct {
	*algebra.Request
	eval.Options
}

// Parse reads a query or an update. Errors start with the name, a line and a column. The base IRI may be empty.
func Parse(name, text string, prefixes source.Prefixes, base string) (*Query, error) {
	request, err := sparqlsyntax.Parse(name, text, prefixes, base)
	if err != nil {
		return nil, err
	}
	return &Query{Request: request}, nil
}

// Columns returns the names of the variables in a row, without their question marks.
func (q *Query) Columns() []string {
	columns := []string{}
	if q.Select != nil {
		for _, v := range q.Select.Projection {
			columns = append(columns, q.Variables[v])
		}
	}
	return columns
}

// Rows streams the solutions of a query. An error comes last.
func (q *Query) Rows(ctx context.Context, data *Dataset) iter.Seq2[[]term.Term, error] {
	return func(yield func([]term.Term, error) bool) {
		if q.Form == algebra.UpdateForm {
			yield(nil, fmt.Errorf("%s: this is an update, and a query is needed", q.File.Name))
		} else if err := eval.Rows(ctx, data, q.Request, q.Options, func(row []term.Term) bool { return yield(row, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

// Ask reports whether a query has a solution.
func (q *Query) Ask(ctx context.Context, data *Dataset) (bool, error) {
	for _, err := range q.Rows(ctx, data) {
		return err == nil, err
	}
	return false, nil
}

// Triples streams the graph of a CONSTRUCT or DESCRIBE. An update changes the dataset, and gives its default graph.
// An error comes last.
func (q *Query) Triples(ctx context.Context, data *Dataset) iter.Seq2[term.Triple, error] {
	return func(yield func(term.Triple, error) bool) {
		var err error
		if q.Form != algebra.UpdateForm {
			err = eval.Triples(ctx, data, q.Request, q.Options, func(t term.Triple) bool { return yield(t, nil) })
		} else if err = eval.Update(ctx, data, q.Request, q.Options); err == nil {
			for t := range data.Triples() {
				if !yield(term.Triple{term.Of(t.Subject), term.Of(t.Predicate), term.Of(t.Object)}, nil) {
					return
				}
			}
		}
		if err != nil {
			yield(term.Triple{}, err)
		}
	}
}

// Result returns what a request of any form gives, as a table. It is computed when it is read.
func (q *Query) Result(ctx context.Context, data *Dataset) results.Result {
	r := results.Result{Kind: q.Kind(), Columns: q.Columns(), Rows: q.Rows(ctx, data), Prefixes: q.Prefixes}
	switch r.Kind {
	case results.Boolean:
		r.Columns, r.Rows = []string{"answer"}, func(yield func([]term.Term, error) bool) {
			found, err := q.Ask(ctx, data)
			yield([]term.Term{functions.Boolean(found)}, err)
		}
	case results.Graph:
		r.Columns, r.Rows = []string{"subject", "predicate", "object"}, func(yield func([]term.Term, error) bool) {
			q.Triples(ctx, data)(func(t term.Triple, err error) bool { return yield(t[:], err) })
		}
	}
	return r
}

// Kind returns that of the request's result.
func (q *Query) Kind() results.Kind {
	switch q.Form {
	case algebra.SelectForm:
		return results.Solutions
	case algebra.AskForm:
		return results.Boolean
	}
	return results.Graph
}
