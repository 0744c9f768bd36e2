package obo

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Excerpts are two versions of a file, with most of the frames that they share blanked out. Lines keep their numbers.
//
// A frame says the same wherever it stands, given the header and the relations. So what only the new excerpt says is
// in the new file, and the new file has nothing else that the old one lacks.
type Excerpts struct {
	Old, New string
	edited   map[string]bool
}

// Loses reports whether a statement that only the old excerpt has is sure to be gone from the whole file.
// That is so if it names an edited term, since the excerpts have every frame that could state it too.
func (e *Excerpts) Loses(statement kb.Term) (sure bool) {
	if statement.Box() == kb.DeclarationBox {
		return false
	}
	statement.Walk(func(t kb.Term) bool {
		sure = sure || t.Kind() <= kb.IRI && e.edited[t.Text()]
		return true
	})
	return sure
}

// A chunk runs from one line that starts with a bracket to the next.
type chunk struct {
	text string
	// ids are those that a plain [Term] speaks for: its own and its alternatives. Any other chunk has none.
	ids []string
}

// Excerpt cuts two versions of a file down to the terms in which they differ. It returns nil if more than a few terms do,
// or anything else does.
func Excerpt(old, next string) *Excerpts {
	const mostEdited, sampled = 200, 200
	chunks := [2][]chunk{}
	source.InParallel(2, func(i int) { chunks[i] = chunksOf([2]string{old, next}[i]) })
	changed := differing(chunks[0], chunks[1])
	isOther := func(c chunk) bool { return c.ids == nil }
	sameOthers := slices.EqualFunc(only(chunks[0], isOther), only(chunks[1], isOther), func(a, b chunk) bool { return a.text == b.text })
	if len(changed) > mostEdited || !sameOthers {
		return nil
	}
	var sketch strings.Builder
	for _, c := range slices.Concat(only(chunks[0], isOther), changed) {
		sketch.WriteString(c.text + "\n")
	}
	r, err := read(&source.File{Text: sketch.String()})
	if err != nil {
		return nil
	}
	e, kept, near := &Excerpts{edited: map[string]bool{}}, map[string]bool{}, map[string]bool{}
	for _, c := range changed {
		kept[c.text], e.edited[r.iri(c.ids[0])] = true, true
	}
	for _, t := range tagsByName {
		delete(e.edited, t.property.Text()) // any frame may imply its label
	}
	for _, s := range r.Statements {
		s.Walk(func(t kb.Term) bool {
			near[t.Text()] = near[t.Text()] || t.Kind() <= kb.IRI
			return true
		})
	}
	// A sample of the rest keeps in use the tags that an edit has dropped, and so keeps their declarations.
	var iri []byte
	for i, c := range chunks[0] {
		if isOther(c) || i%sampled == 0 || slices.ContainsFunc(c.ids, func(id string) bool { iri = r.appendIRI(iri[:0], id); return near[string(iri)] }) {
			kept[c.text] = true
		}
	}
	e.Old, e.New = blanked(chunks[0], kept), blanked(chunks[1], kept)
	return e
}

func chunksOf(text string) (chunks []chunk) {
	for len(text) > 0 {
		end := len(text)
		if i := strings.Index(text, "\n["); i >= 0 {
			end = i + 1
		}
		chunks, text = append(chunks, chunk{text[:end], idsOf(text[:end])}), text[end:]
	}
	return chunks
}

// idsOf returns nil unless it is plain to see what they are: there is no indentation, and no escape where it would matter.
func idsOf(text string) (ids []string) {
	opening, rest, _ := strings.Cut(text, "\n")
	if strings.TrimSuffix(opening, "\r") != "[Term]" || !strings.HasPrefix(rest, "id:") {
		return nil
	}
	for line := range strings.Lines(rest) {
		name, value, _ := strings.Cut(line, ":")
		if strings.ContainsAny(name, "\\ \t") && line[0] != '!' && strings.TrimSpace(line) != "" {
			return nil
		}
		if name == "id" || name == "alt_id" {
			id, _, _ := strings.Cut(strings.TrimSpace(value), " ")
			if id == "" || strings.ContainsAny(id, "\\\t!{") {
				return nil
			}
			ids = append(ids, id)
		}
	}
	return ids
}

// differing returns the terms that only one of two versions has, letter for letter.
func differing(old, next []chunk) (found []chunk) {
	sides := [2]map[string]bool{}
	for i, chunks := range [2][]chunk{old, next} {
		sides[i] = make(map[string]bool, len(chunks))
		for _, c := range chunks {
			sides[i][c.text] = true
		}
	}
	return slices.Concat(
		only(old, func(c chunk) bool { return c.ids != nil && !sides[1][c.text] }),
		only(next, func(c chunk) bool { return c.ids != nil && !sides[0][c.text] }))
}

func only(chunks []chunk, wanted func(chunk) bool) (found []chunk) {
	for _, c := range chunks {
		if wanted(c) {
			found = append(found, c)
		}
	}
	return found
}

func blanked(chunks []chunk, kept map[string]bool) string {
	var text strings.Builder
	for _, c := range chunks {
		if kept[c.text] {
			text.WriteString(c.text)
		} else {
			text.WriteString(strings.Repeat("\n", strings.Count(c.text, "\n")))
		}
	}
	return text.String()
}
