package source

import "github.com/kbctl/kbctl/kb"

// A Document is what a reader found in one file.
type Document struct {
	File *File
	// Statements are in the order of the file, and may repeat. Offsets has the place of each.
	Statements []kb.Term
	Offsets    []int
	Warnings   []*Error
}

// Add records a statement that starts at offset.
func (d *Document) Add(statement kb.Term, offset int) {
	d.Statements = append(d.Statements, statement)
	d.Offsets = append(d.Offsets, offset)
}

// Warnf records something odd but harmless at offset.
func (d *Document) Warnf(offset int, format string, args ...any) {
	d.Warnings = append(d.Warnings, d.File.Errorf(offset, format, args...))
}

// Base returns the set of the statements.
func (d *Document) Base() *kb.Base { return kb.NewBase(d.Statements...) }
