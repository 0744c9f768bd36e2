// Package release makes what is published of an ontology out of what its editors keep: the steps that OBO pipelines call
// merge, reason, relax and reduce, a base without other people's terms, modules, and notes. Each is a pure function.
package release

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Merge makes imported statements the ontology's own, and drops the imports. The headers and prefixes
// of those describe other documents, and so are left behind.
func Merge(base *kb.Base) *kb.Base {
	var change kb.Change
	for _, s := range base.Statements(kb.AllBoxes) {
		if s.Kind() != kb.Imported && s.Bare().Kind() != kb.Import {
			continue
		}
		if change.Removed = append(change.Removed, s); s.Box()&(kb.HeaderBox|kb.PrefixBox) == 0 {
			change.Added = append(change.Added, s.Arg(1))
		}
	}
	return base.Apply(change)
}

// Reason states the direct superclasses of each class, and drops a stated indirect one unless it is annotated.
// The hierarchy is that of the base, which must be coherent.
func Reason(base *kb.Base, hierarchy *taxonomy.Taxonomy) *kb.Base {
	var direct []kb.Term
	for sub, super := range hierarchy.Pairs {
		if hierarchy.Node(sub) != hierarchy.Node(super) {
			direct = append(direct, kb.New(kb.SubClassOf, sub, super))
		}
	}
	change := kb.Change{Added: unstated(base, direct)}
	for _, s := range base.Statements(kb.TBox) {
		if isBetweenNames(s) && s.Arg(0) != kb.Nothing && !IsDirect(hierarchy, s) {
			change.Removed = append(change.Removed, s)
		}
	}
	return base.Apply(change)
}

// IsDirect reports whether a bare axiom puts a named class under one of its direct superclasses or equivalents.
func IsDirect(hierarchy *taxonomy.Taxonomy, axiom kb.Term) bool {
	if !isBetweenNames(axiom) {
		return false
	}
	sub, super := hierarchy.Node(axiom.Arg(0)), hierarchy.Node(axiom.Arg(1))
	return sub == super || slices.Contains(sub.Parents, super)
}

func isBetweenNames(axiom kb.Term) bool {
	return axiom.Kind() == kb.SubClassOf && axiom.Arg(0).Kind() == kb.Class && axiom.Arg(1).Kind() == kb.Class
}

// unstated returns those of the class axioms that the base has in no form: not with annotations, nor in an import.
func unstated(base *kb.Base, axioms []kb.Term) []kb.Term {
	return slices.DeleteFunc(axioms, setOf(base.Axioms(kb.TBox)).Has)
}

func setOf(terms []kb.Term) *kb.Set {
	var set kb.Set
	for _, t := range terms {
		set.Add(t)
	}
	return &set
}
