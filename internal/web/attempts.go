package web

import (
	"math"
	"net/http"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/kb"
)

type attemptsPage struct {
	Attempts []store.Judgement `json:"attempts"`
	Next     int               `json:"next,omitempty"`
}

func (s *site) attempts(r *http.Request) (any, error) {
	from, err := number(r.FormValue("from"), math.MaxInt)
	if err != nil {
		return nil, err
	}
	attempts, err := s.repo.Objections(r.Context(), from, pageSize+1)
	attempts, next := firstPage(attempts, func(j store.Judgement) int { return j.Attempt })
	return attemptsPage{attempts, next}, err
}

type attemptPage struct {
	store.Judgement
	// Changes are the start of a change that was refused.
	Changes []repo.Line `json:"changes"`
	Words   speaker     `json:"-"`
}

func (p attemptPage) Grounds() grounds { return grounds{p.Verdict, p.Words} }

func (s *site) attempt(r *http.Request) (any, error) {
	n, err := number(r.PathValue("number"), 0)
	if err != nil {
		return nil, err
	}
	judgement, err := s.repo.Judgement(r.Context(), n)
	if err != nil {
		return nil, err
	}
	revision, err := s.repo.Revision(r.Context(), max(judgement.Head, judgement.Revision))
	if err != nil {
		return nil, err
	}
	change := kb.Change{Added: parse(judgement.Details.Added), Removed: parse(judgement.Details.Removed)}
	host := s.repo.Host(r.Context(), revision, change.Added...)
	return attemptPage{judgement, repo.Lines(host, change), speaker{host, revision.Number}}, nil
}

// parse reads what a client has recorded of a refused change. The JSON has the texts too, readable or not.
func parse(texts []string) (statements []kb.Term) {
	for _, text := range texts {
		if statement, err := ofn.ParseStatement(text); err == nil {
			statements = append(statements, statement)
		}
	}
	return statements
}
