// Package rules finds the ground instances of DL-safe SWRL rules, and evaluates their built-ins.
//
// A rule holds of each binding of its variables to named individuals and data values. Most bindings make the body false,
// so a [Matcher] is told each fact that might be true, and yields only the instances whose bodies are made of those.
// What follows from the instances is for the tableau to find. docs/rules.md has the semantics.
package rules

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// A Rule is a SWRL rule, or a part of one, in the form that is matched.
type Rule struct {
	// Source is the rule as it was stated.
	Source kb.Term
	// Body has the class and property atoms that facts must match. They bind every variable for an individual.
	Body []Atom
	// Different has the pairs of individuals that must differ.
	Different []Atom
	// Head has the atoms that follow. If there are none, the body must be false.
	Head []Atom

	tests []test
	// arguments has the variable or constant of each slot of a binding.
	arguments []kb.Term
}

// An Atom is one of a rule, with slots for its arguments. The predicate is a class or a named property, if the kind has one.
type Atom struct {
	Kind      kb.Kind
	Predicate kb.Term
	Slots     []int
}

// A test is a built-in or a data range, which the values must satisfy or, if it is negated, fail.
type test struct {
	Atom
	// builtIn has no solve for a data range, or if it is not known.
	builtIn builtIn
	negated bool
}

func newTest(a Atom, negated bool) test {
	t := test{Atom: a, negated: negated}
	if b := builtIns[nameOf(a.Predicate)]; a.Kind == kb.BuiltInAtom && len(a.Slots) >= b.least && len(a.Slots) <= b.most {
		t.builtIn = b
	}
	return t
}

func isTest(atom kb.Term) bool {
	return atom.Kind() == kb.BuiltInAtom || atom.Kind() == kb.DataRangeAtom ||
		atom.Kind() == kb.DataPropertyAtom && atom.Arg(0) == kb.TopDataProperty
}

func isVariable(t kb.Term) bool { return t.Kind() == kb.Variable }

// Compile returns rules that together say what a DLSafeRule does.
func Compile(source kb.Term) (compiled []*Rule) {
	if IsIllTyped(source) {
		return nil
	}
	body, head := withoutSameAs(source.Arg(0).Args(), source.Arg(1).Args())
	var conclusions []kb.Term
	for _, atom := range head {
		if isTest(atom) { // to conclude a test is to forbid its failure
			compiled = append(compiled, newRule(source, body, nil, atom))
		} else {
			conclusions = append(conclusions, atom)
		}
	}
	if len(conclusions) > 0 || len(head) == 0 {
		compiled = append(compiled, newRule(source, body, conclusions))
	}
	return compiled
}

// IsIllTyped reports whether a rule has a variable for both an individual and a data value. Nothing is both, so it never applies.
func IsIllTyped(source kb.Term) bool {
	var individuals, values []kb.Term
	for _, atom := range slices.Concat(source.Arg(0).Args(), source.Arg(1).Args()) {
		some := individualsOf(atom)
		if individuals = append(individuals, some...); isTest(atom) || atom.Kind() == kb.DataPropertyAtom {
			values = append(values, atom.Args()[1+len(some):]...)
		}
	}
	return slices.ContainsFunc(values, func(value kb.Term) bool { return slices.Contains(individuals, value) })
}

// IsConnected reports whether a rule names no individual, and the properties in its body link all those that it is about.
func IsConnected(source kb.Term) bool {
	var all []kb.Term
	for _, atom := range slices.Concat(source.Arg(0).Args(), source.Arg(1).Args()) {
		all = append(all, individualsOf(atom)...)
	}
	linked := slices.Clone(all[:min(1, len(all))])
	for i := 0; i < len(linked); i++ {
		for _, atom := range source.Arg(0).Args() {
			if ends := individualsOf(atom); atom.Kind() == kb.ObjectPropertyAtom && slices.Contains(ends, linked[i]) {
				linked = append(linked, slices.DeleteFunc(slices.Clone(ends), func(end kb.Term) bool { return slices.Contains(linked, end) })...)
			}
		}
	}
	connected := true
	source.Walk(func(t kb.Term) bool {
		connected = connected && !t.Is(kb.Individuals) && (!slices.Contains(all, t) || slices.Contains(linked, t))
		return connected
	})
	return connected
}

// withoutSameAs makes one variable of those that the body says are the same, and says other identities with classes.
func withoutSameAs(body, head []kb.Term) (_, _ []kb.Term) {
	i := slices.IndexFunc(body, func(atom kb.Term) bool { return atom.Kind() == kb.SameIndividualAtom })
	if i < 0 {
		return body, head
	}
	a, b := body[i].Arg(0), body[i].Arg(1)
	if isVariable(b) {
		a, b = b, a
	}
	body, head = slices.Clone(body), slices.Clone(head)
	if !isVariable(b) {
		body[i] = kb.New(kb.ClassAtom, kb.New(kb.ObjectOneOf, b), a)
		return withoutSameAs(body, head)
	}
	body[i] = kb.New(kb.ClassAtom, kb.Thing, a)
	for _, atoms := range [][]kb.Term{body, head} {
		for k := range atoms {
			atoms[k] = atoms[k].Map(func(arg kb.Term) kb.Term {
				if arg == b {
					return a
				}
				return arg
			})
		}
	}
	return withoutSameAs(body, head)
}

func newRule(source kb.Term, body, head []kb.Term, failures ...kb.Term) *Rule {
	r := &Rule{Source: source}
	for _, atom := range rollUp(body, slices.Concat(head, failures)) {
		switch a := r.atom(atom); {
		case isTest(atom):
			r.tests = append(r.tests, newTest(a, false))
		case a.Kind == kb.DifferentIndividualsAtom:
			r.Different = append(r.Different, a)
		case a.Predicate != kb.TopObjectProperty && (a.Predicate != kb.Thing || !isVariable(atom.Arg(1))):
			r.Body = append(r.Body, a)
		}
	}
	for _, atom := range failures {
		r.tests = append(r.tests, newTest(r.atom(atom), true))
	}
	for _, atom := range head {
		r.Head = append(r.Head, r.atom(atom))
	}
	for _, atom := range slices.Concat(body, head, failures) {
		for _, individual := range individualsOf(atom) {
			slot := r.slot(individual)
			if isVariable(individual) && !slices.ContainsFunc(r.Body, func(a Atom) bool { return slices.Contains(a.Slots, slot) }) {
				r.Body = append(r.Body, Atom{kb.ClassAtom, kb.Thing, []int{slot}})
			}
		}
	}
	return r
}

// individualsOf returns the arguments of an atom that stand for individuals.
func individualsOf(atom kb.Term) []kb.Term {
	switch args := atom.Args(); atom.Kind() {
	case kb.ClassAtom, kb.ObjectPropertyAtom:
		return args[1:]
	case kb.DataPropertyAtom:
		return args[1:2]
	case kb.SameIndividualAtom, kb.DifferentIndividualsAtom:
		return args
	}
	return nil
}

func (r *Rule) atom(t kb.Term) Atom {
	a, args := Atom{Kind: t.Kind()}, t.Args()
	if a.Kind != kb.SameIndividualAtom && a.Kind != kb.DifferentIndividualsAtom {
		a.Predicate, args = args[0], args[1:]
	}
	for _, arg := range args {
		a.Slots = append(a.Slots, r.slot(arg))
	}
	if a.Kind == kb.ObjectPropertyAtom && a.Predicate.Kind() == kb.ObjectInverseOf {
		a.Predicate = a.Predicate.Arg(0)
		slices.Reverse(a.Slots)
	}
	return a
}

func (r *Rule) slot(argument kb.Term) int {
	if argument.Kind() == kb.Literal {
		argument = datatype.Canonical(argument)
	}
	if !slices.Contains(r.arguments, argument) {
		r.arguments = append(r.arguments, argument)
	}
	return slices.Index(r.arguments, argument)
}

// Unknown returns the built-ins of some rules that cannot be evaluated.
func Unknown(sources []kb.Term) (iris []kb.Term) {
	for _, source := range sources {
		for _, rule := range Compile(source) {
			for _, t := range rule.tests {
				if t.Kind == kb.BuiltInAtom && t.builtIn.solve == nil && !slices.Contains(iris, t.Predicate) {
					iris = append(iris, t.Predicate)
				}
			}
		}
	}
	return iris
}
