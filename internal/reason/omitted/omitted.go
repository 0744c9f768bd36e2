// Package omitted lists what the engines leave out of a knowledge base, and tells which answers that could affect.
//
// Leaving something out only weakens the axioms. So whatever the engines prove still follows, and what is in doubt is
// each answer that rests on a model: not entailed, consistent, satisfiable, and that a list is complete.
package omitted

import (
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Boxes are those that [In] reads.
const Boxes = kb.LogicalBoxes | kb.RuleBox | kb.HeaderBox

// Omissions are the parts of a knowledge base that are not reasoned with at their full meaning.
type Omissions struct {
	Imports     []kb.Term // declarations of imports that were not read
	Facts       []kb.Term // see [ContradictoryFacts]
	Rules       []kb.Term // for a calculus that does not pass them to the reasoner
	Data        []kb.Term // opaque datatypes, facets and literals
	Definitions []kb.Term // of datatypes that have several
}

// All lists the omissions.
func (o Omissions) All() []kb.Term {
	return slices.Concat(o.Imports, o.Facts, o.Rules, o.Definitions, o.Data)
}

// IsEmpty reports whether nothing is left out.
func (o Omissions) IsEmpty() bool {
	return len(o.Imports)+len(o.Facts)+len(o.Rules)+len(o.Data)+len(o.Definitions) == 0
}

// BesidesRules returns the omissions of a reasoner that is given the rules.
func (o Omissions) BesidesRules() Omissions {
	o.Rules = nil
	return o
}

// Reason says, of an answer, why it is in doubt.
func (o Omissions) Reason() string {
	var causes []string
	for _, sort := range []struct {
		terms []kb.Term
		cause string
	}{
		{o.Imports, "an import that was not read"},
		{o.Facts, "facts that are not reasoned with"},
		{o.Rules, "a SWRL rule, which this task does not reason with"},
		{o.Definitions, "a second definition of a datatype"},
		{o.Data, "a datatype or facet whose values are not known"},
	} {
		if len(sort.terms) > 0 {
			causes = append(causes, sort.cause)
		}
	}
	return "it may depend on " + strings.Join(causes, ", or on ")
}

// An Inventory has the omissions of one knowledge base.
type Inventory struct {
	Omissions
	// Invalid lists the literals that denote no value. They are reasoned with, as OWL 2 says.
	Invalid []kb.Term

	axioms    []kb.Term
	datatypes *datatype.Map
	// whole indexes the axioms and the rules. Schema indexes the axioms that are no facts, with [nominal] for their individuals.
	whole, schema func() *modules
}

// In takes the inventory of a knowledge base.
func In(base *kb.Base) *Inventory {
	v := &Inventory{axioms: base.Axioms(kb.LogicalBoxes)}
	v.Imports, v.Rules, v.datatypes = source.MissingImports(base), base.Axioms(kb.RuleBox), datatype.NewMap(v.axioms)
	v.Data, v.Invalid = v.datatypes.Oddities(slices.Concat(v.axioms, v.Rules))
	first := map[kb.Term]kb.Term{}
	for _, axiom := range v.axioms {
		if axiom.Kind() != kb.DatatypeDefinition {
			continue
		}
		if other := first[axiom.Arg(0)]; other != 0 {
			v.Definitions = append(v.Definitions, other, axiom)
		}
		first[axiom.Arg(0)] = axiom
	}
	slices.SortFunc(v.Definitions, kb.Compare)
	v.Definitions = slices.Compact(v.Definitions)
	v.whole = sync.OnceValue(func() *modules { return newModules(slices.Concat(v.axioms, v.Rules), asInclusion) })
	v.schema = sync.OnceValue(func() *modules {
		return newModules(slices.DeleteFunc(slices.Clone(v.axioms), func(axiom kb.Term) bool { return axiom.Box() == kb.ABox }), withoutIndividuals)
	})
	return v
}

// A Question says what an answer is about. Every answer is also about consistency, and the zero Question about that alone.
type Question struct {
	// Terms are the statements and expressions that are asked about, or that a calculus adds to the axioms.
	Terms []kb.Term
	// Facts says that the terms are asked about individuals, whether or not they name any.
	Facts bool
	// Classes are asked for their superclasses. If Types is set, so are all individuals.
	Classes []kb.Term
	Types   bool
	// Added, if not nil, holds the statements without which the answer is known. Only what acts together with them counts.
	Added *kb.Set
}

// Affecting returns the omissions that could change the answer to a question.
//
// A model of a locality module extends to one of all the axioms and rules, so only what is in the question's module counts.
// Rules speak of named individuals alone. If the question's classes lead to none, a model of those classes can stand
// beside a model of the facts, and the rules then matter only to consistency.
func (v *Inventory) Affecting(q Question) Omissions {
	found := Omissions{Imports: v.Imports}
	asked, _ := v.datatypes.Oddities(q.Terms)
	if len(v.Rules)+len(v.Data)+len(v.Definitions)+len(asked) == 0 {
		return found
	}
	var names []kb.Term
	if q.Facts || slices.ContainsFunc(q.Terms, isAboutIndividuals) || v.leadsToIndividuals(q.Terms...) {
		names = kb.Signature(q.Terms...)
	}
	var tied []kb.Term
	if v.leadsToIndividuals(q.Classes...) {
		tied = slices.DeleteFunc(slices.Clone(q.Classes), func(class kb.Term) bool { return !v.leadsToIndividuals(class) })
	}
	if len(tied) > 0 || q.Types { // the ⊥-module has all the classes that they could be in
		names = slices.Concat(names, tied, classesOf(v.whole().extract(bottom, tied)))
	}
	for _, part := range [][]kb.Term{
		v.whole().relevant(names),
		v.schema().relevant(slices.Concat(kb.Signature(q.Terms...), v.withSuperclasses(q.Classes))),
	} {
		if q.Added != nil && !slices.ContainsFunc(part, q.Added.Has) {
			continue
		}
		found.Definitions = v.Definitions
		if len(v.Data)+len(asked) > 0 {
			found.Data = append(found.Data, v.opaqueIn(part, q.Terms)...)
		}
		found.Rules = append(found.Rules, slices.DeleteFunc(part, func(s kb.Term) bool { return s.Kind() != kb.DLSafeRule })...)
	}
	slices.SortFunc(found.Rules, kb.Compare)
	slices.SortFunc(found.Data, kb.Compare)
	found.Data = slices.Compact(found.Data)
	return found
}

func (v *Inventory) withSuperclasses(classes []kb.Term) []kb.Term {
	if len(classes) == 0 {
		return nil
	}
	return slices.Concat(classes, classesOf(v.schema().extract(bottom, classes)))
}

func classesOf(terms []kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(terms...), func(name kb.Term) bool { return name.Kind() != kb.Class })
}

// leadsToIndividuals reports whether a model of the terms may have to involve a named individual.
func (v *Inventory) leadsToIndividuals(terms ...kb.Term) bool {
	return len(terms) > 0 && (v.schema().universal || slices.ContainsFunc(v.schema().extract(bottom, terms), isAboutIndividuals))
}

func isAboutIndividuals(t kb.Term) bool {
	if kind := t.Kind(); kind == kb.UniqueNames || kind == kb.HasKey {
		return true
	}
	return has(t, func(part kb.Term) bool { return part.Is(kb.Individuals) }) || usesUniversal(t)
}

// usesUniversal reports whether a term has the property that links all things, other than as the root of the hierarchy.
func usesUniversal(t kb.Term) bool {
	isRoot := t.Kind() == kb.SubObjectPropertyOf && t.Arg(1) == kb.TopObjectProperty
	return !isRoot && has(t, func(part kb.Term) bool { return part == kb.TopObjectProperty })
}

func has(t kb.Term, wanted func(kb.Term) bool) (found bool) {
	var seen kb.Set
	t.Walk(func(part kb.Term) bool {
		found = found || wanted(part)
		return !found && !part.Kind().IsLeaf() && seen.Add(part)
	})
	return found
}
