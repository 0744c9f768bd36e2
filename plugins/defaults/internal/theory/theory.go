// Package theory prepares a default theory: the axioms, the rules, and how each rule can enable, block or contradict another.
package theory

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// A Rule is a default. Two other things take its shape, since they too add to what is known of a subject:
// a restriction, which gives it a successor, and an assumption, which has nothing but a conclusion.
type Rule struct {
	Source       kb.Term // the kb.Default, or the restriction
	Index        int
	Prerequisite *relevance.Goal
	Exceptions   []*relevance.Goal
	Conclusion   kb.Term
	// Denial is the goal for the complement of the conclusion.
	Denial *relevance.Goal

	// from has the link from each default to this rule, and then the one from any restriction.
	from    []Link
	Enables []*Rule
	// Reach is the greatest distance of a link to or from it.
	Reach relevance.Distance
	// Contested says that its items can be so in some agenda.
	Contested bool
}

// IsRestriction reports whether the rule adds a successor.
func (r *Rule) IsRestriction() bool { return r.Source.Kind() == kb.ObjectSomeValuesFrom }

// Name returns the name of a default.
func (r *Rule) Name() string { return r.Source.Arg(0).Text() }

// A Theory is the rules with what bears on them, for one kind of question.
type Theory struct {
	*Knowledge
	// Facts are the classes that a subject may be put in, and added those that a rule or the question may put it in.
	Facts, Added []kb.Term
	View         relevance.Views
	// Rules are the defaults and then the restrictions.
	Rules []*Rule
	// A prerequisite can hold only of a subject with a fact that setsOff the rule, unless the rule is
	// unconditional, or is distant and the subject has neighbours.
	SetsOff                map[kb.Term][]*Rule
	Unconditional, Distant []*Rule
	// Tied says that something names an individual or otherwise ties the islands together.
	Tied bool
	// Travelled has the edges that some conclusion can bear on a rule through, by the class that they give their subject.
	Travelled kb.Set
	Moves     map[*relevance.Goal]bool
	blind     map[kb.Term]*relevance.Goal
}

// A Setting is what a question adds to the knowledge.
type Setting struct {
	// Given are the classes that may be assumed of a subject, and asked those that it may be tested for.
	Given, Asked []kb.Term
	// Distant says that conclusions about successors matter, whatever is asked.
	Distant bool
}

// Vocabulary returns the classes that may be facts and those that are tested, restrictions aside.
func (k *Knowledge) Vocabulary(s Setting) (facts, goals []kb.Term) {
	facts, goals = slices.Concat(k.Asserted, s.Given), slices.Clone(s.Asked)
	for _, d := range k.Defaults {
		facts = append(facts, d.Arg(3))
		goals = append(append(goals, d.Arg(1), dl.Not(d.Arg(3))), d.Arg(2).Args()...)
	}
	return facts, goals
}

// Theory prepares the rules for one kind of question.
func (k *Knowledge) Theory(ctx context.Context, s Setting) (*Theory, error) {
	restrictions, err := k.restrictions(ctx, s)
	if err != nil {
		return nil, err
	}
	facts, goals := k.Vocabulary(s)
	t := &Theory{Knowledge: k, SetsOff: map[kb.Term][]*Rule{}, blind: map[kb.Term]*relevance.Goal{}, Moves: map[*relevance.Goal]bool{}}
	t.Tied = k.Islands.Tied || slices.ContainsFunc(slices.Concat(k.Defaults, s.Given, s.Asked), island.Ties)
	t.Added = facts[len(k.Asserted):]
	t.Facts = slices.Concat(facts, InitialClasses(restrictions...))
	t.View = k.Graph.Views(t.Facts, append(goals, restrictions...))
	for _, source := range slices.Concat(k.Defaults, restrictions) {
		if err := t.add(ctx, source); err != nil {
			return nil, err
		}
	}
	t.link()
	q := k.NewSession(ctx)
	t.linkDelays(&q)
	t.markContested()
	return t, q.Err
}

func (t *Theory) add(ctx context.Context, source kb.Term) error {
	r := &Rule{Source: source, Index: len(t.Rules)}
	if t.Rules = append(t.Rules, r); r.IsRestriction() {
		r.Prerequisite = t.View.Goal(source)
	} else {
		r.Prerequisite, r.Conclusion = t.View.Goal(source.Arg(1)), source.Arg(3)
		for _, class := range source.Arg(2).Args() {
			r.Exceptions = append(r.Exceptions, t.View.Goal(class))
		}
		r.Denial = t.View.Goal(dl.Not(r.Conclusion))
	}
	for fact := range r.Prerequisite.Facts {
		t.SetsOff[fact] = append(t.SetsOff[fact], r)
	}
	for _, p := range append([]*relevance.Goal{r.Prerequisite, r.Denial}, r.Exceptions...) {
		if p != nil && p.Extent > relevance.Near {
			for fact := range p.Facts {
				t.Travelled.Add(fact)
			}
		}
	}
	if r.Prerequisite.Extent > relevance.Near {
		t.Distant = append(t.Distant, r)
	}
	always, err := t.schemaEntails(ctx, kb.New(kb.SubClassOf, kb.Thing, r.Prerequisite.Class))
	if always || r.Prerequisite.Extent == relevance.Global {
		t.Unconditional = append(t.Unconditional, r)
	}
	return err
}

func (k *Knowledge) schemaEntails(ctx context.Context, axiom kb.Term) (entailed bool, err error) {
	entailed, known := k.entailed[axiom]
	if !known {
		if entailed, err = k.Schema.Entails(ctx, axiom); err == nil {
			k.entailed[axiom] = entailed
		}
	}
	return entailed, err
}

// AnyGoal returns a goal for which no facts are left out.
func (t *Theory) AnyGoal(class kb.Term) *relevance.Goal {
	if t.blind[class] == nil {
		t.blind[class] = &relevance.Goal{Class: class, Extent: relevance.Far, Known: map[string]bool{}}
		if t.Tied {
			t.blind[class].Extent = relevance.Global
		}
	}
	return t.blind[class]
}
