package flat

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/kb"
)

// Functional splices OWL functional syntax.
func Functional(job *edit.Job) {
	split := job.Abbreviator(job.Prefixes("(%s:"))
	appendIRI := func(b []byte, iri string) []byte {
		if name, local, ok := split(edit.TrueIRI(iri)); ok {
			return append(b, name+":"+local...)
		}
		return kb.AppendIRI(b, edit.TrueIRI(iri))
	}
	l := &list{Job: job, print: func(s kb.Term, _ string) string {
		if s.Kind() == kb.Prefix {
			return "Prefix(" + s.Arg(0).Text() + ":=" + s.Arg(1).String() + ")"
		}
		if job.TypesStrings(`"^^xsd:string`) {
			s = edit.WithTypedStrings(s)
		}
		return string(s.AppendFunctional(nil, appendIRI))
	}}
	opening, names := l.scanFunctional()
	l.outline.Start = opening
	if len(names) > 0 {
		l.outline.Start.End = names[len(names)-1].End
	}
	if iris, changed := job.Renamed(); changed {
		l.rename(opening, names, iris)
	}
	added := slices.DeleteFunc(slices.Clone(job.Added), edit.IsName)
	if len(l.items) == 0 || l.items[0].Start > opening.Start { // prefixes must come before the ontology opens
		for _, s := range added {
			if s.Kind() == kb.Prefix {
				l.Above(opening, l.print(s, ""))
			}
		}
		added = slices.DeleteFunc(added, func(s kb.Term) bool { return s.Kind() == kb.Prefix })
	}
	if n := len(l.items); n > 0 && l.StartsLine(l.items[n-1].Start) {
		l.indent = l.Indent(l.items[n-1].Start)
	}
	l.findBanners(func(iri string) string { return string(appendIRI(nil, iri)) })
	l.relabelBanners()
	l.splice(added)
}

func (l *list) rename(opening edit.Span, names []edit.Span, iris []kb.Term) {
	words := make([]string, len(iris))
	for i, iri := range iris {
		words[i] = iri.String()
	}
	switch {
	case len(names) == 0:
		l.Insert(opening.End, strings.Join(words, " "))
	case l.EndsLine(names[0].End) && l.Count("\n# Class: ", "\n\n\nOntology(") > 0:
		l.Rewrite(opening.End, names, words, "\n")
	default:
		l.Rewrite(opening.End, names, words, " ")
	}
}

// scanFunctional finds the items and comments. It returns where "Ontology(" stands, and the names after it.
func (l *list) scanFunctional() (opening edit.Span, names []edit.Span) {
	statements := l.At()
	for token := l.token(0); token.Start < len(l.Text); token = l.token(token.End) {
		switch word := l.Of(token); {
		case word == "Ontology" && opening.End == 0:
			token.End = l.token(token.End).End
			opening = token
		case word == ")":
		case strings.ContainsAny(word, ":<"):
			names = append(names, token)
		default:
			inner := l.token(l.token(token.End).End)
			s := statements[token.Start]
			if word == "Prefix" && opening.End == 0 && statements[inner.Start] != 0 {
				s = statements[inner.Start]
			} else if word == "Prefix" && opening.End == 0 { // a standard one, which is no statement
				s = kb.New(kb.Prefix, kb.Leaf(kb.Text, strings.TrimSuffix(l.Of(inner), ":")), kb.Leaf(kb.IRI, ""))
			}
			if token.End = l.closing(inner); s != 0 {
				l.items = append(l.items, item{Item: edit.Item{Span: token, Gone: l.Removed.Has(s)}, statement: s})
			}
		}
	}
	return opening, names
}

// closing returns the end of the parenthesis that is open at a token.
func (l *list) closing(token edit.Span) int {
	for depth := 1; token.Start < len(l.Text); token = l.token(token.End) {
		switch l.Text[token.Start] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return token.End
			}
		}
	}
	return len(l.Text)
}

// token returns the next token of functional syntax, and notes the comments before it.
func (l *list) token(at int) edit.Span {
	text := l.Text
	for ; at < len(text) && (text[at] <= ' ' || text[at] == '#'); at++ {
		if text[at] == '#' {
			l.Comments = append(l.Comments, edit.Span{Start: at, End: l.LineEnd(at)})
			at = l.LineEnd(at) - 1
		}
	}
	end := at + 1
	switch {
	case at == len(text):
		end = at
	case text[at] == '<':
		end += strings.IndexByte(text[at:], '>')
	case text[at] == '"':
		for ; text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		end++
	case text[at] != '(' && text[at] != ')':
		for end < len(text) && text[end] > ' ' && strings.IndexByte(`()<"=#`, text[end]) < 0 {
			end++
		}
	}
	return edit.Span{Start: at, End: end}
}
