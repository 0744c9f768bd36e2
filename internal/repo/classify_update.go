package repo

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/reason/incremental"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// errNoUpdate says that an update could not be shown to give what a fresh run gives.
var errNoUpdate = errors.New("the hierarchy cannot be updated")

const (
	// beyondOWL are the boxes that neither version may have, since modules and the count of classes take no account of them.
	beyondOWL = kb.RuleBox | kb.DefaultBox | kb.FuzzyBox | kb.ActionBox | kb.AgentBox
	// background are the boxes that are classified with every part, since a warning can come of them and an added axiom together.
	background = kb.HeaderBox | kb.RBox
)

// An update is a hierarchy, as a change in the conclusions of an earlier result.
type update struct {
	earlier int
	change  kb.Change
	summary *incremental.Summary
}

// update classifies the part of a revision that differs from the nearest one that has been classified.
func (r *Repo) update(ctx context.Context, c classifier, inquiry Inquiry, revision store.Revision) (*update, error) {
	earlier, summary, err := r.nearestSummary(ctx, inquiry, revision)
	if err != nil {
		return nil, err
	}
	old, err := r.Revision(ctx, earlier.Revision)
	if err != nil {
		return nil, err
	}
	difference, err := r.DifferenceIn(ctx, old, revision, kb.LogicalBoxes|kb.DeclarationBox|beyondOWL)
	if err != nil {
		return nil, err
	}
	base, err := r.Load(ctx, revision, background|beyondOWL)
	if err != nil {
		return nil, err
	}
	if touched(difference)&(kb.RBox|beyondOWL) != 0 || len(base.Statements(beyondOWL)) > 0 {
		return nil, errNoUpdate
	}
	part, err := r.affected(ctx, old, revision, difference, max(100, summary.Classes/4))
	if err != nil {
		return nil, err
	}
	// The old version had no warnings, so any that the new one has are about what was added.
	base = base.Apply(kb.Change{Added: slices.Concat(part.Statements, difference.Added)})
	var found *incremental.Summary
	result, err := ask.Run(ctx, func(ctx context.Context, request *plugins.Request) (result *plugins.Result, err error) {
		result, found, err = c.Classify(ctx, request)
		return result, err
	}, &plugins.Request{Base: base})
	if err != nil || result.Answer != plugins.Done || found == nil {
		return nil, errNoUpdate // a fresh run will say what is wrong
	}
	pairs, err := r.Pairs(ctx, earlier.Result, part.Classes)
	if err != nil {
		return nil, err
	}
	u := &update{earlier: earlier.Result}
	u.summary, u.change = part.Update(summary, pairs, found, result.Inferred)
	return u, nil
}

// nearestSummary finds the run to start from. It must be of this build, so that a corrected reasoner does not build on its old answers.
func (r *Repo) nearestSummary(ctx context.Context, inquiry Inquiry, revision store.Revision) (store.Receipt, *incremental.Summary, error) {
	receipt, output, err := r.NearestRun(ctx, inquiry.record("", 0).Series, revision.Number)
	if errors.Is(err, store.ErrNotFound) {
		return receipt, nil, errNoUpdate
	} else if err != nil {
		return receipt, nil, err
	}
	m, err := memoryOf(output)
	if err != nil || m.Summary == nil || m.Summary.Program != program() {
		return receipt, nil, errNoUpdate
	}
	news, err := store.Unpack(m.Summary.News)
	if err != nil {
		return receipt, nil, errNoUpdate
	}
	return receipt, &incremental.Summary{Classes: m.Summary.Classes, Pairs: m.Summary.Pairs, News: news}, nil
}

// affected finds the part to classify again, of at most so many classes: in the index or, if it is too large for that, in memory.
func (r *Repo) affected(ctx context.Context, old, next store.Revision, difference kb.Change, most int) (*incremental.Part, error) {
	added, removed := kb.NewBase(difference.Added...), kb.NewBase(difference.Removed...)
	// An axiom whose annotations changed is no edit.
	edits := kb.NewBase(removed.Axioms(kb.LogicalBoxes)...).Diff(kb.NewBase(added.Axioms(kb.LogicalBoxes)...))
	classes := drop(kb.Signature(slices.Concat(difference.Added, difference.Removed)...), func(name kb.Term) bool {
		return name.Kind() != kb.Class || name == kb.Thing || name == kb.Nothing
	})
	if len(classes) > most {
		return nil, incremental.ErrFarReaching
	}
	before, err := r.Used(ctx, old, classes)
	if err != nil {
		return nil, err
	}
	after, err := r.Used(ctx, next, classes)
	if err != nil {
		return nil, err
	}
	change := incremental.Change{Edits: slices.Concat(edits.Added, edits.Removed), New: except(after, before), Gone: except(before, after)}
	part, err := change.Part(ctx, &indexed{r.KB, next, max(100, next.Size/100)}, most)
	if !errors.Is(err, errTooManyLookups) {
		return part, err
	}
	whole, err := r.Load(ctx, next, kb.LogicalBoxes)
	if err != nil {
		return nil, err
	}
	return change.Part(ctx, incremental.InMemory(whole.Axioms(kb.LogicalBoxes)), most)
}

func except(terms, unwanted []kb.Term) []kb.Term {
	var set kb.Set
	for _, t := range unwanted {
		set.Add(t)
	}
	return drop(terms, set.Has)
}

var errTooManyLookups = errors.New("to load the axioms is quicker than to look them up")

// indexed is the [incremental.Source] of a revision in the store's index.
type indexed struct {
	kb       *store.KB
	revision store.Revision
	budget   int // of statements to look at
}

func (x *indexed) Mentioning(ctx context.Context, names []kb.Term) ([]kb.Term, error) {
	statements, count, err := x.kb.AxiomsAbout(ctx, x.revision, names, x.budget)
	if x.budget -= count; x.budget < 0 {
		return nil, errTooManyLookups
	}
	return statements, err
}

func (x *indexed) Module(ctx context.Context, names []kb.Term) ([]kb.Term, error) {
	module, err := x.kb.Module(ctx, x.revision, names)
	if err != nil {
		return nil, err
	} else if module == nil {
		return nil, errTooManyLookups
	}
	return module.Statements, nil
}
