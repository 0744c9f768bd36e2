package repo

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// guards returns the guards that have a say in a change to the given boxes.
func (r *Repo) guards(policy store.Policy, boxes kb.Box) (guards []plugins.Guard) {
	for _, plugin := range r.Plugins {
		guard, ok := plugin.(plugins.Guard)
		if ok && guard.Guards()&boxes != 0 && (guard.Name() != "conservative" || policy.Settings[gateSetting] != "consistent") {
			guards = append(guards, guard)
		}
	}
	return guards
}

// judge is the gate: it accepts a candidate, refuses it, or overrides a refusal as the options ask. It stops at the first
// refusal, unless that may be overridden, now or in a review: then all must be heard, for the record and since a later one may be final.
func (r *Repo) judge(ctx context.Context, c candidate, options Options) (verdict store.Verdict, err error) {
	policy, err := r.Policy(ctx, r.Branch)
	if err != nil {
		return verdict, err
	}
	head, overriding := c.old.Revision, options.AllowChange != "" && r.Role == store.Maintainer
	host := r.host(ctx, head, slices.Concat(c.old.Drift.Added, c.change.Added), r.origins(ctx, head), r.origins(ctx, c.merged), options.Origin)
	guards, boxes := r.guards(policy, touched(c.change)), kb.Box(0)
	for _, guard := range guards {
		boxes |= guard.Guards()
	}
	old, err := r.content(ctx, c.old, boxes)
	if err != nil {
		return verdict, err
	}
	next := old.Apply(within(c.change, boxes))
	proposal := &plugins.Proposal{Request: plugins.Request{Base: next, Values: guardValues(policy), Host: host}, Old: old}

	verdict = store.Verdict{Verdict: store.Accepted, Policy: policy.Number}
	var objections []*plugins.Result
	for _, guard := range guards {
		r.report("checking the change: " + guard.Name())
		result, err := ask.Run(ctx, guard.Check, proposal)
		if err != nil {
			return verdict, err
		}
		verdict.Details.Warnings = append(verdict.Details.Warnings, result.Warnings...)
		if gravity(result) > 0 {
			objections = append(objections, result)
		}
		if verdict.Details.Final = result.Final; result.Final || gravity(result) > 1 && !overriding && !options.Request {
			break
		}
	}
	verdict = object(verdict, objections, comparison{host, old, next})
	if verdict.Verdict == store.Refused && overriding && (!verdict.Details.Final || options.Record) {
		verdict.Verdict, verdict.Reason = store.Overridden, options.AllowChange
	}
	return verdict, nil
}

// gravity ranks a guard's result: acceptance, doubt, refusal, final refusal.
func gravity(result *plugins.Result) int {
	switch {
	case result.Final:
		return 3
	case result.Answer == plugins.Unknown:
		return 1
	case result.Refused:
		return 2
	}
	return 0
}

// object turns a verdict into a refusal for the gravest of the objections, if there are any, with the witnesses of all.
func object(verdict store.Verdict, objections []*plugins.Result, versions comparison) store.Verdict {
	if len(objections) == 0 {
		return verdict
	}
	slices.SortStableFunc(objections, func(a, b *plugins.Result) int { return gravity(b) - gravity(a) })
	gravest := objections[0]
	if gravest.Final {
		objections = objections[:1]
	}
	var witnesses []plugins.Witness
	var doubts []kb.Term
	var seen kb.Set
	for _, o := range objections {
		for _, w := range o.Witnesses {
			if seen.Add(w.Axiom) {
				witnesses = append(witnesses, w)
			}
		}
		doubts = append(doubts, drop(o.Doubts, func(axiom kb.Term) bool { return slices.Contains(doubts, axiom) })...)
	}
	verdict.Verdict, verdict.Objection, verdict.Reason = store.Refused, gravest.Answer, reasonOf(gravest)
	verdict.Witnesses, verdict.Details.Doubts = versions.witnesses(witnesses), versions.doubts(doubts)
	return verdict
}

func reasonOf(objection *plugins.Result) string {
	switch objection.Answer {
	case plugins.Unknown:
		return "the gate could not decide: " + cmp.Or(objection.Reason, "no reason was given")
	case "not-conservative":
		return cmp.Or(objection.Reason, "this change alters the meaning of existing terms")
	}
	return cmp.Or(objection.Reason, objection.Answer)
}
