package tableau

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Violations lists where bare logical axioms break those global restrictions of OWL 2 DL that keep it
// decidable. The first axiom of each is the offender, and the others say why.
func Violations(axioms []kb.Term) []*Unsupported {
	b := newRBox(axioms)
	found := b.irregularities()
	for _, super := range b.roles[b.role(kb.TopDataProperty)].supers {
		found = append(found, &Unsupported{"owl:topDataProperty may not be below another property", []kb.Term{super.axiom}})
	}
	if slices.ContainsFunc(b.roles, func(info *roleInfo) bool { return len(info.chains) > 0 }) {
		found = append(found, b.compositeUses(axioms)...)
	}
	slices.SortFunc(found, func(a, b *Unsupported) int {
		return cmp.Or(kb.Compare(a.Axioms[0], b.Axioms[0]), cmp.Compare(a.Reason, b.Reason))
	})
	return slices.CompactFunc(found, func(a, b *Unsupported) bool { return a.Axioms[0] == b.Axioms[0] && a.Reason == b.Reason })
}

func (b *rbox) irregularities() (found []*Unsupported) {
	for _, info := range b.roles {
		for _, c := range info.chains {
			if i := slices.IndexFunc(c.cycles, func(cycle []kb.Term) bool { return cycle != nil }); i >= 0 {
				reason := fmt.Sprintf("the property chains that define %v are not regular", info.property)
				found = append(found, &Unsupported{reason, unique(c.cycles[i])})
			}
		}
	}
	return found
}

// compositeUses finds the properties that are not simple where OWL 2 DL wants simple ones.
func (b *rbox) compositeUses(axioms []kb.Term) (found []*Unsupported) {
	var innocent kb.Set
	for _, axiom := range axioms {
		var visited []kb.Term
		before := len(found)
		axiom.Walk(func(t kb.Term) bool {
			if t.Kind().IsLeaf() || t != axiom && innocent.Has(t) {
				return false
			}
			visited = append(visited, t)
			for _, property := range mustBeSimple(t) {
				if r := b.role(property); !b.simple(r) {
					reason := fmt.Sprintf("%v needs a simple property, but %v is transitive or implied by a chain", t.Kind(), b.roles[r].property)
					found = append(found, &Unsupported{reason, append([]kb.Term{axiom}, b.whyComposite(r)...)})
				}
			}
			return true
		})
		for i := 1; i < len(visited) && len(found) == before; i++ {
			innocent.Add(visited[i])
		}
	}
	return found
}

func mustBeSimple(t kb.Term) []kb.Term {
	switch t.Kind() {
	case kb.ObjectMinCardinality, kb.ObjectMaxCardinality, kb.ObjectExactCardinality:
		return t.Args()[1:2]
	case kb.ObjectHasSelf, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.IrreflexiveObjectProperty, kb.AsymmetricObjectProperty, kb.DisjointObjectProperties:
		return t.Args()
	}
	return nil
}

func (b *rbox) whyComposite(r role) []kb.Term {
	why := b.roles[r].composite
	axioms := []kb.Term{why.axiom}
	for why.role != r {
		r, why = why.role, b.roles[why.role].composite
		axioms = append(axioms, why.axiom)
	}
	return unique(axioms)
}

func unique(terms []kb.Term) []kb.Term {
	var seen kb.Set
	return slices.DeleteFunc(slices.Clone(terms), func(t kb.Term) bool { return !seen.Add(t) })
}
