package source

import "github.com/kbctl/kbctl/kb"

// Simplified is an ontology that has been brought down to what a format, or the tools that read it, can take.
type Simplified struct {
	Kept []kb.Term // may repeat
	// Blurred are the statements that are kept with less detail, and Dropped those that are left out.
	Blurred, Dropped []kb.Term
}

// Add records what has become of a statement: itself, a simpler one, or zero.
func (s *Simplified) Add(statement, simple kb.Term) {
	if simple == 0 {
		s.Dropped = append(s.Dropped, statement)
		return
	}
	if s.Kept = append(s.Kept, simple); simple != statement {
		s.Blurred = append(s.Blurred, statement)
	}
}
