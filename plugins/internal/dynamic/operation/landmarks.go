package operation

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// mostEffort limits the facts that are looked at to find landmarks. Past it, the heuristic does not see what must be inferred.
const mostEffort = 2_000_000

// Clauses hold in a state that has one fact of each. So none are true, and an empty one is false.
type clauses [][]int

func constant(holds bool) clauses {
	if holds {
		return nil
	}
	return clauses{nil}
}

func (c clauses) isFalse() bool {
	return slices.ContainsFunc(c, func(clause []int) bool { return len(clause) == 0 })
}

func (c clauses) condition(test func(search.State) (bool, error)) search.Condition {
	condition := search.Condition{Test: test}
	for _, clause := range c {
		if len(clause) == 1 {
			condition.Facts = append(condition.Facts, clause[0])
		} else {
			condition.Clauses = append(condition.Clauses, slices.Compact(slices.Sorted(slices.Values(clause))))
		}
	}
	condition.Facts = slices.Compact(slices.Sorted(slices.Values(condition.Facts)))
	return condition
}

// necessary returns clauses that hold wherever a formula has the given truth value.
func (e *encoding) necessary(ctx context.Context, formula kb.Term, value bool) (clauses, error) {
	switch kind := formula.Kind(); {
	case kind == kb.True:
		return constant(value), nil
	case kind == kb.Not:
		return e.necessary(ctx, formula.Arg(0), !value)
	case kind == kb.Possibly || kind == kb.After:
		return nil, nil
	case kind != kb.And && kind != kb.Or:
		return e.necessaryFor(ctx, formula, value)
	}
	var all clauses
	var either []int
	needsAll := (formula.Kind() == kb.And) == value
	for _, part := range formula.Args() {
		c, err := e.necessary(ctx, part, value)
		if err != nil || len(c) == 0 && !needsAll {
			return nil, err
		}
		if all = append(all, c...); len(c) > 0 && !c.isFalse() {
			either = append(either, c[0]...)
		}
	}
	if needsAll {
		return all, nil
	}
	return clauses{either}, nil
}

func (e *encoding) necessaryFor(ctx context.Context, assertion kb.Term, entailed bool) (c clauses, err error) {
	n, isFluent := e.numbers[assertion]
	switch told := e.start.facts.DependenceOf(assertion).Told; {
	case isFluent && !entailed:
		return clauses{{n + 1}}, nil
	case isFluent && told:
		return clauses{{n}}, nil
	case !isFluent && e.start.facts.Has(assertion):
		return constant(entailed), nil
	case !e.isChanging(assertion):
		var holds bool
		holds, err = e.start.facts.Entails(ctx, assertion)
		c = constant(holds == entailed)
	case entailed:
		c, err = e.landmarksOf(ctx, assertion)
	}
	if isUndecided(err) { // the search may never need to know
		return nil, nil
	}
	return c, err
}

// landmarksOf finds disjoint sets of fluents, of each of which one must be stated for an assertion to be entailed.
// Each is what is left once all that can be has been added to a state without entailing it.
func (e *encoding) landmarksOf(ctx context.Context, assertion kb.Term) (found clauses, err error) {
	if found, done := e.landmarks[assertion]; done || e.effort > mostEffort {
		return found, nil
	}
	module := e.relaxed.facts.Module(assertion)
	helpful := terms.Sorted(terms.Filter(module, func(fact kb.Term) bool { _, isFluent := e.numbers[fact]; return isFluent }))
	entailedWith := func(stated []kb.Term) (bool, error) {
		const question = 100
		if e.effort += len(module) + question; e.effort > mostEffort {
			return true, nil // which only makes the clause weaker
		}
		return e.start.facts.Apply(kb.Change{Removed: helpful, Added: stated}).Entails(ctx, assertion)
	}
	var used []kb.Term
	for rest := helpful; !found.isFalse(); {
		if yes, err := entailedWith(used); err != nil {
			return nil, err
		} else if yes {
			break
		}
		_, lacking, err := grow(slices.Clone(used), rest, entailedWith)
		if err != nil {
			return nil, err
		}
		var clause []int
		for _, fact := range lacking {
			clause = append(clause, e.numbers[fact])
		}
		found, used, rest = append(found, clause), append(used, lacking...), slices.DeleteFunc(slices.Clone(rest), kb.NewBase(lacking...).Has)
	}
	e.landmarks[assertion] = found
	return found, nil
}

// grow adds to some facts as many of the candidates as it can while they are not enough, and also returns the others.
func grow(facts, candidates []kb.Term, enough func([]kb.Term) (bool, error)) (grown, lacking []kb.Term, err error) {
	if len(candidates) == 0 {
		return facts, nil, nil
	}
	all := slices.Concat(facts, candidates)
	if yes, err := enough(all); !yes || err != nil {
		return all, nil, err
	}
	if len(candidates) == 1 {
		return facts, slices.Clone(candidates), nil
	}
	if facts, lacking, err = grow(facts, candidates[:len(candidates)/2], enough); err != nil {
		return nil, nil, err
	}
	facts, more, err := grow(facts, candidates[len(candidates)/2:], enough)
	return facts, append(lacking, more...), err
}
