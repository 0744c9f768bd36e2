// Package regression answers questions about later states of an action theory.
//
// A later state is the first one plus a set of changed facts. So a formula about it can be regressed, by [form.Regression],
// into one about the first state, and that is put to the ordinary reasoner. This package does so through whole programs.
package regression

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
)

// A Projector reasons about the futures of one state.
type Projector struct {
	*state.State
	steps map[kb.Term]*Step
}

// New returns the projector for a state.
func New(s *state.State) *Projector { return &Projector{s, map[kb.Term]*Step{}} }

// From returns the projector for another state of the same theory.
func (s *Projector) From(other *state.State) *Projector { return &Projector{other, s.steps} }

// FromAny returns the projector for a state of which nothing is known.
func (s *Projector) FromAny() *Projector { return s.From(s.AnyState) }
