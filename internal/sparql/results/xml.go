package results

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// An UnfitError says that a format has no way to write some term.
type UnfitError struct {
	Term   term.Term
	Reason string
}

func (e *UnfitError) Error() string {
	return fmt.Sprintf("%s cannot be written, since %s; ask for another format", source.Excerpt(e.Term.Value), e.Reason)
}

func checkXML(row []term.Term) error {
	for _, t := range row {
		if strings.ContainsFunc(t.Value, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF }) {
			return &UnfitError{t, "XML has no control characters"}
		}
	}
	return nil
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder does not fail
	return out.String()
}

// attributes returns a literal's language, or its datatype under the given name.
func attributes(t term.Term, datatype string) string {
	switch {
	case t.Language != "":
		return ` xml:lang="` + escaped(t.Language) + `"`
	case t.Kind == term.Literal && !t.IsText():
		return " " + datatype + `="` + escaped(t.Datatype) + `"`
	}
	return ""
}

func writeXML(w *bufio.Writer, r Result) error {
	put(w, xmlDeclaration, `<sparql xmlns="http://www.w3.org/2005/sparql-results#">`, "\n<head>")
	if r.Kind == Boolean {
		return each(w, r, func(row []term.Term) error {
			put(w, "</head>\n<boolean>", row[0].Value, "</boolean>\n</sparql>\n")
			return nil
		})
	}
	for _, name := range r.Columns {
		put(w, `<variable name="`, name, `"/>`)
	}
	put(w, "</head>\n<results>\n")
	err := each(w, r, func(row []term.Term) error {
		put(w, "<result>")
		for i, t := range row {
			if kind := kindNames[t.Kind]; t.IsBound() {
				put(w, `<binding name="`, r.Columns[i], `"><`, kind, attributes(t, "datatype"), ">", escaped(t.Value), "</", kind, "></binding>")
			}
		}
		put(w, "</result>\n")
		return checkXML(row)
	})
	put(w, "</results>\n</sparql>\n")
	return err
}

func writeRDFXML(w *bufio.Writer, r Result) error {
	node := func(t term.Term, attribute string) string {
		if t.Kind == term.Blank {
			return ` rdf:nodeID="n` + escaped(t.Value) + `"` // a label may start with a digit, and a name in XML may not
		}
		return " " + attribute + `="` + escaped(t.Value) + `"`
	}
	put(w, xmlDeclaration, `<rdf:RDF xmlns:rdf="`, kb.RDF, "\">\n")
	err := each(w, r, func(row []term.Term) error {
		predicate, object := row[1].Value, row[2]
		local := predicate[len(strings.TrimRightFunc(predicate, func(r rune) bool { return startsName(r) || strings.ContainsRune("0123456789-.", r) })):]
		if local = strings.TrimLeftFunc(local, func(r rune) bool { return !startsName(r) }); local == "" {
			return &UnfitError{row[1], "RDF/XML needs a predicate to end in a name"}
		}
		put(w, "<rdf:Description", node(row[0], "rdf:about"), "><p:", local, ` xmlns:p="`, escaped(strings.TrimSuffix(predicate, local)), `"`)
		if object.Kind == term.Literal {
			put(w, attributes(object, "rdf:datatype"), ">", escaped(object.Value), "</p:", local, ">")
		} else {
			put(w, node(object, "rdf:resource"), "/>")
		}
		put(w, "</rdf:Description>\n")
		return checkXML(row)
	})
	put(w, "</rdf:RDF>\n")
	return err
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) && (r < 0x80 || r >= 0xC0) }
