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
