package dynamic

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
)

// A step is an atomic action with its arguments, or a kb.Effects, which is an action without a precondition.
type step struct {
	term kb.Term
	// stated are the effects as written, and effects has those that go with them too.
	stated, effects []form.Literal
	// conditions are about the state before: the preconditions, and then the constraints as they will be after.
	conditions []condition
}

// substitute puts arguments in the place of parameters. An argument that is zero leaves its parameter.
func substitute(term kb.Term, parameters, arguments []kb.Term) kb.Term {
	if i := slices.Index(parameters, term); i >= 0 && arguments[i] != 0 {
		return arguments[i]
	}
	return term.Map(func(part kb.Term) kb.Term { return substitute(part, parameters, arguments) })
}

// body returns operand i of the definition that is called, with the arguments put in.
func (t *theory) body(call kb.Term, i int) kb.Term {
	definition := t.named[call.Arg(0)]
	return substitute(definition.Arg(i), definition.Arg(1).Args(), call.Args()[1:])
}

func callOf(definition kb.Term, arguments []kb.Term) kb.Term {
	return kb.New(kb.Call, slices.Concat(definition.Args()[:1], arguments)...)
}

func (t *theory) step(ctx context.Context, term kb.Term) (*step, error) {
	if s := t.steps[term]; s != nil {
		return s, nil
	}
	s, effects := &step{term: term}, term
	if term.Kind() == kb.Call {
		effects = t.body(term, 3)
		for _, precondition := range t.body(term, 2).Args() {
			f, err := t.static(ctx, precondition)
			if err != nil {
				return nil, err
			}
			s.conditions = append(s.conditions, condition{f, precondition})
		}
	}
	s.stated, s.effects = t.effectsOf(effects)
	constraints, err := t.constraintsBefore(s.effects, effects)
	if err != nil {
		return nil, err
	}
	s.conditions = append(s.conditions, constraints...)
	t.steps[term] = s
	return s, nil
}

// effectsOf returns the literals of a kb.Effects, and their closure in order of atoms.
func (t *theory) effectsOf(effects kb.Term) (stated, all []form.Literal) {
	for _, effect := range effects.Args() {
		l, _ := form.LiteralOf(effect)
		stated, all = append(stated, l), append(all, t.entailed(l)...)
	}
	slices.SortFunc(all, byAtom)
	return stated, slices.Compact(all)
}

func byAtom(a, b form.Literal) int { return a.Compare(b.Atom) }

// constraintsBefore returns what must hold before a change, for it to lead to a state.
func (t *theory) constraintsBefore(change []form.Literal, source kb.Term) ([]condition, error) {
	for i := 1; i < len(change); i++ {
		if change[i].Atom == change[i-1].Atom {
			return []condition{{form.False, source}}, nil
		}
	}
	conditions, err := t.atRisk(change)
	before := t.Regress(change, nil)
	for i, c := range conditions {
		conditions[i].formula = before.Formula(c.formula)
	}
	return filter(conditions, func(c condition) bool { return c.formula != form.True }), err
}

// A delta is how a later state differs from the first: literals in order of atoms.
type delta []form.Literal

// then returns the delta after a step. It leaves out what is stated of the first state, so that a round trip ends where it began.
func (s *State) then(d delta, effects []form.Literal) delta {
	next := delta(filter(d, func(l form.Literal) bool { return !slices.ContainsFunc(effects, l.Is) }))
	for _, effect := range effects {
		if holds, known := s.stated(effect.Atom); !known || holds != effect.Holds {
			next = append(next, effect)
		}
	}
	slices.SortFunc(next, byAtom)
	return next
}

func (d delta) key() string {
	packed := make([]byte, 0, 13*len(d))
	for _, l := range d {
		for _, term := range [...]kb.Term{l.Name, l.Subject, l.Object} {
			packed = binary.LittleEndian.AppendUint32(packed, uint32(term))
		}
		packed = append(packed, byte(form.Constant(l.Holds)))
	}
	return string(packed)
}
