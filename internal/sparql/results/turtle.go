package results

import (
	"bufio"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// Names writes terms as Turtle and SPARQL do, with prefixes where they fit.
type Names struct {
	abbreviator *source.Abbreviator
	used        map[string]bool
}

// NewNames returns names with the given prefixes. Unless there are none, they are for one goroutine.
func NewNames(prefixes source.Prefixes) *Names {
	return &Names{prefixes.Abbreviator(), map[string]bool{}}
}

// Show returns a term, and nothing for an unbound one.
func (n *Names) Show(t term.Term) string {
	switch {
	case t.Kind == term.IRI:
		if prefix, local, ok := n.abbreviator.Split(t.Value); ok {
			n.used[prefix] = true
			return prefix + ":" + local
		}
	case t.Kind != term.Literal || t.IsText():
	case isBare(t):
		return t.Value
	default:
		return term.Text(t.Value, "").String() + "^^" + n.Show(term.NewIRI(t.Datatype))
	}
	return t.String()
}

// isBare reports whether a literal means the same without quotes and datatype.
func isBare(t term.Term) bool {
	switch {
	case t.Datatype == term.XSDBoolean:
		return t.Value == "true" || t.Value == "false"
	case !numeral().MatchString(t.Value) || strings.HasSuffix(t.Value, "."):
		return false
	case strings.ContainsAny(t.Value, "eE"):
		return t.Datatype == term.XSDDouble
	case strings.Contains(t.Value, "."):
		return t.Datatype == term.XSDDecimal
	}
	return t.Datatype == term.XSDInteger
}

func writeNTriples(w *bufio.Writer, r Result) error {
	return each(w, r, func(row []term.Term) error {
		put(w, term.Triple(row).String(), "\n")
		return nil
	})
}

// writeTurtle holds the whole graph, to sort it and to declare just the prefixes that it uses.
func writeTurtle(w *bufio.Writer, r Result) error {
	names := NewNames(r.Prefixes)
	var triples [][3]string // a type has no predicate, so that it comes first
	if err := each(w, r, func(row []term.Term) error {
		t := [3]string{names.Show(row[0]), "", names.Show(row[2])}
		if row[1].Value != kb.RDF+"type" {
			t[1] = names.Show(row[1])
		}
		triples = append(triples, t)
		return nil
	}); err != nil {
		return err
	}
	slices.SortFunc(triples, func(a, b [3]string) int { return slices.Compare(a[:], b[:]) })
	for _, prefix := range slices.Sorted(maps.Keys(names.used)) {
		put(w, "@prefix ", prefix, ": ", turtle.Bracketed(r.Prefixes[prefix]), " .\n")
	}
	for i, t := range triples {
		switch predicate := cmp.Or(t[1], "a"); {
		case i == 0 || t[0] != triples[i-1][0]:
			put(w, "\n", t[0], " ", predicate, " ", t[2])
		case t[1] != triples[i-1][1]:
			put(w, " ;\n    ", predicate, " ", t[2])
		default:
			put(w, ", ", t[2])
		}
		if i == len(triples)-1 || t[0] != triples[i+1][0] {
			put(w, " .\n")
		}
	}
	return nil
}
