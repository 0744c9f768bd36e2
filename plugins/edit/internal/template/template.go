// Package template turns tables into axioms, as ROBOT's templates do: a row of template strings says
// what each column states of the term that a row is about.
package template

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A filling turns the rows of some tables into statements.
type filling struct {
	request    *plugins.Request
	names      *names.Index
	statements []kb.Term
	// ranges has the datatype that each data property is known to take.
	ranges           map[kb.Term]kb.Term
	parsed           map[expression]kb.Term
	faults, warnings []remark
}

// A remark is an error or a warning about a cell.
type remark struct {
	sheet       *sheet
	row, column int
	text        string
}

// Fill returns the statements of some tables, whose rows may name each other's terms. The error tells of every cell at fault.
func Fill(ctx context.Context, request *plugins.Request, index *names.Index, tables []table.Table) (statements []kb.Term, warnings []string, err error) {
	f := &filling{request: request, names: index, ranges: map[kb.Term]kb.Term{}, parsed: map[expression]kb.Term{}}
	sheets, warnings, err := f.open(tables)
	if err != nil {
		return nil, nil, err
	}
	rows := f.identify(sheets)
	for _, s := range sheets {
		for _, c := range s.columns {
			f.resolve(s, c)
		}
	}
	for _, axiom := range request.Base.Axioms(kb.RBox) {
		f.noteRange(axiom)
	}
	// The range of a data property decides how its values are read.
	slices.SortStableFunc(rows, func(a, b *row) int { return cmp.Compare(a.subject.Kind(), b.subject.Kind()) })
	for i, r := range rows {
		if i%1000 == 0 {
			if request.Progress("reading rows", i, len(rows)); ctx.Err() != nil {
				return nil, nil, ctx.Err()
			}
		}
		f.fill(r)
	}
	switch faults := inOrder(f.faults); {
	case len(faults) == 1:
		return nil, nil, errors.New(faults[0])
	case len(faults) > 1:
		return nil, nil, fmt.Errorf("%d cells are at fault, so nothing is added:\n%s", len(faults), strings.Join(faults, "\n"))
	}
	return f.statements, slices.Concat(warnings, inOrder(f.warnings), index.Guesses()), nil
}

// open finds the templates among the tables. A workbook may have other sheets beside them.
func (f *filling) open(tables []table.Table) (sheets []*sheet, warnings []string, err error) {
	for i, t := range tables {
		if s := f.newSheet(t, i); s != nil {
			sheets = append(sheets, s)
		} else if slices.ContainsFunc(t.Rows, hasText) {
			warnings = append(warnings, fmt.Sprintf("%s: the sheet %q has no row of template strings, and is left out", t.File, t.Sheet))
		}
		if isLast := i+1 == len(tables) || tables[i+1].File != t.File; isLast && (len(sheets) == 0 || sheets[len(sheets)-1].File != t.File) {
			return nil, nil, fmt.Errorf(`%s: no row has the template string ID or LABEL; below the headings, a template needs a row such as "ID, LABEL, SC %%"`, t.File)
		}
	}
	return sheets, warnings, nil
}

func (f *filling) fail(s *sheet, row, column int, err error) {
	f.faults = append(f.faults, remark{s, row, column, f.names.WithHint(err).Error()})
}

func (f *filling) warn(s *sheet, row, column int, format string, args ...any) {
	f.warnings = append(f.warnings, remark{s, row, column, fmt.Sprintf(format, args...)})
}

func inOrder(remarks []remark) (lines []string) {
	slices.SortStableFunc(remarks, func(a, b remark) int { return cmp.Or(a.sheet.order-b.sheet.order, a.row-b.row, a.column-b.column) })
	for _, r := range slices.Compact(remarks) {
		cell := table.CellName(r.row, r.column)
		if r.sheet.Sheet != "" {
			cell = r.sheet.Sheet + "!" + cell
		}
		if heading := cellOf(r.sheet.headings, r.column); heading != "" {
			cell += fmt.Sprintf(" (%.60s)", strings.Join(strings.Fields(heading), " "))
		}
		lines = append(lines, (&source.Error{File: r.sheet.File, Line: r.row + 1, Column: r.column + 1, Cause: "cell " + cell + ": " + r.text}).Error())
	}
	return lines
}

// cellOf returns a cell without the white space at its ends, be that invisible.
func cellOf(cells []string, column int) string {
	if column >= len(cells) {
		return ""
	}
	return trim(cells[column])
}

func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

func hasText(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" })
}
