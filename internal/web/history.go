package web

import (
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/kbctl/kbctl/internal/store"
)

type historyPage struct {
	Revisions  []store.Revision  `json:"revisions"`
	Refs       []store.Ref       `json:"refs"`
	Objections []store.Judgement `json:"objections"`
	Next       int               `json:"next,omitempty"`
}

func (s *site) history(r *http.Request) (any, error) {
	from, err := number(r.FormValue("from"), math.MaxInt)
	if err != nil {
		return nil, err
	}
	var page historyPage
	if page.Revisions, err = s.repo.Log(r.Context(), from, pageSize+1); err != nil {
		return nil, err
	}
	page.Revisions, page.Next = firstPage(page.Revisions, func(r store.Revision) int { return r.Number })
	if page.Refs, err = s.repo.Refs(r.Context()); err != nil {
		return nil, err
	}
	page.Objections, err = s.repo.ObjectionsBetween(r.Context(), page.Next, from, pageSize)
	return page, err
}

// A row of the history is a revision, or an attempt that was refused.
type row struct {
	Revision  store.Revision
	Refs      []store.Ref
	Objection store.Judgement // of a revision, if it was overridden
	Drawing   drawing
}

func (r row) time() time.Time {
	if r.Revision.Number == 0 {
		return r.Objection.AttemptedAt
	}
	return r.Revision.CommittedAt
}

// Rows returns the revisions, newest first, with each refusal as a dead end where it happened.
func (p historyPage) Rows() []row {
	rows := make([]row, len(p.Revisions))
	for i, revision := range p.Revisions {
		rows[i].Revision = revision
		rows[i].Refs = slices.DeleteFunc(slices.Clone(p.Refs), func(ref store.Ref) bool { return ref.Revision != revision.Number })
	}
	for _, objection := range p.Objections {
		if i := slices.IndexFunc(rows, func(r row) bool { return r.Revision.Number == objection.Revision }); objection.Revision != 0 && i >= 0 {
			rows[i].Objection = objection
		} else if objection.Revision == 0 && (p.Next == 0 || objection.Head > p.Next) {
			before := slices.IndexFunc(append(rows, row{}), func(r row) bool { return r.time().Before(objection.AttemptedAt) })
			rows = slices.Insert(rows, before, row{Objection: objection})
		}
	}
	draw(rows)
	return rows
}
