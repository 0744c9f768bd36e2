// Package datatype is the OWL 2 datatype map with its facets: it counts and lists the values in data ranges.
//
// A datatype outside the map, such as xsd:duration, is opaque. It is some set of values, and each of its
// literals is some member of that set; nothing else is assumed, not even that two literals differ. So
// every clash that is found is a real one. A facet that OWL 2 does not define is opaque in the same way.
// A literal that is not valid for its datatype denotes no value. A misspelt date is opaque instead, as it is to OWL 2.
package datatype

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// A Map knows the built-in datatypes and those that an ontology defines. It is safe for concurrent use.
type Map struct {
	definitions map[kb.Term]kb.Term

	mutex    sync.Mutex
	formulas map[kb.Term]*formula
	sizes    map[string]int
}

// NewMap returns the map with the DatatypeDefinitions among the axioms.
func NewMap(axioms []kb.Term) *Map {
	m := &Map{definitions: map[kb.Term]kb.Term{}, formulas: map[kb.Term]*formula{}, sizes: map[string]int{}}
	for _, axiom := range axioms {
		if axiom.Kind() != kb.DatatypeDefinition {
			continue
		}
		// OWL 2 DL allows one definition; of several, the choice must at least not depend on their order.
		if other, ok := m.definitions[axiom.Arg(0)]; !ok || kb.Compare(axiom.Arg(1), other) < 0 {
			m.definitions[axiom.Arg(0)] = axiom.Arg(1)
		}
	}
	return m
}

func isOpaque(literal kb.Term) bool {
	lexical, datatype, _ := literal.Literal()
	if IsCalendar(datatype) {
		_, ok := builtIn[datatype].parse(lexical)
		return !ok
	}
	return builtIn[datatype].values == nil
}

// IsKnown reports whether a literal is neither opaque nor invalid.
func IsKnown(literal kb.Term) bool {
	if isOpaque(literal) {
		return false
	}
	_, ok := parse(literal)
	return ok
}

// IsDefined reports whether the axioms define a datatype.
func (m *Map) IsDefined(datatype kb.Term) bool { return m.definitions[datatype] != 0 }

// IsOpaque reports whether the meaning of a data range depends on something opaque.
func (m *Map) IsOpaque(r kb.Term) (found bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.compileAll([]kb.Term{r})[0].tests(func(test *formula) { found = found || test.op == opOpaque })
	return found
}

// Canonical returns the one literal that stands for the value of the given one.
// An opaque or invalid literal stands for itself.
func Canonical(literal kb.Term) kb.Term {
	if _, datatype, _ := literal.Literal(); datatype == kb.XSDString || isOpaque(literal) {
		return literal
	}
	if v, ok := parse(literal); ok {
		return v.literal
	}
	return literal
}

// Size returns how many values lie in all of the ranges, or limit if that is less.
func (m *Map) Size(ranges []kb.Term, limit int) int {
	key := binary.AppendVarint(nil, int64(limit))
	for _, r := range slices.Sorted(slices.Values(ranges)) {
		key = binary.AppendUvarint(key, uint64(r))
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	size, ok := m.sizes[string(key)]
	if !ok {
		size = takeCensus(allOf(m.compileAll(ranges)...), limit, false).count
		m.sizes[string(key)] = size
	}
	return size
}

// Values returns the canonical literals of the values in all of the ranges, if there are at most limit.
func (m *Map) Values(ranges []kb.Term, limit int) ([]kb.Term, bool) {
	size := m.Size(ranges, limit+1)
	if size == 0 || size > limit {
		return nil, size == 0
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	values := takeCensus(allOf(m.compileAll(ranges)...), size+1, true).listed
	slices.SortFunc(values, kb.Compare)
	return values, true
}

func (m *Map) compileAll(ranges []kb.Term) []*formula {
	formulas := make([]*formula, len(ranges))
	for i, r := range ranges {
		if m.formulas[r] == nil {
			m.formulas[r] = opaque(r) // what a cyclic definition finds
			m.formulas[r] = m.compile(r)
		}
		formulas[i] = m.formulas[r]
	}
	return formulas
}

func (m *Map) compile(r kb.Term) *formula {
	switch args := r.Args(); r.Kind() {
	case kb.DataIntersectionOf:
		return allOf(m.compileAll(args)...)
	case kb.DataUnionOf:
		return anyOf(m.compileAll(args)...)
	case kb.DataComplementOf:
		return not(m.compileAll(args)[0])
	case kb.DataOneOf:
		return m.compileOneOf(args)
	case kb.DatatypeRestriction:
		f := allOf(m.compileAll(args[:1])...)
		for _, restriction := range args[1:] {
			test := facetOf(args[0], restriction)
			if test == nil {
				test = opaque(kb.New(kb.DatatypeRestriction, args[0], restriction))
			}
			f.operands = append(f.operands, test)
		}
		return f
	}
	if t, ok := builtIn[r]; ok {
		return t.values
	}
	if r == kb.RDFSLiteral {
		return allOf()
	}
	if definition, ok := m.definitions[r]; ok {
		return m.compileAll([]kb.Term{definition})[0]
	}
	return opaque(r)
}

func facetOf(datatype, restriction kb.Term) *formula {
	if t, ok := builtIn[datatype]; ok {
		return facet(t.space, restriction.Arg(0).Text(), restriction.Arg(1))
	}
	return nil
}

func (m *Map) compileOneOf(literals []kb.Term) *formula {
	known := &formula{op: opOneOf, members: map[kb.Term]value{}}
	f := anyOf(known)
	for _, literal := range literals {
		if isOpaque(literal) {
			f.operands = append(f.operands, allOf(opaque(literal), m.compileAll(literal.Args()[1:])[0]))
		} else if v, ok := parse(literal); ok {
			known.members[v.literal] = v
		}
	}
	return f
}

// Oddities returns the datatypes, restrictions and dates in the axioms that are opaque, and the literals that are invalid.
func (m *Map) Oddities(axioms []kb.Term) (opaque, invalid []kb.Term) {
	var seen kb.Set
	visit := func(t kb.Term) bool {
		kind := t.Kind()
		if kind != kb.Datatype && kind.IsLeaf() || !kind.Is(kb.Statements) && !seen.Add(t) {
			return false
		}
		switch kind {
		case kb.Datatype:
			if _, ok := builtIn[t]; !ok && t != kb.RDFSLiteral && m.definitions[t] == 0 {
				opaque = append(opaque, t)
			}
		case kb.DatatypeRestriction:
			if slices.ContainsFunc(t.Args()[1:], func(f kb.Term) bool { return facetOf(t.Arg(0), f) == nil }) {
				opaque = append(opaque, t)
			}
		case kb.Literal:
			if !isOpaque(t) {
				if _, ok := parse(t); !ok {
					invalid = append(invalid, t)
				}
			} else if IsCalendar(t.Arg(1)) {
				opaque = append(opaque, t)
			}
		}
		return true
	}
	for _, axiom := range axioms {
		axiom.Walk(visit)
	}
	slices.SortFunc(opaque, kb.Compare)
	slices.SortFunc(invalid, kb.Compare)
	return opaque, invalid
}
