package rules

import (
	"cmp"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// Arithmetic can make new values for ever. So rules compute at most mostValues for one
// individual, and mostFurtherValues in all beyond the first fewValues of each.
const (
	mostValues        = 1000
	fewValues         = 20
	mostFurtherValues = 100_000
)

var (
	errUnknown = errors.New("it has a built-in that is not known, or not with so many arguments")
	errUnbound = errors.New("it has a variable that no atom gives a value to")
	errOpaque  = errors.New("it tests a value of a datatype that is not known")
	errEndless = errors.New("it computes too many values, or too large a one")
)

// An evaluator runs the tests of rules.
type evaluator struct {
	types  *datatype.Map
	parsed map[kb.Term]*value
	// computed has the values that heads have given to each individual, and further counts those beyond the first few.
	computed map[kb.Term]map[kb.Term]bool
	further  int
}

func newEvaluator(types *datatype.Map) evaluator {
	return evaluator{types: types, parsed: map[kb.Term]*value{}, computed: map[kb.Term]map[kb.Term]bool{}}
}

func (e *evaluator) value(literal kb.Term) *value {
	if e.parsed[literal] == nil {
		e.parsed[literal] = valueOf(literal)
	}
	return e.parsed[literal]
}

// admit reports whether an individual may be given a computed value.
func (e *evaluator) admit(individual kb.Term, v *value) bool {
	given := e.computed[individual]
	switch {
	case given[v.term()]:
		return true
	case given == nil:
		given = map[kb.Term]bool{}
		e.computed[individual] = given
	case len(given) == mostValues || len(given) >= fewValues && e.further == mostFurtherValues:
		return false
	case len(given) >= fewValues:
		e.further++
	}
	given[v.term()] = true
	return true
}

// evaluate yields each way of completing the values, of which nil is unknown, so that no test fails.
// The doubt that goes with it says why some test could not be run.
func (e *evaluator) evaluate(tests []test, values []*value, doubt error, yield func([]*value, error)) {
	if len(tests) == 0 {
		yield(values, doubt)
		return
	}
	i := max(0, slices.IndexFunc(tests, func(t test) bool { return t.isReady(values) }))
	t, rest := tests[i], tests[1:]
	if i > 0 {
		rest = slices.Delete(slices.Clone(tests), i, i+1)
	}
	completions, err := e.run(t, values)
	switch {
	case err != nil:
		e.evaluate(rest, values, cmp.Or(doubt, err), yield)
	case !t.negated:
		for _, completed := range completions {
			e.evaluate(rest, completed, doubt, yield)
		}
	case len(completions) == 0:
		e.evaluate(rest, values, doubt, yield)
	}
}

// isReady reports whether the inputs of a test are known.
func (t test) isReady(values []*value) bool {
	for i, slot := range t.Slots {
		if values[slot] == nil && (t.negated || t.builtIn.solve == nil || t.builtIn.isInput(i)) {
			return false
		}
	}
	return true
}

// run returns the completions of the values that satisfy a test.
func (e *evaluator) run(t test, values []*value) (completions [][]*value, err error) {
	switch {
	case t.Kind != kb.DataRangeAtom && t.builtIn.solve == nil:
		return nil, errUnknown
	case !t.isReady(values):
		return nil, errUnbound
	}
	args := make([]*value, len(t.Slots))
	for i, slot := range t.Slots {
		if args[i] = values[slot]; args[i] != nil && args[i].sort == opaque {
			return nil, errOpaque
		}
	}
	if t.Kind == kb.DataRangeAtom {
		if e.types.IsOpaque(t.Predicate) {
			return nil, errOpaque
		}
		if e.types.Size([]kb.Term{kb.New(kb.DataOneOf, args[0].term()), t.Predicate}, 1) == 0 {
			return nil, nil
		}
		return [][]*value{values}, nil
	}
	solutions, err := t.builtIn.solve(args)
	for _, solution := range solutions {
		completed, fits := slices.Clone(values), true
		for i, slot := range t.Slots {
			if completed[slot] == nil {
				completed[slot] = solution[i]
			} else if !t.builtIn.isInput(i) {
				fits = fits && equal(completed[slot], solution[i])
			}
		}
		if fits {
			completions = append(completions, completed)
		}
	}
	return completions, err
}

// Samples returns values to try where a rule reads one that is not known: the literals in the
// axioms and rules, but for those of facts, with their neighbours, and a few of each common datatype.
func Samples(axioms []kb.Term) (samples []kb.Term) {
	var seen kb.Set
	note := func(v *value) {
		if v.sort != opaque && seen.Add(v.term()) {
			samples = append(samples, v.term())
		}
	}
	for name, forms := range map[string][]string{
		"decimal": {"-1000000", "-1", "0", "0.5", "1", "1000000"}, "float": {"-1E6", "0", "1", "1E6"}, "double": {"-1E6", "0", "1", "1E6"},
		"string": {"", "a", "zzz"}, "anyURI": {"urn:a", "urn:z"}, "date": {"1000-01-01", "3000-01-01"}, "gYear": {"1000", "3000"},
		"dateTime": {"1000-01-01T00:00:00Z", "3000-01-01T00:00:00Z"}, "time": {"00:00:00", "23:59:59"},
	} {
		for _, form := range forms {
			note(valueOf(kb.TypedLiteral(form, xsd(name))))
		}
	}
	slices.SortFunc(samples, kb.Compare)
	var visited kb.Set
	for _, axiom := range axioms {
		axiom.Walk(func(t kb.Term) bool {
			isNew := t.Kind() != kb.DataPropertyAssertion && !t.Kind().IsLeaf() && visited.Add(t)
			if isNew && t.Kind() == kb.Literal {
				v := valueOf(t)
				if note(v); v.isNumber() {
					note(add(v, integerValue(1).as(v.sort)))
					note(subtract(v, integerValue(1).as(v.sort)))
				}
			}
			return isNew
		})
	}
	return samples
}
