package program

import (
	"github.com/kbctl/kbctl/kb"
)

// A Counterexample is an execution after which a formula need not hold.
type Counterexample struct {
	// Moves are its actions and tests, if Traced. Otherwise it was only proved that there is one.
	Moves  []kb.Term
	Traced bool
	// Part is the conjunct of the formula that fails.
	Part kb.Term
}

// An Obstacle is what keeps a program from being sure to run, on the way that gets furthest.
type Obstacle struct {
	// Before are the actions and tests that are sure to run, and Move is the one that is not.
	Before []kb.Term
	Move   kb.Term
	// Condition is the precondition, the formula of the test, the axiom that might be broken,
	// or a kb.Effects that contradicts itself.
	Condition kb.Term
	// Certain says that the condition is known to fail, and not just unknown.
	Certain bool
	// Exception says that the condition comes after "unless", and holds.
	Exception bool
	// Conflict has the axioms and facts that would contradict each other after an operation.
	Conflict []kb.Term
}
