package repo

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// stateBoxes are those that actions rewrite. What an action does to them depends on all else that they hold,
// so two such rewritings cannot be merged as sets of statements.
const stateBoxes = kb.ABox | kb.AgentBox

// A replayer is a plugin that can take steps again, on another state than they were taken on.
type replayer interface {
	// Replay returns a function for the steps of one line of history, in order. It is given each with the agent box
	// as that step found it, and answers with the steps to take on the request's base, or with a refusal.
	Replay() func(ctx context.Context, request *plugins.Request, step plugins.Step, found *kb.Base) (*plugins.Result, error)
}

// A replay is what comes of making another side's edits and executing its actions, in order, on a head.
type replay struct {
	head         store.Revision
	start, state *kb.Base
	// states are those that the actions lead to, for the gate.
	states []candidate
	// stop, if not nil, is why it could not go on.
	stop *store.Verdict
	// warnings name what was left out.
	warnings []string
}

// replay returns nil if merging by statements will do.
func (r *Repo) replay(ctx context.Context, head, other store.Revision, prefer Side) (*replay, error) {
	revisions, err := r.toReplay(ctx, head, other)
	if revisions == nil || err != nil {
		return nil, err
	}
	p := &replay{head: head}
	if p.start, err = r.Load(ctx, head, kb.AllBoxes); err != nil {
		return nil, err
	}
	p.state = p.start
	execute := r.executor()
	var edits kb.Change // since the last action; what one adds and the next removes leaves no trace
	for i, revision := range revisions {
		if r.Progress != nil {
			r.Progress("executing again", i, len(revisions))
		}
		change, err := r.Change(ctx, revision.Number)
		if err != nil {
			return nil, err
		}
		if revision.Kind == store.Edit {
			edits = net(edits, change)
			continue
		}
		p.state, edits = p.state.Apply(edits), kb.Change{}
		result, err := execute(ctx, p, revision, change)
		if err != nil {
			return nil, err
		}
		if p.take(revision, change, result, prefer); p.stop != nil {
			return p, nil
		}
	}
	p.state = p.state.Apply(edits)
	return p, nil
}

// toReplay returns the edits and actions that only the other side has, oldest first, unless actions play no part.
// They do in an earlier merge too, whose statements may be what executing them again made.
func (r *Repo) toReplay(ctx context.Context, head, other store.Revision) ([]store.Revision, error) {
	revisions, err := r.Since(ctx, head, other)
	if err != nil {
		return nil, err
	}
	is := func(kind store.Kind) func(store.Revision) bool {
		return func(revision store.Revision) bool { return revision.Kind == kind }
	}
	concerned := revisions
	if slices.ContainsFunc(revisions, is(store.Merge)) {
		ancestry, err := r.Ancestry(ctx, other)
		if err != nil {
			return nil, err
		}
		concerned = oldestFirst(ancestry)
	}
	if !slices.ContainsFunc(concerned, is(store.Action)) {
		return nil, nil
	}
	return slices.DeleteFunc(revisions, is(store.Merge)), nil
}

// net joins two changes, the second made to what the first left, as if the state between had never been.
func net(first, second kb.Change) kb.Change {
	only := func(some, but []kb.Term) []kb.Term { return drop(some, kb.NewBase(but...).Has) }
	return kb.Change{
		Added:   slices.Concat(only(first.Added, second.Removed), only(second.Added, first.Removed)),
		Removed: slices.Concat(only(first.Removed, second.Added), only(second.Removed, first.Added)),
	}
}

// executor returns a function that executes action revisions again, in order. Its result is nil where it is not known what was executed.
func (r *Repo) executor() func(context.Context, *replay, store.Revision, kb.Change) (*plugins.Result, error) {
	i := slices.IndexFunc(r.Plugins, func(plugin plugins.Plugin) bool { _, ok := plugin.(replayer); return ok })
	if i < 0 {
		return func(context.Context, *replay, store.Revision, kb.Change) (*plugins.Result, error) { return nil, nil }
	}
	again := r.Plugins[i].(replayer).Replay()
	return func(ctx context.Context, p *replay, revision store.Revision, change kb.Change) (*plugins.Result, error) {
		parent, err := r.Revision(ctx, revision.Base)
		if err != nil {
			return nil, err
		}
		cause, err := r.causeOf(ctx, revision, parent, change)
		if err != nil || cause == 0 && touched(change)&^(kb.AgentBox|kb.DeclarationBox) != 0 {
			return nil, err
		}
		found, err := r.Load(ctx, parent, kb.AgentBox)
		if err != nil {
			return nil, err
		}
		request := &plugins.Request{Base: p.state, Host: r.Host(ctx, p.head, p.start.Diff(p.state).Added...)}
		return ask.Run(ctx, func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
			return again(ctx, request, plugins.Step{Change: change, Cause: cause}, found)
		}, request)
	}
}

// causeOf reads the effects of a revision that is too old to have kept them from its message, where they stand in words.
func (r *Repo) causeOf(ctx context.Context, revision, parent store.Revision, change kb.Change) (kb.Term, error) {
	cause, err := revision.Caused()
	if cause != 0 || err != nil || touched(change)&kb.ABox == 0 {
		return cause, err
	}
	cause, _ = Parse(ctx, r.Host(ctx, parent, change.Added...), "effects", plugins.EffectsParam, revision.Message) // other tasks have other messages
	return cause, ctx.Err()
}

// take moves the state on by the result of executing a revision again, or stops.
func (p *replay) take(revision store.Revision, change kb.Change, result *plugins.Result, prefer Side) {
	title := fmt.Sprintf("revision %d, %s,", revision.Number, revision.Message)
	switch {
	case result == nil && prefer == Incoming:
		result = &plugins.Result{Steps: []plugins.Step{{Change: change}}}
	case result == nil:
		result = &plugins.Result{Refused: true, Reason: "it is not known what it executed"}
	}
	switch {
	case result.Answer == plugins.Unknown:
		p.stop = &store.Verdict{Objection: plugins.Unknown, Reason: "it is undecided whether " + title + " can be executed here: " + result.Reason}
	case result.Refused && prefer == Current:
		p.warnings = append(p.warnings, title+" is left out: "+result.Reason)
	case result.Refused:
		p.stop = &store.Verdict{Objection: Conflicting, Reason: title + " cannot be executed here: " + result.Reason}
	}
	if p.stop != nil {
		p.stop.Verdict, p.stop.Details.Final = store.Refused, true
	}
	for _, step := range result.Steps {
		next := p.state.Apply(step.Change)
		p.states = append(p.states, candidate{old: Version{p.head, p.start.Diff(p.state)}, change: p.state.Diff(next)})
		p.state = next
	}
}

// into puts the state that the replay has reached in the place of what a merge by statements would make of it.
func (p *replay) into(change kb.Change) kb.Change {
	replayed := p.start.Diff(p.state)
	state, rest := within(replayed, stateBoxes), within(change, ^stateBoxes)
	// An action declares a name when it removes the last fact about it.
	declared := within(replayed, kb.DeclarationBox).Added
	return p.start.Diff(p.start.Apply(kb.Change{Added: slices.Concat(rest.Added, state.Added, declared), Removed: slices.Concat(rest.Removed, state.Removed)}))
}
