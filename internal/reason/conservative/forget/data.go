package forget

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// DataValues say what is known of data values.
type DataValues struct {
	Types *datatype.Map
	// Named is the most things that have a name, and so are subject to keys.
	Named int
	// Possible must be true only if some model of the axioms has a member of the class.
	Possible func(axioms []kb.Term, class kb.Term) bool
}

// Eliminate takes out the hidden data properties that no axiom ties to a visible one. Each thing can be given
// values of its own, so all that is left of such properties is which restrictions on them cannot hold together.
func (v DataValues) Eliminate(pieces []kb.Term, hidden Hidden) []kb.Term {
	isData := func(t kb.Term) bool { return t.Kind() == kb.DataProperty }
	var done kb.Set
	for _, name := range hidden.In(pieces...) {
		if !isData(name) || done.Has(name) {
			continue
		}
		family, axioms, keys := familyOf(name, pieces)
		for _, member := range family {
			done.Add(member)
		}
		isKey := func(key kb.Term) bool {
			return slices.ContainsFunc(key.Args()[1:], func(p kb.Term) bool { return slices.Contains(family, p) })
		}
		if !every(family, hidden) || !every(keys, isKey) {
			continue
		}
		bounds, ok := v.plentiful(family, pieces, len(keys) > 0)
		if !ok {
			continue
		}
		a := &attachment{properties: family, axioms: axioms}
		rest := a.abstract(slices.Concat(pieces, bounds))
		if limits, ok := a.limits(func(class kb.Term) bool { return v.Possible(a.axioms, class) }); ok {
			pieces = nnf.Pieces(append(rest, limits...)...)
		}
	}
	return pieces
}

// familyOf returns the data properties that are tied to one, the axioms that tie them, and the keys that mention them.
func familyOf(name kb.Term, pieces []kb.Term) (family, axioms, keys []kb.Term) {
	_, others := partition(pieces)
	family = []kb.Term{name}
	for i := 0; i < len(family); i++ {
		for _, piece := range others {
			switch {
			case !nnf.Mentions(piece, family[i]):
			case piece.Kind() == kb.HasKey:
				keys = append(keys, piece)
			case !slices.Contains(axioms, piece):
				axioms = append(axioms, piece)
				family = append(family, slices.DeleteFunc(kb.Signature(piece), func(p kb.Term) bool { return slices.Contains(family, p) })...)
			}
		}
	}
	return family, axioms, keys
}

// plentiful returns the clauses that make the keys on some properties hold, by keeping those to values that are plentiful.
//
// The data ranges on the properties cut the values into regions, and no class can tell two values of a region apart.
// So let each named thing keep only the values that it needs, and swap them for others of the same regions
// that no named thing has. Then no two share a value.
func (v DataValues) plentiful(properties, pieces []kb.Term, hasKeys bool) (bounds []kb.Term, ok bool) {
	if !hasKeys {
		return nil, true
	}
	ranges, values := dataRanges(properties, pieces)
	scarce, ok := scarceRegions(v.Types, ranges, v.Named*values)
	for _, region := range scarce {
		for _, property := range properties {
			bounds = append(bounds, nnf.Clause(kb.New(kb.DataAllValuesFrom, property, kb.New(kb.DataComplementOf, region))))
		}
	}
	return bounds, ok
}

// mostRegions bounds the parts into which data ranges may cut the values.
const mostRegions = 256

// dataRanges returns the ranges that the pieces put on some properties, and how many values are enough to make each
// restriction as true or false as it is with any larger number.
func dataRanges(properties, pieces []kb.Term) (ranges []kb.Term, values int) {
	var seen kb.Set
	for _, piece := range pieces {
		piece.Walk(func(c kb.Term) bool {
			if c == nameOf(c) && slices.Contains(properties, propertyOf(c)) && seen.Add(c) {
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
