package reason

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

const el = oracle.Hierarchy | oracle.Chains | oracle.Assertions

// The sets lean towards EL, since saturation decides little of the rest.
var featureSets = []oracle.Features{
	0, el, el | oracle.Booleans, el | oracle.Inverses, el | oracle.Counting, el | oracle.Nominals,
	el | oracle.Loops, el | oracle.Data, el | oracle.Keys | oracle.Nominals, el | oracle.Universal, oracle.DL,
	el | oracle.Rules, el | oracle.Rules | oracle.Nominals,
}

// A trial is one random ontology. A question that is undecided ends it.
type trial struct {
	*testing.T
	*oracle.Generator
	features oracle.Features
	axioms   []kb.Term
	ctx      context.Context
}

func (t trial) Context() context.Context { return t.ctx }

var errSkipped = errors.New("skipped")

func eachTrial(t *testing.T, seeds uint64, test func(trial)) {
	skipped := 0
	for _, features := range featureSets {
		for seed := range seeds {
			g := oracle.NewGenerator(seed, features)
			axioms := g.Axioms(2 + int(seed%7))
			func() {
				ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
				defer cancel()
				defer func() {
					if r := recover(); r == errSkipped { //nolint:errorlint // it is never wrapped
						skipped++
						t.Logf("undecided (%v):\n%s", ctx.Err(), kbtest.Show(axioms...))
					} else if r != nil {
						panic(r)
					}
				}()
				test(trial{t, g, features, axioms, ctx})
			}()
		}
	}
	if skipped > int(seeds)*len(featureSets)/50 {
		t.Errorf("%d trials were undecided", skipped)
	}
}

func must[T any](value T, err error) T {
	if _, undecided := errors.AsType[*Undecided](err); undecided || errors.Is(err, context.DeadlineExceeded) {
		panic(errSkipped)
	} else if err != nil {
		panic(err)
	}
	return value
}

func (t trial) expect(got, want bool, what string, terms ...kb.Term) {
	if t.Helper(); got != want {
		t.Fatalf("%s is %v of\n%s\ngiven\n%s", what, got, kbtest.Show(terms...), kbtest.Show(t.axioms...))
	}
}

func under(t trial, tableau complete, sub, super kb.Term) bool {
	return !must(tableau.Satisfiable(t.Context(), kb.New(kb.ObjectIntersectionOf, sub, not(super))))
}

func TestSaturationAgreesWithTheTableau(t *testing.T) {
	eachTrial(t, 300, func(t trial) {
		quick, tableau := saturation.New(t.axioms), newComplete(t.axioms)
		consistent := must(tableau.Consistent(t.Context()))
		if verdict := must(quick.Consistent(t.Context())); verdict != saturation.Open {
			t.expect(verdict == saturation.Yes, consistent, "consistent")
		}
		for i := 0; i < 8 && consistent; i++ {
			sub, super := t.Class(i%3), t.Class(i/3)
			verdict := must(quick.Subsumes(t.Context(), sub, super))
			t.expect(verdict == saturation.Open && t.features == 0, false, "open in EL", sub, super)
			if verdict != saturation.Open {
				t.expect(verdict == saturation.Yes, under(t, tableau, sub, super), "subsumption", sub, super)
			}
		}
	})
}

func TestTasksAgree(t *testing.T) {
	eachTrial(t, 150, func(t trial) {
		if slices.Contains(t.axioms, kb.New(kb.UniqueNames)) { // then a further name is a further axiom
			t.axioms = append(t.axioms, kb.New(kb.DifferentIndividuals, oracle.Individuals...))
		}
		ctx, r, tableau := t.Context(), New(t.axioms), newComplete(t.axioms)
		if !must(r.Consistent(ctx)) {
			return
		}
		hierarchy := must(r.Classify(ctx, oracle.Classes...))
		types := must(r.Realize(ctx, hierarchy, oracle.Individuals))
		isUnder := func(class kb.Term, nodes ...*taxonomy.Node) bool {
			return slices.ContainsFunc(nodes, func(n *taxonomy.Node) bool {
				return n == hierarchy.Bottom || n == hierarchy.Node(class) || slices.Contains(n.Ancestors(), hierarchy.Node(class))
			})
		}
		for _, super := range oracle.Classes {
			for _, sub := range oracle.Classes {
				want := under(t, tableau, sub, super)
				t.expect(isUnder(super, hierarchy.Node(sub)), want, "classify", sub, super)
				t.expect(must(r.Entails(ctx, kb.New(kb.SubClassOf, sub, super))), want, "entails", sub, super)
			}
			instances := must(r.Instances(ctx, super, oracle.Individuals))
			for i, individual := range oracle.Individuals {
				want := !must(tableau.Consistent(ctx, kb.New(kb.ClassAssertion, not(super), individual)))
				t.expect(isUnder(super, types[i]...), want, "realize", individual, super)
				t.expect(slices.Contains(instances, individual), want, "instances", individual, super)
				t.expect(must(r.Entails(ctx, kb.New(kb.ClassAssertion, super, individual))), want, "entails", individual, super)
			}
		}
	})
}

// Asked without the lookup that would settle it, each kind of axiom follows from itself.
func TestAxiomsFollowFromThemselves(t *testing.T) {
	eachTrial(t, 100, func(t trial) {
		r := New(t.axioms)
		for _, axiom := range t.axioms {
			if len(anonymousIn(axiom)) == 0 && axiom.Kind() != kb.DLSafeRule {
				t.expect(must(r.entails(t.Context(), axiom)), true, "entails", axiom)
			}
		}
	})
}

func TestJustificationsAreMinimal(t *testing.T) {
	found := 0
	eachTrial(t, 40, func(t trial) {
		t.axioms = append(t.axioms, t.Axioms(6)...)
		goal := kb.New(kb.SubClassOf, oracle.Classes[0], oracle.Classes[1])
		follows := func(axioms []kb.Term) bool { return under(t, newComplete(axioms), goal.Arg(0), goal.Arg(1)) }
		justifications := must(New(t.axioms).Justify(t.Context(), goal, 3))
		t.expect(len(justifications) > 0, follows(t.axioms), "having a justification", goal)
		for n, justification := range justifications {
			found++
			t.expect(follows(justification), true, "sufficient", justification...)
			for i := range justification {
				t.expect(follows(slices.Delete(slices.Clone(justification), i, i+1)), false, "redundant", justification...)
			}
			for _, earlier := range justifications[:n] {
				t.expect(kb.NewBase(earlier...).Diff(kb.NewBase(justification...)).IsEmpty(), false, "repeated", justification...)
			}
		}
	})
	if found < 100 {
		t.Errorf("only %d justifications were tested", found)
	}
}
