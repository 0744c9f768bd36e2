package source

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// A Correction is a way in which a file is read otherwise than by the first release.
type Correction struct {
	Why string
	// Property, if not zero, says that only annotations were misread, and had this property.
	Property kb.Term
}

// Corrects is for the places where the first release misread a file. It records why the reading differs, and reports
// whether to read the right way, which is always unless [File.Former] is set.
func (f *File) Corrects(why string) bool { return f.CorrectsAnnotation(0, why) }

// CorrectsAnnotation is [File.Corrects] for what was read as an annotation with the given property.
func (f *File) CorrectsAnnotation(property kb.Term, why string) bool {
	f.correcting.Lock()
	defer f.correcting.Unlock()
	if c := (Correction{why, property}); !slices.Contains(f.corrections, c) {
		f.corrections = append(f.corrections, c)
	}
	return !f.Former
}

// Corrections returns what [File.Corrects] has recorded, once reading is done.
func (f *File) Corrections() []Correction {
	return slices.SortedFunc(slices.Values(f.corrections), func(a, b Correction) int { return strings.Compare(a.Why, b.Why) })
}

// CommentEnd returns the offset of the line end that closes the comment at start, or else of the end of the text.
func (f *File) CommentEnd(start int) int {
	rest := f.Text[start:]
	end := strings.IndexAny(rest, "\r\n")
	if end < 0 {
		return len(f.Text)
	}
	if rest[end] == '\r' && !strings.HasPrefix(rest[end:], "\r\n") && !f.Corrects("a carriage return ends a comment") {
		line, _, _ := strings.Cut(rest, "\n")
		end = len(line)
	}
	return start + end
}
