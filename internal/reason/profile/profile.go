// Package profile tells which profiles of OWL 2 an ontology is in, after the W3C's "OWL 2 Profiles"
// and sections 3 and 11 of the structural specification. Declarations are optional in kbctl, so none is demanded.
package profile

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Breach is an axiom that a profile does not allow.
type Breach struct {
	Axiom  kb.Term
	Reason string
}

// A Verdict is the outcome for one profile.
type Verdict struct {
	Profile string
	Applies bool
	// Breaches are in canonical order. EL, QL and RL lie within DL, and do not repeat its breaches.
	Breaches []Breach
}

// Check returns the verdicts on bare statements, for DL, EL, QL and RL.
func Check(statements []kb.Term) []Verdict {
	statements = slices.SortedFunc(slices.Values(statements), kb.Compare)
	axioms := slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return s.Box()&kb.LogicalBoxes == 0 })
	verdicts := []Verdict{
		{Profile: "DL", Breaches: outsideDL(statements, axioms)},
		{Profile: "EL", Breaches: slices.Concat(el.breaches(axioms), chainsThatAddRanges(axioms))},
		{Profile: "QL", Breaches: ql.breaches(axioms)},
		{Profile: "RL", Breaches: rl.breaches(axioms)},
	}
	for i := range verdicts {
		v := &verdicts[i]
		slices.SortStableFunc(v.Breaches, func(a, b Breach) int { return kb.Compare(a.Axiom, b.Axiom) })
		v.Breaches = slices.CompactFunc(v.Breaches, func(a, b Breach) bool { return a.Axiom == b.Axiom })
		v.Applies = len(v.Breaches) == 0 && len(verdicts[0].Breaches) == 0
	}
	return verdicts
}

// A grammar is a profile's limits on single axioms.
type grammar struct {
	// banned kinds may occur nowhere.
	banned []kb.Kind
	// allows judges one term by more than its kind.
	allows func(t kb.Term) bool
	// misplaced returns a class expression that may not stand where it does in the axiom, or zero.
	misplaced func(axiom kb.Term) kb.Term
}

func (g grammar) breaches(axioms []kb.Term) (breaches []Breach) {
	for _, axiom := range axioms {
		if t := find(axiom, func(t kb.Term) bool { return slices.Contains(g.banned, t.Kind()) }); t != 0 {
			breaches = append(breaches, Breach{axiom, "the profile has no " + t.Kind().String()})
		} else if t := find(axiom, func(t kb.Term) bool { return !g.allows(t) }); t != 0 {
			breaches = append(breaches, Breach{axiom, "the profile does not allow " + describe(t)})
		} else if t := g.misplaced(axiom); t != 0 {
			breaches = append(breaches, Breach{axiom, describe(t) + " may not stand there"})
		}
	}
	return breaches
}

func describe(t kb.Term) string {
	if t.IsBuiltIn() || t.Kind() == kb.Datatype {
		return t.String()
	}
	return "this " + t.Kind().String()
}

// find returns the first term within root that matches, or zero.
func find(root kb.Term, matches func(kb.Term) bool) (found kb.Term) {
	var seen kb.Set
	root.Walk(func(t kb.Term) bool {
		if found == 0 && matches(t) {
			found = t
		}
		return found == 0 && !t.Kind().IsLeaf() && seen.Add(t)
	})
	return found
}
