package abox

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// Entails reports whether a consistent version entails an assertion without anonymous individuals. Where the version
// is not consistent, it is still true that if this says no, then no consistent part of the version entails the assertion.
func (v *Version) Entails(ctx context.Context, assertion kb.Term) (bool, error) {
	if v.Has(assertion) {
		return true, nil
	}
	assertion = Simplify(assertion)
	d := v.DependenceOf(assertion)
	if d.Told {
		return v.Has(assertion), nil
	}
	if args := assertion.Args(); v.uniqueNames && len(args) == 2 && args[0].Kind() == kb.NamedIndividual {
		return (args[0] == args[1]) == (assertion.Kind() == kb.SameIndividual), nil
	}
	yes, known := v.known[assertion]
	if known {
		return yes, nil
	}
	var err error
	if facts, found := v.module(d, subjectsOf(assertion), v.allowance()); found {
		yes, err = v.follows(ctx, assertion, facts)
	} else {
		yes, err = v.whole(d).Entails(ctx, assertion)
	}
	if err == nil {
		v.learn(assertion, yes)
	}
	return yes, err
}

func (v *Version) learn(assertion kb.Term, entailed bool) {
	if v.known == nil {
		v.known = map[kb.Term]bool{}
	}
	v.known[assertion] = entailed
}

// Consistent reports whether the version has a model, given that it has one without the facts that were added last.
func (v *Version) Consistent(ctx context.Context, added []kb.Term) (bool, error) {
	if len(added) == 0 {
		return true, nil
	}
	facts, found := v.conflictModule(added, v.allowance())
	switch {
	case !found:
		return v.whole(v.Conflicts()).Consistent(ctx)
	case len(facts) == 0:
		return true, nil
	}
	inconsistent, err := v.follows(ctx, reason.Contradiction, facts)
	return !inconsistent && err == nil, err
}

// RequireConsistent returns [reason.ErrInconsistent] if bare logical axioms have no model, given that they have one without some facts.
func RequireConsistent(ctx context.Context, axioms, added []kb.Term) error {
	var schema, facts []kb.Term
	for _, axiom := range axioms {
		switch axiom.Box() {
		case kb.ABox:
			facts = append(facts, axiom)
		case kb.TBox, kb.RBox:
			schema = append(schema, axiom)
		default: // a rule can join any individuals
			return reason.New(axioms).RequireConsistent(ctx)
		}
	}
	consistent, err := NewSchema(schema).First(facts, nil).Consistent(ctx, added)
	if err == nil && !consistent {
		return reason.ErrInconsistent
	}
	return err
}

// Conflict returns a minimal set of axioms and facts that has no model, where [Version.Consistent] said that there is one.
func (v *Version) Conflict(ctx context.Context, added []kb.Term) ([]kb.Term, error) {
	facts, found := v.conflictModule(added, len(v.facts)+v.added.Len())
	if !found {
		facts = v.Facts()
	}
	slices.SortFunc(facts, kb.Compare)
	justifications, err := reason.New(v.with(facts, reason.Contradiction)).Justify(ctx, reason.Contradiction, 1)
	return slices.Concat(justifications...), err
}

// allowance is how many more facts modules may have. Past it, to reason once with the whole version costs less.
func (v *Version) allowance() int { return 2000 + (len(v.facts)+v.added.Len()+len(v.core))/2 - v.spent }

// with returns some facts, and the rest of what a question needs.
func (x *index) with(facts []kb.Term, question kb.Term) []kb.Term {
	axioms := slices.Concat(x.modules.Bottom(kb.Signature(append(slices.Clip(facts), question)...)), facts)
	if x.uniqueNames {
		axioms = append(axioms, kb.New(kb.UniqueNames))
	}
	return axioms
}

// follows remembers its answers for all versions, since most have most modules in common.
func (v *Version) follows(ctx context.Context, question kb.Term, facts []kb.Term) (bool, error) {
	const overhead, mostBytes = 50, 1 << 26
	key := pack(append(slices.Clip(facts), question))
	yes, known := v.answers[key]
	if v.spent += len(facts) / 16; known {
		return yes, nil
	}
	axioms := v.with(facts, question)
	v.spent += len(axioms) + overhead
	yes, err := entails(ctx, reason.New(axioms), question)
	if v.answerBytes += len(key) + overhead; v.answerBytes > mostBytes {
		v.answers, v.answerBytes = map[string]bool{}, 0
	}
	if err == nil {
		v.answers[key] = yes
	}
	return yes, err
}

func entails(ctx context.Context, r *reason.Reasoner, question kb.Term) (bool, error) {
	if question != reason.Contradiction {
		return r.Entails(ctx, question)
	}
	consistent, err := r.Consistent(ctx)
	return !consistent && err == nil, err
}

// A whole is the reasoner for all the facts of a version, with the core of the schema or with all of that.
type whole struct {
	version  *Version
	inCore   bool
	reasoner *reason.Reasoner
}

func (v *Version) whole(d *Dependence) *reason.Reasoner {
	if v.Reasoner != nil {
		return v.Reasoner()
	}
	const kept = 3
	w, schema := whole{version: v, inCore: d.inCore}, v.axioms
	if i := slices.IndexFunc(v.reasoners, func(w whole) bool { return w.version == v && (d.inCore || !w.inCore) }); i >= 0 {
		w = v.reasoners[i]
		v.reasoners = slices.Delete(v.reasoners, i, i+1)
	} else {
		if d.inCore {
			schema = v.core
		}
		w.reasoner = reason.New(slices.Concat(schema, v.Facts()))
	}
	v.reasoners = slices.Insert(v.reasoners[:min(len(v.reasoners), kept-1)], 0, w)
	return w.reasoner
}
