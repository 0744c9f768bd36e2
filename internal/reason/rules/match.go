package rules

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// A Fact says that an individual is in a class, or has a value of a property, provided that its ground is true.
// A literal in it is canonical, and an individual has the one name by which the engine knows it.
type Fact[G any] struct {
	Predicate, Subject, Object kb.Term
	Ground                     G
}

// An Instance is a rule with a binding under which facts match its body, and no test is known to fail.
type Instance[G any] struct {
	*Rule
	// Binding has the individual or literal for each slot of the body and head, or zero for a value that is not known.
	Binding []kb.Term
	// Grounds has the ground of each atom of the body.
	Grounds []G
	// Doubt, if not nil, says why the tests are not known to hold, or the values of the head to exist.
	Doubt error
}

// A Matcher joins facts as they arrive. Its grounds are whatever the engine needs to tell when a fact is true.
type Matcher[G any] struct {
	evaluator
	rules []*Rule
	// readers has the atoms of bodies, by predicate.
	readers map[kb.Term][]reader
	// facts are filed under all their parts, and with the subject, the object or both left out.
	facts map[[3]kb.Term][]*Fact[G]
	// constants has the binding that each rule starts from.
	constants map[*Rule][]kb.Term
	yield     func(*Instance[G])
	poll      func()
}

type reader struct {
	*Rule
	atom int
}

// NewMatcher returns a matcher without facts. Name gives the engine's name for an individual. Yield gets
// each instance, which it must not keep, and must add no fact. Poll is called often, and may panic.
func NewMatcher[G any](rules []*Rule, types *datatype.Map, name func(kb.Term) kb.Term, yield func(*Instance[G]), poll func()) *Matcher[G] {
	m := &Matcher[G]{
		evaluator: newEvaluator(types), rules: rules, yield: yield, poll: poll,
		readers: map[kb.Term][]reader{}, facts: map[[3]kb.Term][]*Fact[G]{}, constants: map[*Rule][]kb.Term{},
	}
	for _, r := range rules {
		for i, atom := range r.Body {
			m.readers[atom.Predicate] = append(m.readers[atom.Predicate], reader{r, i})
		}
		m.constants[r] = make([]kb.Term, len(r.arguments))
		for slot, argument := range r.arguments {
			if argument.Is(kb.Individuals) {
				m.constants[r][slot] = name(argument)
			} else if !isVariable(argument) {
				m.constants[r][slot] = argument
			}
		}
	}
	return m
}

// Start yields the instances that need no fact.
func (m *Matcher[G]) Start() {
	for _, r := range m.rules {
		if len(r.Body) == 0 {
			m.newJoin(r).extend()
		}
	}
}

// Add yields the instances that a new fact completes.
func (m *Matcher[G]) Add(f Fact[G]) {
	keys := [][3]kb.Term{{f.Predicate}, {f.Predicate, f.Subject}, {f.Predicate, 0, f.Object}, {f.Predicate, f.Subject, f.Object}}
	if f.Object == 0 {
		keys = keys[:2]
	}
	for _, key := range keys {
		m.facts[key] = append(m.facts[key], &f)
	}
	for _, r := range m.readers[f.Predicate] {
		m.newJoin(r.Rule).try(r.atom, &f)
	}
}

// Grounds returns those with which the same fact has been added.
func (m *Matcher[G]) Grounds(predicate, subject, object kb.Term) (grounds []G) {
	for _, f := range m.facts[[3]kb.Term{predicate, subject, object}] {
		grounds = append(grounds, f.Ground)
	}
	return grounds
}

// Values returns the objects of the facts about a property.
func (m *Matcher[G]) Values(property kb.Term) (values []kb.Term) {
	for _, f := range m.facts[[3]kb.Term{property}] {
		values = append(values, f.Object)
	}
	return values
}

// A join is an instance in the making.
type join[G any] struct {
	*Matcher[G]
	Instance[G]
	matched []bool
	values  []*value
}

func (m *Matcher[G]) newJoin(r *Rule) *join[G] {
	return &join[G]{
		Matcher: m, matched: make([]bool, len(r.Body)), values: make([]*value, len(r.arguments)),
		Instance: Instance[G]{Rule: r, Binding: slices.Clone(m.constants[r]), Grounds: make([]G, len(r.Body))},
	}
}

// try matches an atom with a fact, and goes on from there.
func (j *join[G]) try(atom int, f *Fact[G]) {
	slots, terms := j.Body[atom].Slots, [2]kb.Term{f.Subject, f.Object}
	var before [2]kb.Term
	for i, slot := range slots {
		before[i] = j.Binding[slot]
	}
	fits := true
	for i, slot := range slots {
		if j.Binding[slot] == 0 && terms[i].Kind() != kb.AnonymousIndividual {
			j.Binding[slot] = terms[i]
		}
		fits = fits && j.Binding[slot] == terms[i]
	}
	if fits {
		j.matched[atom], j.Instance.Grounds[atom] = true, f.Ground
		j.extend()
		j.matched[atom] = false
	}
	for i, slot := range slots {
		j.Binding[slot] = before[i]
	}
}

// extend matches the atom that has the fewest candidates or, if none is left, runs the tests.
func (j *join[G]) extend() {
	j.poll()
	next, candidates := -1, []*Fact[G](nil)
	for i, atom := range j.Body {
		if j.matched[i] {
			continue
		}
		key := [3]kb.Term{atom.Predicate}
		for k, slot := range atom.Slots {
			key[1+k] = j.Binding[slot]
		}
		if facts := j.facts[key]; next < 0 || len(facts) < len(candidates) {
			next, candidates = i, facts
		}
	}
	for _, f := range candidates {
		j.try(next, f)
	}
	if next >= 0 {
		return
	}
	for slot, t := range j.Binding {
		if j.values[slot] = nil; t != 0 && t.Kind() == kb.Literal {
			j.values[slot] = j.value(t)
		}
	}
	j.evaluate(j.tests, j.values, nil, j.conclude)
}

// conclude puts the values that the tests have computed in the head, and yields the instance.
func (j *join[G]) conclude(values []*value, doubt error) {
	instance := j.Instance
	instance.Doubt = doubt
	for _, atom := range j.Head {
		if atom.Kind != kb.DataPropertyAtom || j.Binding[atom.Slots[1]] != 0 {
			continue
		}
		instance.Binding = slices.Clone(instance.Binding)
		switch v := values[atom.Slots[1]]; {
		case v == nil:
			instance.Doubt = cmp.Or(instance.Doubt, errUnbound)
		case !j.admit(j.Binding[atom.Slots[0]], v):
			instance.Doubt = errEndless
		default:
			instance.Binding[atom.Slots[1]] = v.term()
		}
	}
	j.yield(&instance)
}
