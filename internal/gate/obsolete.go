package gate

import (
	"context"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

const oboInOwl = "http://www.geneontology.org/formats/oboInOwl#"

var deprecated = kb.Leaf(kb.AnnotationProperty, kb.OWL+"deprecated")

// graveyards are the parents under which obsolete terms are kept by convention.
var graveyards = []string{
	oboInOwl + "ObsoleteClass", oboInOwl + "ObsoleteProperty", kb.OWL + "DeprecatedClass", kb.OWL + "DeprecatedProperty",
	kb.Thing.Text(), kb.TopObjectProperty.Text(), kb.TopDataProperty.Text(),
}

// obsolete takes out of the vocabulary the terms that the new version marks deprecated, and only puts under an obsolete parent.
func (s *steps) obsolete(ctx context.Context) error {
	edits := axiomsOf(s.at).Diff(axiomsOf(s.end))
	parents, inUse := s.uses()
	isIdle := func(name kb.Term) bool { return s.has(name) && !inUse.Has(name) }
	edited := keep(namesOf(slices.Concat(edits.Removed, edits.Added)), isIdle)
	if len(edited) == 0 {
		return nil
	}
	marks, err := annotations(s.New, kb.AnnotationBox, deprecated)
	if err != nil {
		return err
	}
	isDeprecated := func(name kb.Term) bool { return slices.ContainsFunc(marks[name.Text()], isTrue) }
	isObsolete := func(name kb.Term) bool {
		return isDeprecated(name) && isIdle(name) && !slices.ContainsFunc(parents[name], func(parent kb.Term) bool {
			return !isDeprecated(parent) && !slices.Contains(graveyards, parent.Text())
		})
	}
	if edited = keep(edited, isObsolete); !s.prove(ctx, Obsolete, edited, edits) {
		return nil
	}
	retired := map[kb.Term]bool{}
	for _, name := range keep(s.names(), isObsolete) {
		retired[name] = true
	}
	s.retired, s.obsoleted = retired, slices.SortedFunc(slices.Values(edited), kb.Compare)
	s.taken++
	return nil
}

// uses returns the named parents that the new version gives its terms, and all that it mentions in any other way.
func (s *steps) uses() (parents map[kb.Term][]kb.Term, others *kb.Set) {
	others = &kb.Set{}
	var links []kb.Term
	for _, axiom := range s.next.axioms {
		switch axiom.Kind() {
		case kb.SubClassOf, kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
			if axiom.Arg(0).Kind().IsEntity() && axiom.Arg(1).Kind().IsEntity() {
				others.Add(axiom.Arg(1))
				links = append(links, axiom)
				continue
			}
		}
		axiom.Walk(others.Add)
	}
	parents = map[kb.Term][]kb.Term{}
	for _, link := range links {
		if !others.Has(link.Arg(0)) {
			parents[link.Arg(0)] = append(parents[link.Arg(0)], link.Arg(1))
		}
	}
	return parents, others
}

func isTrue(value kb.Term) bool {
	if value.Kind() != kb.Literal {
		return false
	}
	text, _, _ := value.Literal()
	return strings.TrimSpace(text) == "true" || text == "1"
}

// annotations returns the values that a version gives a property, by the IRIs of their subjects.
func annotations(v Version, box kb.Box, property kb.Term) (map[string][]kb.Term, error) {
	base, err := v.Load(box)
	if err != nil {
		return nil, err
	}
	values := map[string][]kb.Term{}
	for _, statement := range base.Statements(box) {
		if axiom := statement.Bare(); axiom.Kind() == kb.AnnotationAssertion && axiom.Arg(0) == property {
			values[axiom.Arg(1).Text()] = append(values[axiom.Arg(1).Text()], axiom.Arg(2))
		}
	}
	return values, nil
}

// prove notes, for some terms that leave the vocabulary, edits about them that are witnesses themselves, and reports whether there is one.
func (s *steps) prove(ctx context.Context, kind string, names []kb.Term, edits kb.Change) (proved bool) {
	if len(names) == 0 {
		return false
	}
	open := map[kb.Term]bool{}
	for _, name := range names {
		open[name] = true
	}
	for _, lost := range []bool{true, false} {
		axioms, other := edits.Added, s.at
		if lost {
			axioms, other = edits.Removed, s.end
		}
		modules := reason.New(other.Axioms(kb.TBox | kb.RBox)).Modules()
		for _, axiom := range slices.SortedFunc(slices.Values(keep(axioms, isSchema)), kb.Compare) {
			if len(names)-len(open) >= mostListed {
				return true
			}
			if !mentions(axiom, func(name kb.Term) bool { return open[name] }) || mentions(axiom, func(name kb.Term) bool { return !s.has(name) }) {
				continue
			}
			if entailed, err := reason.New(modules.Bottom(kb.Signature(axiom))).Entails(ctx, axiom); entailed || err != nil {
				continue
			}
			for _, name := range kb.Signature(axiom) {
				delete(open, name)
			}
			proved = true
			s.note(kind, plugins.Witness{Axiom: axiom, Lost: lost, Because: []kb.Term{axiom}})
		}
	}
	return proved
}
