package edit

import (
	"cmp"
	"slices"
	"sort"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Ascending returns the indexes of a longest subsequence that is in order. Files are edited by hand,
// so the odd item is out of place, and must not mislead a search.
func Ascending[T any](items []T, compare func(a, b T) int) []int {
	var tails []int // the last index of the best subsequence of each length
	before := make([]int, len(items))
	for i, item := range items {
		length := len(tails)
		if length > 0 && compare(items[tails[length-1]], item) > 0 {
			length = sort.Search(length, func(n int) bool { return compare(items[tails[n]], item) > 0 })
			tails[length] = i
		} else {
			tails = append(tails, i)
		}
		if length > 0 {
			before[i] = tails[length-1]
		}
	}
	for n := len(tails) - 1; n > 0; n-- {
		tails[n-1] = before[tails[n]]
	}
	return tails
}

// Positions returns a function that tells before which of the items a new one belongs. It joins the items
// of its own sort, if there are any.
func Positions[T any, S comparable](items []T, sortOf func(T) S, compare func(a, b T) int) func(T) int {
	members := map[S][]int{}
	all := make([]int, len(items))
	for i, item := range items {
		all[i], members[sortOf(item)] = i, append(members[sortOf(item)], i)
	}
	inOrder := func(indexes []int) []int {
		sorted := Ascending(indexes, func(a, b int) int { return compare(items[a], items[b]) })
		for i, n := range sorted {
			sorted[i] = indexes[n]
		}
		return sorted
	}
	for key, indexes := range members {
		members[key] = inOrder(indexes)
	}
	all = inOrder(all)
	return func(item T) int {
		peers, alike := members[sortOf(item)]
		if !alike {
			peers = all
		}
		n := sort.Search(len(peers), func(n int) bool { return compare(items[peers[n]], item) > 0 })
		switch {
		case n == len(peers) && !alike:
			return len(items)
		case n == 0 || !alike:
			return peers[n]
		}
		return peers[n-1] + 1
	}
}

// kindOrder is the order of the OWL API, with kbctl's own kinds after it.
var kindOrder = func() (order [256]int) {
	for kind := range order {
		order[kind] = len(order) + kind
	}
	for i, kind := range []kb.Kind{
		kb.IRI, kb.Class, kb.ObjectProperty, kb.ObjectInverseOf, kb.DataProperty, kb.AnnotationProperty, kb.NamedIndividual, kb.AnonymousIndividual, kb.Datatype,
		kb.Prefix, kb.Ontology, kb.Import, kb.Annotation, kb.Declaration,
		kb.EquivalentClasses, kb.SubClassOf, kb.DisjointClasses, kb.DisjointUnion,
		kb.ClassAssertion, kb.SameIndividual, kb.DifferentIndividuals,
		kb.ObjectPropertyAssertion, kb.NegativeObjectPropertyAssertion, kb.DataPropertyAssertion, kb.NegativeDataPropertyAssertion,
		kb.EquivalentObjectProperties, kb.SubObjectPropertyOf, kb.InverseObjectProperties, kb.DisjointObjectProperties,
		kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.SymmetricObjectProperty, kb.AsymmetricObjectProperty, kb.TransitiveObjectProperty, kb.ReflexiveObjectProperty, kb.IrreflexiveObjectProperty,
		kb.ObjectPropertyChain,
		kb.EquivalentDataProperties, kb.SubDataPropertyOf, kb.DisjointDataProperties, kb.DataPropertyDomain, kb.DataPropertyRange, kb.FunctionalDataProperty,
		kb.HasKey, kb.DLSafeRule, kb.AnnotationAssertion, kb.SubAnnotationPropertyOf, kb.AnnotationPropertyRange, kb.AnnotationPropertyDomain, kb.DatatypeDefinition,
	} {
		order[kind] = i
	}
	return order
}()

// Rank returns the place of a term's kind in the order of the OWL API, to which a chain is a kind of axiom.
func Rank(t kb.Term) int {
	if t = t.Bare(); t.Kind() == kb.SubObjectPropertyOf && t.Arg(0).Kind() == kb.ObjectPropertyChain {
		t = t.Arg(0)
	}
	return kindOrder[t.Kind()]
}

// Compare orders terms as the OWL API does.
func Compare(a, b kb.Term) int {
	if a == b {
		return 0
	}
	if c := Rank(a) - Rank(b); c != 0 {
		return c
	}
	x, y := a.Bare(), b.Bare()
	switch kind := x.Kind(); {
	case x == y:
		return slices.CompareFunc(a.Annotations(), b.Annotations(), Compare)
	case kind == kb.Literal:
		return cmp.Or(Compare(datatypeOf(x), datatypeOf(y)), kb.Compare(x, y))
	case kind <= kb.IRI:
		return source.CompareIRIs(x.Text(), y.Text())
	case kind.IsLeaf():
		return kb.Compare(x, y)
	case kind == kb.Prefix:
		return cmp.Or(len(x.Arg(0).Text())-len(y.Arg(0).Text()), kb.Compare(x, y))
	case kind == kb.Import:
		return kb.Compare(x, y)
	}
	return slices.CompareFunc(x.Args(), y.Args(), Compare)
}

// datatypeOf is the same for strings with and without a language.
func datatypeOf(literal kb.Term) kb.Term {
	if _, datatype, _ := literal.Literal(); datatype != kb.XSDString {
		return datatype
	}
	return kb.PlainLiteral
}

// CompareInTerm orders the statements about one term: its declaration, its annotations, and then its axioms.
func CompareInTerm(a, b kb.Term) int {
	part := func(s kb.Term) int {
		switch s.Bare().Kind() {
		case kb.Declaration:
			return 0
		case kb.AnnotationAssertion:
			return 1
		}
		return 2
	}
	return cmp.Or(part(a)-part(b), Compare(a, b))
}

// SortOf is the same for statements that stand together: those of one kind, and annotations with one property.
func SortOf(statement kb.Term) [2]int {
	if s := statement.Bare(); s.Kind() == kb.AnnotationAssertion || s.Kind() == kb.Annotation {
		return [2]int{Rank(s), int(s.Arg(0))}
	}
	return [2]int{Rank(statement)}
}
