// Package omn reads and writes OWL 2 Manchester syntax, with SWRL rules as the OWL API writes them.
package omn

import (
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// Read reads an ontology document. Unlike other tools, it works out what undeclared names are.
func Read(file *source.File) (*source.Document, error) {
	p := manchester.NewParser(file, manchester.Frames, nil)
	return p.Parse(func() {
		if !p.Frame() {
			p.Unexpected(`a frame, such as "Class:"`, manchester.Headings()...)
		}
	})
}
