package obo

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The tags of the header lines that hold what no clause can say.
const (
	AxiomsTag = "owl-axioms"
	OmitTag   = omitTag
)

// A Speller writes single clauses, for a file that is edited rather than written anew.
type Speller struct{ h *header }

// NewSpeller returns a speller for a file that has been read without fault.
func NewSpeller(file *source.File) *Speller { return &Speller{readHeader(file).header} }

// IRI returns what an ID stands for in the file.
func (s *Speller) IRI(id string) string { return s.h.iri(s.h.relation(id)) }

// ID returns an ID with one of the file's idspaces, if it is an IRI in one, and otherwise as it is.
func (s *Speller) ID(id string) string {
	for _, prefix := range s.h.idspaces.Names() {
		if local, ok := strings.CutPrefix(id, s.h.idspaces[prefix]); ok && unreserved.hasAll(local) && s.h.stands(prefix+":"+local, id) {
			return prefix + ":" + local
		}
	}
	return id
}

// A Stanza is what is to be added to the header or a frame.
type Stanza struct {
	Type, ID string // "" for the header
	Entity   kb.Term
	Lines    []string
	// Opening has the further lines that it needs if it is new.
	Opening []string
}

// Propose returns the clauses for the added statements, the stanzas of the entities that they declare, and the statements
// that are neither said nor implied by those. The context is what else the file says of their subjects and of properties.
func (s *Speller) Propose(context, added []kb.Term) (stanzas []Stanza, unsaid []kb.Term) {
	d := newDraft(slices.Concat(context, added), &kb.Set{}, nil)
	var isAdded kb.Set
	touched := map[*stanza]bool{}
	for _, statement := range added {
		switch isAdded.Add(statement); {
		case statement.Kind() == kb.Declaration:
			touched[d.frame(statement.Arg(0))] = statement.Arg(0).Kind() != kb.AnnotationProperty
		case d.spoken.Has(statement):
		case statement.Kind() == kb.AnnotationAssertion && d.frame(d.entityNamed(statement.Arg(1))) != nil && d.implies(d.frame(d.entityNamed(statement.Arg(1))), statement):
			touched[d.frame(d.entityNamed(statement.Arg(1)))] = true
		default:
			unsaid = append(unsaid, statement)
		}
	}
	entities := map[*stanza]kb.Term{}
	for entity, f := range d.frames {
		entities[f] = entity
	}
	renamed := slices.ContainsFunc(added, func(s kb.Term) bool { return s.Kind() == kb.Ontology })
	for _, f := range d.stanzas() {
		stanza := Stanza{Type: frameNames[f.place], ID: s.ID(f.id), Entity: entities[f]}
		for _, c := range f.clauses {
			if lines := strings.Split(strings.TrimSuffix(c.text, "\n"), "\n"); isAdded.Has(c.statement) || renamed && c.tag == "data-version" {
				stanza.Lines = append(stanza.Lines, lines...)
			} else if c.tag == metadataTag.name {
				stanza.Opening = lines
			}
		}
		if stanza.Lines != nil || touched[f] {
			stanzas = append(stanzas, stanza)
		}
	}
	return stanzas, unsaid
}

// IDLine returns the first clause of a new frame. Its comment takes away what the frame would imply, unless that is wanted.
func (s *Speller) IDLine(f Stanza, isWanted func(kb.Term) bool) string {
	var omitted []string
	if !s.h.omitted[ids] && !isWanted(IDOf(f.Entity.Text(), f.ID)) {
		omitted = append(omitted, conventionNames[ids])
	}
	hasOwn := slices.ContainsFunc(f.Lines, func(line string) bool { return strings.HasPrefix(line, "namespace:") })
	if s.h.namespace != 0 && !s.h.omitted[namespaces] && !hasOwn && !isWanted(assertion(namespaceTag.property, iriOf(f.Entity), s.h.namespace)) {
		omitted = append(omitted, conventionNames[namespaces])
	}
	return withOmits("id: "+f.ID, omitted)
}

func withOmits(line string, omitted []string) string {
	if line, _, _ = strings.Cut(line, frameOmitMark); len(omitted) == 0 {
		return line
	}
	return line + frameOmitMark + strings.Join(omitted, " ")
}

// Restore returns an id line that no longer takes away the statements for which the function is true.
func (s *Speller) Restore(idLine, id string, restores func(kb.Term) bool) string {
	iri := s.IRI(id)
	return withOmits(idLine, slices.DeleteFunc(frameOmits(idLine), func(name string) bool {
		if name == conventionNames[ids] {
			return restores(IDOf(iri, id))
		}
		return s.h.namespace != 0 && restores(assertion(namespaceTag.property, kb.Leaf(kb.IRI, iri), s.h.namespace))
	}))
}

// IDOf returns the statement that the id clause of a frame makes.
func IDOf(iri, id string) kb.Term { return assertion(idTag.property, kb.Leaf(kb.IRI, iri), text(id)) }

// IsImplied reports whether a statement that was read from a clause with the given tag only follows from it by
// the conventions of the mapping, rather than being what the clause says.
func IsImplied(statement kb.Term, tag string) bool {
	switch bare := statement.Bare(); {
	case tag == AxiomsTag:
		return false
	case bare.Kind() == kb.Declaration, tag == "id":
		return true
	case bare.Kind() != kb.AnnotationAssertion:
		return false
	case bare.Arg(0) == kb.Label && tag != "name" && tagsByProperty[annotationProperty(bare.Arg(1).Text())] != nil:
		return true
	default:
		return tag == altIDTag.name && bare.Arg(0) != altIDTag.property
	}
}

// AxiomLines returns header lines that say the statements in functional syntax.
func AxiomLines(statements []kb.Term) []string { return owlAxioms(statements) }

// OmitLine returns the header line that takes away an implied statement.
func OmitLine(statement kb.Term) string {
	return omitTag + ": " + textEscapes.Replace(statement.String())
}

// WithoutAxioms returns the value of an owl-axioms clause without the statements that are gone, and whether any stays.
func WithoutAxioms(value string, gone func(kb.Term) bool) (_ string, stays bool) {
	inner := unescape(value)
	doc, err := ofn.Read(&source.File{Text: inner[:strings.LastIndexByte(inner, ')')+1], MaxDepth: len(inner)})
	if err != nil {
		return value, true
	}
	var raw []int // the offset in value of each byte of inner
	for i := 0; i < len(value); i++ {
		if raw = append(raw, i); value[i] == '\\' {
			i++
		}
	}
	var kept strings.Builder
	at, ends := 0, append(slices.Clone(doc.Offsets), len(doc.File.Text)-1)[1:]
	for i, s := range doc.Statements {
		if !gone(s) {
			stays = true
			continue
		}
		start, end := doc.Offsets[i], ends[i]
		if s.Kind() == kb.Prefix {
			start, end = strings.LastIndex(inner[:start], "Prefix"), start+strings.Index(inner[start:], ">)")+len(">)")
		}
		kept.WriteString(value[at:max(at, raw[max(start, 0)])])
		at = raw[end]
	}
	return kept.String() + value[at:], stays
}
