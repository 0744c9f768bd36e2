package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// rivalry works out which defaults can cause a clash. Few can: people write a rule and its opposite so that one gives way.
type rivalry struct {
	*knowledge
	inquiry

	// inborn has the classes that a subject can start with. View has those and the conclusions as its facts.
	inborn      kb.Set
	view, whole views
}

// riskyDefaults reports, for each default, whether it may cause a clash among subjects that start with some of the inborn
// classes. The whole view has every fact that may bear on a prerequisite.
func (k *knowledge) riskyDefaults(ctx context.Context, inborn []kb.Term, whole views) ([]bool, error) {
	r := &rivalry{knowledge: k, inquiry: k.inquire(ctx), whole: whole}
	for _, class := range inborn {
		r.inborn.Add(class)
	}
	facts, probes := k.vocabulary(setting{given: inborn})
	r.view = k.sketch.views(facts[len(k.asserted):], probes)
	risky := make([]bool, len(k.defaults))
	for i, d := range k.defaults {
		risky[i] = !isNormal(d) && r.mayBeDenied(d)
	}
	return risky, r.err
}

// mayBeDenied reports whether the opposite of a conclusion may be known when the default fires.
func (r *rivalry) mayBeDenied(d kb.Term) bool {
	denial := r.view.probe(not(d.Arg(3)))
	if denial.extent != near {
		return denial.extent > near
	}
	for fact := range denial.facts {
		if r.inborn.Has(fact) {
			return true
		}
	}
	return r.isWithin(d.Arg(3), kb.Nothing) || slices.ContainsFunc(r.defaults, func(rival kb.Term) bool {
		return rival != d && denial.from(rival.Arg(3)) != unrelated && r.mayPrecede(rival, d)
	})
}

// mayPrecede reports whether one default may have fired for a subject when another does.
func (r *rivalry) mayPrecede(first, second kb.Term) bool {
	a, b := first.Arg(1), second.Arg(1)
	if r.isExcepted(a, second) || r.isWithin(and(a, b), kb.Nothing) {
		return false
	}
	// Unless a conclusion can bring about the second's prerequisite, that was known all along.
	enabled := slices.ContainsFunc(r.defaults, func(d kb.Term) bool { return r.whole.probe(b).from(d.Arg(3)) != unrelated })
	heldBack := r.isExcepted(b, first) || r.isWithin(b, a) && !r.isWithin(a, b)
	return enabled || !heldBack
}

func (r *rivalry) isExcepted(class, d kb.Term) bool {
	return slices.ContainsFunc(d.Arg(2).Args(), func(exception kb.Term) bool { return r.isWithin(class, exception) })
}

func (r *rivalry) isWithin(sub, super kb.Term) bool { return r.schemaSays(kb.SubClassOf, sub, super) }
