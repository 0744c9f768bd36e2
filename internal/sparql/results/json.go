package results

import (
	"bufio"
	"encoding/json"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
)

var kindNames = [...]string{term.Blank: "bnode", term.IRI: "uri", term.Literal: "literal"}

func quoted(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
		return `"` + text + `"`
	}
	encoded, _ := json.Marshal(text) // a string always encodes
	return string(encoded)
}

func writeJSON(w *bufio.Writer, r Result) error {
	if r.Kind == Boolean {
		return each(w, r, func(row []term.Term) error {
			put(w, `{"head":{},"boolean":`, row[0].Value, "}\n")
			return nil
		})
	}
	names := make([]string, len(r.Columns))
	for i, name := range r.Columns {
		names[i] = quoted(name)
	}
	put(w, `{"head":{"vars":[`, strings.Join(names, ","), `]},"results":{"bindings":[`)
	beforeRow := "\n{"
	err := each(w, r, func(row []term.Term) error {
		put(w, beforeRow)
		beforeRow = ",\n{"
		comma := ""
		for i, t := range row {
			if !t.IsBound() {
				continue
			}
			put(w, comma, names[i], `:{"type":"`, kindNames[t.Kind], `","value":`, quoted(t.Value))
			if t.Language != "" {
				put(w, `,"xml:lang":`, quoted(t.Language))
			} else if t.Kind == term.Literal && !t.IsText() {
				put(w, `,"datatype":`, quoted(t.Datatype))
			}
			put(w, "}")
			comma = ","
		}
		put(w, "}")
		return nil
	})
	put(w, "]}}\n")
	return err
}
