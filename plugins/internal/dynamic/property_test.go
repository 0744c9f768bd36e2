package dynamic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
)

// sureCall returns a random call that is sure to run, or zero.
func (s *sample) sureCall(t *testing.T, state *dynamic.State) kb.Term {
	calls := s.calls(s.named)
	for _, i := range s.Perm(len(calls)) {
		if _, obstacle, err := state.Resolve(t.Context(), calls[i]); err != nil {
			t.Fatal(err)
		} else if obstacle == nil {
			return calls[i]
		}
	}
	return 0
}

// An action does not change the domain, so this holds for each domain alone, and needs no axiom to close it.
func TestTheNewABoxHasExactlyTheSuccessorsAsModels(t *testing.T) {
	eachSample(t, 200, false, func(t *testing.T, s *sample) {
		state, worlds := s.state, s.worlds
		for range 4 {
			call := s.sureCall(t, state)
			if call == 0 {
				return
			}
			if _, always := s.act(worlds, call); !always {
				t.Fatalf("%s is said to be sure to run after\n%s", show(call), showABox(state.Base()))
			}
			next := state.After(must(state.Do(t.Context(), call, roomy)).Change)
			if worlds = s.run(worlds, call); !slices.Equal(worlds, s.models(next.Base().Axioms(kb.ABox))) {
				t.Fatalf("%s turns\n%s\ninto\n%s", show(call), showABox(state.Base()), showABox(next.Base()))
			}
			state = next
		}
	})
}

func TestTheNewABoxEntailsJustWhatProjectPromised(t *testing.T) {
	answers := map[bool]int{}
	eachSample(t, 150, false, func(t *testing.T, s *sample) {
		actions, obstacle, err := s.state.Resolve(t.Context(), kb.New(kb.Sequence, s.program(1), s.program(2)))
		if err != nil {
			t.Fatal(err)
		} else if obstacle != nil {
			return
		}
		state, questions := s.state, several(8, s.assertion)
		for _, action := range actions {
			questions = append(questions, state.Base().Axioms(kb.ABox)...)
			state = state.After(must(state.Do(t.Context(), action, roomy)).Change)
		}
		stored := reason.New(state.Base().Axioms(kb.LogicalBoxes))
		for _, question := range append(questions, state.Base().Axioms(kb.ABox)...) {
			if !question.Is(kb.Formulas) {
				continue
			}
			promised := must(s.state.Project(t.Context(), program.Sequence(actions...), question)) == nil
			if answers[promised]++; promised != must(stored.Entails(t.Context(), question)) {
				t.Errorf("project says %v of %s after %s, but not so\n%s", promised, show(question), show(program.Sequence(actions...)), showABox(state.Base()))
			}
		}
	})
	requireBoth(t, answers)
}

func requireBoth(t *testing.T, answers map[bool]int) {
	t.Helper()
	if t.Logf("answers: %v", answers); !t.Failed() && min(answers[true], answers[false]) < 10 {
		t.Error("the samples are too one-sided to show anything")
	}
}

func (s *sample) always(worlds []world, formula kb.Term) bool {
	return !slices.ContainsFunc(worlds, func(w world) bool { return !s.holds(w, formula) })
}

func TestQuestionsAgreeWithTheOracle(t *testing.T) {
	t.Run("forwards", compareQuestions)
	t.Run("backwards", func(t *testing.T) {
		defer func(most int) { regression.MostCases = most }(regression.MostCases)
		regression.MostCases = 0
		compareQuestions(t)
	})
}

func compareQuestions(t *testing.T) {
	answers := map[bool]int{}
	eachSample(t, 120, true, func(t *testing.T, s *sample) {
		p, formula := s.program(3), s.formula(2)
		compare := func(task string, got, want bool) {
			if answers[want]++; got != want {
				t.Errorf("%s says %v, with the program %s and the formula %s", task, got, show(p), show(formula))
			}
		}
		compare("satisfiable", must(s.state.Satisfiable(t.Context(), formula)), !s.always(s.models(nil), kb.New(kb.Not, formula)))
		compare("executable", must(s.state.Executable(t.Context(), p)) == nil, s.always(s.worlds, kb.New(kb.Possibly, p, kb.New(kb.True))))
		counter := must(s.state.Project(t.Context(), p, formula))
		compare("project", counter == nil, s.always(s.run(s.worlds, p), formula))
		if counter != nil && counter.Traced && s.always(s.run(s.worlds, program.Sequence(counter.Moves...)), counter.Part) {
			t.Errorf("%s is no counterexample to %s", show(program.Sequence(counter.Moves...)), show(counter.Part))
		}
	})
	requireBoth(t, answers)
}

// shortestPlan searches the sets of states breadth first. It returns -1 if there is no plan.
func (s *sample) shortestPlan(goal kb.Term) int {
	seen := map[string]bool{}
	for length, layer := 0, [][]world{s.worlds}; len(layer) > 0; length++ {
		var next [][]world
		for _, worlds := range layer {
			if s.always(worlds, goal) {
				return length
			}
			for _, call := range s.calls(s.domain) {
				if after, always := s.act(worlds, call); always {
					after = slices.Compact(slices.Sorted(slices.Values(after)))
					if key := fmt.Sprint(after); !seen[key] {
						next, seen[key] = append(next, after), true
					}
				}
			}
		}
		layer = next
	}
	return -1
}

func TestPlansAreShortestAndNoPlanIsAProof(t *testing.T) {
	answers := map[bool]int{}
	eachSample(t, 150, true, func(t *testing.T, s *sample) {
		// Most random goals are out of reach, so prefer those that hold after a random walk and not before.
		later := s.run(s.worlds, kb.New(kb.Sequence, several(3, func() kb.Term { return s.program(0) })...))
		goals := slices.DeleteFunc(several(12, func() kb.Term { return s.formula(s.IntN(2)) }), func(goal kb.Term) bool {
			return !s.always(later, goal) || s.always(s.worlds, goal)
		})
		goal := kb.New(kb.And, append(goals[:min(len(goals), 3)], kb.New(kb.True))...)
		plan, found, err := s.state.Plan(t.Context(), goal, must(s.state.Abilities()), search.Options{Budget: roomy})
		want := s.shortestPlan(goal)
		if err != nil || found != (want >= 0) || found && len(plan) != want {
			t.Fatalf("for %s: %v, %s, %v; want the length %d", show(goal), found, show(program.Sequence(plan...)), err, want)
		}
		if found && !s.always(s.worlds, kb.New(kb.Possibly, program.Sequence(plan...), goal)) {
			t.Errorf("%s does not reach %s", show(program.Sequence(plan...)), show(goal))
		}
		if want != 0 {
			answers[found]++
		}
	})
	requireBoth(t, answers)
}
