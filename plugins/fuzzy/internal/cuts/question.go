package cuts

import (
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A Question asks at which n of a span a statement is entailed. Every task comes down to one.
type Question struct {
	Statement kb.Term
	Over      Span
}

// A Verdict is the set of n at which something is proved, and the larger one outside which it is disproved.
type Verdict struct {
	Proved, Possible Set
	Doubts           []kb.Term
}

// IsExact reports whether nothing is left open.
func (v Verdict) IsExact() bool { return v.Proved.Compare(v.Possible) == 0 }

// Undecided is the error of a verdict that leaves the answer open.
func (v Verdict) Undecided(detail string) error {
	return &reason.Undecided{Reason: `no finite set of instances of a "for n" axiom settles this` + detail, Axioms: v.Doubts}
}
