package kb

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Term is an interned entity, expression or statement. The zero Term stands for none.
//
// Terms are numbered densely in the order of their making, so they can index a slice, and each comes after its operands. The numbers
// differ from run to run: use [Compare] for an order that does not.
type Term uint32

// Kind returns what the term is.
func (t Term) Kind() Kind { return t.node().kind }

// Is reports whether the term's kind has one of the categories in c.
func (t Term) Is(c Category) bool { return t.Kind().Is(c) }

// Text returns the text of a leaf, such as the IRI of an entity, and "" for other terms.
func (t Term) Text() string {
	if n := t.node(); n.kind.IsLeaf() {
		return n.text()
	}
	return ""
}

// Args returns the operands, in canonical order where their order means nothing. Callers must not change them.
func (t Term) Args() []Term {
	if n := t.node(); !n.kind.IsLeaf() {
		return n.args()
	}
	return nil
}

// Arg returns operand i.
func (t Term) Arg(i int) Term { return t.Args()[i] }

// Int returns the value of a whole Number, such as a cardinality.
func (t Term) Int() int {
	n, _ := strconv.Atoi(t.Text())
	return n
}

// Rat returns the value of a Number.
func (t Term) Rat() *big.Rat {
	// The text is in lowest terms, so a small fraction is spared the search for a common divisor.
	if above, below, isFraction := strings.Cut(t.Text(), "/"); isFraction {
		numerator, errAbove := strconv.ParseInt(above, 10, 64)
		denominator, errBelow := strconv.ParseInt(below, 10, 64)
		if errAbove == nil && errBelow == nil && denominator > 0 {
			r := new(big.Rat).SetInt64(numerator)
			r.Denom().SetInt64(denominator)
			return r
		}
	}
	r, _ := new(big.Rat).SetString(t.Text())
	return r
}

// Literal returns the parts of a literal. One with a language has the datatype rdf:PlainLiteral.
func (t Term) Literal() (lexical string, datatype Term, language string) {
	args := t.Args()
	if args[1].Kind() == Text {
		return args[0].Text(), PlainLiteral, args[1].Text()
	}
	return args[0].Text(), args[1], ""
}

// Bare returns the statement or annotation inside any Imported, Inferred and Annotated wrappers.
func (t Term) Bare() Term {
	for {
		switch n := t.node(); n.kind {
		case Annotated, Inferred:
			t = n.args()[0]
		case Imported:
			t = n.args()[1]
		default:
			return t
		}
	}
}

// Annotations returns the annotations on a statement or annotation.
func (t Term) Annotations() []Term {
	switch t.Kind() {
	case Annotated:
		return t.Args()[1:]
	case Inferred:
		return t.Arg(0).Annotations()
	case Imported:
		return t.Arg(1).Annotations()
	}
	return nil
}

// Walk calls visit on t and, wherever visit returns true, on the operands, depth first.
func (t Term) Walk(visit func(Term) bool) {
	if visit(t) {
		for _, arg := range t.Args() {
			arg.Walk(visit)
		}
	}
}

// Map returns t with f applied to each of its operands.
func (t Term) Map(f func(Term) Term) Term {
	args := t.Args()
	if len(args) == 0 {
		return t
	}
	mapped := make([]Term, len(args))
	for i, arg := range args {
		mapped[i] = f(arg)
	}
	if slices.Equal(args, mapped) {
		return t
	}
	return New(t.Kind(), mapped...)
}

// Compare orders terms by their structure alone: by kind, then by text or operands.
func Compare(a, b Term) int {
	for a != b {
		x, y := a.node(), b.node()
		if x.kind != y.kind {
			return cmp.Compare(x.kind, y.kind)
		}
		if x.kind.IsLeaf() {
			return strings.Compare(x.text(), y.text())
		}
		xs, ys, i := x.args(), y.args(), 0
		for i < len(xs) && i < len(ys) && xs[i] == ys[i] {
			i++
		}
		if i == len(xs) || i == len(ys) {
			return cmp.Compare(len(xs), len(ys))
		}
		a, b = xs[i], ys[i]
	}
	return 0
}

// Signature returns the entities that occur in the terms, each once, in order of first occurrence.
func Signature(terms ...Term) []Term {
	var entities []Term
	var seen Set
	visit := func(t Term) bool {
		kind := t.Kind()
		if kind.IsEntity() && seen.Add(t) {
			entities = append(entities, t)
		}
		// Expressions are shared, and can unfold to a tree far larger than their number.
		return !kind.IsLeaf() && (kind >= Prefix || kind == Literal || seen.Add(t))
	}
	for _, t := range terms {
		t.Walk(visit)
	}
	return entities
}
