package cuts

import (
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A Question asks at which n of a span a statement is entailed. Every task comes down to one.
type Question struct {
	Statement kb.Term
	Over      Span
	// Throughout says that it only matters whether it is entailed at every n.
	Throughout bool
}

// A Verdict is the set of n at which something is proved, and the larger one outside which it is disproved.
type Verdict struct {
	Proved, Possible Set
	// Reason says why the two differ, and Doubts lists the axioms responsible.
	Reason string
	Doubts []kb.Term
}

// IsExact reports whether nothing is left open.
func (v Verdict) IsExact() bool { return v.Proved.Compare(v.Possible) == 0 }

// Negated returns the verdict on the opposite.
func (v Verdict) Negated(over Span) Verdict {
	v.Proved, v.Possible = v.Possible.Complement(over), v.Proved.Complement(over)
	return v
}

// Undecided is the error of a verdict that leaves the answer open.
func (v Verdict) Undecided(detail string) error {
	return &reason.Undecided{Reason: v.Reason + detail, Axioms: v.Doubts}
}
