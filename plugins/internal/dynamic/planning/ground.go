package planning

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/state"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// Limits on grounding: the calls that are kept, and the bindings that are tried.
const (
	mostCalls    = 200_000
	mostBindings = 50_000_000
)

// A grounding works forwards from the state to the calls that might ever run, if nothing became false again.
type grounding struct {
	*regression.Projector
	everyone func() []kb.Term
	// made has the effects of the calls so far. The listed literals are those and the stated ones,
	// filed under themselves with the subject, the object or both left out.
	made   map[form.Literal]bool
	listed map[form.Literal][]form.Atom

	found    []*regression.Step
	taken    kb.Set
	bindings int
}

// ground returns the steps that are instances of the given calls and may be within reach.
func (s planner) ground(ctx context.Context, calls []kb.Term) ([]*regression.Step, error) {
	g := &grounding{Projector: s.Projector, everyone: sync.OnceValue(s.Everyone), made: map[form.Literal]bool{}, listed: map[form.Literal][]form.Atom{}}
	needs, needed := make([][]form.Literal, len(calls)), map[state.SignedName]bool{}
	for i, call := range calls {
		for _, precondition := range s.Body(call, 2).Args() {
			for _, part := range terms.Conjuncts(precondition) {
				if l, plain := plainFormula(part); plain && s.Bodies[l.Name] == 0 {
					needs[i], needed[state.SignedNameOf(l)] = append(needs[i], l), true
				}
			}
		}
	}
	g.listStated(needed)
	for before := -1; before < len(g.made); {
		before = len(g.made)
		for i, call := range calls {
			if err := g.extend(ctx, s.Named[call.Arg(0)], call.Args()[1:], needs[i]); err != nil {
				return nil, err
			}
		}
	}
	slices.SortFunc(g.found, func(a, b *regression.Step) int { return kb.Compare(a.Term, b.Term) })
	return g.found, nil
}

func plainFormula(formula kb.Term) (form.Literal, bool) {
	if formula.Kind() == kb.Not {
		l, plain := plainFormula(formula.Arg(0))
		return l.Not(), plain
	}
	return form.LiteralOf(formula)
}

// listStated goes in a fixed order, so that of equally short plans each run finds the same.
func (g *grounding) listStated(needed map[state.SignedName]bool) {
	var stated []form.Literal
	for atom, holds := range g.Facts() {
		if l := (form.Literal{Atom: atom, Holds: holds}); needed[state.SignedNameOf(l)] {
			stated = append(stated, l)
		}
	}
	slices.SortFunc(stated, form.ByAtom)
	for _, l := range stated {
		g.list(l)
	}
}

func (g *grounding) list(l form.Literal) {
	keys := []form.Atom{{Name: l.Name}}
	if l.Object != 0 {
		keys = append(keys, form.Atom{Name: l.Name, Subject: l.Subject}, form.Atom{Name: l.Name, Object: l.Object})
	}
	for _, key := range keys {
		pattern := form.Literal{Atom: key, Holds: l.Holds}
		g.listed[pattern] = append(g.listed[pattern], l.Atom)
	}
}

// mayHold reports whether a ground literal is entailed now or is the effect of a call that was found.
func (g *grounding) mayHold(ctx context.Context, l form.Literal) (bool, error) {
	if g.made[l] {
		return true, nil
	}
	return g.EntailsFact(ctx, l)
}

// extend binds the remaining parameters of a call in every way that lets the needed literals hold.
func (g *grounding) extend(ctx context.Context, action kb.Term, arguments []kb.Term, needs []form.Literal) error {
	if g.bindings++; g.bindings > mostBindings || len(g.found) > mostCalls {
		return &reason.Undecided{Reason: fmt.Sprintf("the actions have too many instances to plan with: the limit is %d", mostCalls), Axioms: []kb.Term{action}}
	}
	var open []form.Literal
	for _, l := range needs {
		for _, individual := range []*kb.Term{&l.Subject, &l.Object} {
			if i := slices.Index(action.Arg(1).Args(), *individual); i >= 0 {
				*individual = arguments[i]
			}
		}
		if !l.IsGround() {
			open = append(open, l)
		} else if may, err := g.mayHold(ctx, l); !may {
			return err
		}
	}
	if !slices.ContainsFunc(arguments, terms.OfKind(kb.Parameter)) {
		return g.take(ctx, program.CallOf(action, arguments))
	}
	pattern, candidates := g.narrowest(arguments, open)
	for _, candidate := range candidates {
		if bound := slices.Clone(arguments); bind(bound, pattern, candidate) {
			if err := g.extend(ctx, action, bound, open); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// narrowest returns a pattern with a parameter in it, and the atoms that it must be one of. That is a needed literal
// whose instances can all be looked up, or else just a parameter and all individuals.
func (g *grounding) narrowest(arguments []kb.Term, needs []form.Literal) (pattern form.Atom, candidates []form.Atom) {
	for _, l := range needs {
		if listed := g.listed[generalize(l)]; g.OnlyIfStated(l) && (pattern.Name == 0 || len(listed) < len(candidates)) {
			pattern, candidates = l.Atom, listed
		}
	}
	if pattern.Name != 0 {
		return pattern, candidates
	}
	for _, individual := range g.everyone() {
		candidates = append(candidates, form.Atom{Subject: individual})
	}
	return form.Atom{Subject: arguments[slices.IndexFunc(arguments, terms.OfKind(kb.Parameter))]}, candidates
}

func (g *grounding) take(ctx context.Context, call kb.Term) error {
	if !g.taken.Add(call) {
		return nil
	}
	s, err := g.Step(ctx, call)
	if err != nil || slices.ContainsFunc(s.Conditions, func(c state.Condition) bool { return c.Formula == form.False }) {
		return err
	}
	g.found = append(g.found, s)
	for _, l := range s.Effects {
		if holds, known := g.Stated(l.Atom); !g.made[l] && (!known || holds != l.Holds) {
			g.made[l] = true
			g.list(l)
		}
	}
	return nil
}
