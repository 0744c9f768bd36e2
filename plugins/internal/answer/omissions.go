package answer

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Scope says what the answers of a task are about, beside the terms of its request.
type Scope uint8

// The scopes of [Deduction].
const (
	Terms     Scope = iota
	Members         // the individuals that are in the terms
	Hierarchy       // the superclasses of every class
	Types           // the classes of every individual, and their hierarchy
)

// Task lets run pass on the errors of a reasoner, as [Settle] takes them, and adds the warnings about the request. Its answer
// is unknown where input that the engines leave out could change it, unless it is among the proofs: those that further axioms cannot take back.
func Task(run Run, proofs ...string) Run { return ungraded(Graded(run, proofs...)) }

// Graded is [Task] for a plugin that reasons with cuts and degrees, and so need not warn that it leaves them out.
func Graded(run Run, proofs ...string) Run {
	return doubted(run, proofs, affectingTask)
}

// WithRules is [Task] for a plugin that applies the SWRL rules.
func WithRules(run Run, proofs ...string) Run {
	return ungraded(doubted(run, proofs, func(request *plugins.Request, inventory *omitted.Inventory, result *plugins.Result) omitted.Omissions {
		return affectingTask(request, inventory, result).BesidesRules()
	}))
}

func affectingTask(request *plugins.Request, inventory *omitted.Inventory, result *plugins.Result) omitted.Omissions {
	scope := Members
	if len(termsOf(request)) == 0 && result.Answer == plugins.Done {
		scope = Types
	}
	q := scope.question(request)
	q.Terms = append(q.Terms, request.Base.Axioms(kb.DefaultBox|kb.FuzzyBox|kb.ActionBox|kb.AgentBox)...)
	return inventory.Affecting(q)
}

// Deduction is [Task] for questions that are put to [Reasoner] alone, and so take account of the SWRL rules.
func Deduction(run Run, scope Scope, proofs ...string) Run {
	task := doubted(run, proofs, func(request *plugins.Request, inventory *omitted.Inventory, _ *plugins.Result) omitted.Omissions {
		return inventory.Affecting(scope.question(request)).BesidesRules()
	})
	return ungraded(func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		if scope == Terms && len(termsOf(request)) == 0 { // the question is whether there is a contradiction
			return task(ctx, request)
		}
		return withoutContradictoryFacts(ctx, request, task, proofs)
	})
}

// withoutContradictoryFacts runs a task on what is left of a vocabulary that is not OWL 2 DL, since from all of it anything would follow.
func withoutContradictoryFacts(ctx context.Context, request *plugins.Request, task Run, proofs []string) (*plugins.Result, error) {
	imported, own, word := omitted.ContradictoryFacts(ctx, request.Base)
	facts := slices.Concat(imported, own)
	if len(facts) == 0 {
		return task(ctx, request)
	}
	rest := *request
	rest.Base = request.Base.Apply(kb.Change{Removed: facts})
	result, err := task(ctx, &rest)
	if err != nil {
		return nil, err
	}
	result.Warnings = append(result.Warnings, omitted.WhyNoFacts(Count(len(facts), "fact is", "facts are"), request.Show(word)))
	if result.Answer == plugins.Unknown || slices.Contains(proofs, result.Answer) {
		return result, nil
	}
	return unknownFor(omitted.Omissions{Facts: kb.NewBase(facts...).Axioms(kb.ABox)}, result), nil
}

// Comparison is [Task] for a question about two versions, which a parameter of the request names. Facts and rules are outside it.
// A witness stands if nothing that is left out could make it follow where it does not.
func Comparison(run Run, parameter string) Run {
	return ungraded(func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		result, err := Settle(run(ctx, request))
		const schema = kb.TBox | kb.RBox | kb.HeaderBox
		old, next := kb.NewBase(request.Base.Statements(schema)...), kb.NewBase(request.Values[parameter].Base.Statements(schema)...)
		if err != nil || result.Answer == plugins.Unknown || old.Diff(next).IsEmpty() {
			return result, err
		}
		lacking := map[bool]*omitted.Inventory{false: omitted.In(old), true: omitted.In(next)}
		var found omitted.Omissions
		if len(result.Witnesses) == 0 {
			change := old.Diff(next)
			terms := kb.NewBase(slices.Concat(change.Added, change.Removed)...).Axioms(kb.LogicalBoxes)
			found.Imports = kb.NewBase(slices.Concat(lacking[false].Imports, lacking[true].Imports)...).Axioms(kb.HeaderBox)
			if len(terms) == 0 && slices.Equal(lacking[false].Imports, lacking[true].Imports) {
				return result, nil
			}
		}
		result.Witnesses = slices.DeleteFunc(result.Witnesses, func(w plugins.Witness) bool {
			doubts := lacking[w.Lost].Affecting(omitted.Question{Terms: []kb.Term{w.Axiom}})
			if !doubts.IsEmpty() {
				found = doubts
			}
			return !doubts.IsEmpty()
		})
		if result.Refused && len(result.Witnesses) > 0 {
			return result, nil
		}
		return unknownFor(found, result), nil
	})
}

// Guard settles a check of OWL axioms for contradictions, and makes its acceptance unknown where the change could lead to one through what
// the engines leave out. A first commit only gets a warning, as it does for unsatisfiable classes.
func Guard(ctx context.Context, proposal *plugins.Proposal, check func(context.Context, *plugins.Proposal) (*plugins.Result, error)) (*plugins.Result, error) {
	result, err := Settle(check(ctx, proposal))
	if err != nil || result.Refused || result.Answer == plugins.Unknown {
		return result, err
	}
	warnOfDegrees(&proposal.Request, result)
	return unlessFirst(omitted.AfterChange(proposal.Old, proposal.Base), proposal, result), nil
}

// GuardOf is [Guard] for a calculus whose statements are in a box of their own, with [kb.RuleBox] if it applies the SWRL rules.
// Where further axioms can only add to its contradictions, monotone lets an acceptance stand if it is the same with axioms
// that say more than what was left out.
func GuardOf(ctx context.Context, own kb.Box, monotone bool, proposal *plugins.Proposal, check func(context.Context, *plugins.Proposal) (*plugins.Result, error)) (*plugins.Result, error) {
	result, err := Settle(check(ctx, proposal))
	statements := proposal.Base.Axioms(own &^ kb.RuleBox)
	if err != nil || result.Refused || result.Answer == plugins.Unknown || len(statements) == 0 {
		return result, err
	}
	q := omitted.Question{Terms: statements, Facts: true}
	if slices.Equal(proposal.Old.Statements(own), proposal.Base.Statements(own)) {
		q.Added = omitted.Added(proposal.Old, proposal.Base)
	}
	found := omitted.In(proposal.Base).Affecting(q)
	found.Imports = nil // which are missing only if the user said to go on without them
	if own&kb.RuleBox != 0 {
		found = found.BesidesRules()
	}
	if stronger, ok := strengthened(&proposal.Request, found); ok && monotone {
		if other, err := check(ctx, &plugins.Proposal{Request: stronger, Old: proposal.Old}); err == nil && other.Answer == result.Answer {
			return result, nil
		}
	}
	return unlessFirst(found, proposal, result), nil
}

// unlessFirst is [unknownFor], but only warns of a first version, since a team must be able to start from what it has.
func unlessFirst(found omitted.Omissions, proposal *plugins.Proposal, result *plugins.Result) *plugins.Result {
	if proposal.Old.Len() == 0 && !found.IsEmpty() {
		result.Warnings = append(result.Warnings, "consistency is not proved, since "+found.Reason()+": "+Some(&proposal.Request, found.All()))
		return result
	}
	return unknownFor(found, result)
}

// Explanation makes done of a task's yes, which says that it found something to explain, and of its no.
func Explanation(task Run) Run {
	return func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		result, err := task(ctx, request)
		if err == nil && result.Answer != plugins.Unknown {
			result.Answer = plugins.Done
		}
		return result, err
	}
}

func doubted(run Run, proofs []string, doubts func(*plugins.Request, *omitted.Inventory, *plugins.Result) omitted.Omissions) Run {
	return func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
		result, err := Settle(run(ctx, request))
		if err != nil {
			return nil, err
		}
		inventory := omitted.In(request.Base)
		result.Warnings = append(warnings(request, inventory), result.Warnings...)
		if result.Answer == plugins.Unknown || slices.Contains(proofs, result.Answer) || inventory.IsEmpty() && len(termsOf(request)) == 0 {
			return result, nil
		}
		return unknownFor(doubts(request, inventory, result), result), nil
	}
}

func (s Scope) question(request *plugins.Request) omitted.Question {
	q := omitted.Question{Terms: termsOf(request), Facts: s == Members, Types: s == Types}
	if s >= Hierarchy {
		q.Classes = classesOf(request.Base)
	}
	return q
}

func classesOf(base *kb.Base) []kb.Term {
	return slices.DeleteFunc(kb.Signature(base.Axioms(reason.Boxes)...), func(name kb.Term) bool { return name.Kind() != kb.Class })
}

func termsOf(request *plugins.Request) (terms []kb.Term) {
	for _, value := range request.Values {
		if terms = append(terms, value.Terms...); value.Base != nil {
			terms = append(terms, value.Base.Axioms(kb.LogicalBoxes)...)
		}
	}
	return terms
}

func strengthened(request *plugins.Request, omissions omitted.Omissions) (stronger plugins.Request, ok bool) {
	axioms := omissions.Stronger()
	stronger = *request
	stronger.Base = request.Base.Apply(kb.Change{Added: axioms})
	return stronger, len(axioms) > 0
}

// unknownFor returns the result, or unknown if there are omissions. A list is still shown, but is not recorded as complete.
func unknownFor(omissions omitted.Omissions, result *plugins.Result) *plugins.Result {
	if omissions.IsEmpty() {
		return result
	}
	unknown := &plugins.Result{Answer: plugins.Unknown, Reason: omissions.Reason(), Doubts: omissions.All(), Warnings: result.Warnings}
	if result.Answer == plugins.Done && len(result.Steps) == 0 {
		unknown.Reason += "; what is shown leaves that out"
		unknown.Report, unknown.Raw, unknown.Fields = result.Report, result.Raw, result.Fields
	}
	return unknown
}
