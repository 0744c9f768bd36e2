package regression

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A Step is an atomic action with its arguments, or a kb.Effects, which is an action without a precondition.
type Step struct {
	Term kb.Term
	// Written are the effects as written, and Effects has those that go with them too.
	Written, Effects []form.Literal
	// Conditions are about the state before: the preconditions, and then the constraints as they will be after.
	Conditions []state.Condition
}

// Step returns the step for a call or a kb.Effects.
func (s *Projector) Step(ctx context.Context, term kb.Term) (*Step, error) {
	if step := s.steps[term]; step != nil {
		return step, nil
	}
	step, effects := &Step{Term: term}, term
	if term.Kind() == kb.Call {
		effects = s.Body(term, 3)
		for _, precondition := range s.Body(term, 2).Args() {
			f, err := s.Static(ctx, precondition)
			if err != nil {
				return nil, err
			}
			step.Conditions = append(step.Conditions, state.Condition{Formula: f, Source: precondition})
		}
	}
	step.Written, step.Effects = s.EffectsOf(effects)
	constraints, err := s.constraintsBefore(step.Effects, effects)
	if err != nil {
		return nil, err
	}
	step.Conditions = append(step.Conditions, constraints...)
	s.steps[term] = step
	return step, nil
}

// EffectsOf returns the literals of a kb.Effects, and their closure in order of atoms.
func (s *Projector) EffectsOf(effects kb.Term) (stated, all []form.Literal) {
	for _, effect := range effects.Args() {
		l, _ := form.LiteralOf(effect)
		stated, all = append(stated, l), append(all, s.Entailed(l)...)
	}
	slices.SortFunc(all, form.ByAtom)
	return stated, slices.Compact(all)
}

// constraintsBefore returns what must hold before a change, for it to lead to a state.
func (s *Projector) constraintsBefore(change []form.Literal, source kb.Term) ([]state.Condition, error) {
	for i := 1; i < len(change); i++ {
		if change[i].Atom == change[i-1].Atom {
			return []state.Condition{{Formula: form.False, Source: source}}, nil
		}
	}
	conditions, err := s.AtRisk(change)
	before := s.Regress(change, nil)
	for i, c := range conditions {
		conditions[i].Formula = before.Formula(c.Formula)
	}
	return terms.Filter(conditions, func(c state.Condition) bool { return c.Formula != form.True }), err
}

// A Delta is how a later state differs from the first: literals in order of atoms.
type Delta []form.Literal

// Then returns the delta after a step. It leaves out what is stated of the first state, so that a round trip ends where it began.
func (s *Projector) Then(d Delta, effects []form.Literal) Delta {
	next := Delta(terms.Filter(d, func(l form.Literal) bool { return !slices.ContainsFunc(effects, l.Is) }))
	for _, effect := range effects {
		if holds, known := s.Stated(effect.Atom); !known || holds != effect.Holds {
			next = append(next, effect)
		}
	}
	slices.SortFunc(next, form.ByAtom)
	return next
}

// Key returns a string that is equal for equal deltas.
func (d Delta) Key() string {
	packed := make([]byte, 0, 13*len(d))
	for _, l := range d {
		for _, term := range [...]kb.Term{l.Name, l.Subject, l.Object} {
			packed = binary.LittleEndian.AppendUint32(packed, uint32(term))
		}
		packed = append(packed, byte(form.Constant(l.Holds)))
	}
	return string(packed)
}
