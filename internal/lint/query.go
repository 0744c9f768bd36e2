package lint

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	rdf "github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A Query is a rule of a project's own: a SELECT, each of whose rows is a violation.
type Query struct {
	Name  string
	Level Level
	query *sparql.Query
}

// What one query may take: memory for sorting and grouping, and rows.
const (
	mostMemory = 1 << 30
	mostRows   = 1_000_000
)

// ParseQuery reads a query. It must declare all but the standard prefixes, so that an edit to those of the ontology cannot change what it means.
func ParseQuery(name, text string, level Level) (*Query, error) {
	query, err := sparql.Parse(name, strings.TrimPrefix(text, "\ufeff"), source.StandardPrefixes(), "")
	if err != nil {
		return nil, err
	}
	if query.Form != algebra.SelectForm {
		return nil, &source.Error{File: name, Cause: "a check must be a SELECT query, whose rows are the violations"}
	}
	query.MaxMemory = mostMemory
	return &Query{name, level, query}, nil
}

// Verify runs queries on the RDF form of an ontology with its imports. An error means that one could not be run to its end.
func Verify(ctx context.Context, base *kb.Base, queries []*Query) (*Report, error) {
	report := &Report{survey: newSurvey(nil, nil)}
	if len(queries) == 0 {
		return report, nil
	}
	data := sparql.DatasetOf(base)
	for _, q := range queries {
		found, err := q.violations(ctx, data)
		if err != nil {
			return nil, err
		}
		report.Violations = append(report.Violations, sorted(found)...)
	}
	if len(report.Violations) > 0 {
		report.survey = newSurvey(base.Statements(Boxes), nil)
	}
	for i, v := range report.Violations {
		if t := report.survey.byIRI[v.Subject.Text()]; t != nil && t.is(isDescribed) {
			report.Violations[i].Statement = t.place()
		}
	}
	return report, nil
}

func (q *Query) violations(ctx context.Context, data *sparql.Dataset) (found []Violation, err error) {
	columns, repeats := q.query.Columns(), map[Fault]int{}
	for row, err := range q.query.Rows(ctx, data) {
		if err != nil {
			return nil, fmt.Errorf("%s could not be run to its end: %w", q.Name, err)
		} else if len(found) == mostRows {
			return nil, fmt.Errorf("%s has more than %d rows", q.Name, mostRows)
		}
		fault := faultOf(q.Name, columns, row)
		// Blank nodes have no names that last, so rows that differ only in them are told apart by counting.
		if slices.ContainsFunc(row, func(t rdf.Term) bool { return t.Kind == rdf.Blank }) {
			if repeats[fault]++; repeats[fault] > 1 {
				fault.Value = kb.StringLiteral(fmt.Sprintf("%s (%d)", textOf(fault.Value), repeats[fault]), "")
			}
		}
		found = append(found, Violation{Fault: fault, Level: q.Level})
	}
	return found, nil
}

// faultOf takes a row of the form "subject, property, value" as it is. What does not fit that is spelt out as the value.
func faultOf(name string, columns []string, row []rdf.Term) Fault {
	fault := Fault{Rule: name}
	if len(row) > 0 && row[0].Kind == rdf.IRI {
		fault.Subject, columns, row = row[0].Intern(), columns[1:], row[1:]
		if len(row) == 2 && row[0].Kind == rdf.IRI {
			fault.Property, columns, row = row[0].Intern(), columns[1:], row[1:]
		}
	}
	if len(row) == 1 && row[0].Kind != rdf.Blank {
		fault.Value = row[0].Intern()
		return fault
	}
	var cells []string
	for i, cell := range row {
		switch cell.Kind {
		case rdf.Blank:
			cells = append(cells, "?"+columns[i]+" = blank node")
		case rdf.IRI:
			cells = append(cells, "?"+columns[i]+" = "+CURIE(cell.Value))
		case rdf.Literal:
			cells = append(cells, "?"+columns[i]+" = "+cell.String())
		}
	}
	if len(cells) > 0 {
		fault.Value = kb.StringLiteral(strings.Join(cells, ", "), "")
	}
	return fault
}
