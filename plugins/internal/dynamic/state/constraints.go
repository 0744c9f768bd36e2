package state

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A constraint is an axiom that is not a definition, and so must be checked again after a change.
type constraint struct {
	axiom kb.Term
	// everything is the class that the axiom puts all things in; True if it speaks of pairs.
	everything form.Form
}

// A Condition is a formula that must hold, and the precondition, test or axiom that it comes from.
type Condition struct {
	Formula form.Form
	Source  kb.Term
}

// AllOf returns the conjunction of the conditions.
func (t *Theory) AllOf(conditions []Condition) form.Form {
	formulas := make([]form.Form, len(conditions))
	for i, c := range conditions {
		formulas[i] = c.Formula
	}
	return t.And(formulas...)
}

// constraintsOn returns the constraints that a class or property has a say in, if only through a definition.
func (t *Theory) constraintsOn(name kb.Term) []constraint {
	if found, done := t.constraints[name]; done {
		return found
	}
	var axioms []kb.Term
	terms.Closure(name, func(name kb.Term) (dependents []kb.Term) {
		for _, axiom := range t.mentions[name] {
			defined := t.defined(axiom)
			dependents = append(dependents, defined...)
			if len(defined) == 0 || axiom.Kind() == kb.DisjointUnion {
				axioms = append(axioms, axiom)
			}
		}
		return dependents
	})
	var found []constraint
	for _, axiom := range terms.Sorted(axioms) {
		found = append(found, constraint{axiom, t.everything(axiom, name)})
	}
	t.constraints[name] = found
	return found
}

// everything returns the class that an axiom puts all things in, leaving out parts in which the name has no say.
func (t *Theory) everything(axiom, name kb.Term) form.Form {
	class := func(kind kb.Kind, args ...kb.Term) form.Form { return t.Class(kb.New(kind, args...)) }
	var parts []form.Form
	if members := equated(axiom); len(t.defined(axiom)) == 0 {
		for i, member := range members {
			parts = append(parts, t.Implies(t.Class(member), t.Class(members[(i+1)%len(members)])))
		}
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		return t.Implies(t.Class(args[0]), t.Class(args[1]))
	case kb.DisjointClasses:
		return t.disjoint(args, name)
	case kb.DisjointUnion:
		parts = append(parts, t.disjoint(args[1:], name))
	case kb.ObjectPropertyDomain:
		return t.Implies(class(kb.ObjectSomeValuesFrom, args[0], kb.Thing), t.Class(args[1]))
	case kb.ObjectPropertyRange:
		return t.Implies(class(kb.ObjectSomeValuesFrom, form.Inverse(args[0]), kb.Thing), t.Class(args[1]))
	case kb.DataPropertyDomain:
		return t.Implies(class(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral), t.Class(args[1]))
	case kb.FunctionalObjectProperty:
		return class(kb.ObjectMaxCardinality, kb.Int(1), args[0], kb.Thing)
	case kb.InverseFunctionalObjectProperty:
		return class(kb.ObjectMaxCardinality, kb.Int(1), form.Inverse(args[0]), kb.Thing)
	case kb.ReflexiveObjectProperty:
		return class(kb.ObjectHasSelf, args[0])
	case kb.IrreflexiveObjectProperty:
		return class(kb.ObjectHasSelf, args[0]).Not()
	}
	return t.And(parts...)
}

func (t *Theory) disjoint(members []kb.Term, name kb.Term) form.Form {
	var pairs []form.Form
	for i, member := range members {
		if !t.Reads(t.Class(member)).Touch(form.Literal{Atom: form.Atom{Name: name}}) {
			continue
		}
		for j, other := range members {
			if i != j {
				pairs = append(pairs, t.And(t.Class(member), t.Class(other)))
			}
		}
	}
	return t.Or(pairs...).Not()
}

// ofPair returns what an axiom about properties says of one ordered pair.
func (t *Theory) ofPair(axiom, a, b kb.Term) form.Form {
	link := func(property kb.Term) form.Form {
		return t.Assertion(kb.New(kb.ObjectPropertyAssertion, property, a, b))
	}
	var parts []form.Form
	for _, pair := range inclusions(axiom) {
		parts = append(parts, t.Implies(link(pair[0]), link(pair[1])))
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.AsymmetricObjectProperty:
		return t.And(link(args[0]), link(form.Inverse(args[0]))).Not()
	case kb.DisjointObjectProperties:
		for i, property := range args {
			for _, other := range args[:i] {
				parts = append(parts, t.And(link(property), link(other)).Not())
			}
		}
	}
	return t.And(parts...)
}

// AtRisk returns what is left to check when a state is changed to have the given literals: the result is
// a state just if these hold in it. They hold in every state.
func (t *Theory) AtRisk(change []form.Literal) (conditions []Condition, err error) {
	seen := map[form.Form]bool{}
	note := func(axiom kb.Term, instances ...form.Form) {
		for _, f := range t.Conjuncts(t.And(instances...)) {
			harms := func(l form.Literal) bool { return t.Reads(f).Favour(l.Not()) }
			if !seen[f] && (f == form.False || slices.ContainsFunc(change, harms)) {
				conditions, seen[f] = append(conditions, Condition{f, axiom}), true
			}
		}
	}
	for _, l := range change {
		for _, c := range t.constraintsOn(l.Name) {
			if c.axiom.Kind() == kb.HasKey {
				return nil, &reason.Undecided{Reason: "OWL cannot say what becomes of a key when its class or one of its properties changes", Axioms: []kb.Term{c.axiom}}
			}
			note(c.axiom, t.Instances(c.everything, change)...)
			if l.Object != 0 {
				note(c.axiom, t.ofPair(c.axiom, l.Subject, l.Object), t.ofPair(c.axiom, l.Object, l.Subject))
			}
		}
	}
	return conditions, nil
}

// A SignedName stands for all the literals with one class or property and one sign.
type SignedName struct {
	name  kb.Term
	holds bool
}

// SignedNameOf returns the name and sign of a literal.
func SignedNameOf(l form.Literal) SignedName { return SignedName{l.Name, l.Holds} }

// MayImply reports whether some axiom can force a literal of this name and sign.
func (t *Theory) MayImply(l form.Literal) bool {
	implied, done := t.implied[SignedNameOf(l)]
	if done {
		return implied
	}
	like := form.Literal{Atom: form.Atom{Name: l.Name}, Holds: l.Holds}
	// Two parameters stand for any pair.
	x, y := kb.Leaf(kb.Parameter, "x"), kb.Leaf(kb.Parameter, "y")
	implied = t.Bodies[l.Name] != 0 || slices.ContainsFunc(t.constraintsOn(l.Name), func(c constraint) bool {
		return c.axiom.Kind() == kb.HasKey || isComposition(c.axiom) ||
			t.Reads(c.everything).Favour(like) || t.Reads(t.ofPair(c.axiom, x, y)).Favour(like)
	})
	t.implied[SignedNameOf(l)] = implied
	return implied
}
