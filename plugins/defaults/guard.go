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
	conflicting, err := conflicts(ctx, &proposal.Request)
	var excused kb.Set
	if err == nil && len(conflicting) > 0 {
		var old []*extensions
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
	for _, s := range conflicting {
		individuals := slices.DeleteFunc(named(s.island.Individuals), excused.Has)
		if newly = append(newly, individuals...); len(individuals) > 0 && len(result.Witnesses) < mostWitnesses {
			result.Witnesses = append(result.Witnesses, witness(s))
		}
	}
	if len(newly) > 0 {
		result.Answer, result.Refused = "defaults-in-conflict", true
		result.Reason = fmt.Sprintf("this change puts the defaults of %s in conflict", answer.Some(&proposal.Request, newly))
	}
	return result, nil
}

// conflicts returns the islands in which every run clashes. If the axioms are inconsistent there are none:
// that is for the owl plugin to refuse.
func conflicts(ctx context.Context, request *plugins.Request) (conflicting []*extensions, err error) {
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
		w := ofIsland(ctx, t, island)
		if o, err := w.runs(w.roots(), true); err != nil {
			return nil, err
		} else if o.clash {
			conflicting = append(conflicting, &extensions{state: w, outcome: o})
		}
	}
	slices.SortFunc(conflicting, func(a, b *extensions) int {
		return kb.Compare(slices.MinFunc(a.island.Individuals, kb.Compare), slices.MinFunc(b.island.Individuals, kb.Compare))
	})
	return conflicting, nil
}

// witness says that by default an individual is Nothing: from which rules, what sets them off, and what sets them against each other.
func witness(s *extensions) plugins.Witness {
	colliding, against := s.blame(s.outcome.fired)
	var rules, grounds []kb.Term
	for _, f := range colliding {
		rules = append(rules, f.rule.source)
		if f.subject.individual.Kind() == kb.NamedIndividual {
			grounds = append(grounds, justify(s.ctx, s.whole, kb.New(kb.ClassAssertion, f.rule.prerequisite.class, f.subject.individual))...)
		}
	}
	about := s.subjects[0]
	if len(colliding) > 0 { // there are none only if the time ran out
		about = colliding[0].subject.root()
	}
	var seen kb.Set
	return plugins.Witness{
		Axiom:   kb.New(kb.ClassAssertion, kb.Nothing, about.individual),
		Because: slices.DeleteFunc(slices.Concat(rules, grounds, against), func(axiom kb.Term) bool { return !seen.Add(axiom) }),
	}
}
