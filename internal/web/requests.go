package web

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

type requestsPage struct {
	// Requests are all that are open, and Closed a page of the others; newest first.
	Requests []store.Request `json:"requests"`
	Closed   []store.Request `json:"closed"`
	Next     int             `json:"next,omitempty"`
}

func (s *site) requests(r *http.Request) (any, error) {
	from, err := number(r.FormValue("from"), 0)
	if err != nil {
		return nil, err
	}
	all, err := s.repo.Requests(r.Context(), true)
	page := requestsPage{Requests: []store.Request{}, Closed: []store.Request{}}
	for _, request := range slices.Backward(all) {
		if request.State == store.Pending {
			page.Requests = append(page.Requests, request)
		} else if from == 0 || request.Number <= from {
			page.Closed = append(page.Closed, request)
		}
	}
	page.Closed, page.Next = firstPage(page.Closed, func(request store.Request) int { return request.Number })
	return page, err
}

type requestPage struct {
	store.Request
	Verdict store.Verdict `json:"verdict"`
	Head    int           `json:"head"`
	Changes []repo.Line   `json:"changes"`
	Next    int           `json:"next,omitempty"`
	// Command approves the request, if it is open.
	Command string  `json:"command,omitempty"`
	Words   speaker `json:"-"`
}

func (p requestPage) Grounds() grounds { return grounds{p.Verdict, p.Words} }

func (s *site) request(r *http.Request) (any, error) {
	n, err := number(r.PathValue("number"), 0)
	if err != nil {
		return nil, err
	}
	from, err := number(r.FormValue("from"), 0)
	if err != nil {
		return nil, err
	}
	review, err := s.repo.Review(r.Context(), n)
	if err != nil {
		return nil, err
	}
	host := s.repo.Host(r.Context(), review.Base, review.Change.Added...)
	lines := repo.Lines(host, review.Change)
	page := requestPage{Request: review.Request, Verdict: review.Verdict, Head: review.Head, Words: speaker{host, review.Base.Number}}
	if page.Changes = lines[min(from, len(lines)):]; len(page.Changes) > pageSize {
		page.Changes, page.Next = page.Changes[:pageSize], from+pageSize
	}
	if review.State == store.Pending {
		page.Command = fmt.Sprintf(`kbctl review approve %d --kb %s -m "reason"`, n, shellWord(s.repo.Name))
	}
	return page, nil
}

var plainWord = source.Pattern(`^[\w.-]+$`)

// shellWord quotes a name, since the command is there to be pasted.
func shellWord(name string) string {
	if plainWord().MatchString(name) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}
