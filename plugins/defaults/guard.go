package defaults

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// mostWitnesses is how many conflicts a refusal explains.
const mostWitnesses = 3

func (plugin) Guards() kb.Box { return kb.LogicalBoxes | kb.DefaultBox }

// Check refuses a version in which every run clashes for an individual for whom some run did not.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	return answer.Settle(check(ctx, proposal))
}

func check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	sites, err := conflicts(ctx, &proposal.Request)
	var excused kb.Set
	if err == nil && len(sites) > 0 {
		var old []*site
		old, err = conflicts(ctx, &plugins.Request{Base: proposal.Old})
		for _, s := range old {
			for _, individual := range s.island.Individuals {
				excused.Add(individual)
			}
		}
	}
	if err != nil {
		return nil, err
	}
	result := &plugins.Result{Answer: "consistent"}
	var newly []kb.Term
	for _, s := range sites {
		individuals := slices.DeleteFunc(named(s.island.Individuals), excused.Has)
		if newly = append(newly, individuals...); len(individuals) > 0 && len(result.Witnesses) < mostWitnesses {
			result.Witnesses = append(result.Witnesses, s.witness())
		}
	}
	if len(newly) > 0 {
		result.Answer, result.Refused = isConflict, true
		result.Reason = fmt.Sprintf("this change puts the defaults of %s in conflict", answer.Some(&proposal.Request, newly))
	}
	return result, nil
}

// conflicts returns the islands in which every run clashes. If the axioms are inconsistent there are none:
// that is for the owl plugin to refuse.
func conflicts(ctx context.Context, request *plugins.Request) (sites []*site, err error) {
	defaults, err := readDefaults(request)
	if err != nil || !slices.ContainsFunc(defaults, func(d kb.Term) bool { return !isNormal(d) }) {
		return nil, err
	}
	k, err := read(request)
	if err != nil {
		return nil, err
	}
	if consistent, err := k.whole.Consistent(ctx); !consistent {
		return nil, err
	}
	t, err := k.theory(ctx, setting{})
	if err != nil {
		return nil, err
	}
	k.addDeclared(request.Base)
	for _, island := range k.islands.Islands {
		w := t.world(ctx, island)
		if o, err := w.runs(w.roots(), true); err != nil {
			return nil, err
		} else if o.clash {
			sites = append(sites, &site{world: w, outcome: o})
		}
	}
	slices.SortFunc(sites, func(a, b *site) int {
		return kb.Compare(slices.MinFunc(a.island.Individuals, kb.Compare), slices.MinFunc(b.island.Individuals, kb.Compare))
	})
	return sites, nil
}

// witness says that an individual is Nothing by default, and by which rules and axioms.
func (s *site) witness() plugins.Witness {
	colliding, axioms := s.blame(s.outcome.fired)
	witness, about := plugins.Witness{}, slices.MinFunc(s.island.Individuals, kb.Compare)
	for _, f := range colliding {
		if about = f.subject.root().individual; !slices.Contains(witness.Because, f.rule.source) {
			witness.Because = append(witness.Because, f.rule.source)
		}
	}
	witness.Axiom = kb.Annotate(kb.New(kb.ClassAssertion, kb.Nothing, about), defeasible)
	witness.Because = append(witness.Because, axioms...)
	return witness
}
