package defaults

import (
	"context"
	"errors"
	"slices"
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
	w, s, err := j.start(ctx, class, setting{})
	if err != nil {
		return nil, err
	}
	o, err := w.runs(w.roots(), true)
	switch {
	case err != nil:
		return nil, err
	case o.clash:
		return j.told(isDefaultUnsatisfiable, "every run clashes, as this one does", w, s, o), nil
	}
	return j.told(isSatisfiable, "this run ends without a clash", w, s, o), nil
}

// start returns the world for a question about an individual or a class, and the subject that it is about.
func (k *knowledge) start(ctx context.Context, about kb.Term, s setting) (*world, *subject, error) {
	if !about.Is(kb.Individuals) {
		s.given = append(s.given, about)
	}
	t, err := k.theory(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	if about.Is(kb.Individuals) {
		w := t.world(ctx, k.islands.Of(about))
		return w, w.subjectFor(about), nil
	}
	w := t.typical(ctx, about)
	return w, w.subjects[0], nil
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
	w, s, err := j.start(ctx, about, setting{asked: append(conjuncts(class), not(class))})
	if err != nil {
		return nil, err
	}
	o, err := w.runs(w.roots(), true)
	if err != nil {
		return nil, err
	} else if o.clash {
		return j.told(isConflict, "every run clashes, as this one does", w, s, o), nil
	}
	result, err := j.weigh(ctx, w, s, o, about, class)
	if err == nil && result.Answer == isDefault {
		result.Inferred = []kb.Term{kb.Annotate(statement, defeasible)}
	}
	return result, err
}

// weigh answers a claim, given some of the clash-free runs of its subject. One is often enough to say no.
func (j job) weigh(ctx context.Context, w *world, s *subject, o *outcome, about, class kb.Term) (*plugins.Result, error) {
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
		return j.told(isDefault, "every run without a clash concludes it, as this one does", w, s, o), nil
	}

	opposite, doubter, err := j.start(ctx, about, setting{given: []kb.Term{not(class)}})
	if err != nil {
		return nil, err
	}
	opposite.assume(doubter, not(class))
	denied, err := opposite.runs(opposite.roots(), true)
	if err != nil {
		return nil, err
	} else if !denied.clash {
		return j.told(plugins.No, "this run does not conclude it", w, s, silent), nil
	}
	contrary := w.runThat(all(), s, w.view.probe(not(class)), true)
	if w.err != nil {
		return nil, w.err
	} else if contrary != nil {
		return j.told(plugins.No, "this run concludes the opposite", w, s, contrary), nil
	}
	return j.told(isDefault, "if it were false, every run would clash, as this one does", opposite, doubter, denied), nil
}

// runWithout returns a run of the outcome that does not put the subject in the class, or nil.
func (w *world) runWithout(o *outcome, s *subject, class kb.Term) *outcome {
	for _, conjunct := range conjuncts(class) {
		if run := w.runThat(o, s, w.view.probe(conjunct), false); run != nil {
			return run
		}
	}
	return nil
}

// conjuncts splits a claim into parts that can be checked one by one, against fewer rules each.
func conjuncts(class kb.Term) (parts []kb.Term) {
	if class.Kind() != kb.ObjectIntersectionOf {
		return []kb.Term{class}
	}
	for _, operand := range class.Args() {
		parts = append(parts, conjuncts(operand)...)
	}
	return parts
}

// runThat returns a run of the outcome that entails the probe of the subject, or one that does not. It is nil if there is none.
func (w *world) runThat(o *outcome, s *subject, p *probe, entail bool) *outcome {
	defer w.undo(len(w.trail))
	w.push(o.fired...)
	h := w.hunt(o.parts, p.vicinity(s), p, entail)
	if rest, found := h.find(s); found {
		return &outcome{fired: slices.Concat(o.fired, h.forced.all, rest)}
	}
	return nil
}
