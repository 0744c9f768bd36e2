package defaults

import (
	"context"
	"errors"
	"sync"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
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
	if err := j.Whole.RequireConsistent(ctx); err != nil {
		return nil, err
	}
	if possible, err := j.Whole.Satisfiable(ctx, class); err != nil {
		return nil, err
	} else if !possible {
		return j.strictly(ctx, isUnsatisfiable, kb.New(kb.SubClassOf, class, kb.Nothing)), nil
	}
	w, s, err := runs.Start(ctx, j.Knowledge, class, theory.Setting{})
	if err != nil {
		return nil, err
	}
	o, err := w.Runs(w.Roots(), true)
	switch {
	case err != nil:
		return nil, err
	case o.Clash:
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
		about, class = args[1], dl.Not(kb.New(kb.ObjectHasValue, args[0], args[2]))
	default:
		theory.ClassesIn(statement, func(individual, c kb.Term) { about, class = individual, c })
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
	if strict, err := j.Whole.Entails(ctx, statement); err != nil {
		return nil, err
	} else if strict {
		return j.strictly(ctx, isStrict, statement), nil
	}
	w, s, err := runs.Start(ctx, j.Knowledge, about, theory.Setting{Asked: append(dl.Conjuncts(class), dl.Not(class))})
	if err != nil {
		return nil, err
	}
	o, err := w.Runs(w.Roots(), true)
	if err != nil {
		return nil, err
	} else if o.Clash {
		return j.explained(isConflict, "every run clashes, as this one does", w, s, o), nil
	}
	result, err := j.weigh(ctx, w, s, o, about, class)
	if err == nil && result.Answer == isDefault {
		result.Inferred = []kb.Term{kb.Annotate(statement, defeasible)}
	}
	return result, err
}

// weigh answers a claim, given some of the clash-free runs of its subject. One is often enough to say no.
func (j job) weigh(ctx context.Context, w *runs.State, s *runs.Subject, o *runs.Outcome, about, class kb.Term) (*plugins.Result, error) {
	all := sync.OnceValue(func() *runs.Outcome {
		if len(o.Parts) > 0 {
			o, _ = w.Runs(w.Roots(), false) // any error stays in w.err
		}
		return o
	})
	silent := w.RunWithout(o, s, class)
	if silent == nil {
		silent = w.RunWithout(all(), s, class)
	}
	if w.Err != nil {
		return nil, w.Err
	} else if silent == nil {
		return j.explained(isDefault, "every run without a clash concludes it, as this one does", w, s, o), nil
	}

	opposite, doubter, err := runs.Start(ctx, j.Knowledge, about, theory.Setting{Given: []kb.Term{dl.Not(class)}})
	if err != nil {
		return nil, err
	}
	opposite.Assume(doubter, dl.Not(class))
	denied, err := opposite.Runs(opposite.Roots(), true)
	if err != nil {
		return nil, err
	} else if !denied.Clash {
		return j.explained(plugins.No, "this run does not conclude it", w, s, silent), nil
	}
	contrary := w.RunThat(all(), s, w.View.Goal(dl.Not(class)), true)
	if w.Err != nil {
		return nil, w.Err
	} else if contrary != nil {
		return j.explained(plugins.No, "this run concludes the opposite", w, s, contrary), nil
	}
	return j.explained(isDefault, "if it were false, every run would clash, as this one does", opposite, doubter, denied), nil
}
