package omitted

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// modules extracts locality modules of statements, each of which is local just when its stand-in is.
type modules struct {
	index      *module.Index
	statements map[kb.Term][]kb.Term // by their stand-in, where that is not the statement alone
	universal  bool                  // some statement links all things, so that models cannot stand side by side
}

func newModules(statements []kb.Term, standIn func(kb.Term) kb.Term) *modules {
	m := &modules{statements: map[kb.Term][]kb.Term{}}
	var axioms []kb.Term
	var themselves kb.Set
	for _, s := range statements {
		axiom := standIn(s)
		if axiom == s {
			themselves.Add(s)
		} else {
			m.statements[axiom] = append(m.statements[axiom], s)
		}
		axioms, m.universal = append(axioms, axiom), m.universal || usesUniversal(s)
	}
	for axiom, others := range m.statements {
		if themselves.Has(axiom) {
			m.statements[axiom] = append(others, axiom)
		}
	}
	slices.Sort(axioms)
	m.index = module.NewIndex(slices.Compact(axioms))
	return m
}

var bottom, star = (*module.Index).Bottom, (*module.Index).Star

func (m *modules) extract(kind func(*module.Index, []kb.Term) []kb.Term, signature []kb.Term) (statements []kb.Term) {
	for _, axiom := range kind(m.index, signature) {
		if originals := m.statements[axiom]; originals != nil {
			statements = append(statements, originals...)
		} else {
			statements = append(statements, axiom)
		}
	}
	return statements
}

// nominal stands for every class that lists individuals. In a model that stands beside that of the facts, those are empty.
var nominal = kb.Leaf(kb.Class, "urn:kbctl:fresh:nominal")

func withoutIndividuals(axiom kb.Term) kb.Term {
	if axiom.Kind() == kb.HasKey { // which binds named individuals only
		return kb.New(kb.SubClassOf, kb.Nothing, kb.Nothing)
	}
	if !isAboutIndividuals(axiom) {
		return axiom
	}
	done := map[kb.Term]kb.Term{}
	var replaced func(t kb.Term) kb.Term
	replaced = func(t kb.Term) kb.Term {
		switch {
		case done[t] != 0:
		case t.Kind() == kb.ObjectOneOf:
			done[t] = nominal
		case t.Kind() == kb.ObjectHasValue:
			done[t] = kb.New(kb.ObjectSomeValuesFrom, t.Arg(0), nominal)
		default:
			done[t] = t.Map(replaced)
		}
		return done[t]
	}
	return replaced(axiom)
}

// asInclusion returns, for a rule, an axiom that is local if an atom of the body is never true, or all of the head always are.
func asInclusion(statement kb.Term) kb.Term {
	if statement.Kind() != kb.DLSafeRule {
		return statement
	}
	side := func(atoms kb.Term, other kb.Term) kb.Term {
		var classes []kb.Term
		for _, atom := range atoms.Args() {
			switch atom.Kind() {
			case kb.ClassAtom:
				classes = append(classes, atom.Arg(0))
			case kb.ObjectPropertyAtom:
				classes = append(classes, kb.New(kb.ObjectSomeValuesFrom, atom.Arg(0), kb.Thing))
			case kb.DataPropertyAtom:
				classes = append(classes, kb.New(kb.DataSomeValuesFrom, atom.Arg(0), kb.RDFSLiteral))
			default:
				classes = append(classes, other)
			}
		}
		if len(classes) == 0 {
			return other
		}
		return kb.New(kb.ObjectIntersectionOf, classes...)
	}
	return kb.New(kb.SubClassOf, side(statement.Arg(0), kb.Thing), side(statement.Arg(1), refutable))
}

// refutable stands for an atom of a head that may be false whatever the names mean. Unlike Nothing, it leaves
// the other atoms of the head in the axiom's signature.
var refutable = kb.New(kb.ObjectOneOf, kb.Leaf(kb.NamedIndividual, "urn:kbctl:fresh:refutable"))
