// Package omn reads and writes OWL 2 Manchester syntax, with SWRL rules as the OWL API writes them.
package omn

import (
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an ontology document. Unlike other tools, it works out what undeclared names are.
func Read(file *source.File) (*source.Document, error) {
	p := manchester.NewParser(file, manchester.Frames, nil)
	doc, err := p.Parse(func() {
		if !p.Frame() {
			p.Unexpected(`a frame, such as "Class:"`, manchester.Headings()...)
		}
	})
	if err != nil {
		return nil, err
	}
	kept := 0
	for i, s := range doc.Statements {
		if s.Kind() != kb.Declaration || s.Arg(0) != rewrittenMark.Arg(0) { // which other tools add
			doc.Statements[kept], doc.Offsets[kept] = original(s), doc.Offsets[i]
			kept++
		}
	}
	doc.Statements, doc.Offsets = doc.Statements[:kept], doc.Offsets[:kept]
	return doc, nil
}
