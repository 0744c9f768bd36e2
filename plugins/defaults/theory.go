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
	prerequisite *probe
	exceptions   []*probe
	conclusion   kb.Term
	// denial probes the complement of the conclusion.
	denial *probe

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

// A link says in which ways the conclusion of one rule may bear on another, and over what distance.
type link struct{ enables, blocks, clashes distance }

func (l link) distance() distance { return max(l.enables, l.blocks, l.clashes) }

func linkBetween(a, b *rule) link { return b.from[min(a.index, len(b.from)-1)] }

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
	moves     map[*probe]bool
	blind     map[kb.Term]*probe
}

// A setting is what a question adds to the knowledge.
type setting struct {
	// given are the classes that may be assumed of a subject, and asked those that it may be tested for.
	given, asked []kb.Term
	// distant says that conclusions about successors matter, whatever is asked.
	distant bool
}

// vocabulary returns the classes that may be facts and those that are probed, restrictions aside.
func (k *knowledge) vocabulary(s setting) (facts, probes []kb.Term) {
	facts, probes = slices.Concat(k.asserted, s.given), slices.Clone(s.asked)
	for _, d := range k.defaults {
		facts = append(facts, d.Arg(3))
		probes = append(append(probes, d.Arg(1), not(d.Arg(3))), d.Arg(2).Args()...)
	}
	return facts, probes
}

func (k *knowledge) theory(ctx context.Context, s setting) (*theory, error) {
	restrictions, err := k.restrictions(ctx, s)
	if err != nil {
		return nil, err
	}
	facts, probes := k.vocabulary(s)
	t := &theory{knowledge: k, setsOff: map[kb.Term][]*rule{}, blind: map[kb.Term]*probe{}, moves: map[*probe]bool{}}
	t.tied = k.islands.Tied || slices.ContainsFunc(slices.Concat(k.defaults, s.given, s.asked), island.Ties)
	t.added = facts[len(k.asserted):]
	t.facts = slices.Concat(facts, birthrights(restrictions...))
	t.view = k.sketch.views(t.facts, append(probes, restrictions...))
	for _, source := range slices.Concat(k.defaults, restrictions) {
		if err := t.add(ctx, source); err != nil {
			return nil, err
		}
	}
	t.link()
	for i, contested := range t.contested(t.everyRule(2))[:len(t.rules)] {
		t.rules[i].contested = contested
	}
	return t, nil
}

func (t *theory) add(ctx context.Context, source kb.Term) error {
	r := &rule{source: source, index: len(t.rules)}
	if t.rules = append(t.rules, r); r.isRestriction() {
		r.prerequisite = t.view.probe(source)
	} else {
		r.prerequisite, r.conclusion = t.view.probe(source.Arg(1)), source.Arg(3)
		for _, class := range source.Arg(2).Args() {
			r.exceptions = append(r.exceptions, t.view.probe(class))
		}
		r.denial = t.view.probe(not(r.conclusion))
	}
	for fact := range r.prerequisite.facts {
		t.setsOff[fact] = append(t.setsOff[fact], r)
	}
	for _, p := range append([]*probe{r.prerequisite, r.denial}, r.exceptions...) {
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

// everyRule returns an agenda with all rules for each of so many subjects, which are neighbours.
func (t *theory) everyRule(subjects int) (a agenda) {
	var previous *subject
	for range subjects {
		s := &subject{}
		if previous != nil {
			connect(0, previous, s)
		}
		previous = s
		for _, r := range t.rules {
			a = append(a, item{firing: firing{s, r}})
		}
	}
	return a
}

// link works out what each rule may do to each other. A restriction stands for whatever may fire for its successor.
func (t *theory) link() {
	defaults := t.rules[:len(t.defaults)]
	for _, b := range t.rules {
		b.from = make([]link, len(defaults)+1)
		successors := &b.from[len(defaults)]
		for i, a := range defaults {
			l := link{enables: b.prerequisite.from(a.conclusion)}
			for _, exception := range b.exceptions {
				l.blocks = max(l.blocks, exception.from(a.conclusion))
			}
			if b.denial != nil {
				l.clashes = b.denial.from(a.conclusion)
			}
			if b.from[i] = l; l.enables != unrelated {
				a.enables = append(a.enables, b)
			}
			if l.enables > near {
				successors.enables = max(far, l.enables, successors.enables)
			}
			if l.distance() > near {
				successors.blocks = max(far, l.distance(), successors.blocks)
			}
			a.reach, b.reach = max(a.reach, l.distance()), max(b.reach, l.distance())
		}
	}
	for i, a := range defaults {
		if restrictions := t.rules[len(defaults):]; a.reach > near && len(restrictions) > 0 {
			a.reach = max(far, a.reach)
			for _, b := range restrictions {
				b.reach = max(b.reach, a.reach)
				b.from[i].blocks, b.from[len(defaults)].blocks = a.reach, b.reach
			}
		}
	}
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
