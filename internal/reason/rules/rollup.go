package rules

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// rollUp says with a class what a body asks of a value that is only tested against constants: age(?x, ?a), greaterThan(?a, 17)
// becomes (age some integer[> 17])(?x), roughly. The rule then applies even where nobody knows which value it is.
func rollUp(body, rest []kb.Term) []kb.Term {
	body = slices.Clone(body)
	for i, atom := range body {
		if atom == 0 || atom.Kind() != kb.DataPropertyAtom {
			continue
		}
		value, ranges, used := atom.Arg(2), []kb.Term{kb.RDFSLiteral}, []int{}
		if !isVariable(value) {
			body[i] = kb.New(kb.ClassAtom, kb.New(kb.DataHasValue, atom.Arg(0), value), atom.Arg(1))
			continue
		}
		for k, other := range slices.Concat(body, rest) {
			if k == i || other == 0 || !slices.Contains(other.Args(), value) {
				continue
			}
			if ranges, used = append(ranges, rangeOf(other, value)), append(used, k); k >= len(body) {
				ranges = append(ranges, 0)
			}
		}
		if slices.Contains(ranges, 0) {
			continue
		}
		if len(ranges) > 1 {
			ranges = ranges[1:]
		}
		body[i] = kb.New(kb.ClassAtom, kb.New(kb.DataSomeValuesFrom, atom.Arg(0), kb.New(kb.DataIntersectionOf, ranges...)), atom.Arg(1))
		for _, k := range used {
			body[k] = 0
		}
	}
	return slices.DeleteFunc(body, func(atom kb.Term) bool { return atom == 0 })
}

// facets gives the bounds that a comparison puts on its first argument, and on its second.
var facets = map[string][2][]string{
	"lessThan":           {{"maxExclusive"}, {"minExclusive"}},
	"lessThanOrEqual":    {{"maxInclusive"}, {"minInclusive"}},
	"greaterThan":        {{"minExclusive"}, {"maxExclusive"}},
	"greaterThanOrEqual": {{"minInclusive"}, {"maxInclusive"}},
	"equal":              {{"minInclusive", "maxInclusive"}, {"minInclusive", "maxInclusive"}},
}

// rangeOf returns the values of a variable that satisfy an atom, or zero if no data range has just those.
func rangeOf(atom, variable kb.Term) kb.Term {
	if atom.Kind() == kb.DataRangeAtom {
		return atom.Arg(0)
	}
	if atom.Kind() != kb.BuiltInAtom || len(atom.Args()) != 3 {
		return 0
	}
	name, side := nameOf(atom.Arg(0)), slices.Index(atom.Args(), variable)-1
	constant := atom.Arg(2 - side)
	if isVariable(constant) || facets[name][side] == nil {
		return 0
	}
	bounded := func(datatype, bound kb.Term) kb.Term {
		args := []kb.Term{datatype}
		for _, facet := range facets[name][side] {
			args = append(args, kb.New(kb.FacetRestriction, kb.Leaf(kb.IRI, kb.XSD+facet), bound))
		}
		return kb.New(kb.DatatypeRestriction, args...)
	}
	switch v := valueOf(constant); v.sort {
	case exact:
		return kb.New(kb.DataUnionOf, bounded(kb.Leaf(kb.Datatype, kb.OWL+"real"), v.term()),
			bounded(xsd("float"), v.as(single).term()), bounded(xsd("double"), v.as(double).term()))
	case moment:
		return bounded(v.term().Arg(1), v.term())
	}
	return 0
}
