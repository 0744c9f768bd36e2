// Package web is the read-only review page. Each page is a function from a request to plain data,
// which a template shows under the page's path, and which is JSON under /api and that path.
// There is no script, and html/template escapes all text.
package web

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"strconv"
	"time"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

//go:embed templates style.css
var files embed.FS

// pageSize is the most rows of one list that a page has.
const pageSize = 100

type site struct {
	repo      *repo.Repo
	templates *template.Template
	snapshots snapshots
	limits    Limits
	queries   chan struct{} // holds one for each SPARQL query that is running
}

// New returns the pages of a knowledge base. With a token, it serves those who know that.
// With none, it serves only requests that are addressed to a loopback name.
func New(r *repo.Repo, token string, limits Limits) http.Handler {
	s := &site{repo: r, templates: template.Must(template.New("").Funcs(helpers).ParseFS(files, "templates/*.html"))}
	s.limits, s.queries = Limits{cmp.Or(limits.Time, DefaultQueryTime), cmp.Or(limits.Rows, DefaultQueryRows)}, make(chan struct{}, maxQueries)
	mux := http.NewServeMux()
	for _, p := range []page{
		{"/{$}", "/api/revisions", "history", s.history},
		{"/revisions/{name...}", "/api/revisions/{name...}", "revision", s.revision},
		{"/attempts", "/api/attempts", "attempts", s.attempts},
		{"/attempts/{number}", "/api/attempts/{number}", "attempt", s.attempt},
		{"/requests", "/api/requests", "requests", s.requests},
		{"/requests/{number}", "/api/requests/{number}", "request", s.request},
		{"/terms", "/api/terms", "terms", s.terms},
		{"/query", "/api/query", "query", s.query},
		{"/runs", "/api/runs", "runs", s.runs},
		{"/runs/{number}", "/api/runs/{number}", "run", s.run},
		{"/", "/api/", "problem", missing},
	} {
		mux.HandleFunc("GET "+p.path, func(w http.ResponseWriter, r *http.Request) { s.serveHTML(w, r, p) })
		mux.HandleFunc("GET "+p.api, func(w http.ResponseWriter, r *http.Request) { serveJSON(w, r, p) })
	}
	for _, route := range []string{"GET /sparql", "POST /sparql", "GET /sparql/{name...}", "POST /sparql/{name...}"} {
		mux.HandleFunc(route, s.endpoint)
	}
	mux.Handle("GET /style.css", http.FileServerFS(files))
	return protect(mux, token)
}

type page struct {
	path, api, template string
	data                func(*http.Request) (any, error)
}

func missing(*http.Request) (any, error) {
	return nil, problem{http.StatusNotFound, "there is no such page"}
}

func (s *site) serveHTML(w http.ResponseWriter, r *http.Request, p page) {
	data, err := p.data(r)
	if form, ok := errors.AsType[formError](err); ok {
		data = form.page
	} else if err != nil {
		p.template, data = "problem", err.Error()
	}
	var html bytes.Buffer
	if failure := s.templates.ExecuteTemplate(&html, p.template, map[string]any{"KB": s.repo.Name, "Name": p.template, "Data": data, "Problem": err}); failure != nil {
		http.Error(w, failure.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(statusOf(err))
	_, _ = html.WriteTo(w) // the reader has left
}

func serveJSON(w http.ResponseWriter, r *http.Request, p page) {
	data, err := p.data(r)
	if err != nil {
		data = map[string]string{"error": err.Error()}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(statusOf(err))
	_ = json.NewEncoder(w).Encode(data) // the reader has left
}

// A problem is an error that is the request's fault.
type problem struct {
	status  int
	message string
}

func (p problem) Error() string { return p.message }

// A formError is shown on the page that it came from, where the user's input can be put right.
type formError struct {
	page any
	error
}

func (e formError) Unwrap() error { return e.error }

func statusOf(err error) int {
	var p problem
	switch {
	case err == nil:
		return http.StatusOK
	case errors.As(err, &p):
		return p.status
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound
	}
	return http.StatusInternalServerError
}

// number reads a number from a request, which may leave it out.
func number(text string, otherwise int) (int, error) {
	if text == "" {
		return otherwise, nil
	}
	n, err := strconv.ParseUint(text, 10, 62)
	if err != nil {
		return 0, problem{http.StatusBadRequest, fmt.Sprintf("%q is not a whole number", text)}
	}
	return int(n), nil
}

// firstPage splits a list that was fetched with one row to spare into a page, and the number at which the next one starts.
func firstPage[T any](rows []T, numberOf func(T) int) (page []T, next int) {
	if len(rows) > pageSize {
		return rows[:pageSize], numberOf(rows[pageSize])
	}
	return rows, 0
}

var helpers = template.FuncMap{
	"when": func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") },
	"took": func(seconds float64) time.Duration {
		return time.Duration(seconds * float64(time.Second)).Round(time.Millisecond)
	},
}
