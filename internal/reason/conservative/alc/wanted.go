package alc

import (
	"context"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// wanted builds the types of the wanted side. A visible expression is true of a type or not as
// it is of the thing that the type should fit, so only expressions with hidden names are taken apart.
type wanted struct {
	*Problem
	*solver
	misfits map[kb.Term]kb.Term   // by the intersection of their classes
	classes map[kb.Term][]kb.Term // of each misfit
	// switches has, for each defeater, a name that turns on the rules against the types which it defeats.
	switches map[kb.Term]kb.Term
	defeater map[kb.Term]kb.Term // of each switch
}

func newWanted(problem *Problem) *wanted {
	return &wanted{
		Problem: problem,
		solver:  newSolver(problem.Wanted, func(c kb.Term) bool { return !nnf.Has(c, problem.Hidden) }),
		misfits: map[kb.Term]kb.Term{}, classes: map[kb.Term][]kb.Term{},
		switches: map[kb.Term]kb.Term{}, defeater: map[kb.Term]kb.Term{},
	}
}

func numbered(what string, n int) kb.Term {
	return kb.Leaf(kb.Class, "urn:kbctl:"+what+":"+strconv.Itoa(n))
}

// misfit returns the name for the things that no type with all the classes fits.
func (w *wanted) misfit(classes []kb.Term) kb.Term {
	key := kb.New(kb.ObjectIntersectionOf, classes...)
	if w.misfits[key] == 0 {
		name := numbered("misfit", len(w.misfits))
		w.misfits[key], w.classes[name] = name, classes
	}
	return w.misfits[key]
}

func (w *wanted) isMisfit(c kb.Term) bool {
	_, ok := w.classes[c]
	return ok
}

// defeat reports whether a given type defeats all types with the classes of a misfit, and with which
// of its members. If it does not, the result lists all the ways to defeat one that it lets pass.
func (w *wanted) defeat(ctx context.Context, misfit kb.Term, given []kb.Term) (defeaters []kb.Term, defeated bool, err error) {
	assumed := slices.Clone(w.classes[misfit])
	for _, member := range given {
		if on := w.switches[member]; on != 0 {
			assumed = append(assumed, on)
		}
	}
	for {
		members, ok := w.solve(ctx, assumed, always)
		if ctx.Err() != nil {
			return nil, false, ctx.Err()
		}
		if !ok {
			for _, member := range members {
				if defeater := w.defeater[member]; defeater != 0 {
					defeaters = append(defeaters, defeater)
				}
			}
			return defeaters, true, nil
		}
		members = slices.DeleteFunc(members, func(member kb.Term) bool { return w.defeater[member] != 0 })
		if ok, err := w.hasHiddenValues(members); err != nil {
			return nil, false, err
		} else if ok {
			return w.defeaters(members), false, nil
		}
	}
}

// hasHiddenValues reports whether the values that a type needs for hidden properties exist. Nothing
// visible can depend on more than that. If one does not, it adds a rule that the type breaks.
func (w *wanted) hasHiddenValues(members []kb.Term) (bool, error) {
	for _, some := range members {
		if some.Kind() != kb.ObjectSomeValuesFrom || !w.Hidden(nnf.Named(some.Arg(0))) {
			continue
		}
		value := demandsOn(some.Arg(0), members, func(kb.Term) bool { return false }).with(some)
		if clash, ok, err := unsatisfiablePart(value.classes(), w.WantedSatisfiable); !ok {
			w.add(&rule{when: value.causes(clash), depth: always})
			return false, err
		}
	}
	return true, nil
}

// defeaters returns the expressions of the given side that each keep a type from fitting.
func (w *wanted) defeaters(members []kb.Term) []kb.Term {
	var literals, restrictions []kb.Term
	inner := slices.DeleteFunc(slices.Clone(members), w.opaque)
	for _, c := range members {
		role, _ := nnf.Restriction(c)
		switch kind := c.Kind(); {
		case c == kb.Thing:
		case w.opaque(c):
			literals = append(literals, w.against(nnf.Not(c), c))
		case kind != kb.ObjectSomeValuesFrom && kind != kb.ObjectAllValuesFrom || w.Hidden(nnf.Named(role)):
		default:
			value := demandsOn(role, inner, func(kb.Term) bool { return w.Transitive(role) })
			quantifier := nnf.Some
			if kind == kb.ObjectSomeValuesFrom {
				value, quantifier = value.with(c), nnf.All
			}
			classes := value.classes()
			if d := w.against(quantifier(role, w.misfit(classes)), value.causes(classes)...); !slices.Contains(restrictions, d) {
				restrictions = append(restrictions, d)
			}
		}
	}
	return append(literals, restrictions...)
}

// against records that a defeater rules out the types with certain members, and returns it.
func (w *wanted) against(defeater kb.Term, members ...kb.Term) kb.Term {
	on := w.switches[defeater]
	if on == 0 {
		on = numbered("switch", len(w.switches))
		w.switches[defeater], w.defeater[on] = on, defeater
	}
	when := append([]kb.Term{on}, members...)
	if !slices.ContainsFunc(w.watching[on], func(r *rule) bool { return len(r.then) == 0 && slices.Equal(r.when, when) }) {
		w.add(&rule{when: when, depth: always})
	}
	return defeater
}

// demands are the classes that a value must be in, each with the restriction that says so.
type demands []demand

type demand struct{ class, cause kb.Term }

// demandsOn returns what a type asks of every value of a property. A ∀ that is passed on is asked of the value too.
func demandsOn(role kb.Term, members []kb.Term, passedOn func(all kb.Term) bool) demands {
	var found demands
	for _, all := range members {
		if all.Kind() == kb.ObjectAllValuesFrom && all.Arg(0) == role {
			if found = append(found, demand{all.Arg(1), all}); passedOn(all) {
				found = append(found, demand{all, all})
			}
		}
	}
	return found
}

// with adds the ∃ that asks for the value.
func (d demands) with(some kb.Term) demands { return append(demands{{some.Arg(1), some}}, d...) }

func (d demands) classes() []kb.Term {
	classes := make([]kb.Term, len(d))
	for i := range d {
		classes[i] = d[i].class
	}
	return nnf.Sorted(classes)
}

// causes returns the restrictions that ask for a value in the given classes, the ∃ among them in any case.
func (d demands) causes(classes []kb.Term) []kb.Term {
	var causes []kb.Term
	for _, demand := range d {
		if demand.cause.Kind() == kb.ObjectSomeValuesFrom || slices.Contains(classes, demand.class) {
			causes = append(causes, demand.cause)
		}
	}
	return nnf.Sorted(causes)
}
