package theory

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// InitialClasses returns the classes that the successors for some restrictions start with.
func InitialClasses(restrictions ...kb.Term) (classes []kb.Term) {
	for _, r := range restrictions {
		classes = append(classes, r.Arg(1), dl.HasAny(dl.Inverse(r.Arg(0))))
	}
	return classes
}

// restrictions returns those in the axioms, the rules and the question whose successors can make a difference.
func (k *Knowledge) restrictions(ctx context.Context, s Setting) (found []kb.Term, err error) {
	facts, goals := k.Vocabulary(s)
	others := relevance.NewGraph(nil).View(facts[len(k.Asserted):], goals).Restrictions
	found = slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(k.stated, others)), kb.Compare))
	if len(found) == 0 {
		return nil, nil
	}
	v := k.Graph.Views(append(facts, InitialClasses(found...)...), goals)
	if !s.Distant && !slices.ContainsFunc(k.Defaults, func(d kb.Term) bool { return travels(v, d, goals) }) {
		if risky, err := k.RiskyDefaults(ctx, InitialClasses(found...), v); !slices.Contains(risky, true) || err != nil {
			return nil, err
		}
	}
	generating := generating(v, found)
	if found, err = k.withRules(ctx, v, found); err != nil {
		return nil, err
	}
	// With no way to get an unnamed successor by a property, the named ones are all that a restriction on it can mean.
	q := k.NewSession(ctx)
	found = slices.DeleteFunc(found, func(r kb.Term) bool {
		return !slices.Contains(generating, r.Arg(0)) && !slices.ContainsFunc(generating, func(property kb.Term) bool {
			return q.SchemaSays(kb.SubObjectPropertyOf, property, r.Arg(0))
		})
	})
	return found, q.Err
}

// travels reports whether firing a default for one subject could bear on another, or clash with what is known of another.
func travels(v relevance.Views, d kb.Term, goals []kb.Term) bool {
	return v.Goal(dl.Not(d.Arg(3))).Extent > relevance.Near ||
		slices.ContainsFunc(goals, func(class kb.Term) bool { return v.Goal(class).From(d.Arg(3)) > relevance.Near })
}

// generating returns the properties of those restrictions that an axiom or a fact can impose.
func generating(v relevance.Views, restrictions []kb.Term) (properties []kb.Term) {
	var seen kb.Set
	for _, r := range restrictions {
		if slices.ContainsFunc(v.Proving.Existentials[r], v.IsLive) && seen.Add(r.Arg(0)) {
			properties = append(properties, r.Arg(0))
		}
	}
	return properties
}

// withRules keeps the restrictions for whose successor, or a descendant of it, some rule may fire.
func (k *Knowledge) withRules(ctx context.Context, v relevance.Views, restrictions []kb.Term) ([]kb.Term, error) {
	var useful kb.Set
	for _, d := range k.Defaults {
		if always, err := k.schemaEntails(ctx, kb.New(kb.SubClassOf, kb.Thing, d.Arg(1))); always || err != nil {
			return restrictions, err
		}
		for fact := range v.Goal(d.Arg(1)).Facts {
			useful.Add(fact)
		}
	}
	return slices.DeleteFunc(restrictions, func(r kb.Term) bool { return !slices.ContainsFunc(InitialClasses(r), useful.Has) }), nil
}
