package release

import "github.com/kbctl/kbctl/kb"

// Relax states the named and existential parts of each definition as superclasses, for tools that read no equivalences.
// The definitions stay.
func Relax(base *kb.Base) *kb.Base {
	var implied []kb.Term
	for _, s := range base.Statements(kb.TBox) {
		if s.Kind() == kb.Imported || s.Bare().Kind() != kb.EquivalentClasses {
			continue
		}
		var names, parts []kb.Term
		for _, member := range s.Bare().Args() {
			if member.Kind() != kb.Class {
				parts = appendParts(parts, member)
			} else if !member.IsBuiltIn() {
				names = append(names, member)
			}
		}
		for _, name := range names {
			for _, part := range parts {
				if part != name && part != kb.Thing {
					implied = append(implied, kb.New(kb.SubClassOf, name, part))
				}
			}
		}
	}
	return base.Apply(kb.Change{Added: unstated(base, implied)})
}

// appendParts appends the names and existential restrictions that a class expression is a conjunction of.
func appendParts(parts []kb.Term, class kb.Term) []kb.Term {
	switch class.Kind() {
	case kb.Class, kb.ObjectSomeValuesFrom:
		return append(parts, class)
	case kb.ObjectMinCardinality, kb.ObjectExactCardinality:
		if class.Arg(0) != kb.Int(0) {
			return append(parts, kb.New(kb.ObjectSomeValuesFrom, class.Arg(1), class.Arg(2)))
		}
	case kb.ObjectIntersectionOf:
		for _, operand := range class.Args() {
			parts = appendParts(parts, operand)
		}
	}
	return parts
}
