package source

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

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
	if n := len(d.Offsets); n == cap(d.Offsets) { // append's own steps would allocate five times the result
		d.Statements, d.Offsets = slices.Grow(d.Statements, n), slices.Grow(d.Offsets, n)
	}
	d.Statements = append(d.Statements, statement)
	d.Offsets = append(d.Offsets, offset)
}

// Warnf records something odd but harmless at offset.
func (d *Document) Warnf(offset int, format string, args ...any) {
	d.Warnings = append(d.Warnings, d.File.Errorf(offset, format, args...))
}

// SaysNothing reports whether an axiom of this kind compares its members but has too few, and warns of it then.
// The OWL API saves such a list as it is, once its other members have been deleted.
func (d *Document) SaysNothing(kind kb.Kind, members, offset int) bool {
	switch kind {
	case kb.EquivalentClasses, kb.DisjointClasses, kb.SameIndividual, kb.DifferentIndividuals,
		kb.EquivalentObjectProperties, kb.DisjointObjectProperties, kb.EquivalentDataProperties, kb.DisjointDataProperties:
		if members < 2 {
			d.Warnf(offset, "this %v has fewer than two members, so it says nothing and is left out", kind)
			return true
		}
	}
	return false
}

// Base returns the set of the statements.
func (d *Document) Base() *kb.Base { return kb.NewBase(d.Statements...) }

// Lines returns the line of each statement.
func (d *Document) Lines() []uint32 {
	const near = 1 << 12 // up to this far, counting from the last statement beats a table of all lines
	lines := make([]uint32, len(d.Offsets))
	text, at, line, furthest := d.File.Text, 0, 1, 0
	for i, offset := range d.Offsets {
		switch offset = min(max(offset, 0), len(text)); {
		case offset >= at && (offset-at < near || furthest-at < near):
			line += strings.Count(text[at:offset], "\n")
		case offset < at && at-offset < near:
			line -= strings.Count(text[offset:at], "\n")
		default:
			line = d.File.Line(offset)
		}
		at, furthest, lines[i] = offset, max(furthest, offset), uint32(line)
	}
	return lines
}
