package web

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A span is a piece of a statement: a term, which has a link, a literal, or the words between them.
type span struct {
	Text, Link string
	IsLiteral  bool
}

// A speaker puts statements into words, with links to their terms at one revision.
type speaker struct {
	host     plugins.Host
	revision int
}

var token = source.Pattern(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|<[^>\s]*>|[^\s()\[\]{},]+|(?s:.)`)

// Spans cuts the text of a statement where it names a term of the statement's functional form.
func (s speaker) Spans(text, owl string) (spans []span) {
	links := map[string]string{}
	if statement, err := ofn.ParseStatement(owl); err == nil { // otherwise the text stands without links
		statement.Walk(func(t kb.Term) bool {
			if t.Kind() <= kb.IRI && !t.IsBuiltIn() {
				links[s.host.Show(t)] = termLink(s.revision, "", t.Text())
			}
			return true
		})
	}
	for _, word := range token().FindAllString(text, -1) {
		next := span{Text: word, Link: links[word], IsLiteral: strings.HasPrefix(word, `"`)}
		if last := len(spans) - 1; last >= 0 && next.isPlain() && spans[last].isPlain() {
			spans[last].Text += word
		} else {
			spans = append(spans, next)
		}
	}
	return spans
}

func (s span) isPlain() bool { return s.Link == "" && !s.IsLiteral }

func termLink(revision int, view, iri string) string {
	query := url.Values{"rev": {strconv.Itoa(revision)}, "iri": {iri}}
	if view != "" {
		query.Set("view", view)
	}
	return "/terms?" + query.Encode() + "#selected"
}

// grounds is what the template of a verdict needs.
type grounds struct {
	store.Verdict
	Words speaker
}

// Sections are the findings, as "review show" prints them.
func (g grounds) Sections() []outline.Section { return outline.Full(g.Verdict) }
