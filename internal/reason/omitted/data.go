package omitted

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A family is a set of data properties whose values can meet, with all that is said of those values.
//
// An opaque datatype is taken to have endlessly many values, its literals among them. That is all there is to know
// while the family's values are neither tested against another datatype or a facet, nor compared with each other.
type family struct {
	statements []kb.Term
	ranges     []kb.Term // of range axioms
	fillers    []kb.Term // of restrictions, but for rdfs:Literal
	literals   map[kb.Term]bool
	subjects   map[kb.Term]kb.Term // a value of each individual

	counted  bool // there is a bound on the number of values of one individual
	compared bool // values are compared in some other way
	several  bool // one individual has several literals
}

func (f *family) isConstrained() bool {
	return len(f.ranges)+len(f.fillers) > 0 || f.counted || f.compared
}

// opaqueIn returns the statements whose opaque data could matter, among the axioms of a module and the terms of a question.
func (v *Inventory) opaqueIn(axioms, question []kb.Term) (found []kb.Term) {
	alone := survey(axioms, question, func(property kb.Term) kb.Term { return property })
	families := survey(axioms, question, relatives(slices.Concat(axioms, question), alone))
	merging := mayMerge(slices.Concat(axioms, question)) && !slices.Contains(axioms, kb.New(kb.UniqueNames))
	for _, s := range axioms {
		if s.Kind() == kb.DLSafeRule && has(s, v.isOpaque) {
			found = append(found, s)
		}
	}
	for _, f := range families {
		if !f.isConstrained() || v.isPlain(f, merging) {
			continue
		}
		for _, s := range f.statements {
			if has(s, v.isOpaque) {
				found = append(found, s)
			}
		}
	}
	return found
}

func (v *Inventory) isOpaque(t kb.Term) bool {
	if t.Kind() == kb.Literal {
		t = kb.New(kb.DataOneOf, t)
	}
	return t.Is(kb.DataRanges) && v.datatypes.IsOpaque(t)
}

// isPlain reports whether the family's answers are the same whatever its opaque datatypes and literals denote.
func (v *Inventory) isPlain(f *family, merging bool) bool {
	if len(f.literals) > 1 && (f.compared || f.counted && (f.several || merging)) {
		return false
	}
	used := slices.Clone(f.fillers)
	for literal := range f.literals {
		_, datatype, _ := literal.Literal()
		used = append(used, datatype)
	}
	if len(f.fillers) > 0 || len(f.ranges) > 1 || f.compared {
		used = append(used, f.ranges...)
		return len(used) == 0 || v.isUndefined(used[0]) && slices.Min(used) == slices.Max(used)
	}
	for _, r := range f.ranges {
		allowed := []kb.Term{r}
		if r.Kind() == kb.DataUnionOf {
			allowed = r.Args()
		}
		if !slices.ContainsFunc(allowed, v.isUndefined) || slices.ContainsFunc(used, func(t kb.Term) bool { return !slices.Contains(allowed, t) }) {
			return false
		}
	}
	return true
}

func (v *Inventory) isUndefined(r kb.Term) bool {
	return r.Kind() == kb.Datatype && !v.datatypes.IsDefined(r)
}

// relatives returns the function that gives each data property one of its family. Properties share their values with
// those above them, which matters only if something is said there.
func relatives(axioms []kb.Term, alone map[kb.Term]*family) func(kb.Term) kb.Term {
	below := map[kb.Term][]kb.Term{}
	var queue []kb.Term
	for property, f := range alone {
		if f.isConstrained() {
			queue = append(queue, property)
		}
	}
	for _, axiom := range axioms {
		switch args := axiom.Args(); axiom.Kind() {
		case kb.SubDataPropertyOf:
			below[args[1]] = append(below[args[1]], args[0])
		case kb.EquivalentDataProperties, kb.DisjointDataProperties:
			for i, property := range args {
				below[property] = append(below[property], args[(i+1)%len(args)])
			}
		}
	}
	below[kb.TopDataProperty] = slices.Collect(maps.Keys(alone))
	parent := map[kb.Term]kb.Term{}
	root := func(property kb.Term) kb.Term {
		for parent[property] != 0 {
			property = parent[property]
		}
		return property
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, sub := range below[queue[0]] {
			if a, b := root(sub), root(queue[0]); a != b {
				parent[a] = b
			}
			queue = append(queue, sub)
		}
		delete(below, queue[0])
	}
	return root
}

// survey files what the statements say of data values under the family of each property.
func survey(axioms, question []kb.Term, familyOf func(kb.Term) kb.Term) map[kb.Term]*family {
	families := map[kb.Term]*family{}
	for i, s := range slices.Concat(axioms, question) {
		var seen kb.Set
		s.Walk(func(t kb.Term) bool {
			for _, property := range t.Args() {
				if property.Kind() != kb.DataProperty {
					continue
				}
				f := families[familyOf(property)]
				if f == nil {
					f = &family{literals: map[kb.Term]bool{}, subjects: map[kb.Term]kb.Term{}}
					families[familyOf(property)] = f
				}
				f.statements = append(f.statements, s)
				f.note(t, i >= len(axioms))
			}
			return !t.Kind().IsLeaf() && seen.Add(t)
		})
	}
	return families
}

// note records a term that has one of the family's properties as an operand.
func (f *family) note(t kb.Term, asked bool) {
	last := t.Arg(len(t.Args()) - 1)
	switch t.Kind() {
	case kb.DataPropertyAssertion:
		other := f.subjects[t.Arg(1)]
		f.literals[last], f.subjects[t.Arg(1)] = true, last
		f.several, f.compared = f.several || other != 0 && other != last, f.compared || asked
	case kb.NegativeDataPropertyAssertion, kb.DataHasValue:
		f.literals[last], f.compared = true, true
	case kb.DisjointDataProperties, kb.HasKey:
		f.compared = true
	case kb.DataPropertyAtom: // a rule may ask anything of a value
		f.fillers = append(f.fillers, kb.RDFSLiteral)
	case kb.FunctionalDataProperty:
		f.counted = true
	case kb.DataMinCardinality, kb.DataMaxCardinality, kb.DataExactCardinality:
		f.counted = f.counted || t.Kind() != kb.DataMinCardinality || t.Arg(0).Int() > 1
	}
	switch {
	case !last.Is(kb.DataRanges) || last == kb.RDFSLiteral:
	case t.Kind() != kb.DataPropertyRange || asked:
		f.fillers = append(f.fillers, last)
	case !slices.Contains(f.ranges, last):
		f.ranges = append(f.ranges, last)
	}
}

// mayMerge reports whether the statements could make two individuals one, or ask whether they are.
func mayMerge(statements []kb.Term) bool {
	return slices.ContainsFunc(statements, func(s kb.Term) bool {
		return has(s, func(t kb.Term) bool {
			switch t.Kind() {
			case kb.SameIndividual, kb.DifferentIndividuals, kb.SameIndividualAtom, kb.DifferentIndividualsAtom, kb.ObjectOneOf, kb.ObjectHasValue, kb.HasKey,
				kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty, kb.ObjectMaxCardinality, kb.ObjectExactCardinality:
				return true
			}
			return t.Kind() == kb.ObjectMinCardinality && t.Arg(0).Int() > 1
		})
	})
}
