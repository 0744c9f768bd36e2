// Package materialize lists what follows about named classes and individuals, for those who query rather than ask a reasoner.
package materialize

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// Conclusions returns all superclasses and equivalents of each class, all types of each individual, and all its values
// for each property, among the individuals and literals that the axioms mention. What holds trivially is left out: that a
// class is under itself, and that anything is a Thing. An unsatisfiable class is just under Nothing.
//
// The warnings say why more may follow. Progress may be nil.
func Conclusions(ctx context.Context, base *kb.Base, progress func(stage string, done, total int)) (conclusions []kb.Term, warnings []string, err error) {
	axioms := base.Axioms(reason.Boxes)
	r, names := reason.New(axioms), map[kb.Kind][]kb.Term{}
	if progress != nil {
		r.Progress = progress
	}
	for _, name := range kb.Signature(base.Axioms(reason.Boxes | kb.DeclarationBox)...) {
		names[name.Kind()] = append(names[name.Kind()], name)
	}
	t, err := r.Classify(ctx, names[kb.Class]...)
	if err != nil {
		return nil, nil, err
	}
	conclusions = hierarchy(t)
	if individuals := names[kb.NamedIndividual]; len(individuals) > 0 {
		direct, err := r.Realize(ctx, t, individuals)
		if err != nil {
			return nil, nil, err
		}
		for i, individual := range individuals {
			for _, class := range above(direct[i]...) {
				conclusions = append(conclusions, kb.New(kb.ClassAssertion, class, individual))
			}
		}
		links, err := newLinker(r, base, individuals).all(ctx, slices.Concat(names[kb.ObjectProperty], names[kb.DataProperty]))
		if err != nil {
			return nil, nil, err
		}
		conclusions = append(conclusions, links...)
	}
	question := omitted.Question{Terms: slices.Concat(names[kb.ObjectProperty], names[kb.DataProperty]), Facts: true, Classes: names[kb.Class], Types: true}
	if doubts := omitted.In(base).Affecting(question).BesidesRules(); !doubts.IsEmpty() {
		warnings = append(warnings, "more may follow than was inferred: "+doubts.Reason())
	}
	return conclusions, warnings, nil
}

func hierarchy(t *taxonomy.Taxonomy) (axioms []kb.Term) {
	for _, class := range t.Unsatisfiable() {
		axioms = append(axioms, kb.New(kb.SubClassOf, class, kb.Nothing))
	}
	for _, node := range t.Nodes {
		supers := above(node)
		for i, class := range node.Members {
			for _, super := range supers {
				if super != class {
					axioms = append(axioms, kb.New(kb.SubClassOf, class, super))
				}
			}
			for _, other := range node.Members[:i] {
				axioms = append(axioms, kb.New(kb.EquivalentClasses, class, other))
			}
		}
	}
	return axioms
}

// above returns the classes in the nodes and in their ancestors, but for Thing.
func above(start ...*taxonomy.Node) (classes []kb.Term) {
	seen := map[*taxonomy.Node]bool{}
	for queue := slices.Clone(start); len(queue) > 0; queue = queue[1:] {
		if node := queue[0]; !seen[node] {
			seen[node], classes, queue = true, append(classes, node.Members...), append(queue, node.Parents...)
		}
	}
	return slices.DeleteFunc(classes, func(class kb.Term) bool { return class == kb.Thing })
}
