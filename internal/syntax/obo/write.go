package obo

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether a statement can be written, if only in owl-axioms. OBO has no escape for a carriage return.
func Holds(statement kb.Term) bool {
	holds := ofn.Holds(statement)
	statement.Walk(func(t kb.Term) bool {
		holds = holds && (t.Kind() != kb.Text || strings.IndexByte(t.Text(), '\r') < 0)
		return holds
	})
	return holds
}

// Write writes the statements as an OBO document from which [Read] gets exactly them.
func Write(w io.Writer, statements []kb.Term) error { return write(w, statements, false) }

func write(w io.Writer, statements []kb.Term, plain bool) error {
	labels := source.LabelsOf(statements)
	has := kb.NewBase(statements...)
	statements = has.Statements(kb.AllBoxes)
	source.Sort(statements)
	var rejected kb.Set
	for {
		stanzas := newDraft(statements, &rejected, labels).stanzas()
		if plain {
			stanzas = slices.DeleteFunc(stanzas, func(s *stanza) bool { return len(s.clauses) == 0 })
		}
		p := render(stanzas)
		back, err := read(&source.File{Name: "the draft", Text: source.View(p.text), MaxExpansion: math.MaxInt})
		if err != nil {
			return fmt.Errorf("cannot write this as OBO: %w", err)
		}
		wrong, progress := p.reject(back, has, &rejected)
		if wrong == 0 && plain {
			return p.write(w, plainAmendments(statements, back))
		}
		if wrong == 0 {
			return p.write(w, amendments(statements, has, back))
		}
		if !progress {
			return fmt.Errorf("cannot write this as OBO without also saying %v", wrong)
		}
	}
}

// A page is the text of a draft, and where each statement's clause starts.
type page struct {
	text       []byte
	headerEnd  int
	offsets    []int
	statements []kb.Term
}

func render(stanzas []*stanza) *page {
	size := 0
	for _, s := range stanzas {
		size += len("\n[Typedef]\nid: \n") + len(s.id)
		for _, c := range s.clauses {
			size += len(c.text)
		}
	}
	p := &page{text: make([]byte, 0, size)}
	for _, s := range stanzas {
		switch s.place {
		case inTerm:
			p.text = append(p.text, "\n[Term]\nid: "+s.id+"\n"...)
		case inTypedef, inMetadata:
			p.text = append(p.text, "\n[Typedef]\nid: "+s.id+"\n"...)
		}
		for _, c := range s.clauses {
			p.offsets, p.statements = append(p.offsets, len(p.text)), append(p.statements, c.statement)
			p.text = append(p.text, c.text...)
		}
		if s.place == inHeader {
			p.headerEnd = len(p.text)
		}
	}
	return p
}

// reject marks the statements whose clauses say something that the ontology does not. It returns one
// such saying, or zero, and whether it marked any. The ontology's name can be put right in owl-axioms.
func (p *page) reject(back *reading, has *kb.Base, rejected *kb.Set) (wrong kb.Term, progress bool) {
	for i, s := range back.Statements {
		if back.conventions[i] == stated && s.Kind() != kb.Ontology && !has.Has(s) {
			wrong = s
			if next, _ := slices.BinarySearch(p.offsets, back.Offsets[i]+1); next > 0 && rejected.Add(p.statements[next-1]) {
				progress = true
			}
		}
	}
	return wrong, progress
}

// amendments returns the header lines that take away what the draft implies but the ontology lacks,
// and add what the draft leaves unsaid.
func amendments(statements []kb.Term, has *kb.Base, back *reading) []string {
	var implied [merges + 1][]kb.Term
	for i, s := range back.Statements {
		implied[back.conventions[i]] = append(implied[back.conventions[i]], s)
	}
	var lines []string
	var said kb.Set
	for c, list := range implied {
		all := kb.NewBase(list...)
		lacking := has.Diff(all).Added
		if convention(c) == stated {
			lacking = nil
		} else if 2*len(lacking) > all.Len() {
			lines = append(lines, omitTag+": "+conventionNames[c])
			continue
		}
		slices.SortFunc(lacking, kb.Compare)
		for _, s := range lacking {
			lines = append(lines, omitTag+": "+textEscapes.Replace(s.String()))
		}
		for _, s := range list {
			said.Add(s)
		}
	}
	return append(lines, owlAxioms(slices.DeleteFunc(slices.Clone(statements), said.Has))...)
}

// owlAxioms gives each statement a line of its own, so that diffs stay small. But those about anonymous
// individuals share one, since to other readers each line is a document with its own labels.
func owlAxioms(statements []kb.Term) []string {
	var documents, anonymous []string
	for _, s := range statements {
		switch {
		case s.Kind() == kb.Prefix:
			documents = append(documents, "Prefix("+s.Arg(0).Text()+":="+s.Arg(1).String()+") Ontology()")
		case s.Kind() == kb.Ontology:
			documents = append(documents, s.String())
		case source.HasAnonymous(s):
			anonymous = append(anonymous, s.String())
		default:
			documents = append(documents, "Ontology("+s.String()+")")
		}
	}
	if len(anonymous) > 0 {
		documents = append(documents, "Ontology("+strings.Join(anonymous, "\n")+")")
	}
	for i, document := range documents {
		documents[i] = "owl-axioms: " + textEscapes.Replace(document)
	}
	return documents
}

func (p *page) write(w io.Writer, amendments []string) error {
	// A bufio.Writer remembers its first error, and Flush returns it.
	out := bufio.NewWriter(w)
	_, _ = out.Write(p.text[:p.headerEnd])
	for _, line := range amendments {
		_, _ = out.WriteString(line + "\n")
	}
	_, _ = out.Write(p.text[p.headerEnd:])
	_ = out.WriteByte('\n') // the OWL API ends each stanza with a blank line
	return out.Flush()
}
