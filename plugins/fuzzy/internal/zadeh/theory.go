// Package zadeh reads a Fuzzy OWL 2 ontology as a theory in Zadeh's logic: "and" is the minimum, "or" the maximum,
// "not" is 1 − x, and an inclusion says that nothing has a higher degree on its left than on its right.
package zadeh

import (
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A Theory says how to read the bare axioms of a knowledge base. The zero Theory is that of one without labels,
// in which a name without a cut is its cut at 1.
type Theory struct {
	// Logic names, for a message, another logic than Zadeh's if a label asks for one.
	Logic string
	// Degrees has the axioms that hold to a degree below 1.
	Degrees map[kb.Term]*big.Rat
	// Definitions has the classes, object properties and datatypes that labels define.
	Definitions map[kb.Term]*Definition

	hasLabels, hasDatatypes bool
}

// IsFuzzyOWL reports whether the knowledge base has labels.
func (t *Theory) IsFuzzyOWL() bool { return t.hasLabels }

// Grades reports whether a statement is read in Zadeh's logic. One with a cut speaks of crisp sets.
func (t *Theory) Grades(statement kb.Term) bool {
	return t.IsFuzzyOWL() && !statement.HasCut() && statement.Kind() != kb.ForEvery
}

// Degree returns the degree to which an axiom holds.
func (t *Theory) Degree(axiom kb.Term) *big.Rat {
	if degree := t.Degrees[axiom]; degree != nil {
		return degree
	}
	return cuts.One
}

// LeavesOut reports whether an axiom has a degree although its kind takes none.
func (t *Theory) LeavesOut(axiom kb.Term) bool {
	switch axiom.Kind() {
	case kb.ClassAssertion, kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion,
		kb.SubClassOf, kb.EquivalentClasses, kb.SubObjectPropertyOf, kb.EquivalentObjectProperties,
		kb.ObjectPropertyDomain, kb.DataPropertyDomain, kb.ObjectPropertyRange, kb.DataPropertyRange, kb.ReflexiveObjectProperty:
		return false
	}
	return t.Degrees[axiom] != nil
}

// IsAssertion reports whether a statement is one that an individual or a pair meets to a degree.
func IsAssertion(statement kb.Term) bool {
	kind := statement.Kind()
	return kind == kb.ClassAssertion || kind == kb.ObjectPropertyAssertion || kind == kb.NegativeObjectPropertyAssertion
}

// An Error is a fault in a bare statement.
type Error struct {
	Statement kb.Term
	Cause     error
}

// Read returns the theory of a knowledge base and its axioms, with the bare statement behind each that was rewritten.
func Read(base *kb.Base) (t *Theory, axioms []kb.Term, sources map[kb.Term]kb.Term, fault *Error) {
	statements, annotated := base.Statements(kb.LogicalBoxes|kb.FuzzyBox), 0
	for _, statement := range statements {
		annotated += min(1, len(statement.Annotations()))
	}
	t = &Theory{Degrees: make(map[kb.Term]*big.Rat, annotated), Definitions: map[kb.Term]*Definition{}}
	t.define(base)
	labels := make(fuzzyowl.Degrees, annotated)
	axioms, sources = make([]kb.Term, 0, len(statements)), map[kb.Term]kb.Term{}
	var seen kb.Set
	for _, statement := range statements {
		bare := statement.Bare()
		degree, err := labels.Of(statement)
		if err == nil {
			err = t.checkNumbers(bare)
		}
		if err != nil {
			return nil, nil, nil, &Error{bare, err}
		}
		t.hasLabels = t.hasLabels || degree != nil
		if degree != nil && degree.Sign() == 0 || bare.Kind() == kb.DatatypeDefinition && t.Definitions[bare.Arg(0)] != nil {
			continue
		}
		axiom := t.WithReals(bare)
		if axiom != bare {
			sources[axiom] = bare
		}
		isNew := seen.Add(axiom)
		if isNew {
			axioms = append(axioms, axiom)
		}
		// An axiom with cuts is true or false, so any degree makes it true. Of several degrees the highest counts.
		if degree == nil || degree.IsInt() || axiom.Box() == kb.FuzzyBox {
			delete(t.Degrees, axiom)
		} else if isNew || cuts.Compare(degree, t.Degree(axiom)) > 0 {
			t.Degrees[axiom] = degree
		}
	}
	slices.Sort(axioms)
	return t, axioms, sources, nil
}

// Inclusions returns the pairs of classes or object properties, the lesser first, that an axiom compares, or nil if it
// is of another kind. A disjoint union also says that its parts are disjoint.
func Inclusions(axiom kb.Term) (pairs [][2]kb.Term) {
	cycle := func(terms ...kb.Term) [][2]kb.Term {
		for i, term := range terms {
			pairs = append(pairs, [2]kb.Term{term, terms[(i+1)%len(terms)]})
		}
		return pairs
	}
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf, kb.SubObjectPropertyOf:
		return [][2]kb.Term{{args[0], args[1]}}
	case kb.EquivalentClasses, kb.EquivalentObjectProperties:
		return cycle(args...)
	case kb.DisjointUnion:
		return cycle(args[0], kb.New(kb.ObjectUnionOf, args[1:]...))
	case kb.ObjectPropertyDomain:
		return [][2]kb.Term{{kb.New(kb.ObjectSomeValuesFrom, args[0], kb.Thing), args[1]}}
	case kb.DataPropertyDomain:
		return [][2]kb.Term{{kb.New(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral), args[1]}}
	case kb.InverseObjectProperties:
		return cycle(args[0], kb.New(kb.ObjectInverseOf, args[1]))
	case kb.SymmetricObjectProperty:
		return [][2]kb.Term{{args[0], kb.New(kb.ObjectInverseOf, args[0])}}
	case kb.TransitiveObjectProperty:
		return [][2]kb.Term{{kb.New(kb.ObjectPropertyChain, args[0], args[0]), args[0]}}
	}
	return nil
}

// Cuts returns the class of what is in a class to a threshold, written with cuts, and false if fuzzy datatypes or
// exact numbers rule that out.
func (t *Theory) Cuts(class kb.Term, at cuts.Threshold) (cut kb.Term, ok bool) {
	ok = true
	var visit func(term kb.Term, at cuts.Threshold) kb.Term
	visit = func(term kb.Term, at cuts.Threshold) kb.Term {
		switch term.Kind() {
		case kb.Class, kb.ObjectProperty:
			return at.Cut(term)
		case kb.Datatype, kb.ObjectExactCardinality:
			ok = ok && term.Kind() == kb.Datatype && t.Definitions[term] == nil
		case kb.ObjectAllValuesFrom:
			return kb.New(term.Kind(), visit(term.Arg(0), at.Mirror()), visit(term.Arg(1), at))
		case kb.ObjectComplementOf, kb.ObjectMaxCardinality:
			at = at.Mirror()
		}
		return term.Map(func(operand kb.Term) kb.Term { return visit(operand, at) })
	}
	cut = visit(class, at)
	return cut, ok
}
