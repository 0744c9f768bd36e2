package web

import (
	"context"
	"errors"
	"math"
	"net/http"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

type revisionPage struct {
	store.Revision
	Verdict store.Verdict `json:"verdict,omitzero"`
	Changes []repo.Line   `json:"changes"`
	// Definition is that of the action or operation that made the revision, as it stood then.
	Definition *repo.Line `json:"definition,omitempty"`
	// Next is the place in the changes at which the next page starts.
	Next  int           `json:"next,omitempty"`
	Runs  []runListItem `json:"runs"`
	Words speaker       `json:"-"`
}

func (p revisionPage) Grounds() grounds { return grounds{p.Verdict, p.Words} }

func (s *site) revision(r *http.Request) (any, error) {
	const most = 5 * pageSize
	ctx := r.Context()
	from, err := number(r.FormValue("from"), 0)
	if err != nil {
		return nil, err
	}
	var page revisionPage
	if page.Revision, err = s.repo.Resolve(ctx, r.PathValue("name")); err != nil {
		return nil, err
	}
	if page.Verdict, err = s.repo.Verdict(ctx, page.Number); err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	d, err := s.snapshot(page.Revision).difference(ctx)
	if err != nil {
		return nil, err
	}
	from = min(from, len(d.statements))
	shown := d.statements[from:]
	if len(shown) > most {
		shown, page.Next = shown[:most], from+most
	}
	page.Changes, page.Words = repo.Lines(d.host, d.part(shown)), speaker{d.host, page.Number}
	if page.Definition, err = s.definition(ctx, page.Revision, d.host); err != nil {
		return nil, err
	}
	runs, err := s.repo.Runs(ctx, page.Number, math.MaxInt, pageSize)
	page.Runs = listRuns(runs)
	return page, err
}

// definition returns nil for a revision that no call made.
func (s *site) definition(ctx context.Context, revision store.Revision, host *ask.Host) (*repo.Line, error) {
	if revision.Action == "" {
		return nil, nil
	}
	definitions, err := s.repo.Load(ctx, revision, kb.ActionBox)
	if err != nil {
		return nil, err
	}
	for _, definition := range definitions.Axioms(kb.ActionBox) {
		if definition.Arg(0).Text() == revision.Action {
			return &repo.Lines(host, kb.Change{Added: []kb.Term{definition}})[0], nil
		}
	}
	return nil, nil
}

// A difference is what a revision does to its first parent, in the order of a file.
type difference struct {
	statements []kb.Term
	removed    *kb.Base
	host       *ask.Host // knows the names of both sides
}

func (s *snapshot) difference(ctx context.Context) (*difference, error) {
	return s.change.get(func() (*difference, error) {
		parent, err := s.repo.Revision(ctx, append(slices.Clone(s.revision.Parents), 0)[0])
		if err != nil {
			return nil, err
		}
		change, err := s.repo.Difference(ctx, parent, s.revision)
		statements := slices.Concat(change.Removed, change.Added)
		source.Sort(statements)
		return &difference{statements, kb.NewBase(change.Removed...), s.repo.Host(ctx, parent, change.Added...)}, err
	})
}

func (d *difference) part(statements []kb.Term) (change kb.Change) {
	for _, s := range statements {
		if d.removed.Has(s) {
			change.Removed = append(change.Removed, s)
		} else {
			change.Added = append(change.Added, s)
		}
	}
	return change
}
