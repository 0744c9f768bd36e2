// Package source holds what every reader and writer shares: decoded text, positions, errors,
// the statements found, and prefixes.
package source

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/kbctl/kbctl/kb"
)

// DefaultMaxDepth is how deeply input may nest unless the user says otherwise.
const DefaultMaxDepth = 10_000

// A File is input for a reader. Readers work with byte offsets, and lines are counted only when one is shown.
type File struct {
	// Name is what messages call the file.
	Name string
	// Text is valid UTF-8 without a byte-order mark, and its lines end in "\n". Where a format lets
	// a string hold a carriage return as it is, some may be left, which elsewhere are white space.
	Text string
	// MaxDepth bounds nesting; zero means DefaultMaxDepth.
	MaxDepth int
	// MaxExpansion bounds the bytes that entities, prefixes and bases expand to; zero means a bound that grows with the file.
	MaxExpansion int
	// Known holds entities, declarations and other statements from elsewhere (imports, or the branch
	// that a patch is for), whose names the file may use without declaring them.
	Known []kb.Term
	// NewIRI, if not nil, returns the IRI for a term that has only a new label. Otherwise that is made from the label.
	NewIRI func(label string) string
	// Imported holds what the file's imports declare: entities, and the annotations that give relations their OBO IDs.
	Imported []kb.Term
	// Former asks for the file as the first release read it, misreadings and all. See [File.Corrects].
	Former bool
	// Skip holds the boxes that the caller does not need. A reader may leave their statements out.
	Skip kb.Box
	// Strict asks a reader of RDF for just what the W3C's grammar allows, and Base is then the file's own IRI.
	Strict bool
	Base   string
	// Context returns the file that a JSON-LD context lies in, given its IRI. Nil finds none.
	Context func(iri string) (*File, error)

	countLines sync.Once
	lineStarts []int

	correcting  sync.Mutex
	corrections []Correction
}

// An Error is a fault in the input, or a warning about it.
type Error struct {
	File         string
	Line, Column int // from 1; zero if the fault has no one place
	Cause        string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Cause)
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause)
}

// ErrorIn returns an error that has no one place in its file.
func ErrorIn(name, format string, args ...any) error {
	return &Error{File: name, Cause: fmt.Sprintf(format, args...)}
}

// Line returns the number of the line that holds the byte at offset.
func (f *File) Line(offset int) int {
	f.countLines.Do(func() {
		f.lineStarts = []int{0}
		for at := 0; ; {
			i := strings.IndexByte(f.Text[at:], '\n')
			if i < 0 {
				return
			}
			at += i + 1
			f.lineStarts = append(f.lineStarts, at)
		}
	})
	line, _ := slices.BinarySearch(f.lineStarts, offset+1)
	return line
}

// Errorf returns an error at the given offset.
func (f *File) Errorf(offset int, format string, args ...any) *Error {
	offset = min(max(offset, 0), len(f.Text))
	line := f.Line(offset)
	column := utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset]) + 1
	return &Error{f.Name, line, column, fmt.Sprintf(format, args...)}
}

// Fail abandons a recursive-descent parse with an error at the given offset. The reader must defer [Recover].
func (f *File) Fail(offset int, format string, args ...any) {
	panic(failure{f.Errorf(offset, format, args...)})
}

type failure struct{ err *Error }

// Recover turns a [File.Fail] into the error at err. It must be deferred.
func Recover(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		panic(r)
	}
}

// CheckDepth fails if input that is nested this deeply is past the limit.
func (f *File) CheckDepth(offset, depth int) {
	limit := f.MaxDepth
	if limit == 0 {
		limit = DefaultMaxDepth
	}
	if depth > limit {
		f.Fail(offset, "nested more than %d deep; raise the limit with --max-depth", limit)
	}
}

// CheckName fails if the name at offset has a no-break space. Text pasted from a page has them where blanks were meant.
func (f *File) CheckName(offset int, name string) {
	if strings.IndexByte(name, 0xA0) < 0 {
		return
	}
	if i := strings.Index(name, "\u00a0"); i >= 0 {
		f.Fail(offset+i, "this is a no-break space (U+00A0); replace it with an ordinary one")
	}
}

// Excerpt quotes a piece of input for a message, shortened if it is long.
func Excerpt(text string) string {
	if utf8.RuneCountInString(text) > 60 {
		return fmt.Sprintf("%.60q…", text)
	}
	return fmt.Sprintf("%q", text)
}

// View returns b as a string without copying it, for passing a scratch buffer to kb.Leaf, which keeps
// a copy. The string is valid until b changes.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
