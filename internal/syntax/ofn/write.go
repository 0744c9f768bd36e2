package ofn

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether other tools can read the statement: it is one of OWL 2, or a SWRL rule.
func Holds(statement kb.Term) bool {
	kind := statement.Bare().Kind()
	if kind == kb.Prefix { // OBO allows any word as an ID space
		return !strings.ContainsFunc(statement.Bare().Arg(0).Text(), func(r rune) bool {
			return !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`()<>=":#^@\`, r)
		})
	}
	return kind < kb.Triple && kind != kb.UniqueNames && !statement.HasCut()
}

// Write writes the statements as one ontology document, a statement a line, in canonical order.
func Write(w io.Writer, statements []kb.Term) error {
	statements = slices.Clone(statements)
	source.Sort(statements)
	prefixes := source.PrefixesOf(statements)
	abbreviator := prefixes.Abbreviator()
	appendIRI := func(b []byte, iri string) []byte {
		if name, local, ok := abbreviator.Split(iri); ok {
			return append(append(append(b, name...), ':'), local...)
		}
		return kb.AppendIRI(b, iri)
	}

	var head []byte
	for _, name := range prefixes.Names() {
		if source.IsPrefixName(name) {
			head = append(kb.AppendIRI(append(head, "Prefix("+name+":="...), prefixes[name]), ")\n"...)
		}
	}
	head = append(head, "Ontology("...)
	statements = slices.DeleteFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Prefix })
	if len(statements) > 0 && statements[0].Kind() == kb.Ontology {
		for i, iri := range statements[0].Args() {
			head = kb.AppendIRI(append(head, " "[:i]...), iri.Text())
		}
		statements = statements[1:]
	}

	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, 1<<16)
	_, _ = out.Write(append(head, '\n'))
	for _, s := range statements {
		_, _ = out.Write(append(s.AppendFunctional(out.AvailableBuffer(), appendIRI), '\n'))
	}
	_, _ = out.WriteString(")\n")
	return out.Flush()
}
