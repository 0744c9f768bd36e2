package dynamic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// ErrNoUniqueNames is the error for a knowledge base in which two names might be one thing.
var ErrNoUniqueNames = errors.New("a knowledge base with actions must state UniqueNames, so that an effect on one individual is none on another")

// HasUniqueNamesIfNeeded reports whether the base states UniqueNames, or has operations and no actions.
func HasUniqueNamesIfNeeded(base *kb.Base) bool {
	if statesUniqueNames(base) {
		return true
	}
	definitions := base.Axioms(kb.ActionBox)
	return slices.ContainsFunc(definitions, terms.OfKind(kb.Operation)) && !slices.ContainsFunc(definitions, terms.OfKind(kb.Action))
}

// statesUniqueNames reports whether the base does, in an import or with annotations if need be.
func statesUniqueNames(base *kb.Base) bool {
	uniqueNames := kb.New(kb.UniqueNames)
	return base.Has(uniqueNames) || slices.Contains(base.Axioms(kb.ABox), uniqueNames)
}

// A Fault is what is wrong with an action, an operation or a procedure.
type Fault struct {
	Definition kb.Term
	Problem    string
}

func (f *Fault) Error() string {
	return fmt.Sprintf("the %s %s %s", strings.ToLower(f.Definition.Kind().String()), f.Definition.Arg(0).Text(), f.Problem)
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
		if problem == "" {
			problem = s.definitionProblem(definition)
		}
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

// definitionProblem returns what is wrong with the parameters of a definition or with what its conditions call, or "".
func (s *State) definitionProblem(definition kb.Term) string {
	if problem := s.sortProblem(definition, definition.Arg(1).Args()); problem != "" {
		return problem
	}
	called := s.CalculusOf(terms.Find(definition, terms.OfKind(kb.Call))...)
	switch {
	case definition.Kind() == kb.Action && called&program.Operations != 0:
		return "asks about an operation, but only execute can mix those with actions"
	case definition.Kind() == kb.Operation && called&program.Actions != 0:
		return "asks about an action, but only execute can mix those with operations"
	}
	return ""
}

func (s *State) sortProblem(scope kb.Term, parameters []kb.Term) string {
	for _, parameter := range parameters {
		switch sort := s.SortOf(parameter, scope); {
		case sort == program.Individual|program.Value:
			return fmt.Sprintf("uses ?%s both as an individual and as a value", parameter.Text())
		case sort == program.Value && scope.Kind() == kb.Action:
			return fmt.Sprintf("uses ?%s as a value, which only an operation can", parameter.Text())
		}
	}
	return ""
}

// Validate returns an error if a formula, a program or a kb.Effects breaks a rule. The message calls it what.
func (s *State) Validate(what string, term kb.Term) error {
	if term.Kind() == kb.Effects && !statesUniqueNames(s.base) {
		return ErrNoUniqueNames
	}
	if problem := s.problem(term, nil); problem != "" {
		return fmt.Errorf("%s %s", what, problem)
	}
	return nil
}

// problem returns the first thing that is wrong inside a term, as the rest of a sentence about it, or "".
func (s *State) problem(term kb.Term, parameters []kb.Term) (problem string) {
	isOperation := term.Kind() == kb.Operation || term.Kind() == kb.Clause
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
		case kb.Each:
			variables := part.Arg(0).Args()
			if all := slices.Concat(parameters, variables); len(terms.Sorted(slices.Clone(all))) < len(all) {
				problem = "has two parameters of the same name"
			} else {
				problem = cmp.Or(s.problem(part.Arg(1), all), s.sortProblem(part, variables))
			}
			return false
		case kb.Call:
			problem = s.callProblem(part)
		case kb.Effects:
			for _, effect := range slices.Backward(part.Args()) {
				if isOperation {
					break // it may add and remove anything
				}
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
		return fmt.Sprintf("calls %s, which is neither an action nor a procedure%s", name, source.DidYouMean(name, namesOf(s.Definitions)))
	}
	if wanted := len(definition.Arg(1).Args()); given != wanted {
		return fmt.Sprintf("calls %s with the wrong number of arguments: it takes %d, not %d", name, wanted, given)
	}
	for i, argument := range call.Args()[1:] {
		switch sort := s.SortAt(definition, i); {
		case argument.Kind() == kb.Literal && sort&program.Individual != 0:
			return fmt.Sprintf("calls %s with a value, where it takes an individual", name)
		case argument.Kind() == kb.NamedIndividual && sort&program.Value != 0:
			return fmt.Sprintf("calls %s with the individual %s, where it takes a value", name, s.Show(argument))
		}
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
			return fmt.Sprintf("which reaches %s, a transitive or chained property (%s); an Operation, which adds and removes stated facts, can change it", s.Show(reached.Name), s.Show(axiom))
		}
	}
	return ""
}
