package tableau

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

var (
	firstSeed = flag.Uint64("from", 0, "the first seed of the random tests")
	seeds     = flag.Uint64("seeds", 40, "how many ontologies of each logic the random tests try")
)

const (
	alc  = oracle.Booleans
	shiq = alc | oracle.Inverses | oracle.Counting | oracle.Hierarchy
)

var logics = map[string]oracle.Features{
	"ALCI":          alc | oracle.Inverses,
	"ALCHIQ":        shiq,
	"ALCOIQ":        alc | oracle.Inverses | oracle.Counting | oracle.Nominals,
	"ALCHOIQ":       shiq | oracle.Nominals | oracle.Assertions,
	"HornHOIQ":      shiq&^alc | oracle.Nominals | oracle.Assertions,
	"loops":         shiq | oracle.Loops | oracle.Nominals | oracle.Assertions,
	"chains":        alc | oracle.Inverses | oracle.Hierarchy | oracle.Chains | oracle.Assertions,
	"universal":     shiq | oracle.Universal | oracle.Nominals,
	"data":          alc | oracle.Counting | oracle.Hierarchy | oracle.Loops | oracle.Data | oracle.Assertions,
	"keys":          alc | oracle.Counting | oracle.Data | oracle.Keys | oracle.Assertions,
	"Horn rules":    oracle.Rules | oracle.Inverses | oracle.Hierarchy | oracle.Chains,
	"rules":         oracle.Rules | oracle.DL&^oracle.Data,
	"rules on data": oracle.Rules | oracle.Data | alc | oracle.Counting | oracle.Hierarchy,
	"built-ins":     oracle.Rules | oracle.BuiltIns | oracle.Data | alc | oracle.Counting | oracle.Hierarchy,
	"all":           oracle.DL,
	"violations":    shiq | oracle.Loops | oracle.Chains | oracle.Assertions | oracle.Violations,
}

// A trial is one random ontology, and the one engine that answers every question about it.
type trial struct {
	*testing.T
	*oracle.Generator
	ctx    context.Context
	axioms []kb.Term
	engine *Engine
}

func forEachOntology(t *testing.T, count uint64, try func(*trial)) {
	for name, features := range logics {
		t.Run(name, func(t *testing.T) {
			count := count
			if features&oracle.Rules != 0 && features&oracle.Data != 0 { // the oracle tries every pair of values
				count = (count + 3) / 4
			}
			for seed := *firstSeed; seed < *firstSeed+count; seed++ {
				g := oracle.NewGenerator(seed, features)
				axioms := g.Axioms(3 + int(seed%12))
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
				t.Run(fmt.Sprint(seed), func(t *testing.T) { try(&trial{t, g, ctx, axioms, New(axioms)}) })
				cancel()
			}
		})
	}
}

func show(axioms ...kb.Term) string {
	var text strings.Builder
	for _, axiom := range axioms {
		fmt.Fprintln(&text, axiom)
	}
	return strings.NewReplacer("<http://example.org/", ":", "<"+kb.OWL, "owl:", "<"+kb.XSD, "xsd:", ">", "").Replace(text.String())
}

// decided reports whether a question was answered. Only a broken global restriction, or a rule that reads an open value, excuses it.
func (t *trial) decided(err error, question ...kb.Term) bool {
	if u, ok := errors.AsType[*Unsupported](err); err != nil && (!ok || len(u.Axioms) == 0) {
		t.Fatalf("%v\n%s\n%s", err, show(t.axioms...), show(question...))
	}
	return err == nil
}

// compare checks an answer with the search for small models. An ontology as small as these that is
// easily shown to have no model of ten elements has none at all.
func (t *trial) compare(consistent bool, assumptions ...kb.Term) {
	size := 4
	if consistent {
		size = 10
	}
	if found, sure := oracle.HasModel(slices.Concat(t.axioms, assumptions), size); sure && found != consistent {
		t.Fatalf("consistent is %v, but not so up to size %d\n%s\n%s", consistent, size, show(t.axioms...), show(assumptions...))
	} else if !sure {
		t.Logf("consistent is %v, unconfirmed\n%s\n%s", consistent, show(t.axioms...), show(assumptions...))
	}
}

var something = kb.Leaf(kb.AnonymousIndividual, "x")

func TestAnswersAgreeWithSmallModels(t *testing.T) {
	forEachOntology(t, *seeds, func(t *trial) {
		for range 3 {
			class := kb.New(kb.ObjectIntersectionOf, t.Class(2), t.Class(2))
			if ok, err := t.engine.Satisfiable(t.ctx, class); t.decided(err, class) {
				t.compare(ok, kb.New(kb.ClassAssertion, class, something))
			}
			assumptions := []kb.Term{t.Assertion(), t.Assertion(), t.Assertion()}
			if ok, err := t.engine.Consistent(t.ctx, assumptions...); t.decided(err, assumptions...) {
				t.compare(ok, assumptions...)
			}
		}
	})
}

// Axioms are added for as long as every class stays satisfiable, which leaves few models, and odd ones.
func TestCrowdedOntologiesAgreeWithSmallModels(t *testing.T) {
	forEachOntology(t, *seeds/4, func(t *trial) {
		t.axioms = nil
		for i, class := range oracle.Classes[:2] {
			t.axioms = append(t.axioms, kb.New(kb.ClassAssertion, class, kb.Leaf(kb.AnonymousIndividual, fmt.Sprint(i))))
		}
		for _, axiom := range t.Axioms(30) {
			more := append(slices.Clip(t.axioms), axiom)
			switch ok, err := New(more).Consistent(t.ctx); {
			case !t.decided(err, axiom):
			case ok:
				t.axioms = more
			default:
				t.compare(false, axiom)
			}
		}
		t.compare(true)
	})
}

// One individual counts the members of a class, which forces names on anonymous elements.
func TestBoundedOntologiesAgreeWithSmallModels(t *testing.T) {
	forEachOntology(t, *seeds/2, func(t *trial) {
		members := []string{"owl:Thing", ":A", "or(:A :B)"}[len(t.axioms)%3]
		t.axioms = append(t.axioms, parse(t, fmt.Sprintf("Sub(%s some(:spy one(:a))); Is(max(%d inv(:spy)) :a)", members, 1+len(t.axioms)%4))...)
		t.engine = New(t.axioms)
		for range 4 {
			class := kb.New(kb.ObjectIntersectionOf, oracle.Classes[0], t.Class(3))
			if ok, err := t.engine.Satisfiable(t.ctx, class); t.decided(err, class) {
				t.compare(ok, kb.New(kb.ClassAssertion, class, something))
			}
		}
	})
}

func not(class kb.Term) kb.Term { return kb.New(kb.ObjectComplementOf, class) }

// isA asks a new engine whether an individual must be in a class, given the assumptions.
func (t *trial) isA(individual, class kb.Term, assumptions ...kb.Term) (yes, decided bool) {
	ok, err := New(slices.Concat(t.axioms, assumptions, []kb.Term{kb.New(kb.ClassAssertion, not(class), individual)})).Consistent(t.ctx)
	return !ok, t.decided(err)
}

func TestTasksAgreeWithConsistency(t *testing.T) {
	classes := append([]kb.Term{kb.Thing}, oracle.Classes...)
	forEachOntology(t, *seeds, func(t *trial) {
		subsumers, err := t.engine.Subsumers(t.ctx, classes, nil, func(int, int) {})
		if !t.decided(err) || len(subsumers[0]) == 0 {
			return
		}
		for i, sub := range classes {
			for j, super := range classes {
				got := len(subsumers[i]) == 0 || slices.Contains(subsumers[i], int32(j))
				if want, ok := t.isA(something, super, kb.New(kb.ClassAssertion, sub, something)); ok && got != want {
					t.Fatalf("%v below %v is %v\n%s", sub, super, got, show(t.axioms...))
				}
			}
		}
		t.compareIndividuals(classes, taxonomy.Build(classes, subsumers))
	})
}

func (t *trial) compareIndividuals(classes []kb.Term, hierarchy *taxonomy.Taxonomy) {
	individuals := slices.DeleteFunc(kb.Signature(t.axioms...), func(name kb.Term) bool { return name.Kind() != kb.NamedIndividual })
	class := t.Class(2)
	types, err := t.engine.Types(t.ctx, individuals, hierarchy)
	instances, otherErr := t.engine.Instances(t.ctx, class, individuals)
	if !t.decided(err) || !t.decided(otherErr, class) {
		return
	}
	for k, individual := range individuals {
		for i, class := range append(slices.Clip(classes), class) {
			got := slices.Contains(types[k], class)
			if i == len(classes) {
				got = slices.Contains(instances, individual)
			}
			if want, ok := t.isA(individual, class); ok && got != want {
				t.Fatalf("%v in %v is %v\n%s", individual, class, got, show(t.axioms...))
			}
		}
	}
}
