package zadeh

import (
	"errors"
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// Real is the datatype on which membership functions are drawn.
var Real = kb.Leaf(kb.Datatype, kb.OWL+"real")

var (
	rational = kb.Leaf(kb.Datatype, kb.OWL+"rational")
	decimal  = kb.Leaf(kb.Datatype, kb.XSD+"decimal")
	double   = kb.Leaf(kb.Datatype, kb.XSD+"double")
	float    = kb.Leaf(kb.Datatype, kb.XSD+"float")
	integer  = kb.Leaf(kb.Datatype, kb.XSD+"integer")
	// infinite lies beyond every double.
	infinite = fuzzyowl.Number("1e309")
)

// Literal returns the literal of a number.
func Literal(value *big.Rat) kb.Term { return kb.TypedLiteral(value.String(), rational) }

// Value returns the number that a literal denotes, or nil.
func Value(literal kb.Term) *big.Rat {
	lexical, kind, _ := literal.Literal()
	if kind == double || kind == float {
		switch strings.TrimSpace(lexical) {
		case "INF", "+INF":
			return infinite
		case "-INF":
			return new(big.Rat).Neg(infinite)
		}
		return fuzzyowl.Number(lexical)
	}
	// A literal that is not valid stays as it is, and has no number.
	if lexical, kind, _ = datatype.Canonical(literal).Literal(); kind == integer || kind == decimal || kind == rational {
		return cuts.ParseNumber(lexical)
	}
	return nil
}

// Membership returns the function that gives a number its degree in a fuzzy datatype. Any other value is nil to it.
// It returns nil if the datatype is not fuzzy or not handled.
func (t *Theory) Membership(name kb.Term) func(value *big.Rat) *big.Rat {
	d := t.Definitions[name]
	if d == nil || d.Fault != nil {
		return nil
	}
	f := d.Function.Evaluator()
	if d.Base == 0 {
		return func(value *big.Rat) *big.Rat {
			if value == nil {
				return cuts.Zero
			}
			return f(value)
		}
	}
	base := t.Membership(d.Base)
	if base == nil {
		return nil
	}
	return func(value *big.Rat) *big.Rat { return f(base(value)) }
}

// WithReals returns a term in which all numbers lie on one line without gaps, if the theory has fuzzy datatypes. OWL keeps
// floats, doubles and decimals apart, but the tools that write fuzzy ontologies mix them. Integers stay integers.
func (t *Theory) WithReals(term kb.Term) kb.Term {
	switch {
	case !t.hasDatatypes:
		return term
	case term == decimal || term == double || term == float || term == rational:
		return Real
	case term.Kind() != kb.Literal:
		return term.Map(t.WithReals)
	case term.Arg(1) == double || term.Arg(1) == float:
		if value := Value(term); value != nil {
			return datatype.Canonical(Literal(value))
		}
	}
	return term
}

func (t *Theory) checkNumbers(axiom kb.Term) error {
	if t.hasDatatypes && axiom.Kind() == kb.DataPropertyAssertion {
		if value := axiom.Arg(2); (value.Arg(1) == double || value.Arg(1) == float) && Value(value) == nil {
			return errors.New("its value is no real number, which fuzzy datatypes need")
		}
	}
	return nil
}

// datatype reads a membership function. The datatype's OWL definition gives only the range on which it is drawn.
func (r *reader) datatype(name kb.Term, e fuzzyowl.Element) (f Function, err error) {
	low, high := r.rangeOf(name)
	if low != nil && high != nil && low.Cmp(high) > 0 {
		return nil, errors.New("its range is empty")
	}
	if typeOf(e) == "linear" {
		f, err = linear(e, low, high)
	} else {
		f, err = shape(e)
	}
	if err != nil {
		return nil, err
	}
	return f.within(low, high), nil
}

// linear reads the line from 0 at the start of the range, through (a, b), to 1 at its end.
func linear(e fuzzyowl.Element, low, high *big.Rat) (Function, error) {
	a, errA := number(e, "a")
	b, errB := degree(e, "b")
	if err := errors.Join(errA, errB); err != nil {
		return nil, err
	}
	if low == nil || high == nil {
		return nil, errors.New("a linear datatype needs a definition with both bounds")
	}
	f := Function{{low, cuts.Zero}, {a, b}, {high, cuts.One}}
	return f, f.check()
}

func (r *reader) rangeOf(name kb.Term) (low, high *big.Rat) {
	for _, axiom := range r.base.Axioms(kb.TBox) {
		if axiom.Kind() != kb.DatatypeDefinition || axiom.Arg(0) != name {
			continue
		}
		axiom.Walk(func(t kb.Term) bool {
			if t.Kind() != kb.FacetRestriction {
				return t.Kind() != kb.DataUnionOf && t.Kind() != kb.DataComplementOf
			}
			switch facet, value := strings.TrimPrefix(t.Arg(0).Text(), kb.XSD), Value(t.Arg(1)); {
			case value == nil:
			case (facet == "minInclusive" || facet == "minExclusive") && (low == nil || value.Cmp(low) > 0):
				low = value
			case (facet == "maxInclusive" || facet == "maxExclusive") && (high == nil || value.Cmp(high) < 0):
				high = value
			}
			return false
		})
	}
	return low, high
}
