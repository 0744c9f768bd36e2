package dynamic_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A kab is the oracle for operations. It tries every binding, and gives every state whole to a new reasoner.
type kab struct {
	*testing.T
	*rand.Rand
	base      *kb.Base
	everyone  []kb.Term
	reasoners map[string]*reason.Reasoner
}

// fill replaces C by a class, R by a property, and I by one of the individuals, in one of the templates.
func (k *kab) fill(individuals string, templates ...string) string {
	choices := map[string][]string{"C": {"A", "B", "D"}, "R": {"r", "s"}, "I": strings.Fields(individuals)}
	return regexp.MustCompile(`\b[CRI]\b`).ReplaceAllStringFunc(templates[k.IntN(len(templates))], func(sort string) string {
		return choices[sort][k.IntN(len(choices[sort]))]
	})
}

func (k *kab) fact(individuals string) string {
	return k.fill(individuals, "I Type C", "I Type C", "I Type C", "I R I", "I R I", "I R I", "I R I", `I size "big"`, "I Type not C")
}

func (k *kab) formula(individuals string) string {
	switch k.IntN(10) {
	case 0:
		return "!(" + k.fact(individuals) + ")"
	case 1:
		return "(" + k.fact(individuals) + " || " + k.fact(individuals) + ")"
	case 2:
		return k.fill(individuals, "I Type R some C", "I DifferentFrom I")
	}
	return k.fact(individuals)
}

func (k *kab) clause(individuals string) (text string) {
	for i, word := range []string{" if ", " unless ", " add ", " remove "} {
		if part := []func(string) string{k.formula, k.fact}[i/2]; k.IntN(10) < []int{6, 3, 9, 6}[i] {
			text += word + part(individuals)
		}
	}
	return text
}

func newKAB(t *testing.T, seed int) *kab {
	k := &kab{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 17)), everyone: names(kb.NamedIndividual, "a", "b", "c"), reasoners: map[string]*reason.Reasoner{}}
	lines := strings.Split("Class: A,Class: B,Class: D,ObjectProperty: r,ObjectProperty: s,DataProperty: size,Individual: a,Individual: b,Individual: c", ",")
	for range 1 + k.IntN(3) {
		lines = append(lines, k.fill("a", "C SubClassOf C", "A DisjointWith B", "B DisjointWith D", "R some C SubClassOf C", "D EquivalentTo A and R some B", "r SubPropertyOf s",
			"Transitive: s", "Functional: r", "R Range C", "C SubClassOf R only C", "C SubClassOf C or C", "Symmetric: R", "A EquivalentTo R value a", "size Domain C"))
	}
	for range 2 + k.IntN(4) {
		lines = append(lines, k.fact("a b c"))
	}
	lines = append(lines, "Operation one(?x):"+k.clause("?x ?x a"), "Operation two(?x, ?y):"+k.clause("?x ?y"),
		"Operation all(?x):"+k.clause("?x")+" each ?i"+k.clause("?x ?i ?i"))
	k.base = read(strings.Join(lines, "\n"))
	return k
}

func (k *kab) reasoner(facts *kb.Base) *reason.Reasoner {
	key := fmt.Sprintf("%d", facts.Statements(kb.ABox))
	if k.reasoners[key] == nil {
		k.reasoners[key] = reason.New(slices.Concat(k.base.Axioms(kb.TBox|kb.RBox), facts.Axioms(kb.ABox)))
	}
	return k.reasoners[key]
}

func (k *kab) holds(facts *kb.Base, formula kb.Term) bool {
	holds := func(part kb.Term) bool { return k.holds(facts, part) }
	switch formula.Kind() {
	case kb.Not:
		return !holds(formula.Arg(0))
	case kb.And, kb.True:
		return len(terms.Filter(formula.Args(), holds)) == len(formula.Args())
	case kb.Or:
		return slices.ContainsFunc(formula.Args(), holds)
	}
	return must(k.reasoner(facts).Entails(k.Context(), formula))
}

// after returns nil if the call is not executable.
func (k *kab) after(facts *kb.Base, call kb.Term) *kb.Base {
	var change kb.Change
	holds := func(formula kb.Term) bool { return k.holds(facts, formula) }
	apply := func(clause kb.Term) bool {
		if len(terms.Filter(clause.Arg(0).Args(), holds)) < len(clause.Arg(0).Args()) || slices.ContainsFunc(clause.Arg(1).Args(), holds) {
			return false
		}
		change.Added, change.Removed = append(change.Added, clause.Arg(2).Args()...), append(change.Removed, clause.Arg(3).Args()...)
		return true
	}
	operation := terms.Filter(k.base.Axioms(kb.ActionBox), func(d kb.Term) bool { return d.Arg(0) == call.Arg(0) })[0]
	parameters := operation.Arg(1).Args()
	if !apply(program.Substitute(operation.Arg(2), parameters, call.Args()[1:])) {
		return nil
	}
	for _, each := range operation.Args()[3:] {
		for _, individual := range k.everyone {
			apply(program.Substitute(each.Arg(1), slices.Concat(parameters, each.Arg(0).Args()), append(slices.Clone(call.Args()[1:]), individual)))
		}
	}
	if next := facts.Apply(change); must(k.reasoner(next).Consistent(k.Context())) {
		return next
	}
	return nil
}

func (k *kab) calls() (calls []kb.Term) {
	for _, operation := range terms.Sorted(k.base.Axioms(kb.ActionBox)) {
		for arguments := range terms.Tuples(len(operation.Arg(1).Args()), func(int) []kb.Term { return k.everyone }) {
			calls = append(calls, program.CallOf(operation, arguments))
		}
	}
	return calls
}

// layers returns the states by their distance from the first, and whether those are all.
func (k *kab) layers() (layers [][]*kb.Base, all bool) {
	met := map[*reason.Reasoner]bool{k.reasoner(k.base): true}
	for layer := []*kb.Base{k.base}; len(layer) > 0; {
		if layers = append(layers, layer); len(met) > 40 {
			return layers, false
		}
		var next []*kb.Base
		for _, facts := range layer {
			for _, call := range k.calls() {
				if later := k.after(facts, call); later != nil && !met[k.reasoner(later)] {
					next, met[k.reasoner(later)] = append(next, later), true
				}
			}
		}
		layer = next
	}
	return layers, true
}

func eachKAB(t *testing.T, seeds int, check func(*kab, *dynamic.State)) {
	for seed := range seeds * *scale {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			k := newKAB(t, seed)
			defer func() {
				if t.Failed() {
					t.Log("in\n" + showBase(k.base))
				}
			}()
			if must(k.reasoner(k.base).Consistent(t.Context())) {
				check(k, must(dynamic.Open(t.Context(), k.base, show)))
			}
		})
	}
}

func TestOperationsDoWhatTheOracleDoes(t *testing.T) {
	eachKAB(t, 200, func(k *kab, first *dynamic.State) {
		state, facts, calls, done := first, k.base, k.calls(), []kb.Term(nil)
		faults, _ := dynamic.Check(k.Context(), k.base, show)
		for range 10 {
			call := calls[k.IntN(len(calls))]
			p, next := program.Sequence(append(slices.Clone(done), call)...), k.after(facts, call)
			if obstacle := must(first.Executable(k.Context(), p)); (obstacle == nil) != (next != nil) {
				k.Fatalf("%s meets the obstacle %v", show(p), obstacle)
			} else if next == nil {
				continue
			}
			if slices.ContainsFunc(faults, func(f *dynamic.Fault) bool { return f.Definition.Arg(0) == call.Arg(0) }) && (len(call.Args()) == 2 || call.Arg(1) != call.Arg(2)) {
				k.Fatalf("%s runs, and yet %v", show(p), faults)
			}
			outcome := must(state.Do(k.Context(), call, roomy))
			if state, facts, done = state.After(outcome.Change), next, append(done, call); showABox(state.Base()) != showABox(facts) {
				k.Fatalf("%s leaves %s; want %s", show(p), showABox(state.Base()), showABox(facts))
			}
			for _, fact := range outcome.Removed {
				if slices.Contains(outcome.StillEntailed, fact) != k.holds(facts, fact) {
					k.Errorf("after %s, still entailed are %s", show(p), showAll(outcome.StillEntailed, ", "))
				}
			}
			formula := parse(k.base, k.formula("a b c"))
			if counter := must(first.Project(k.Context(), p, formula)); (counter == nil) != k.holds(facts, formula) {
				k.Errorf("projecting %s after %s gives %v", show(formula), show(p), counter)
			}
		}
	})
}

func TestPlansOfOperationsAreShortest(t *testing.T) {
	lengths := map[int]int{}
	eachKAB(t, 80, func(k *kab, state *dynamic.State) {
		layers, all := k.layers()
		far := layers[len(layers)-1][0]
		for round := range 4 {
			// Mostly what tells a far state from the first.
			parts := []kb.Term{kb.New(kb.True)}
			for i := 0; i < 40 && len(parts) <= round+1; i++ {
				part := parse(k.base, k.formula("a b c"))
				if round == 0 || k.holds(far, part) && !k.holds(k.base, part) {
					parts = append(parts, part)
				} else if !k.holds(far, part) && k.holds(k.base, part) {
					parts = append(parts, kb.New(kb.Not, part))
				}
			}
			goal := kb.New(kb.And, parts...)
			want := slices.IndexFunc(layers, func(layer []*kb.Base) bool {
				return slices.ContainsFunc(layer, func(facts *kb.Base) bool { return k.holds(facts, goal) })
			})
			if want < 0 && !all {
				continue
			}
			lengths[want]++
			k.checkPlan(state, goal, want, false)
			k.checkPlan(state, goal, want, true)
			if star := kb.New(kb.Repeat, kb.New(kb.Choice, k.calls()...)); all && must(state.Holds(k.Context(), kb.New(kb.Possibly, star, goal))) != (want >= 0) {
				k.Errorf("iteration disagrees about %s", show(goal))
			}
		}
	})
	if lengths[-1] < 5 || lengths[3] < 5 {
		t.Errorf("the goals are too easy: %v", lengths)
	}
}

func (k *kab) checkPlan(state *dynamic.State, goal kb.Term, length int, greedy bool) {
	plan, found, err := state.Plan(k.Context(), goal, must(state.Abilities()), search.Options{Any: greedy, Budget: roomy})
	facts := k.base
	for i := 0; i < len(plan) && facts != nil; i++ {
		facts = k.after(facts, plan[i])
	}
	if err != nil || found != (length >= 0) || found && (len(plan) != length && !greedy || facts == nil || !k.holds(facts, goal)) {
		k.Errorf("for %s: %v, %s, %v; want the length %d", show(goal), found, show(program.Sequence(plan...)), err, length)
	}
}
