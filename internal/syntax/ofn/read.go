// Package ofn reads and writes OWL 2 functional syntax, with SWRL rules as the OWL API writes them.
// The reader also takes the model's other statements, written in the same style.
package ofn

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Read reads an ontology document.
func Read(file *source.File) (_ *source.Document, err error) {
	defer source.Recover(&err)
	doc := &source.Document{File: file}
	prefixes := source.StandardPrefixes()
	allowance := iri.NewAllowance(file)
	p := &parser{scanner: scanner{file: file, text: file.Text}, resolve: prefixResolver(file, prefixes, allowance)}
	for p.acceptCall("Prefix") {
		p.prefix(doc, prefixes)
	}
	p.peek()
	start := p.at
	if !p.acceptCall("Ontology") {
		p.unexpected(`"Prefix(" or "Ontology("`)
	}
	p.ontologyName(doc)
	if err := p.body(doc, prefixes, allowance); err != nil {
		return nil, err
	}
	if !p.accept(')') {
		file.Fail(p.at, `the text ends before the ")" that closes "Ontology(" on line %d; is the file cut short?`, file.Line(start))
	}
	if !p.atEnd() {
		p.unexpected(`nothing after the ")" that closes the ontology`)
	}
	return doc, nil
}

// body reads the statements of the ontology, in parts at once. A cut may fall inside a statement or a string,
// so a part counts only if the one before ends where it starts; the rest is then read in turn.
func (p *parser) body(doc *source.Document, prefixes source.Prefixes, allowance *iri.Allowance) error {
	p.peek()
	cuts := p.file.Cuts(p.at, "")
	type part struct {
		source.Document
		start, end int
	}
	parts := make([]part, len(cuts)-1)
	errs := source.InParallel(len(parts), func(i int) {
		own := &parser{scanner: scanner{p.file, p.text, cuts[i]}, resolve: prefixResolver(p.file, prefixes, allowance)}
		own.peek()
		parts[i].start = own.at
		found := source.Document{File: p.file} // not in parts, whose neighbours another core is writing
		likely := (cuts[i+1] - cuts[i]) / 100
		found.Statements, found.Offsets = make([]kb.Term, 0, likely), make([]int, 0, likely)
		own.statements(&found, cuts[i+1])
		parts[i].Document, parts[i].end = found, own.at
	})
	total := 0
	for _, part := range parts {
		total += len(part.Statements)
	}
	doc.Statements, doc.Offsets = slices.Grow(doc.Statements, total), slices.Grow(doc.Offsets, total)
	for i := 0; i < len(parts) && parts[i].start == p.at; i++ {
		if errs[i] != nil {
			return errs[i]
		}
		doc.Statements, doc.Offsets = append(doc.Statements, parts[i].Statements...), append(doc.Offsets, parts[i].Offsets...)
		doc.Warnings, p.at = append(doc.Warnings, parts[i].Warnings...), parts[i].end
	}
	p.statements(doc, len(p.text))
	return nil
}

// statements reads those that start before end, and stops at a closing parenthesis.
func (p *parser) statements(doc *source.Document, end int) {
	p.doc = doc
	for p.peek() != ')' && p.at < end {
		if offset := p.at; !p.skipped() {
			if s := p.statement(); s != nothingSaid {
				doc.Add(s, offset)
			}
		}
	}
}

// skipped passes over an annotation that is not needed. It is checked like any other, but its text is not kept.
func (p *parser) skipped() bool {
	start := p.at
	if p.file.Skip&kb.AnnotationBox == 0 || !strings.HasPrefix(p.text[start:], "AnnotationAssertion") {
		return false
	}
	p.discarding = true
	s := p.statement()
	if p.discarding = false; s.Box()&p.file.Skip == 0 || source.IsPreferredLabel(s) {
		p.at = start
	}
	return p.at > start
}

func (p *parser) prefix(doc *source.Document, prefixes source.Prefixes) {
	p.peek()
	start := p.at
	name, ok := strings.CutSuffix(p.word(), ":")
	if !ok {
		p.at = start
		p.unexpected("a prefix name and its colon")
	}
	p.expect('=')
	prefixes[name] = p.fullIRI()
	p.expect(')')
	doc.DeclarePrefix(name, prefixes[name], start)
}

func (p *parser) ontologyName(doc *source.Document) {
	var names []kb.Term
	start := p.at
	for len(names) < 2 {
		c := p.peek()
		at := p.at
		isName := c == '<' || strings.Contains(p.word(), ":")
		if p.at = at; !isName {
			break
		}
		names = append(names, p.name(kb.IRI))
	}
	if len(names) > 0 {
		doc.Add(kb.New(kb.Ontology, names...), start)
	}
}

func (p *parser) statement() kb.Term {
	start := p.at
	t := p.term(kb.Statements)
	if t.Box() == 0 {
		p.file.Fail(start, "a parameter can stand only in an action or a procedure")
	}
	return t
}

func prefixResolver(file *source.File, prefixes source.Prefixes, allowance *iri.Allowance) Resolver {
	var full []byte
	return func(name string, kind kb.Kind, offset int) kb.Term {
		file.CheckName(offset, name)
		prefix, local, ok := strings.Cut(name, ":")
		if !ok {
			file.Fail(offset, "%s is not a name: write :%.60s or a full <IRI>", source.Excerpt(name), name)
		}
		namespace, ok := prefixes[prefix]
		if !ok {
			file.Fail(offset, "the prefix %s is not declared%s", source.Excerpt(prefix), source.DidYouMean(prefix, prefixes.Names()))
		}
		allowance.Use(offset, namespace)
		full = append(append(full[:0], namespace...), local...)
		return kb.Leaf(kind, source.View(full))
	}
}

// ReadTerm reads one term of the wanted category at offset, for languages that embed functional syntax.
// It returns the offset after the term.
func ReadTerm(file *source.File, offset int, want kb.Category, resolve Resolver) (_ kb.Term, end int, err error) {
	defer source.Recover(&err)
	p := &parser{scanner: scanner{file, file.Text, offset}, resolve: resolve}
	t := p.term(want)
	return t, p.at, nil
}

// ParseStatement is the inverse of [kb.Term.String].
func ParseStatement(text string) (kb.Term, error) {
	// What was once accepted stays readable, whatever limit it was read under.
	return ReadStatement(&source.File{Name: "statement", Text: text, MaxDepth: len(text) + 1})
}

// ReadStatement reads a text that is one statement with full IRIs.
func ReadStatement(file *source.File) (_ kb.Term, err error) {
	defer source.Recover(&err)
	p := &parser{scanner: scanner{file: file, text: file.Text}, resolve: prefixResolver(file, nil, nil)}
	t := p.statement()
	if !p.atEnd() {
		p.unexpected("nothing after the statement")
	}
	return t, nil
}
