package syntax

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// simplified returns the plain form of an ontology, and warns of what that loses. Conclusions become axioms like any other.
func (f *format) simplified(statements []kb.Term) (kept []kb.Term, warnings []string) {
	var names, others []kb.Term
	for _, s := range statements {
		switch s.Kind() {
		case kb.Ontology:
			names = append(names, s)
		case kb.Inferred:
			others = append(others, s.Arg(0))
		default:
			others = append(others, s)
		}
	}
	slices.SortFunc(names, kb.Compare)
	first := min(len(names), 1)
	result := f.simplify(append(others, names[:first]...))
	if dropped := slices.Concat(result.Dropped, names[first:]); len(dropped) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has no place for %s, left out: %s", f.name, count(dropped), byKind(dropped)))
	}
	if len(result.Blurred) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has no place for some details of %s, such as the language or datatype of a value: %s",
			f.name, count(result.Blurred), byKind(result.Blurred)))
	}
	return result.Kept, warnings
}

// byKind counts the statements of each kind, the most frequent first.
func byKind(statements []kb.Term) string {
	counts := map[kb.Kind]int{}
	for _, s := range statements {
		counts[s.Bare().Kind()]++
	}
	var parts []string
	for _, kind := range slices.SortedFunc(maps.Keys(counts), func(a, b kb.Kind) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		parts = append(parts, fmt.Sprint(counts[kind], " ", kind))
	}
	return strings.Join(parts, ", ")
}
