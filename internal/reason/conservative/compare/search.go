package compare

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/alc"
	"github.com/kbctl/kbctl/internal/reason/conservative/el"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// search takes the exponential steps for the groups that are still open, until there is no more need.
func (s *side) search(ctx context.Context, enough func() bool) {
	for _, g := range s.groups {
		if g.state() != open {
			continue
		}
		if enough() || ctx.Err() != nil {
			return
		}
		s.Progress("searching for a witness", 0, 0)
		if s.EL {
			g.searchEL(ctx)
			continue
		}
		if g.language() != 0 {
			g.resolve(ctx, manyResolvents)
		}
		g.unsettled = slices.DeleteFunc(g.unsettled, func(pieces []kb.Term) bool {
			return g.state() == open && nnf.Has(pieces[0], g.hidden) && g.searchALC(ctx, pieces)
		})
	}
}

// searchALC reports whether the pieces are proved to have no witness.
func (g *group) searchALC(ctx context.Context, pieces []kb.Term) bool {
	if g.language() == 0 { // the search is complete, so it gets all the time there is
		return g.playTypes(ctx, pieces)
	}
	conclusive, search := g.survivesCopying(pieces), ctx
	if _, limited := ctx.Deadline(); !limited || !conclusive {
		var cancel context.CancelFunc
		search, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}
	if g.playTypes(search, pieces) && conclusive {
		return true
	}
	if g.state() == open {
		g.tryAll(ctx, slices.Concat([]kb.Term{reason.Contradiction},
			g.countingCandidates(pieces), g.propertyCandidates(pieces), g.nominalCandidates(ctx, pieces)))
	}
	return false
}

// playTypes reports whether the search by types ends without a candidate.
func (g *group) playTypes(ctx context.Context, pieces []kb.Term) bool {
	class, err := alc.Separate(ctx, alc.Problem{
		Given:             nnf.Pieces(g.from.modules.Star(g.hidden.Outside(pieces...))...),
		Wanted:            pieces,
		Hidden:            g.hidden,
		Transitive:        g.from.isTransitive,
		GivenSatisfiable:  func(class kb.Term) (bool, error) { return g.from.satisfiable(ctx, class) },
		WantedSatisfiable: func(class kb.Term) (bool, error) { return g.to.satisfiable(ctx, class) },
	})
	if class != 0 {
		g.try(ctx, nnf.Present(nnf.Clause(nnf.Not(class))))
	}
	if ctx.Err() == nil {
		g.note(err)
	}
	return class == 0 && err == nil
}

// searchEL settles a group by the procedure for EL. Groups that it accepts one by one could have
// a witness together, so it always looks at all the edits, and its outcome holds for every open group.
func (g *group) searchEL(ctx context.Context) {
	if g.searchedEL {
		return
	}
	g.searchedEL = true
	wanted := g.reach()
	stated, beyond := el.Inclusions(wanted)
	given, _ := el.Inclusions(g.from.modules.Bottom(kb.Signature(wanted...)))
	candidate, err := el.Separate(ctx, given, stated, g.hidden)
	g.note(err)
	switch {
	case candidate != 0:
		g.blame(ctx, candidate)
	case err == nil && len(beyond) == 0 && g.isInert(wanted):
		for _, other := range g.groups {
			other.unsettled = nil
		}
	}
}

// blame tries a candidate on behalf of the open groups that it follows from.
func (s *side) blame(ctx context.Context, candidate kb.Term) {
	justification := s.justify(ctx, candidate)
	for _, g := range s.groups {
		if g.state() != accepted && slices.ContainsFunc(g.edits, func(edit kb.Term) bool { return slices.Contains(justification, edit) }) {
			g.propose(ctx, candidate)
		}
	}
}

// reach returns the part of to that the edits can set to work.
func (s *side) reach() []kb.Term {
	if s.Protected != nil {
		return s.to.modules.Star(s.hidden.Outside(s.to.axioms...))
	}
	var axioms []kb.Term
	for _, g := range s.groups {
		axioms = append(axioms, g.axioms...)
	}
	return s.to.modules.Bottom(kb.Signature(axioms...))
}

// isInert reports whether the rest of to still holds when the module adds values for its properties.
func (s *side) isInert(module []kb.Term) bool {
	if s.Protected != nil { // the module is then that of all visible names
		return true
	}
	var used kb.Set
	used.Add(kb.TopObjectProperty)
	for _, name := range kb.Signature(module...) {
		if name.Kind() == kb.ObjectProperty {
			used.Add(name)
		}
	}
	sensitive := slices.DeleteFunc(slices.Clone(s.to.axioms), func(axiom kb.Term) bool {
		return !s.from.stated.Has(axiom) || !nnf.Has(axiom, used.Has) ||
			axiom.Kind() == kb.SubObjectPropertyOf && axiom.Arg(0).Kind() == kb.ObjectProperty && !used.Has(axiom.Arg(0))
	})
	_, others := el.Inclusions(sensitive)
	return len(others) == 0
}
