package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// initialClasses returns the classes that the successors for some restrictions start with.
func initialClasses(restrictions ...kb.Term) (classes []kb.Term) {
	for _, r := range restrictions {
		classes = append(classes, r.Arg(1), hasAny(inverse(r.Arg(0))))
	}
	return classes
}

// restrictions returns those in the axioms, the rules and the question whose successors can make a difference.
func (k *knowledge) restrictions(ctx context.Context, s setting) (found []kb.Term, err error) {
	facts, goals := k.vocabulary(s)
	others := newGraph(nil).view(facts[len(k.asserted):], goals).restrictions
	found = slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(k.stated, others)), kb.Compare))
	if len(found) == 0 {
		return nil, nil
	}
	v := k.connectionGraph.views(append(facts, initialClasses(found...)...), goals)
	if !s.distant && !slices.ContainsFunc(k.defaults, func(d kb.Term) bool { return v.travels(d, goals) }) {
		if risky, err := k.riskyDefaults(ctx, initialClasses(found...), v); !slices.Contains(risky, true) || err != nil {
			return nil, err
		}
	}
	generating := v.generating(found)
	if found, err = k.withRules(ctx, v, found); err != nil {
		return nil, err
	}
	// With no way to get an unnamed successor by a property, the named ones are all that a restriction on it can mean.
	q := k.newSession(ctx)
	found = slices.DeleteFunc(found, func(r kb.Term) bool {
		return !slices.Contains(generating, r.Arg(0)) && !slices.ContainsFunc(generating, func(property kb.Term) bool {
			return q.schemaSays(kb.SubObjectPropertyOf, property, r.Arg(0))
		})
	})
	return found, q.err
}

// travels reports whether firing a default for one subject could bear on another, or clash with what is known of another.
func (v views) travels(d kb.Term, goals []kb.Term) bool {
	return v.goal(not(d.Arg(3))).extent > near ||
		slices.ContainsFunc(goals, func(class kb.Term) bool { return v.goal(class).from(d.Arg(3)) > near })
}

// generating returns the properties of those restrictions that an axiom or a fact can impose.
func (v views) generating(restrictions []kb.Term) (properties []kb.Term) {
	var seen kb.Set
	for _, r := range restrictions {
		if slices.ContainsFunc(v.proving.existentials[r], v.isLive) && seen.Add(r.Arg(0)) {
			properties = append(properties, r.Arg(0))
		}
	}
	return properties
}

// withRules keeps the restrictions for whose successor, or a descendant of it, some rule may fire.
func (k *knowledge) withRules(ctx context.Context, v views, restrictions []kb.Term) ([]kb.Term, error) {
	var useful kb.Set
	for _, d := range k.defaults {
		if always, err := k.schemaEntails(ctx, kb.New(kb.SubClassOf, kb.Thing, d.Arg(1))); always || err != nil {
			return restrictions, err
		}
		for fact := range v.goal(d.Arg(1)).facts {
			useful.Add(fact)
		}
	}
	return slices.DeleteFunc(restrictions, func(r kb.Term) bool { return !slices.ContainsFunc(initialClasses(r), useful.Has) }), nil
}
