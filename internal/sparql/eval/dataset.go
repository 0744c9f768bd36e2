package eval

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// An ID stands for a term: equal terms have equal IDs. Zero is none, and a dataset's own are below 2³¹.
type ID uint32

// A Triple is a subject, a predicate and an object.
type Triple [3]ID

// A Graph matches triples.
type Graph interface {
	// Match returns the triples that agree with the pattern, in which zero matches any term. Callers must not change them.
	Match(pattern Triple) []Triple
	// Distinct returns how many different subjects, predicates and objects there are in the triples of a predicate, or for zero in all.
	Distinct(predicate ID) [3]int
}

// A Dataset is a default graph and some named ones.
type Dataset interface {
	// ID returns zero for a term that the dataset does not have.
	ID(term.Term) ID
	Term(ID) term.Term
	// Graph returns the default graph for zero, and nil for a name that it lacks.
	Graph(name ID) Graph
	Names() []ID
	// Merge returns the union of those of the graphs that exist.
	Merge(names []ID) Graph
}

// A Store is a dataset that can be updated. The zero term names the default graph.
type Store interface {
	Dataset
	Insert(term.Quad)
	Delete(term.Quad)
	// Clear leaves an empty graph of that name, whether or not there was one.
	Clear(name term.Term)
	Drop(name term.Term)
}

// computed marks the IDs of terms that a request brings or makes.
const computed ID = 1 << 31

func (e *evaluator) id(t term.Term) ID {
	if !t.IsBound() {
		return 0
	}
	id := e.ids[t]
	if id == 0 {
		id = e.data.ID(t)
	}
	if id == 0 {
		e.hold(3*termSize + len(t.Value))
		id = computed + ID(len(e.terms))
		e.terms, e.ids[t] = append(e.terms, t), id
	}
	return id
}

func (e *evaluator) term(id ID) term.Term {
	switch {
	case id == 0:
		return term.Term{}
	case id >= computed:
		return e.terms[id-computed]
	}
	return e.data.Term(id)
}

// choose sets the graphs that patterns see.
func (e *evaluator) choose(from *algebra.Dataset) {
	if from == nil {
		e.graph, e.names = e.data.Graph(0), e.data.Names()
		return
	}
	ids := func(names []term.Term) (ids []ID) {
		for _, name := range names {
			ids = append(ids, e.id(name))
		}
		slices.Sort(ids)
		return slices.Compact(ids)
	}
	e.graph = e.data.Merge(ids(from.Default))
	e.names = slices.DeleteFunc(ids(from.Named), func(name ID) bool { return e.data.Graph(name) == nil })
}

// largest returns the named graph with the most triples, whose statistics stand for those of all.
func (e *evaluator) largest(names []ID) Graph {
	if len(names) == 0 {
		return e.graph
	}
	size := func(name ID) int { return len(e.data.Graph(name).Match(Triple{})) }
	return e.data.Graph(slices.MaxFunc(names, func(a, b ID) int { return cmp.Compare(size(a), size(b)) }))
}
