package owl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// show returns the terms as a person reads them, in alphabetical order.
func show(request *plugins.Request, terms []kb.Term) []string {
	shown := make([]string, len(terms))
	for i, t := range terms {
		shown[i] = request.Show(t)
	}
	slices.Sort(shown)
	return shown
}

// iris returns the IRIs of the entities, sorted.
func iris(entities []kb.Term) []string {
	texts := make([]string, len(entities))
	for i, entity := range entities {
		texts[i] = entity.Text()
	}
	slices.Sort(texts)
	return texts
}

// section lists terms under a heading, as many as a person will read, or is empty if there is none.
func section(request *plugins.Request, heading string, terms []kb.Term) string {
	const most = 50
	if len(terms) == 0 {
		return ""
	}
	shown := slices.SortedFunc(slices.Values(terms), kb.Compare)[:min(most, len(terms))]
	text := fmt.Sprintf("\n%s:\n  %s\n", heading, strings.Join(show(request, shown), "\n  "))
	if len(terms) > most {
		text += fmt.Sprintf("  and %d more\n", len(terms)-most)
	}
	return text
}

// tsv gives a line to each axiom, with the IRIs of two of its operands, and sorts the lines bytewise.
func tsv(axioms []kb.Term, first, second int) string {
	rows, size := make([][2]string, len(axioms)), 0
	for i, axiom := range axioms {
		rows[i] = [2]string{axiom.Arg(first).Text(), axiom.Arg(second).Text()}
		size += len(rows[i][0]) + len(rows[i][1]) + 2
	}
	slices.SortFunc(rows, func(a, b [2]string) int {
		if order := strings.Compare(a[0], b[0]); order != 0 {
			return order
		}
		return strings.Compare(a[1], b[1])
	})
	var text strings.Builder
	text.Grow(size)
	for _, row := range rows {
		text.WriteString(row[0])
		text.WriteByte('\t')
		text.WriteString(row[1])
		text.WriteByte('\n')
	}
	return text.String()
}
