package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// A rule is a default. Two other things take its shape, since they too add to what is known of a subject:
// a restriction, which gives it a successor, and an assumption, which has nothing but a conclusion.
type rule struct {
	source       kb.Term // the kb.Default, or the restriction
	index        int
	prerequisite *goal
	exceptions   []*goal
	conclusion   kb.Term
	// denial goals the complement of the conclusion.
	denial *goal

	// from has the link from each default to this rule, and then the one from any restriction.
	from    []link
	enables []*rule
	// reach is the greatest distance of a link to or from it.
	reach distance
	// contested says that its items can be so in some agenda.
	contested bool
	// within caches which prerequisites include this rule's: 1 if strictly, and -1 if not.
	within []int8
}

func (r *rule) isRestriction() bool { return r.source.Kind() == kb.ObjectSomeValuesFrom }

func (r *rule) name() string { return r.source.Arg(0).Text() }

// A theory is the rules with what bears on them, for one kind of question.
type theory struct {
	*knowledge
	// facts are the classes that a subject may be put in, and added those that a rule or the question may put it in.
	facts, added []kb.Term
	view         views
	// rules are the defaults and then the restrictions.
	rules []*rule
	// A prerequisite can hold only of a subject with a fact that setsOff the rule, unless the rule is
	// unconditional, or is distant and the subject has neighbours.
	setsOff                map[kb.Term][]*rule
	unconditional, distant []*rule
	// tied says that something names an individual or otherwise ties the islands together.
	tied bool
	// travelled has the edges that some conclusion can bear on a rule through, by the class that they give their subject.
	travelled kb.Set
	moves     map[*goal]bool
	blind     map[kb.Term]*goal
}

// A setting is what a question adds to the knowledge.
type setting struct {
	// given are the classes that may be assumed of a subject, and asked those that it may be tested for.
	given, asked []kb.Term
	// distant says that conclusions about successors matter, whatever is asked.
	distant bool
}

// vocabulary returns the classes that may be facts and those that are tested, restrictions aside.
func (k *knowledge) vocabulary(s setting) (facts, goals []kb.Term) {
	facts, goals = slices.Concat(k.asserted, s.given), slices.Clone(s.asked)
	for _, d := range k.defaults {
		facts = append(facts, d.Arg(3))
		goals = append(append(goals, d.Arg(1), not(d.Arg(3))), d.Arg(2).Args()...)
	}
	return facts, goals
}

func (k *knowledge) theory(ctx context.Context, s setting) (*theory, error) {
	restrictions, err := k.restrictions(ctx, s)
	if err != nil {
		return nil, err
	}
	facts, goals := k.vocabulary(s)
	t := &theory{knowledge: k, setsOff: map[kb.Term][]*rule{}, blind: map[kb.Term]*goal{}, moves: map[*goal]bool{}}
	t.tied = k.islands.Tied || slices.ContainsFunc(slices.Concat(k.defaults, s.given, s.asked), island.Ties)
	t.added = facts[len(k.asserted):]
	t.facts = slices.Concat(facts, initialClasses(restrictions...))
	t.view = k.connectionGraph.views(t.facts, append(goals, restrictions...))
	for _, source := range slices.Concat(k.defaults, restrictions) {
		if err := t.add(ctx, source); err != nil {
			return nil, err
		}
	}
	t.link()
	t.markContested()
	return t, nil
}

func (t *theory) add(ctx context.Context, source kb.Term) error {
	r := &rule{source: source, index: len(t.rules)}
	if t.rules = append(t.rules, r); r.isRestriction() {
		r.prerequisite = t.view.goal(source)
	} else {
		r.prerequisite, r.conclusion = t.view.goal(source.Arg(1)), source.Arg(3)
		for _, class := range source.Arg(2).Args() {
			r.exceptions = append(r.exceptions, t.view.goal(class))
		}
		r.denial = t.view.goal(not(r.conclusion))
	}
	for fact := range r.prerequisite.facts {
		t.setsOff[fact] = append(t.setsOff[fact], r)
	}
	for _, p := range append([]*goal{r.prerequisite, r.denial}, r.exceptions...) {
		if p != nil && p.extent > near {
			for fact := range p.facts {
				t.travelled.Add(fact)
			}
		}
	}
	if r.prerequisite.extent > near {
		t.distant = append(t.distant, r)
	}
	always, err := t.schemaEntails(ctx, kb.New(kb.SubClassOf, kb.Thing, r.prerequisite.class))
	if always || r.prerequisite.extent == global {
		t.unconditional = append(t.unconditional, r)
	}
	return err
}

func (k *knowledge) schemaEntails(ctx context.Context, axiom kb.Term) (entailed bool, err error) {
	entailed, known := k.entailed[axiom]
	if !known {
		if entailed, err = k.schema.Entails(ctx, axiom); err == nil {
			k.entailed[axiom] = entailed
		}
	}
	return entailed, err
}

// anyGoal returns a goal for which no facts are left out.
func (t *theory) anyGoal(class kb.Term) *goal {
	if t.blind[class] == nil {
		t.blind[class] = &goal{class: class, extent: far, known: map[string]bool{}}
		if t.tied {
			t.blind[class].extent = global
		}
	}
	return t.blind[class]
}
