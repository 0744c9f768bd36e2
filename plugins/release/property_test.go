package release_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/release"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// randomBase favours what the tasks act on: several superclasses of one name, and definitions.
func randomBase(seed uint64) (*kb.Base, *oracle.Generator) {
	features := []oracle.Features{0, oracle.Hierarchy | oracle.Chains, oracle.Booleans | oracle.Counting | oracle.Inverses, oracle.Assertions | oracle.Nominals}
	g := oracle.NewGenerator(seed, features[seed%4])
	axioms := g.Axioms(2)
	for i := range 5 {
		axioms = append(axioms, kb.New(kb.SubClassOf, oracle.Classes[i%3], g.Class(i%2)))
	}
	if definition, err := kb.Make(kb.EquivalentClasses, oracle.Classes[3], g.Class(2)); err == nil {
		axioms = append(axioms, definition)
	}
	return kb.NewBase(axioms...), g
}

// hasCountermodel searches the small models of some axioms, with no reasoner, for one that breaks a class axiom.
func hasCountermodel(axioms []kb.Term, axiom kb.Term) bool {
	breaks := func(sub, super kb.Term) bool {
		outside := kb.New(kb.ObjectIntersectionOf, sub, kb.New(kb.ObjectComplementOf, super))
		found, _ := oracle.HasModel(append(slices.Clone(axioms), kb.New(kb.ClassAssertion, outside, kb.Leaf(kb.NamedIndividual, "urn:witness"))), 2)
		return found
	}
	return breaks(axiom.Arg(0), axiom.Arg(1)) || axiom.Kind() == kb.EquivalentClasses && breaks(axiom.Arg(1), axiom.Arg(0))
}

func TestRewritingKeepsTheMeaning(t *testing.T) {
	for _, name := range []string{"reason", "relax", "reduce", "prepare"} {
		changed := 0
		for seed := range uint64(200) {
			base, _ := randomBase(seed)
			result, err := taskNamed(name).Run(t.Context(), &plugins.Request{Base: base})
			if err != nil {
				t.Fatalf("%s, seed %d: %v", name, seed, err)
			} else if result.Derived == nil {
				continue
			}
			change := base.Diff(result.Derived)
			for from, wanted := range map[*kb.Base][]kb.Term{base: change.Added, result.Derived: change.Removed} {
				axioms := from.Axioms(reason.Boxes)
				for _, axiom := range wanted {
					if follows, err := reason.New(axioms).Entails(t.Context(), axiom); err == nil && !follows || hasCountermodel(axioms, axiom) {
						t.Fatalf("%s, seed %d: %v does not follow from %v", name, seed, axiom, axioms)
					}
					changed++
				}
			}
		}
		if changed < 20 {
			t.Errorf("%s changed only %d axioms, which shows little", name, changed)
		}
	}
}

func TestModulesKeepTheirEntailments(t *testing.T) {
	entailed := 0
	for seed := range uint64(120) {
		base, g := randomBase(seed)
		whole := reason.New(base.Axioms(reason.Boxes))
		for range 6 {
			question := kb.New(kb.SubClassOf, g.Class(0), g.Class(1))
			want, err := whole.Entails(t.Context(), question)
			if _, undecided := errors.AsType[*reason.Undecided](err); undecided {
				continue
			} else if want {
				entailed++
			}
			for _, method := range []string{release.Bottom, release.Top, release.Star} {
				module := release.Extract(base, kb.Signature(question), method, "").Axioms(reason.Boxes)
				if got, err := reason.New(module).Entails(t.Context(), question); err != nil || got != want {
					t.Fatalf("seed %d: the %s module answers %v, %v to %v", seed, method, got, err, question)
				}
			}
		}
	}
	if entailed < 100 {
		t.Errorf("only %d questions were entailed, which shows little", entailed)
	}
}
