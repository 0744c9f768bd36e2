package index

import "github.com/kbctl/kbctl/kb"

// An Edge is a statement that links two names, as three IRIs.
type Edge struct{ Subject, Predicate, Object string }

// EdgeOf returns the edge of a subclass, an existential restriction, a type or a fact, if all its parts are names.
func EdgeOf(statement kb.Term) (edge Edge, ok bool) {
	s := statement.Bare()
	args := s.Args()
	link := func(subject kb.Term, predicate string, object kb.Term) (Edge, bool) {
		return Edge{subject.Text(), predicate, object.Text()}, subject.Kind().IsEntity() && predicate != "" && object.Kind().IsEntity()
	}
	switch kind := s.Kind(); {
	case statement.Box()&kb.LogicalBoxes == 0:
	case kind == kb.SubClassOf && args[1].Kind() == kb.ObjectSomeValuesFrom:
		return link(args[0], args[1].Arg(0).Text(), args[1].Arg(1))
	case kind == kb.SubClassOf:
		return link(args[0], kb.RDFS+"subClassOf", args[1])
	case kind == kb.ClassAssertion:
		return link(args[1], kb.RDF+"type", args[0])
	case kind == kb.ObjectPropertyAssertion:
		return link(args[1], args[0].Text(), args[2])
	}
	return edge, false
}
