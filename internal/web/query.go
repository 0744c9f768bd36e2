package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/materialize"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// Limits bound each SPARQL query. Zero stands for the default.
type Limits struct {
	Time time.Duration
	Rows int
}

// The defaults of [Limits].
const (
	DefaultQueryTime = 30 * time.Second
	DefaultQueryRows = 100_000
)

const (
	maxQuerySize   = 1 << 20
	maxQueryMemory = 256 << 20 // for intermediate results, and as much again for the answer
	maxQueries     = 4         // at once; others wait, on their own time
)

// An rdfForm is the RDF form of a revision.
type rdfForm struct {
	data     *sparql.Dataset
	prefixes source.Prefixes
	warnings []string
}

// rdf is made on no request's behalf, so that one which gives up leaves it for the next.
func (s *snapshot) rdf(inferred bool, limit time.Duration) (*rdfForm, error) {
	kept := &s.statedRDF
	if inferred {
		kept = &s.inferredRDF
	}
	return kept.get(func() (*rdfForm, error) {
		ctx, cancel := context.WithTimeout(context.Background(), 4*limit)
		defer cancel()
		base, _, err := s.repo.PlainContent(ctx, s.revision)
		if err != nil {
			return nil, err
		}
		form := &rdfForm{prefixes: sparql.Prefixes(base)}
		if inferred {
			conclusions, warnings, err := materialize.Conclusions(ctx, base, nil)
			if err != nil {
				return nil, fmt.Errorf("cannot list what follows: %w", err)
			}
			base, form.warnings = repo.WithConclusions(base, conclusions), warnings
		}
		form.data = sparql.DatasetOf(base)
		return form, nil
	})
}

// answer runs the query that the parameters give, within the limits, for as long as read reads its result.
func (s *site) answer(ctx context.Context, parameters url.Values, read func(results.Result) error) (warnings []string, err error) {
	ctx, cancel := context.WithTimeout(ctx, s.limits.Time)
	defer cancel()
	defer func() { err = s.asProblem(err) }()
	inferred, err := strconv.ParseBool(cmp.Or(parameters.Get("inferred"), "false"))
	if err != nil {
		return nil, problem{http.StatusBadRequest, "inferred must be true or false"}
	}
	if len(parameters.Get("query")) > maxQuerySize {
		return nil, errTooLarge
	}
	select {
	case s.queries <- struct{}{}:
		defer func() { <-s.queries }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	revision, err := s.repo.Resolve(ctx, cmp.Or(parameters.Get("rev"), s.repo.Branch))
	if err != nil {
		return nil, err
	}
	form, err := ask.Await(ctx, func() (*rdfForm, error) { return s.snapshot(revision).rdf(inferred, s.limits.Time) })
	if err != nil {
		return nil, err
	}
	q, err := sparql.Parse("query", parameters.Get("query"), form.prefixes, "")
	if err != nil {
		return nil, err
	}
	if q.Form == algebra.UpdateForm && len(q.Operations) == 0 {
		return nil, problem{http.StatusBadRequest, "there is no query here"}
	} else if q.Form == algebra.UpdateForm {
		return nil, errReadOnly
	}
	if parameters.Has("default-graph-uri") || parameters.Has("named-graph-uri") {
		q.From = &algebra.Dataset{Default: iris(parameters["default-graph-uri"]), Named: iris(parameters["named-graph-uri"])}
	}
	if warnings = slices.Clone(form.warnings); q.From != nil {
		warnings = append(warnings, sparql.NoNamedGraphs)
	}
	q.MaxMemory = maxQueryMemory
	return warnings, read(q.Result(ctx, form.data))
}

func iris(texts []string) (terms []term.Term) {
	for _, text := range texts {
		terms = append(terms, term.NewIRI(text))
	}
	return terms
}

var (
	errReadOnly = problem{http.StatusForbidden, `this server only reads; an update goes through the gate, with "kbctl commit --update"`}
	errTooLarge = problem{http.StatusRequestEntityTooLarge, "a query may have 1 MB at most"}
)

func (s *site) asProblem(err error) error {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return problem{http.StatusServiceUnavailable, fmt.Sprintf("the query took more than this server's limit of %v", s.limits.Time)}
	case errors.As(err, new(*source.Error)):
		return problem{http.StatusBadRequest, err.Error()}
	case errors.As(err, new(*results.UnfitError)):
		return problem{http.StatusNotAcceptable, err.Error()}
	case errors.As(err, new(*eval.MemoryError)), errors.As(err, new(*reason.Undecided)), errors.Is(err, reason.ErrInconsistent):
		return problem{http.StatusUnprocessableEntity, err.Error()}
	}
	return err
}

type queryPage struct {
	Query    string   `json:"query"`
	Revision string   `json:"revision"`
	Inferred bool     `json:"inferred"`
	Columns  []string `json:"columns"`
	Rows     [][]cell `json:"rows"`
	More     bool     `json:"more"`
	Warnings []string `json:"warnings,omitempty"`

	Asked     bool     `json:"-"`
	Downloads []string `json:"-"` // formats
}

type cell struct {
	Text      string `json:"text"`
	IRI       string `json:"iri,omitempty"`
	IsLiteral bool   `json:"-"`
}

const firstQuery = `SELECT ?class ?label ?parent
WHERE {
  ?class rdfs:subClassOf ?parent .
  OPTIONAL { ?class rdfs:label ?label }
  FILTER isIRI(?parent)
}
LIMIT 20`

// query is the page to try a query on.
func (s *site) query(r *http.Request) (any, error) {
	parameters := r.URL.Query()
	page := &queryPage{Query: cmp.Or(parameters.Get("query"), firstQuery), Revision: cmp.Or(parameters.Get("rev"), s.repo.Branch), Asked: parameters.Get("query") != ""}
	page.Inferred, _ = strconv.ParseBool(parameters.Get("inferred")) // answer reports a fault
	if !page.Asked {
		return page, nil
	}
	var err error
	if page.Warnings, err = s.answer(r.Context(), parameters, page.fill); err != nil {
		return nil, formError{page, err}
	}
	return page, nil
}

func (p *queryPage) fill(result results.Result) error {
	const longest = 10_000 // characters of a cell
	p.Columns, p.Rows, p.Downloads = result.Columns, [][]cell{}, []string{"csv", "tsv", "json"}
	if result.Kind == results.Graph {
		p.Downloads = []string{"ttl", "nt", "csv"}
	}
	names, size := results.NewNames(result.Prefixes), 0
	for row, err := range result.Rows {
		if p.More = len(p.Rows) == pageSize || size > maxQuerySize; err != nil || p.More {
			return err
		}
		cells := make([]cell, len(row))
		for i, t := range row {
			if len(t.Value) > 4*longest {
				t.Value = fmt.Sprintf("%.*s…", longest, t.Value)
			}
			if cells[i] = (cell{Text: names.Show(t), IsLiteral: t.Kind == term.Literal}); t.Kind == term.IRI {
				cells[i].IRI = t.Value
			}
			size += len(t.Value)
		}
		p.Rows = append(p.Rows, cells)
	}
	return nil
}
