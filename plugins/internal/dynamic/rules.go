package dynamic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// ErrNoUniqueNames is the error for a knowledge base in which two names might be one thing.
var ErrNoUniqueNames = errors.New("a knowledge base with actions must state UniqueNames, so that an effect on one individual is none on another")

// A Fault is what is wrong with an action or a procedure.
type Fault struct {
	Definition kb.Term
	Problem    string
}

func (f *Fault) Error() string {
	kind := "action"
	if f.Definition.Kind() == kb.Procedure {
		kind = "procedure"
	}
	return fmt.Sprintf("the %s %s %s", kind, f.Definition.Arg(0).Text(), f.Problem)
}

// faults returns the definitions that break a rule which takes no reasoning to check.
func (s *State) faults() (faults []*Fault) {
	calls := func(name kb.Term) (called []kb.Term) {
		for _, call := range terms.Find(s.Named[name], terms.OfKind(kb.Call)) {
			called = append(called, call.Arg(0))
		}
		return called
	}
	recursive := terms.OnCycles(s.Named, calls)
	for _, definition := range s.Definitions {
		name, parameters := definition.Arg(0), definition.Arg(1).Args()
		problem := s.problem(definition, parameters)
		switch {
		case s.Named[name] != definition:
			problem = "is defined more than once"
		case len(terms.Sorted(slices.Clone(parameters))) < len(parameters):
			problem = "has two parameters of the same name"
		case slices.Contains(recursive, name):
			problem = "calls itself, directly or not; use * to repeat"
		}
		if problem != "" {
			faults = append(faults, &Fault{definition, problem})
		}
	}
	return faults
}

// Validate returns an error if a formula, a program or a kb.Effects breaks a rule. The message calls it what.
func (s *State) Validate(what string, term kb.Term) error {
	if problem := s.problem(term, nil); problem != "" {
		return fmt.Errorf("%s %s", what, problem)
	}
	return nil
}

// problem returns the first thing that is wrong inside a term, as the rest of a sentence about it, or "".
func (s *State) problem(term kb.Term, parameters []kb.Term) (problem string) {
	term.Walk(func(part kb.Term) bool {
		if problem != "" {
			return false
		}
		switch part.Kind() {
		case kb.Parameter:
			if !slices.Contains(parameters, part) {
				problem = fmt.Sprintf("uses ?%s, which is not one of its parameters", part.Text())
			}
		case kb.AnonymousIndividual:
			problem = fmt.Sprintf("uses the anonymous individual %s, where only a name will do", s.Show(part))
		case kb.ClassCut, kb.PropertyCut:
			problem = fmt.Sprintf("uses the fuzzy cut %s, which has no meaning in a state", s.Show(part))
		case kb.Operation:
			problem = "is an operation, which cannot be run yet"
		case kb.Call:
			problem = s.callProblem(part)
		case kb.Effects:
			for _, effect := range slices.Backward(part.Args()) {
				if p := s.effectProblem(effect); p != "" {
					problem = fmt.Sprintf("has the effect \"%s\", %s", s.Show(effect), p)
				}
			}
		}
		return true
	})
	return problem
}

func (s *State) callProblem(call kb.Term) string {
	name, given := call.Arg(0).Text(), len(call.Args())-1
	definition := s.Named[call.Arg(0)]
	if definition == 0 {
		var names []string
		for _, other := range s.Definitions {
			names = append(names, other.Arg(0).Text())
		}
		return fmt.Sprintf("calls %s, which is neither an action nor a procedure%s", name, source.DidYouMean(name, names))
	}
	if wanted := len(definition.Arg(1).Args()); given != wanted {
		return fmt.Sprintf("calls %s with the wrong number of arguments: it takes %d, not %d", name, wanted, given)
	}
	if slices.ContainsFunc(call.Args(), terms.OfKind(kb.Literal)) {
		return fmt.Sprintf("calls %s with a value, where it takes an individual", name)
	}
	return ""
}

func (s *State) effectProblem(effect kb.Term) string {
	l, plain := form.LiteralOf(effect)
	if !plain {
		return `but an effect is "a Type A", "a Type not A", "a r b" or "a not r b", with a named class or object property`
	}
	if s.Bodies[l.Name] != 0 {
		return fmt.Sprintf("but %s is defined, as %s; change what it is defined by", s.Show(l.Name), s.Show(s.Bodies[l.Name]))
	}
	for _, reached := range s.Entailed(l) {
		if axiom := s.Composite[reached.Name]; axiom != 0 {
			return fmt.Sprintf("which reaches %s, a transitive or chained property (%s)", s.Show(reached.Name), s.Show(axiom))
		}
	}
	return ""
}
