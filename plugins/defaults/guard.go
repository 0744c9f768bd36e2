package defaults

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// mostWitnesses is how many conflicts a refusal explains.
const mostWitnesses = 3

func (plugin) Guards() kb.Box { return kb.LogicalBoxes | kb.DefaultBox | kb.RuleBox }

// Check refuses a version in which every run clashes for an individual for whom some run did not.
func (plugin) Check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	if slices.ContainsFunc(proposal.Base.Axioms(kb.DefaultBox), canClash) {
		return answer.GuardOf(ctx, kb.DefaultBox|kb.RuleBox, false, proposal, check)
	}
	return answer.Settle(check(ctx, proposal))
}

func canClash(statement kb.Term) bool {
	return statement.Kind() == kb.Default && !theory.IsNormal(statement)
}

func check(ctx context.Context, proposal *plugins.Proposal) (*plugins.Result, error) {
	conflicting, err := conflictsOf(ctx, &proposal.Request)
	var excused kb.Set
	if err == nil && len(conflicting) > 0 {
		var old []*runs.Extensions
		before := &plugins.Request{Base: proposal.Old}
		if _, fault := theory.ReadRules(before); fault == nil { // rules that could not be run excuse nobody
			old, err = conflictsOf(ctx, before)
		}
		for _, s := range old {
			for _, individual := range s.Island.Individuals {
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
		individuals := slices.DeleteFunc(dl.Named(s.Island.Individuals), excused.Has)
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

// conflictsOf finds no conflict if the axioms are inconsistent: that is for the owl plugin to refuse.
func conflictsOf(ctx context.Context, request *plugins.Request) ([]*runs.Extensions, error) {
	rules, err := theory.ReadRules(request)
	if err != nil || !slices.ContainsFunc(rules.Defaults, canClash) {
		return nil, err
	}
	k, err := theory.Read(request)
	if err != nil {
		return nil, err
	}
	if consistent, err := k.Whole.Consistent(ctx); !consistent {
		return nil, err
	}
	return conflicts(ctx, k)
}

// witness says that by default an individual is Nothing: from which rules, what sets them off, and what sets them against each other.
func witness(s *runs.Extensions) plugins.Witness {
	colliding, against := s.Blame(s.Outcome.Fired)
	var rules, grounds []kb.Term
	for _, f := range colliding {
		rules = append(rules, f.Rule.Source)
		if f.Subject.Individual.Kind() == kb.NamedIndividual {
			grounds = append(grounds, runs.Justify(s.Ctx, s.Whole, kb.New(kb.ClassAssertion, f.Rule.Prerequisite.Class, f.Subject.Individual))...)
		}
	}
	about := s.Subjects[0]
	if len(colliding) > 0 { // there are none only if the time ran out
		about = colliding[0].Subject.Root()
	}
	var seen kb.Set
	return plugins.Witness{
		Axiom:   kb.New(kb.ClassAssertion, kb.Nothing, about.Individual),
		Because: slices.DeleteFunc(slices.Concat(rules, grounds, against), func(axiom kb.Term) bool { return !seen.Add(axiom) }),
	}
}
