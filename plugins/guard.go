package plugins

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// A Guard is a plugin with a say in the gate, which asks each guard about every proposed version.
type Guard interface {
	Plugin
	// Guards returns the boxes that the guard reasons with. It is not asked about a change that touches none.
	Guards() kb.Box
	// Check objects with a result that is Refused or whose answer is [Unknown]. Any other result accepts.
	Check(ctx context.Context, proposal *Proposal) (*Result, error)
}

// A Proposal is a version that someone wants to commit. Its Base is that version, and its Values
// are the settings of the branch's policy.
type Proposal struct {
	Request
	// Old is the version that it would replace. It is empty before the first commit, and passed the gate otherwise.
	Old *kb.Base
}
