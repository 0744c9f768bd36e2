package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// clashAnalysis works out which defaults can cause a clash. Few can: people write a rule and its opposite so that one gives way.
type clashAnalysis struct {
	*knowledge
	session

	// initial has the classes that a subject can start with. View has those and the conclusions as its facts.
	initial     kb.Set
	view, whole views
}

// riskyDefaults reports, for each default, whether it may cause a clash among subjects that start with some of the initial
// classes. The whole view has every fact that may bear on a prerequisite.
func (k *knowledge) riskyDefaults(ctx context.Context, initial []kb.Term, whole views) ([]bool, error) {
	r := &clashAnalysis{knowledge: k, session: k.newSession(ctx), whole: whole}
	for _, class := range initial {
		r.initial.Add(class)
	}
	facts, goals := k.vocabulary(setting{given: initial})
	r.view = k.connectionGraph.views(facts[len(k.asserted):], goals)
	risky := make([]bool, len(k.defaults))
	for i, d := range k.defaults {
		risky[i] = !isNormal(d) && r.mayBeDenied(d)
	}
	return risky, r.err
}

// mayBeDenied reports whether the opposite of a conclusion may be known when the default fires.
func (r *clashAnalysis) mayBeDenied(d kb.Term) bool {
	denial := r.view.goal(not(d.Arg(3)))
	if denial.extent != near {
		return denial.extent > near
	}
	for fact := range denial.facts {
		if r.initial.Has(fact) {
			return true
		}
	}
	return r.isWithin(d.Arg(3), kb.Nothing) || slices.ContainsFunc(r.defaults, func(rival kb.Term) bool {
		return rival != d && denial.from(rival.Arg(3)) != unrelated && r.mayPrecede(rival, d)
	})
}

// mayPrecede reports whether one default may have fired for a subject when another does.
func (r *clashAnalysis) mayPrecede(first, second kb.Term) bool {
	a, b := first.Arg(1), second.Arg(1)
	if r.isExcepted(a, second) || r.isWithin(and(a, b), kb.Nothing) {
		return false
	}
	// Unless a conclusion can bring about the second's prerequisite, that was known all along.
	enabled := slices.ContainsFunc(r.defaults, func(d kb.Term) bool { return r.whole.goal(b).from(d.Arg(3)) != unrelated })
	heldBack := r.isExcepted(b, first) || r.isWithin(b, a) && !r.isWithin(a, b)
	return enabled || !heldBack
}

func (r *clashAnalysis) isExcepted(class, d kb.Term) bool {
	return slices.ContainsFunc(d.Arg(2).Args(), func(exception kb.Term) bool { return r.isWithin(class, exception) })
}

func (r *clashAnalysis) isWithin(sub, super kb.Term) bool {
	return r.schemaSays(kb.SubClassOf, sub, super)
}
