package compare

import (
	"context"
	"flag"
	"fmt"
	"math/bits"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/el"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

var times = flag.Int("times", 1, "run this many times as many random cases")

// A change is a random pair of versions.
type change struct {
	*naive.Generator
	seed      int
	old, next []kb.Term
	options   Options
	visible   []kb.Term
}

// randomChange adds axioms with new names. Sometimes it also removes an axiom, or protects only some of the old names.
func randomChange(seed int, kinds []kb.Kind, beyond int) change {
	c := change{Generator: naive.NewGenerator(seed, kinds, "ABrsa"[:3+seed%2]+"a").Mix(beyond), seed: seed}
	protected := naive.Among("ABrsa")
	if seed%5 < 2 {
		c.Names, c.options.Protected = c.Names+"Xp", protected
	}
	c.old = c.Axioms(2 + c.IntN(2))
	c.visible = slices.DeleteFunc(kb.Signature(c.old...), func(name kb.Term) bool { return !protected(name) })
	c.next = slices.Clone(c.old[max(0, c.IntN(8)-6):])
	c.Names += "XXYpb"
	for added := 2 + c.IntN(3); added > 0; {
		if axiom := c.Axioms(1)[0]; nnf.Has(axiom, naive.Among("XYpb")) {
			c.next, added = append(c.next, axiom), added-1
		}
	}
	return c
}

func (c change) String() string {
	return fmt.Sprintf("seed %d, seeing %q, from\n%s\nto\n%s", c.seed, kbtest.Show(c.visible...), kbtest.Show(c.old...), kbtest.Show(c.next...))
}

func (c change) hidden(t kb.Term) bool {
	return t.Kind().IsEntity() && !t.IsBuiltIn() && !slices.Contains(c.visible, t)
}

// compare returns the outcome, having checked its witnesses and their explanations.
func (c change) compare(ctx context.Context, t *testing.T) *Outcome {
	outcome := Versions(ctx, kb.NewBase(c.old...), kb.NewBase(c.next...), c.options)
	for _, w := range outcome.Witnesses {
		from, to := c.old, c.next
		if w.Lost {
			from, to = to, from
		}
		before, _ := reason.New(from).Entails(t.Context(), w.Axiom)
		after, _ := reason.New(to).Entails(t.Context(), w.Axiom)
		explained, _ := reason.New(w.Because).Entails(t.Context(), w.Axiom)
		if before || !after || !explained && len(w.Because) > 0 || nnf.Has(w.Axiom, c.hidden) || c.options.EL && !nnf.IsEL(w.Axiom) {
			t.Fatalf("%s is no witness: %v", kbtest.Show(w.Axiom), c)
		}
	}
	return outcome
}

// agree checks the verdicts against an oracle that may give up.
func agree(t *testing.T, cases int, kinds []kb.Kind, inEL bool, oracle func(c change, from, to []kb.Term) (has, ok bool)) {
	counts := map[bool]int{}
	for seed := range cases * *times {
		c := randomChange(seed, kinds, 0)
		c.options.EL = inEL
		outcome := c.compare(t.Context(), t)
		got := len(outcome.Witnesses) > 0
		if !got && len(outcome.Doubts) > 0 {
			t.Fatalf("undecided, since %s: %v", outcome.Reason, c)
		}
		gained, sureOfGains := oracle(c, c.old, c.next)
		lost, sureOfLosses := oracle(c, c.next, c.old)
		if want := gained || lost; want || sureOfGains && sureOfLosses {
			if counts[want]++; got != want {
				t.Fatalf("a witness exists: %v, is found: %v; %v", want, got, c)
			}
		}
	}
	if counts[true] < cases/20 || counts[false] < cases/20 {
		t.Errorf("too few cases of each kind: %v", counts)
	}
}

func TestALCIsDecided(t *testing.T) {
	agree(t, 500, naive.ALC, false, func(c change, from, to []kb.Term) (bool, bool) { return naive.HasALCWitness(from, to, c.visible) })
}

// The oracle is the exact procedure on the whole versions, so this tests the modules and the cheap steps.
func TestELIsDecided(t *testing.T) {
	agree(t, 1000, naive.EL, true, func(c change, from, to []kb.Term) (bool, bool) {
		given, _ := el.Inclusions(from)
		wanted, _ := el.Inclusions(to)
		witness, err := el.Separate(t.Context(), given, wanted, c.hidden)
		return witness != 0, err == nil
	})
}

// If a change is accepted, whatever can be said of a thing in a model of one version must be possible in the other.
func TestAcceptedChangesBeyondALCKeepEveryDescription(t *testing.T) {
	accepted, cases := 0, 600**times
	for seed := range cases {
		kinds := naive.ALC
		if seed%4 == 3 {
			kinds = slices.Concat(naive.EL, kinds, []kb.Kind{kb.ObjectHasValue, kb.ObjectOneOf})
		}
		c := randomChange(seed, kinds, 1+seed%3)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		if outcome := c.compare(ctx, t); len(outcome.Witnesses)+len(outcome.Doubts) == 0 {
			accepted++
			c.probe(ctx, t, c.old, c.next)
			c.probe(ctx, t, c.next, c.old)
		}
		cancel()
	}
	if accepted < cases/5 {
		t.Errorf("only %d changes are accepted", accepted)
	}
}

func (c change) probe(ctx context.Context, t *testing.T, from, to []kb.Term) {
	r, speech := reason.New(to), languageOf(slices.Concat(c.old, c.next)...)
	for tried, found := 0, 0; tried < 200 && found < 6; tried++ {
		w := naive.RandomWorld(c.Rand, 1+c.IntN(3), kb.Signature(slices.Concat(from, c.visible)...))
		if !w.Satisfies(from...) {
			continue
		}
		found++
		denied := []kb.Term{kb.New(kb.SubClassOf, c.describe(w, speech, 0, 2), kb.Nothing)}
		for _, axiom := range c.Axioms(20) {
			if !nnf.Has(axiom, c.hidden) && speech.canSay(axiom) && !w.Satisfies(axiom) {
				denied = append(denied, axiom)
			}
		}
		for _, axiom := range denied {
			if entailed, _ := r.Entails(ctx, axiom); entailed {
				t.Fatalf("missed the witness %s: %v", kbtest.Show(axiom), c)
			}
		}
	}
}

// describe returns all that the language can say of a thing, down to a depth.
func (c change) describe(w naive.World, speech language, thing, depth int) kb.Term {
	var parts []kb.Term
	state := func(class kb.Term) {
		if w.Of(class)>>thing&1 == 0 {
			class = nnf.Not(class)
		}
		parts = append(parts, class)
	}
	for _, name := range c.visible {
		switch name.Kind() {
		case kb.Class:
			state(name)
		case kb.NamedIndividual:
			state(kb.New(kb.ObjectOneOf, name))
		default:
			if speech.has(selves) {
				state(kb.New(kb.ObjectHasSelf, name))
			}
			parts = append(parts, c.describeValues(w, speech, name, thing, depth))
			if speech.has(inverses) || slices.ContainsFunc(slices.Concat(c.old, c.next), func(axiom kb.Term) bool {
				return feature(axiom).has(inverseAxioms|symmetry) && nnf.Mentions(axiom, name)
			}) {
				parts = append(parts, c.describeValues(w, speech, nnf.Inverse(name), thing, depth))
			}
		}
	}
	return nnf.And(parts...)
}

func (c change) describeValues(w naive.World, speech language, role kb.Term, thing, depth int) kb.Term {
	if depth == 0 {
		return kb.Thing
	}
	var parts, kinds []kb.Term
	values := w.Values(role, thing)
	for value := range w.Size {
		if values>>value&1 == 1 {
			kind := c.describe(w, speech, value, depth-1)
			parts, kinds = append(parts, nnf.Some(role, kind)), append(kinds, kind)
		}
	}
	if speech.has(counting) {
		parts = append(parts, kb.New(kb.ObjectExactCardinality, kb.Int(bits.OnesCount(values)), role, kb.Thing))
	}
	return nnf.And(append(parts, nnf.All(role, nnf.Or(kinds...)))...)
}
