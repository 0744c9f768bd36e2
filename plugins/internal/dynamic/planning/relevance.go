package planning

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// relevantCalls works backwards from a goal to the calls that can help: those with an effect that the goal
// reads, or that the conditions of another such call read. An argument that may be anything is left as its parameter.
// No shortest plan has any other call, since it would do as well without.
func (s planner) relevantCalls(goal form.Form, actions []kb.Term) (calls []kb.Term, err error) {
	effects := make([][]form.Literal, len(actions))
	for i, action := range actions {
		_, effects[i] = s.EffectsOf(action.Arg(3))
	}
	var called kb.Set
	wanted := map[form.Literal]bool{}
	for queue := slices.Clone(s.Reads(goal)); len(queue) > 0; queue = queue[1:] {
		pattern := generalize(queue[0])
		if wanted[pattern] {
			continue
		}
		wanted[pattern] = true
		for i, action := range actions {
			for _, effect := range effects[i] {
				call := callFor(action, effect, pattern)
				if call == 0 || !called.Add(call) {
					continue
				}
				reads, err := s.readBy(call, slices.Concat(effects...))
				if err != nil {
					return nil, err
				}
				calls, queue = append(calls, call), append(queue, reads...)
			}
		}
	}
	return terms.Filter(calls, func(call kb.Term) bool { return !s.hasGeneralization(call, &called) }), nil
}

// generalize makes zero of each individual that stands for any.
func generalize(l form.Literal) form.Literal {
	for _, individual := range []*kb.Term{&l.Subject, &l.Object} {
		if individual.Kind() != kb.NamedIndividual {
			*individual = 0
		}
	}
	return l
}

// callFor returns the most general call that makes an effect match the pattern, or zero.
func callFor(action kb.Term, effect, pattern form.Literal) kb.Term {
	parameters := action.Arg(1).Args()
	arguments := slices.Clone(parameters)
	if effect.Holds != pattern.Holds || !effect.Overlaps(pattern.Atom) || !bind(arguments, effect.Atom, pattern.Atom) {
		return 0
	}
	return program.CallOf(action, arguments)
}

// bind replaces the parameters among the arguments that occur in the pattern by the individuals
// that the atom has in their place, if any. It reports false if one parameter would be two individuals.
func bind(arguments []kb.Term, pattern, atom form.Atom) bool {
	for _, pair := range [][2]kb.Term{{pattern.Subject, atom.Subject}, {pattern.Object, atom.Object}} {
		if i := slices.Index(arguments, pair[0]); i >= 0 && pair[0].Kind() == kb.Parameter && pair[1] != 0 {
			arguments[i] = pair[1]
		}
	}
	return pattern.Subject != pattern.Object || atom.Subject == atom.Object || atom.Subject == 0 || atom.Object == 0
}

// hasGeneralization reports whether the set has the call with one more argument left open.
func (s planner) hasGeneralization(call kb.Term, calls *kb.Set) bool {
	action := s.Named[call.Arg(0)]
	for i, parameter := range action.Arg(1).Args() {
		arguments := slices.Clone(call.Args()[1:])
		arguments[i] = parameter
		if other := program.CallOf(action, arguments); other != call && calls.Has(other) {
			return true
		}
	}
	return false
}

// readBy returns what the conditions of a call may read. A program in a precondition may read any effect.
func (s planner) readBy(call kb.Term, anyEffect []form.Literal) (reads []form.Literal, err error) {
	var visit func(formula kb.Term, holds bool)
	visit = func(formula kb.Term, holds bool) {
		switch formula.Kind() {
		case kb.Preconditions, kb.True, kb.And, kb.Or, kb.Not:
			for _, part := range formula.Args() {
				visit(part, holds != (formula.Kind() == kb.Not))
			}
		case kb.Possibly, kb.After:
			reads = append(reads, anyEffect...)
		default:
			reads = append(reads, s.Reads(s.Assertion(formula).If(holds))...)
		}
	}
	visit(s.Body(call, 2), true)
	_, effects := s.EffectsOf(s.Body(call, 3))
	conditions, err := s.AtRisk(effects)
	for _, c := range conditions {
		reads = append(reads, s.Reads(c.Formula)...)
	}
	return reads, err
}
