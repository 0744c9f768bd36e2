package theory

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

// clashAnalysis works out which defaults can cause a clash. Few can: people write a rule and its opposite so that one gives way.
type clashAnalysis struct {
	*Knowledge
	Session

	// initial has the classes that a subject can start with. View has those and the conclusions as its facts.
	initial     kb.Set
	view, whole relevance.Views
}

// RiskyDefaults reports, for each default, whether it may cause a clash among subjects that start with some of the initial
// classes. The whole view has every fact that may bear on a prerequisite.
func (k *Knowledge) RiskyDefaults(ctx context.Context, initial []kb.Term, whole relevance.Views) ([]bool, error) {
	r := &clashAnalysis{Knowledge: k, Session: k.NewSession(ctx), whole: whole}
	for _, class := range initial {
		r.initial.Add(class)
	}
	facts, goals := k.Vocabulary(Setting{Given: initial})
	r.view = k.Graph.Views(facts[len(k.Asserted):], goals)
	risky := make([]bool, len(k.Defaults))
	for i, d := range k.Defaults {
		risky[i] = !IsNormal(d) && r.mayBeDenied(d)
	}
	return risky, r.Err
}

// mayBeDenied reports whether the opposite of a conclusion may be known when the default fires.
func (r *clashAnalysis) mayBeDenied(d kb.Term) bool {
	denial := r.view.Goal(dl.Not(d.Arg(3)))
	if denial.Extent != relevance.Near {
		return denial.Extent > relevance.Near
	}
	for fact := range denial.Facts {
		if r.initial.Has(fact) {
			return true
		}
	}
	return r.isWithin(d.Arg(3), kb.Nothing) || slices.ContainsFunc(r.Defaults, func(rival kb.Term) bool {
		return rival != d && denial.From(rival.Arg(3)) != relevance.Unrelated && r.mayPrecede(rival, d)
	})
}

// mayPrecede reports whether one default may have fired for a subject when another does.
func (r *clashAnalysis) mayPrecede(first, second kb.Term) bool {
	a, b := first.Arg(1), second.Arg(1)
	if r.isExcepted(a, second) || r.isWithin(dl.And(a, b), kb.Nothing) {
		return false
	}
	// Unless a conclusion can bring about the second's prerequisite, that was known all along.
	enabled := slices.ContainsFunc(r.Defaults, func(d kb.Term) bool { return r.whole.Goal(b).From(d.Arg(3)) != relevance.Unrelated })
	heldBack := r.isExcepted(b, first) || r.AlwaysPrecedes(slices.Index(r.Defaults, second), slices.Index(r.Defaults, first))
	return enabled || !heldBack
}

func (r *clashAnalysis) isExcepted(class, d kb.Term) bool {
	return slices.ContainsFunc(d.Arg(2).Args(), func(exception kb.Term) bool { return r.isWithin(class, exception) })
}

func (r *clashAnalysis) isWithin(sub, super kb.Term) bool {
	return r.SchemaSays(kb.SubClassOf, sub, super)
}

// MayClash reports whether a run from the facts might clash. The axioms must be consistent.
func (k *Knowledge) MayClash(ctx context.Context) (bool, error) {
	facts, goals := k.Vocabulary(Setting{})
	stated := relevance.NewGraph(nil).View(facts, goals).Restrictions
	initial := slices.Concat(k.Asserted, InitialClasses(slices.Concat(k.stated, stated)...))
	risky, err := k.RiskyDefaults(ctx, initial, k.Graph.Views(slices.Concat(facts, initial), goals))
	if !slices.Contains(risky, true) || err != nil {
		return false, err
	}
	// A model in which the rules hold without exception is a model of every run.
	axioms := slices.Clone(k.Axioms)
	for _, d := range k.Defaults {
		axioms = append(axioms, kb.New(kb.SubClassOf, d.Arg(1), d.Arg(3)))
	}
	consistent, _ := reason.New(axioms).Consistent(ctx) // the runs may be easier to decide
	return !consistent, ctx.Err()
}
