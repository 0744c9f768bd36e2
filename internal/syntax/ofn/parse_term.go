package ofn

import (
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// ParseTerm is the inverse of [kb.Term.String] for any term that starts with a keyword, statement or not.
func ParseTerm(text string) (kb.Term, error) {
	file := &source.File{Name: "term", Text: text, MaxDepth: len(text) + 1}
	term, _, err := ReadTerm(file, 0, ^kb.Category(0), prefixResolver(file, nil, nil))
	return term, err
}
