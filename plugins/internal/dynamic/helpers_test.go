package dynamic_test

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// roomy is a limit that tests do not mean to reach.
const roomy = 1_000_000

const header = "Prefix: : <" + kbtest.Namespace + ">\nUniqueNames\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// read reads the .kb language, with semicolons and a space on each side for line breaks.
func read(text string) *kb.Base {
	return kb.NewBase(must(kbl.Read(&source.File{Name: "test.kb", Text: header + strings.ReplaceAll(text, " ; ", "\n")})).Statements...)
}

func parse(base *kb.Base, text string) kb.Term {
	return must(kbl.ParseQuestion(&source.File{Name: "question", Text: text}, kb.Formulas, kbl.NewNames(base)))
}

var bareNames = kbl.NewNames(read(""))

func show(t kb.Term) string { return kbl.Show(t, bareNames) }

func showAll(terms []kb.Term, between string) string {
	var lines []string
	for _, t := range terms {
		lines = append(lines, show(t))
	}
	slices.Sort(lines)
	return strings.Join(lines, between)
}

func showBase(base *kb.Base) string { return showAll(base.Statements(kb.AllBoxes), "\n") }

func showABox(base *kb.Base) string {
	return showAll(slices.DeleteFunc(base.Statements(kb.ABox), func(t kb.Term) bool { return t.Kind() == kb.UniqueNames }), " ; ")
}
