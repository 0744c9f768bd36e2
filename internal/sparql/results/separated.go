package results

import (
	"bufio"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A dialect is CSV or TSV, as the W3C has them for results.
type dialect struct {
	sigil, separator, newline string
	cell                      func(term.Term) string
}

var (
	csv = dialect{"", ",", "\r\n", csvCell}
	tsv = dialect{"?", "\t", "\n", func(t term.Term) string { return strings.ReplaceAll(unabbreviated.Show(t), "\t", `\t`) }}

	unabbreviated = NewNames(nil)
)

func csvCell(t term.Term) string {
	switch {
	case t.Kind == term.Blank:
		return t.String()
	case strings.ContainsAny(t.Value, "\",\r\n"):
		return `"` + strings.ReplaceAll(t.Value, `"`, `""`) + `"`
	}
	return t.Value
}

func (d dialect) write(w *bufio.Writer, r Result) error {
	cells := make([]string, len(r.Columns))
	for i, name := range r.Columns {
		cells[i] = d.sigil + name
	}
	if r.Kind != Boolean {
		put(w, strings.Join(cells, d.separator), d.newline)
	}
	return each(w, r, func(row []term.Term) error {
		for i, t := range row {
			cells[i] = d.cell(t)
		}
		line := strings.Join(cells, d.separator)
		if line == "" && len(row) == 1 && d.separator == "," {
			line = `""` // readers skip an empty line
		}
		put(w, line, d.newline)
		return nil
	})
}

func (d dialect) writeDefused(w *bufio.Writer, r Result) error {
	exact := d.cell
	d.cell = func(t term.Term) string {
		if t.IsText() || !numeral().MatchString(t.Value) {
			t.Value = Defuse(t.Value)
		}
		return exact(t)
	}
	return d.write(w, r)
}

var numeral = source.Pattern(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// Defuse makes a spreadsheet take a cell for text where it would see a formula.
func Defuse(cell string) string {
	if strings.IndexAny(cell, "\t\r\n") == 0 || strings.IndexAny(strings.TrimSpace(cell), "=+-@＝＋－＠") == 0 {
		return "'" + cell
	}
	return cell
}
