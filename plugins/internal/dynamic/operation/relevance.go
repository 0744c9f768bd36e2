package operation

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A relevance works backwards from a goal to the calls that can help: those that add a fact from which something wanted
// may follow, or remove one from which something unwanted may. Entailment is monotone, so a plan does as well without the others.
type relevance struct {
	State
	operations []kb.Term
	// withConflicts says that facts are unwanted too if they may contradict what a relevant call adds.
	withConflicts bool

	subgoals map[subgoal]bool
	calls    []kb.Term
	called   kb.Set
}

// A subgoal asks for an addition or a removal that bears on an assertion, in which a parameter stands for anything.
type subgoal struct {
	assertion kb.Term
	*abox.Dependence
	part int
}

// relevantCalls leaves an argument that may be anything as its parameter.
func (s State) relevantCalls(goal kb.Term, operations []kb.Term, withConflicts bool) []kb.Term {
	r := &relevance{State: s, operations: operations, withConflicts: withConflicts, subgoals: map[subgoal]bool{}}
	r.read(goal, true)
	for i := 0; i < len(r.calls); i++ {
		r.readCall(r.calls[i])
	}
	return r.calls
}

func (r *relevance) readCall(call kb.Term) {
	first := r.Body(call, 2)
	r.read(first.Arg(ifs), true)
	r.read(first.Arg(unlesses), false)
	added := slices.Clone(first.Arg(adds).Args())
	for _, each := range r.eachClauses(call) {
		// Such a clause may do good or harm, so its conditions matter either way.
		for _, wanted := range []bool{true, false} {
			r.read(each.Arg(1).Arg(ifs), wanted)
			r.read(each.Arg(1).Arg(unlesses), wanted)
		}
		if slices.ContainsFunc(each.Arg(0).Args(), func(variable kb.Term) bool { return r.rangesOverAllValues(variable, each) }) {
			r.takeAll()
		}
		added = append(added, each.Arg(1).Arg(adds).Args()...)
	}
	for i := 0; i < len(added) && r.withConflicts; i++ {
		if conflicts := r.facts.Conflicts(); conflicts.Reads(added[i]) {
			r.pursue(subgoal{added[i], conflicts, removes})
		}
	}
}

// rangesOverAllValues reports whether a variable's bindings depend on what values are stated elsewhere.
func (r *relevance) rangesOverAllValues(variable, each kb.Term) bool {
	return r.SortOf(variable, each) == program.Value &&
		!slices.ContainsFunc(needs(each.Arg(1)), func(pattern kb.Term) bool { return r.facts.RetrievalOf(pattern, variable) != abox.NoRetrieval })
}

func (r *relevance) read(formula kb.Term, wanted bool) {
	switch formula.Kind() {
	case kb.Preconditions, kb.True, kb.And, kb.Or, kb.Not:
		for _, part := range formula.Args() {
			r.read(part, wanted != (formula.Kind() == kb.Not))
		}
	case kb.Possibly, kb.After:
		r.takeAll()
	default:
		g := subgoal{abox.Simplify(formula), r.facts.DependenceOf(formula), removes}
		if wanted {
			g.part = adds
		}
		r.pursue(g)
	}
}

func (r *relevance) pursue(g subgoal) {
	if r.subgoals[g] {
		return
	}
	r.subgoals[g] = true
	for _, operation := range r.operations {
		for _, effect := range terms.Filter(effectsOf(operation, g.part), g.Reads) {
			switch {
			case g.Told:
				r.take(operation, effect.Args(), g.assertion.Args())
			case g.Local:
				for pair := range terms.Tuples(2, func(i int) []kb.Term { return subjectsOf([]kb.Term{effect, g.assertion}[i]) }) {
					r.take(operation, pair[:1], pair[1:])
				}
			default:
				r.take(operation, nil, nil)
			}
		}
	}
}

// subjectsOf returns the operands of an assertion that are individuals, or parameters in their place.
func subjectsOf(assertion kb.Term) []kb.Term {
	args := assertion.Args()
	if assertion.Kind() == kb.DataPropertyAssertion || assertion.Kind() == kb.NegativeDataPropertyAssertion {
		args = args[:2]
	}
	return terms.Filter(args, func(arg kb.Term) bool { return arg.Is(kb.Individuals) })
}

func (r *relevance) takeAll() {
	for _, operation := range r.operations {
		r.take(operation, nil, nil)
	}
}

// take notes the most general call under which the operands of an effect can be the wanted ones, if there is one.
func (r *relevance) take(operation kb.Term, operands, wanted []kb.Term) {
	parameters := operation.Arg(1).Args()
	arguments := slices.Clone(parameters)
	for i, operand := range operands {
		at := slices.Index(parameters, operand)
		if at >= 0 {
			operand = arguments[at]
		}
		switch {
		case isParameter(wanted[i]) || operand == wanted[i]:
		case !isParameter(operand):
			return
		case at >= 0:
			arguments[at] = wanted[i]
		}
	}
	if call := program.CallOf(operation, arguments); !r.called.Has(program.CallOf(operation, parameters)) && r.called.Add(call) {
		r.calls = append(r.calls, call)
	}
}
