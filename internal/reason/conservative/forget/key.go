package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// mostRegions bounds the parts into which the data ranges on one property may cut the values.
const mostRegions = 256

// Unkey drops the keys that have a hidden data property, and keeps that property to values that are plentiful instead.
//
// The data ranges on the property cut the values into regions, and no class can tell two values of a region apart.
// In a model of the result, let each named thing keep the values that it needs, and swap them for others of the same
// regions that no named thing has. Then no two share a value, and the keys hold. At most so many things are named.
func Unkey(pieces []kb.Term, hidden Hidden, types *datatype.Map, named int) []kb.Term {
	for _, name := range hidden.In(pieces...) {
		isKey := func(piece kb.Term) bool { return piece.Kind() == kb.HasKey && slices.Contains(piece.Args()[1:], name) }
		if name.Kind() != kb.DataProperty || !slices.ContainsFunc(pieces, isKey) {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(pieces), isKey)
		clauses, others := partition(rest)
		ranges, values := dataRanges(name, clauses)
		if scarce, ok := scarceRegions(types, ranges, named*values); ok && !slices.Contains(kb.Signature(others...), name) {
			for _, region := range scarce {
				rest = append(rest, nnf.Clause(kb.New(kb.DataAllValuesFrom, name, kb.New(kb.DataComplementOf, region))))
			}
			pieces = rest
		}
	}
	return pieces
}

// dataRanges returns the ranges that the clauses put on a property, and how many values are enough to make each
// restriction as true or false as it is with any larger number.
func dataRanges(name kb.Term, clauses []kb.Term) (ranges []kb.Term, values int) {
	var seen kb.Set
	for _, clause := range clauses {
		clause.Walk(func(c kb.Term) bool {
			if c == nameOf(c) && propertyOf(c) == name && seen.Add(c) {
				last := c.Arg(len(c.Args()) - 1)
				if last.Kind() == kb.Literal {
					last = kb.New(kb.DataOneOf, last)
				}
				if ranges, values = append(ranges, last), values+1; c.Arg(0).Kind() == kb.Number {
					values += c.Arg(0).Int()
				}
			}
			return true
		})
	}
	return nnf.Sorted(ranges), values
}

// scarceRegions returns the regions that have some values, but fewer than are wanted.
func scarceRegions(types *datatype.Map, ranges []kb.Term, wanted int) (scarce []kb.Term, ok bool) {
	regions := [][]kb.Term{{kb.RDFSLiteral}}
	for _, r := range ranges {
		var parts [][]kb.Term
		for _, region := range regions {
			for _, side := range []kb.Term{r, kb.New(kb.DataComplementOf, r)} {
				part := append(slices.Clone(region), side)
				if size := types.Size(part, wanted); size == wanted {
					parts = append(parts, part)
				} else if size > 0 {
					scarce = append(scarce, kb.New(kb.DataIntersectionOf, part...))
				}
			}
		}
		if regions = parts; len(regions) > mostRegions {
			return nil, false
		}
	}
	return scarce, true
}
