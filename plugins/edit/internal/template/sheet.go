package template

import (
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/table"
)

// A sheet is a table with its template strings.
type sheet struct {
	table.Table
	order    int
	headings []string
	at       int // the row of the template strings
	// columns leaves out those that annotate another, and byKeyword has the first of each sort.
	columns   []*column
	byKeyword map[string]*column
}

// newSheet returns nil if the table has no template strings.
func (f *filling) newSheet(t table.Table, order int) *sheet {
	s := &sheet{Table: t, order: order, at: templateRow(t.Rows), byKeyword: map[string]*column{}}
	if s.at < 0 {
		return nil
	}
	for _, cells := range t.Rows[:s.at] {
		if hasText(cells) {
			s.headings = cells
		}
	}
	var annotated []*column // the last column at each depth
	for i := range t.Rows[s.at] {
		if cellOf(t.Rows[s.at], i) == "" {
			continue
		}
		c, err := parseColumn(t.Rows[s.at][i])
		switch c.index = i; {
		case c.depth > len(annotated):
			err = errors.New(`no column to the left has one ">" fewer, so this annotates nothing`)
		case c.depth > 0:
			annotated[c.depth-1].annotations = append(annotated[c.depth-1].annotations, c)
		case s.byKeyword[c.keyword] != nil && (c.keyword == "ID" || strings.HasSuffix(c.keyword, "_TYPE")):
			err = errors.New("a template has only one column " + c.keyword)
		default:
			if s.columns = append(s.columns, c); s.byKeyword[c.keyword] == nil {
				s.byKeyword[c.keyword] = c
			}
		}
		if annotated = append(annotated[:min(c.depth, len(annotated))], c); err != nil {
			c.broken = true
			f.fail(s, s.at, i, err)
		}
	}
	return s
}

// templateRow returns the row of template strings, or -1. Titles may stand above the headings, and those may look like template strings.
func templateRow(rows [][]string) int {
	at := slices.IndexFunc(rows, namesTerms)
	if at < 0 {
		return at
	}
	next := at + 1 + slices.IndexFunc(rows[at+1:], hasText)
	known, unknown := countStrings(rows[at])
	if more, _ := countStrings(rows[next]); namesTerms(rows[next]) && (more >= known || unknown > 0) {
		return next
	}
	if known == 1 && unknown > 0 && !slices.ContainsFunc(rows[:at], hasText) { // mere headings
		return -1
	}
	return at
}

func namesTerms(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		c, err := parseColumn(cell)
		return err == nil && (c.keyword == "ID" || c.isLabel())
	})
}

func countStrings(cells []string) (known, unknown int) {
	for _, cell := range cells {
		if _, err := parseColumn(cell); err == nil {
			known++
		} else if trim(cell) != "" {
			unknown++
		}
	}
	return known, unknown
}

// dataRows returns the numbers of the rows that are about terms.
func (f *filling) dataRows(s *sheet) (numbers []int) {
	width, stray := max(len(s.headings), len(s.Rows[s.at])), map[int]bool{}
	for at := s.at + 1; at < len(s.Rows); at++ {
		cells := s.Rows[at]
		if !hasText(cells) || slices.Equal(cells, s.headings) || slices.Equal(cells, s.Rows[s.at]) { // tables that were joined
			continue
		}
		if first := cellOf(cells, 0); first == "#" || strings.HasPrefix(first, "# ") {
			f.warn(s, at, 0, "this row is taken for a comment")
			continue
		}
		for i := range cells {
			switch {
			case cellOf(cells, i) == "" || cellOf(s.headings, i) != "" || cellOf(s.Rows[s.at], i) != "":
			case i >= width && s.Sheet == "":
				f.fail(s, at, i, errors.New("this row has more cells than the headings; a cell with the separator in it needs double quotes"))
			case !stray[i]:
				stray[i] = true
				f.warn(s, at, i, "this column has neither a heading nor a template string, and is left out")
			}
		}
		numbers = append(numbers, at)
	}
	return numbers
}
