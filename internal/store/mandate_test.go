package store

import (
	"errors"
	"testing"

	"github.com/kbctl/kbctl/kb"
)

func TestOnlyWhatWasAskedForIsWrittenInAUsersName(t *testing.T) {
	k, urls := team(t)
	ctx, head := t.Context(), must(k.Head(t.Context(), "main"))(t)
	writer := must(open(t, urls[Writer]).KB(ctx, "zoo"))(t)
	asked := Attempt{Branch: "main", Head: head, Change: adding("SubClassOf(C B)"), Message: "asked"}
	question := must(writer.Queue(ctx, Job{Kind: RunJob, Branch: "main", Title: "asked"}, []int{1}, map[string]any{"line": "owl classify", "may_act": true}, Proposal{}))(t)[0]
	proposal := must(writer.Queue(ctx, Job{Kind: ProposalJob, Branch: "main", Title: "asked"}, []int{1}, struct{}{}, Proposal{Change: asked.Change}))(t)[0]
	request := must(k.Request(ctx, must(writer.OpenRequest(ctx, Step{asked, Verdict{Verdict: Refused}}, Terms{}))(t)))(t)

	edited := func(edit func(*Attempt)) Attempt { a := asked; edit(&a); return a }
	more := edited(func(a *Attempt) { a.Change = adding("SubClassOf(C B) SubClassOf(B A)") })
	less := edited(func(a *Attempt) { a.Change = kb.Change{Removed: adding("SubClassOf(A B)").Added} })
	reworded := edited(func(a *Attempt) { a.Message = "something else" })
	accepted, overridden := Verdict{Verdict: Accepted}, Verdict{Verdict: Overridden, Reason: "I insist"}
	for name, forged := range map[string]struct {
		as *KB
		Step
	}{
		"an edit for a question":     {k.ForJob(question), Step{asked, accepted}},
		"an override of a proposal":  {k.ForJob(proposal), Step{asked, overridden}},
		"more than was proposed":     {k.ForJob(proposal), Step{more, accepted}},
		"a removal nobody proposed":  {k.ForJob(proposal), Step{less, accepted}},
		"a proposal in other words":  {k.ForJob(proposal), Step{reworded, accepted}},
		"more than was requested":    {k.ForRequest(request, "fine"), Step{more, overridden}},
		"a writer's own approval":    {writer.ForRequest(request, "fine"), Step{asked, accepted}},
		"a removal nobody requested": {k.ForRequest(request, "fine"), Step{less, overridden}},
	} {
		if _, err := forged.as.Commit(ctx, forged.Attempt, forged.Verdict); !errors.Is(err, ErrForbidden) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := k.ForJob(question).RecordResult(ctx, head, Run{Plugin: "owl", Task: "realize"}, nil); !errors.Is(err, ErrForbidden) {
		t.Errorf("the answer to another question: %v", err)
	}
	// A job that a worker queues on the way is the worker's own.
	own := must(k.ForJob(question).Queue(ctx, Job{Kind: ProposalJob, Branch: "main"}, []int{1}, struct{}{}, Proposal{Change: more.Change}))(t)[0]
	if job := must(k.Jobs(ctx, own))(t)[0]; job.Author != head.Author {
		t.Errorf("a job was queued in the name of %s", job.Author)
	}

	landed := must(k.ForJob(proposal).Commit(ctx, asked, accepted))(t)
	if landed.Author != request.Author || landed.Committer != head.Author {
		t.Errorf("the proposal is by %s, landed by %s", landed.Author, landed.Committer)
	}
}
