package web

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// termsPage has the class tree beside a search or a term.
type termsPage struct {
	Revision int       `json:"revision"`
	View     string    `json:"view"`
	Tree     *branch   `json:"tree,omitempty"`
	Notice   string    `json:"notice,omitempty"` // why there is no tree
	Query    string    `json:"query,omitempty"`
	Matches  []name    `json:"matches,omitempty"`
	Term     *termPart `json:"term,omitempty"`
	Words    speaker   `json:"-"`
}

// Link leads to a term with the page's revision and view.
func (p termsPage) Link(iri string) string { return termLink(p.Revision, p.View, iri) }

// In leads to this page in another view.
func (p termsPage) In(view string) string {
	return termLink(p.Revision, view, cmp.Or(p.Term, &termPart{}).IRI)
}

func (s *site) terms(r *http.Request) (any, error) {
	ctx, iri := r.Context(), r.FormValue("iri")
	revision, err := s.repo.Stated(ctx, cmp.Or(r.FormValue("rev"), s.repo.Branch))
	if err != nil {
		return nil, err
	}
	at := s.snapshot(revision)
	page := termsPage{Revision: revision.Number, View: cmp.Or(r.FormValue("view"), "asserted"), Query: r.FormValue("q"), Words: speaker{at.host, revision.Number}}
	names, err := at.allNames(ctx)
	if err != nil {
		return nil, err
	}
	if page.Query != "" {
		page.Matches = search(names, page.Query)
	}
	var selected kb.Term
	if i := slices.IndexFunc(names, func(n name) bool { return n.IRI == iri }); i >= 0 {
		selected = names[i].term
		if page.Term, err = at.describe(ctx, names[i]); err != nil {
			return nil, err
		}
	} else if iri != "" {
		page.Term = &termPart{name: name{IRI: iri, Label: iri}}
	}
	h, err := at.hierarchy(ctx, page.View)
	if h != nil {
		page.Tree, page.Notice = h.tree(selected, page.Link), h.notice
		for _, parent := range h.parents[selected] {
			page.Term.Parents = append(page.Term.Parents, h.names[parent])
		}
	}
	return page, err
}

// A name is an entity as people see it.
type name struct {
	IRI   string `json:"iri"`
	Label string `json:"label"`
	Kind  string `json:"kind,omitempty"`
	term  kb.Term
	lower string
}

func (s *snapshot) allNames(ctx context.Context) ([]name, error) {
	return s.names.get(func() (names []name, err error) {
		vocabulary, err := s.repo.Vocabulary(ctx, s.revision)
		if err != nil {
			return nil, err
		}
		for _, entity := range kb.Signature(append(vocabulary.Statements(kb.AllBoxes), kb.Thing, kb.Nothing)...) {
			label := unquote(s.host.Show(entity))
			names = append(names, name{entity.Text(), label, entity.Kind().String(), entity, strings.ToLower(label)})
		}
		slices.SortFunc(names, func(a, b name) int { return cmp.Or(strings.Compare(a.lower, b.lower), kb.Compare(a.term, b.term)) })
		return names, nil
	})
}

var unescaper = strings.NewReplacer(`\'`, `'`, `\\`, `\`)

func unquote(shown string) string {
	if len(shown) > 1 && shown[0] == '\'' {
		return unescaper.Replace(shown[1 : len(shown)-1])
	}
	return shown
}

// search finds the names that have every word of the query, or end in it as an identifier; shortest first.
func search(names []name, query string) (matches []name) {
	words, identifier := strings.Fields(strings.ToLower(query)), strings.TrimSpace(query)
	for _, n := range names {
		if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(n.lower, word) }) ||
			strings.HasSuffix(n.IRI, identifier) || strings.Contains(identifier, ":") && strings.HasSuffix(n.IRI, strings.Replace(identifier, ":", "_", 1)) {
			matches = append(matches, n)
		}
	}
	slices.SortStableFunc(matches, func(a, b name) int { return len(a.Label) - len(b.Label) })
	return matches[:min(len(matches), pageSize)]
}

type termPart struct {
	name
	Parents []name `json:"parents,omitempty"` // in the page's view
	// Statements are about the term. Uses are the first of those that only mention it.
	Statements []credit `json:"statements"`
	Uses       []credit `json:"uses"`
	More       int      `json:"more"`
}

type credit struct {
	Statement   string    `json:"statement"`
	OWL         string    `json:"owl"`
	Revision    int       `json:"revision"`
	Author      string    `json:"author"`
	CommittedAt time.Time `json:"committed_at"`
	Message     string    `json:"message"`

	By   string    `json:"-"`
	When time.Time `json:"-"`
}

func (s *snapshot) describe(ctx context.Context, n name) (*termPart, error) {
	content, err := s.load(ctx)
	if err != nil {
		return nil, err
	}
	own, uses := mentioning(content, n.IRI)
	shown := slices.Concat(own[:min(len(own), 5*pageSize)], uses[:min(len(uses), pageSize)])
	credits, err := s.repo.Credits(ctx, s.revision, shown)
	part := &termPart{name: n, Statements: []credit{}, Uses: []credit{}, More: len(own) + len(uses) - len(shown)}
	for _, c := range credits {
		list := &part.Uses
		if source.Subject(c.Statement).Text() == n.IRI {
			list = &part.Statements
		}
		by := c.Revision
		*list = append(*list, credit{s.host.Show(c.Statement), c.Statement.String(), by.Number, by.Author, by.CommittedAt, by.Message, by.By(), by.When()})
	}
	return part, err
}

// mentioning returns, in the order of a file, the statements about an IRI and the others in which it occurs.
func mentioning(content *kb.Base, iri string) (own, uses []kb.Term) {
	var forms []kb.Term
	for kind := kb.Class; kind <= kb.IRI; kind++ {
		forms = append(forms, kb.Leaf(kind, iri))
	}
	var mentions func(kb.Term) bool
	mentions = func(t kb.Term) bool { return slices.Contains(forms, t) || slices.ContainsFunc(t.Args(), mentions) }
	for _, statement := range content.Statements(kb.AllBoxes) {
		switch {
		case !mentions(statement):
		case source.Subject(statement).Text() == iri:
			own = append(own, statement)
		default:
			uses = append(uses, statement)
		}
	}
	source.Sort(own)
	source.Sort(uses)
	return own, uses
}
