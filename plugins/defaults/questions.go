package defaults

import (
	"context"
	"errors"
	"sync"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// The answers of this plugin, beside plugins.No.
const (
	isSatisfiable          = "satisfiable"
	isDefaultUnsatisfiable = "default-unsatisfiable"
	isUnsatisfiable        = "unsatisfiable"
	isStrict               = "strict"
	isDefault              = "default"
	isConflict             = "conflict"
)

var errCut = errors.New("a question with a cut is for the fuzzy plugin")

func satisfiable(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.Term("class")
	if class.HasCut() {
		return nil, errCut
	}
	if err := j.whole.RequireConsistent(ctx); err != nil {
		return nil, err
	}
	if possible, err := j.whole.Satisfiable(ctx, class); err != nil {
		return nil, err
	} else if !possible {
		return j.strictly(ctx, isUnsatisfiable, kb.New(kb.SubClassOf, class, kb.Nothing)), nil
	}
	w, s, err := start(ctx, j.knowledge, class, setting{})
	if err != nil {
		return nil, err
	}
	o, err := w.runs(w.roots(), true)
	switch {
	case err != nil:
		return nil, err
	case o.clash:
		return j.explained(isDefaultUnsatisfiable, "every run clashes, as this one does", w, s, o), nil
	}
	return j.explained(isSatisfiable, "this run ends without a clash", w, s, o), nil
}

// claimOf returns the individual or class that a statement is about, and the class that it puts it in.
func claimOf(statement kb.Term) (about, class kb.Term, err error) {
	if statement.HasCut() {
		return 0, 0, errCut
	}
	switch args := statement.Args(); statement.Kind() {
	case kb.SubClassOf:
		return args[0], args[1], nil
	case kb.ClassAssertion:
		about, class = args[1], args[0]
	case kb.ObjectPropertyAssertion:
		about, class = args[1], kb.New(kb.ObjectHasValue, args[0], args[2])
	case kb.NegativeObjectPropertyAssertion:
		about, class = args[1], not(kb.New(kb.ObjectHasValue, args[0], args[2]))
	default:
		classesIn(statement, func(individual, c kb.Term) { about, class = individual, c })
	}
	if about.Kind() != kb.NamedIndividual {
		return 0, 0, errors.New(`defaults conclude things of the form "C SubClassOf D", "a Type D" or "a r b", for a named individual a`)
	}
	return about, class, nil
}

func entails(ctx context.Context, j job) (*plugins.Result, error) {
	statement := j.Term("statement").Bare()
	about, class, err := claimOf(statement)
	if err != nil {
		return nil, err
	}
	if strict, err := j.whole.Entails(ctx, statement); err != nil {
		return nil, err
	} else if strict {
		return j.strictly(ctx, isStrict, statement), nil
	}
	w, s, err := start(ctx, j.knowledge, about, setting{asked: append(conjuncts(class), not(class))})
	if err != nil {
		return nil, err
	}
	o, err := w.runs(w.roots(), true)
	if err != nil {
		return nil, err
	} else if o.clash {
		return j.explained(isConflict, "every run clashes, as this one does", w, s, o), nil
	}
	result, err := j.weigh(ctx, w, s, o, about, class)
	if err == nil && result.Answer == isDefault {
		result.Inferred = []kb.Term{kb.Annotate(statement, defeasible)}
	}
	return result, err
}

// weigh answers a claim, given some of the clash-free runs of its subject. One is often enough to say no.
func (j job) weigh(ctx context.Context, w *state, s *subject, o *outcome, about, class kb.Term) (*plugins.Result, error) {
	all := sync.OnceValue(func() *outcome {
		if len(o.parts) > 0 {
			o, _ = w.runs(w.roots(), false) // any error stays in w.err
		}
		return o
	})
	silent := w.runWithout(o, s, class)
	if silent == nil {
		silent = w.runWithout(all(), s, class)
	}
	if w.err != nil {
		return nil, w.err
	} else if silent == nil {
		return j.explained(isDefault, "every run without a clash concludes it, as this one does", w, s, o), nil
	}

	opposite, doubter, err := start(ctx, j.knowledge, about, setting{given: []kb.Term{not(class)}})
	if err != nil {
		return nil, err
	}
	opposite.assume(doubter, not(class))
	denied, err := opposite.runs(opposite.roots(), true)
	if err != nil {
		return nil, err
	} else if !denied.clash {
		return j.explained(plugins.No, "this run does not conclude it", w, s, silent), nil
	}
	contrary := w.runThat(all(), s, w.view.goal(not(class)), true)
	if w.err != nil {
		return nil, w.err
	} else if contrary != nil {
		return j.explained(plugins.No, "this run concludes the opposite", w, s, contrary), nil
	}
	return j.explained(isDefault, "if it were false, every run would clash, as this one does", opposite, doubter, denied), nil
}
