package grid

import (
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A reduction writes the cuts of expressions in terms of the cuts of names, at the n of one cell.
type reduction struct {
	*zadeh.Theory
	*cell
	// degrees, in ascending order, are the only ones that a name may have. If there are none, it may have any.
	degrees []cuts.Level

	rungs map[string]*rung
	// bounds are the ends of the intervals of data values that were written.
	bounds []cuts.Level
}

// A rung is a threshold, with the cuts that were taken at it.
type rung struct {
	cuts.Threshold
	mirror *rung
	done   map[kb.Term]kb.Term
	// always and never say that every degree passes, or none.
	always, never bool
}

func keyOf(t cuts.Threshold) string {
	key := t.Slope.RatString() + " " + t.Offset.RatString()
	if t.Strict {
		return ">" + key
	}
	return key
}

func (r *reduction) rung(t cuts.Threshold) *rung {
	key := keyOf(t)
	if r.rungs[key] == nil {
		r.rungs[key] = &rung{
			Threshold: t, done: map[kb.Term]kb.Term{},
			always: r.passes(cuts.Constant(cuts.Zero), t), never: !r.passes(cuts.Constant(cuts.One), t),
		}
	}
	return r.rungs[key]
}

func (r *reduction) mirror(at *rung) *rung {
	if at.mirror == nil {
		at.mirror = r.rung(at.Mirror())
	}
	return at.mirror
}

// connectives are those of one sort of expression.
type connectives struct {
	everything, nothing kb.Term
	and, not            kb.Kind
}

var (
	ofClasses    = connectives{kb.Thing, kb.Nothing, kb.ObjectIntersectionOf, kb.ObjectComplementOf}
	ofData       = connectives{kb.RDFSLiteral, kb.New(kb.DataComplementOf, kb.RDFSLiteral), kb.DataIntersectionOf, kb.DataComplementOf}
	ofProperties = connectives{everything: kb.TopObjectProperty, nothing: kb.BottomObjectProperty}
)

func connectivesOf(t kb.Term) connectives {
	switch {
	case t.Is(kb.ClassExpressions):
		return ofClasses
	case t.Is(kb.DataRanges):
		return ofData
	}
	return ofProperties
}

// cut returns the crisp expression for what passes a threshold in a class, a data range or an object property.
func (r *reduction) cut(t kb.Term, at *rung) kb.Term {
	switch {
	case !t.Is(kb.ClassExpressions|kb.DataRanges|kb.ObjectPropertyExpressions) && t.Kind() != kb.ObjectPropertyChain:
		return t
	case at.always:
		return connectivesOf(t).everything
	case at.never:
		return connectivesOf(t).nothing
	case at.done[t] == 0:
		at.done[t] = r.cutAnew(t, at)
	}
	return at.done[t]
}

// cutAnew applies, with t′ the mirror of t,
//
//	(¬C)[t] = ¬C[t′]    (∀r.C)[t] = ∀r[t′].C[t]    (≤ k r.C)[t] = ≤ k r[t′].C[t′]
//
// Every other constructor is a minimum or a maximum, and so commutes with cuts.
func (r *reduction) cutAnew(t kb.Term, at *rung) kb.Term {
	switch kind := t.Kind(); kind {
	case kb.Class, kb.ObjectProperty, kb.Datatype:
		return r.name(t, at)
	case kb.DatatypeRestriction:
		return t
	case kb.ObjectAllValuesFrom:
		return kb.New(kind, r.cut(t.Arg(0), r.mirror(at)), r.cut(t.Arg(1), at))
	case kb.ObjectExactCardinality:
		return r.cut(kb.New(ofClasses.and, kb.New(kb.ObjectMinCardinality, t.Args()...), kb.New(kb.ObjectMaxCardinality, t.Args()...)), at)
	case kb.DataExactCardinality:
		return r.cut(kb.New(ofClasses.and, kb.New(kb.DataMinCardinality, t.Args()...), kb.New(kb.DataMaxCardinality, t.Args()...)), at)
	case kb.ObjectComplementOf, kb.DataComplementOf, kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		at = r.mirror(at)
	}
	return r.operands(t, at)
}

func (r *reduction) operands(t kb.Term, at *rung) kb.Term {
	return t.Map(func(operand kb.Term) kb.Term { return r.cut(operand, at) })
}

func (r *reduction) name(name kb.Term, at *rung) kb.Term {
	d := r.Definitions[name]
	switch {
	case d != nil && d.Function != nil:
		return r.defined(name, d, at)
	case d != nil && name.Kind() == kb.Datatype: // nothing is known of its cuts, as of any datatype without a definition
		return kb.Leaf(kb.Datatype, "urn:kbctl:unknown:"+keyOf(at.Threshold)+":"+name.Text())
	case name.Kind() == kb.Datatype:
		return name
	case r.degrees == nil:
		return cuts.Threshold{Level: cuts.Constant(at.At(r.n)), Strict: at.Strict}.Cut(name)
	}
	i := r.below(r.degrees, at.Level)
	if !r.passes(r.degrees[i], at.Threshold) {
		i++
	}
	return cuts.Constant(r.degrees[i].At(r.n)).Cut(name)
}

// defined returns the cut of a function of a base, which is where the base lies in an interval.
func (r *reduction) defined(name kb.Term, d *zadeh.Definition, at *rung) kb.Term {
	if d.Label == 0 {
		return r.cut(d.Base, at)
	}
	sort := connectivesOf(name)
	low, high, ok := d.Function.Cut(func(y *big.Rat) bool { return r.passes(cuts.Constant(y), at.Threshold) })
	if !ok {
		return sort.nothing
	}
	var parts []kb.Term
	for i, end := range []*zadeh.End{low, high} {
		if end == nil {
			continue
		}
		isHigh, limit := i == 1, cuts.Threshold{Level: end.After(at.Level), Strict: at.Strict && !end.Jump}
		switch {
		case d.Base == 0:
			parts = append(parts, r.facet(limit, isHigh))
		case isHigh:
			limit.Strict = !limit.Strict
			parts = append(parts, kb.New(sort.not, r.cut(d.Base, r.rung(limit))))
		default:
			parts = append(parts, r.cut(d.Base, r.rung(limit)))
		}
	}
	switch {
	case d.Base == 0 && len(parts) > 0:
		return kb.New(kb.DatatypeRestriction, slices.Insert(parts, 0, zadeh.Real)...)
	case d.Base == 0:
		return zadeh.Real
	case len(parts) == 0:
		return sort.everything
	case len(parts) == 1:
		return parts[0]
	}
	return kb.New(sort.and, parts...)
}

func (r *reduction) facet(limit cuts.Threshold, isHigh bool) kb.Term {
	r.bounds = append(r.bounds, limit.Level)
	side, strictness := "min", "Inclusive"
	if isHigh {
		side = "max"
	}
	if limit.Strict {
		strictness = "Exclusive"
	}
	return kb.New(kb.FacetRestriction, kb.Leaf(kb.IRI, kb.XSD+side+strictness), zadeh.Literal(limit.At(r.n)))
}

// crisp returns a term that speaks of cuts, and in which a bare name is its cut at 1, with its definitions unfolded.
func (r *reduction) crisp(t kb.Term) kb.Term {
	switch {
	case cuts.Is(t):
		return r.cut(cuts.NameOf(t), r.rung(cuts.ThresholdOf(t)))
	case t.Kind().IsLeaf():
		return r.cut(t, r.rung(cuts.Full))
	case t.Kind() == kb.Literal || t.Kind() == kb.DatatypeRestriction:
		return t
	}
	return t.Map(r.crisp)
}
