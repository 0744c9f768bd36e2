package operation

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// mostBindings limits the bindings that one matcher tries.
const mostBindings = 5_000_000

// A matcher finds the bindings under which a clause may apply, by joining the assertions that it needs.
type matcher struct {
	State
	values     func() []kb.Term
	entails    func(ctx context.Context, assertion kb.Term) (bool, error)
	candidates func(ctx context.Context, pattern, variable kb.Term) ([]kb.Term, error)
	tried      int
}

// needs returns the assertions that must be entailed for a clause to apply.
func needs(clause kb.Term) (assertions []kb.Term) {
	for _, condition := range clause.Arg(ifs).Args() {
		assertions = append(assertions, terms.Filter(terms.Conjuncts(condition), isAssertion)...)
	}
	return assertions
}

func isAssertion(formula kb.Term) bool {
	return !terms.OfKind(kb.True, kb.Not, kb.And, kb.Or, kb.Possibly, kb.After)(formula)
}

var isParameter = terms.OfKind(kb.Parameter)

func isGround(t kb.Term) bool { return len(terms.Find(t, isParameter)) == 0 }

// match calls found with each way to complete the arguments of an operation or a kb.Each, so that its first clause may apply.
// An argument that is still open is its own parameter.
func (m *matcher) match(ctx context.Context, scope kb.Term, arguments []kb.Term, found func([]kb.Term) error) error {
	parts := scope.Args()
	if scope.Kind() == kb.Operation {
		parts = parts[1:]
	}
	variables, clause := parts[0].Args(), parts[1]
	var extend func(patterns, arguments []kb.Term) error
	extend = func(patterns, arguments []kb.Term) error {
		if m.tried++; m.tried > mostBindings {
			return &reason.Undecided{Reason: fmt.Sprintf("the operations have more than %d bindings to try", mostBindings)}
		}
		var open []kb.Term
		for _, pattern := range patterns {
			if pattern = program.Substitute(pattern, variables, arguments); !isGround(pattern) {
				open = append(open, pattern)
			} else if yes, err := m.entails(ctx, pattern); !yes && !isUndecided(err) {
				return err
			}
		}
		if !slices.ContainsFunc(arguments, isParameter) {
			return found(arguments)
		}
		i, choices, err := m.narrowest(ctx, scope, open, arguments)
		for j := 0; j < len(choices) && err == nil; j++ {
			bound := slices.Clone(arguments)
			bound[i] = choices[j]
			if err = extend(open, bound); err == nil {
				err = ctx.Err()
			}
		}
		return err
	}
	return extend(needs(clause), arguments)
}

// narrowest returns the position of the open variable that is cheapest to bind next, and what it might be.
func (m *matcher) narrowest(ctx context.Context, scope kb.Term, patterns, arguments []kb.Term) (at int, choices []kb.Term, err error) {
	at = slices.IndexFunc(arguments, isParameter)
	best, by := abox.NoRetrieval, kb.Term(0)
	for i, variable := range arguments {
		for j := 0; j < len(patterns) && isParameter(variable); j++ {
			if way := m.facts.RetrievalOf(patterns[j], variable); way < best {
				at, best, by = i, way, patterns[j]
			}
		}
	}
	if by != 0 {
		if choices, err = m.candidates(ctx, by, arguments[at]); !isUndecided(err) {
			return at, terms.Sorted(choices), err
		}
	}
	if m.SortOf(arguments[at], scope) == program.Value {
		return at, terms.Sorted(m.values()), nil
	}
	return at, m.everyone(), nil
}
