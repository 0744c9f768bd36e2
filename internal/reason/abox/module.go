package abox

import (
	"math"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Module returns the facts on which it depends whether an assertion is entailed.
func (v *Version) Module(assertion kb.Term) []kb.Term {
	assertion = Simplify(assertion)
	d := v.DependenceOf(assertion)
	if d.Told {
		return slices.DeleteFunc([]kb.Term{assertion}, func(fact kb.Term) bool { return !v.Has(fact) })
	}
	if facts, found := v.module(d, subjectsOf(assertion), math.MaxInt); found {
		return facts
	}
	return v.Facts()
}

func subjectsOf(assertion kb.Term) []kb.Term {
	if assertion.Kind() == kb.ObjectPropertyAssertion {
		return assertion.Args()[1:2:2]
	}
	return individualsOf(assertion)
}

// module returns the facts that are read about some individuals and about those that they depend on, unless those are too many.
func (v *Version) module(d *Dependence, individuals []kb.Term, most int) (facts []kb.Term, found bool) {
	if d.global {
		return nil, false
	}
	_, facts, found = v.walk(d, individuals, false, most)
	slices.Sort(facts)
	return slices.Compact(facts), found
}

// walk goes from some individuals to all that inform them or, downstream, to all that they inform.
// It returns those, and the facts that it read about them. It gives up after reading too many.
func (v *Version) walk(d *Dependence, from []kb.Term, downstream bool, most int) (individuals, facts []kb.Term, finished bool) {
	var seen kb.Set
	visit := func(individual kb.Term) {
		if seen.Add(individual) {
			individuals = append(individuals, individual)
		}
	}
	for _, individual := range from {
		visit(individual)
	}
	for i := 0; i < len(individuals); i++ {
		for fact := range v.about(individuals[i]) {
			if !d.Reads(fact) {
				continue
			}
			if facts = append(facts, fact); len(facts) > most {
				return nil, nil, false
			}
			toObject, toSubject := d.passes(nameOf(fact)) // upstream, against the flow
			if downstream {
				toObject, toSubject = toSubject, toObject
			}
			if toObject {
				visit(fact.Arg(2))
			}
			if toSubject {
				visit(fact.Arg(1))
			}
		}
	}
	return individuals, facts, true
}

// conflictModule returns facts that are consistent just if the version is, given that it is without the new ones.
func (v *Version) conflictModule(added []kb.Term, most int) (facts []kb.Term, found bool) {
	d, isNew := v.Conflicts(), kb.NewBase(added...).Has
	if d.global || isNew(kb.New(kb.UniqueNames)) {
		return nil, false
	}
	var informed []kb.Term
	for _, fact := range added {
		switch {
		case !d.Reads(fact):
		case fact.Kind() == kb.ObjectPropertyAssertion && !d.traitsOf(fact.Arg(0)).has(counted) && v.isObject(fact.Arg(2), fact.Arg(0), isNew):
			informed = append(informed, fact.Arg(1)) // one more link tells its object nothing
		default:
			informed = append(informed, individualsOf(fact)...)
		}
	}
	if informed, _, found = v.walk(d, informed, true, most); !found {
		return nil, false
	}
	return v.module(d, informed, most)
}

// isObject reports whether some old link of the property leads to the individual.
func (v *Version) isObject(individual, property kb.Term, isNew func(kb.Term) bool) bool {
	for fact := range v.about(individual) {
		if fact.Kind() == kb.ObjectPropertyAssertion && fact.Arg(0) == property && fact.Arg(2) == individual && !isNew(fact) {
			return true
		}
	}
	return false
}
