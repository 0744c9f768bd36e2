// Package frames splices Manchester syntax.
package frames

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/omn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// frameOrder has the headings of frames in the order of the OWL API.
var frameOrder = strings.Fields(`Prefix: Ontology: Import: Annotations: AnnotationProperty: Datatype: ObjectProperty: DataProperty: Class: Individual:
	EquivalentClasses: DisjointClasses: EquivalentProperties: DisjointProperties: SameIndividual: DifferentIndividuals: Rule:`)

func keyOf(heading, name string) edit.Key {
	return edit.Key{Section: slices.Index(frameOrder, heading), Name: name}
}

// A document is a text under a change.
type document struct {
	*edit.Job
	style
	prefixes source.Prefixes
	frames   []*frame
	keys     map[*frame]edit.Key
	first    map[edit.Key]*frame

	entries  map[edit.Key][]omn.Entry // to be added to each frame
	subjects map[edit.Key]kb.Term     // of the frames that must be there
	texts    map[edit.Key]string      // of new frames
}

// Manchester splices Manchester syntax.
func Manchester(job *edit.Job) {
	d := &document{
		Job: job, prefixes: manchester.PrefixesOf(job.Document.Statements),
		frames: scan(job, Tokens(job), job.At()), keys: map[*frame]edit.Key{}, first: map[edit.Key]*frame{},
		entries: map[edit.Key][]omn.Entry{}, subjects: map[edit.Key]kb.Term{}, texts: map[edit.Key]string{},
	}
	d.Comments = slices.DeleteFunc(d.Comments, func(c edit.Span) bool { return strings.TrimSpace(d.Of(c)) == manchester.Undeclared })
	d.learnStyle()
	for _, f := range slices.Backward(d.frames) {
		d.keys[f] = keyOf(f.heading(), d.nameOf(f))
		d.first[d.keys[f]] = f
	}
	for _, s := range job.Added {
		d.add(s)
	}
	for _, entity := range job.Untyped() {
		d.need(entity)
	}
	outline := edit.Outline{Gap: func(int) string { return "" }}
	for _, f := range d.frames {
		outline.Blocks = append(outline.Blocks, edit.Block{Key: d.keys[f], Span: d.extent(f), Gone: !d.update(f)})
	}
	for key, subject := range d.subjects {
		if d.first[key] == nil {
			d.texts[key] = d.newFrame(subject, d.entries[key])
		}
	}
	if key := keyOf("Annotations:", ""); d.first[key] == nil && d.entries[key] != nil {
		d.texts[key] = d.ownFrame(d.entries[key]...)
	}
	d.UpdateOutline(&outline, d.texts)
}

// extent returns the span of a frame. Below the header, the blank lines after a frame are its own.
func (d *document) extent(f *frame) edit.Span {
	span := f.Span
	if d.isUndeclared(f) && len(f.sections) == 0 {
		span.End = d.LineEnd(span.End)
	}
	if blank := d.BlankLines(span.End); blank != "" && d.keys[f].Section >= keyOf("Annotations:", "").Section && d.EndsLine(span.End) {
		span.End = d.LineEnd(span.End) + len(blank)
	}
	return span
}

func (d *document) isUndeclared(f *frame) bool {
	return entityKinds[f.heading()] != 0 && strings.TrimSpace(d.Text[f.head[len(f.head)-1].End():d.LineEnd(f.head[len(f.head)-1].End())]) == manchester.Undeclared
}

// nameOf returns what orders a frame among those with its heading.
func (d *document) nameOf(f *frame) string {
	switch s := f.statement.Bare(); {
	case len(f.head) < 2 || f.heading() == "Ontology:":
		return ""
	case f.heading() == "Prefix:":
		return "#" + strings.TrimSuffix(f.head[1].Text, ":")
	case s.Kind() == kb.Declaration:
		return s.Arg(0).Text()
	case s != 0:
		return f.statement.String()
	case len(f.head) > 2:
		return ""
	}
	word := f.head[1].Text
	prefix, local, isPrefixed := strings.Cut(word, ":")
	switch {
	case word[0] == '<':
		return strings.Trim(word, "<>")
	case prefix == "_":
		return word
	case isPrefixed:
		return d.prefixes[prefix] + local
	default:
		return d.prefixes[""] + word
	}
}

// add finds the frame for a statement, or makes it one.
func (d *document) add(s kb.Term) {
	switch s.Bare().Kind() {
	case kb.Prefix:
		d.texts[keyOf("Prefix:", "#"+s.Arg(0).Text())] = "Prefix: " + s.Arg(0).Text() + ": " + s.Arg(1).String()
	case kb.Import:
		d.texts[keyOf("Import:", s.String())] = "Import: " + s.Arg(0).String()
	case kb.Ontology:
		if key := keyOf("Ontology:", ""); d.first[key] == nil {
			d.texts[key] = "Ontology: " + strings.Join(spelled(s.Args()), " ")
		}
	case kb.Annotation:
		key := keyOf("Annotations:", "")
		d.entries[key] = append(d.entries[key], omn.Entry{Heading: "Annotations:", Statement: s, Items: s.Bare().Args()})
	case kb.Declaration:
		d.need(s.Arg(0))
	default:
		e := omn.EntryOf(s)
		if e.Subject == 0 {
			d.texts[keyOf(e.Heading, s.String())] = d.ownFrame(e)
			return
		}
		key := d.need(d.host(e.Subject))
		d.entries[key] = append(d.entries[key], e)
		d.mirror(e)
	}
}

// mirror states a symmetric axiom between two names in the frame of the other too, as Protégé does.
func (d *document) mirror(e omn.Entry) {
	isSymmetric := slices.Contains([]string{"EquivalentTo:", "DisjointWith:", "InverseOf:", "SameAs:", "DifferentFrom:"}, e.Heading)
	if other := e.Items; isSymmetric && d.isProtege() && e.IsListed() && len(other) == 1 && other[0].Kind().IsEntity() && other[0].Kind() == e.Subject.Kind() && other[0] != e.Subject {
		if key := keyOf(manchester.FrameHeading(other[0].Kind()), other[0].Text()); d.first[key] != nil || d.After.Has(kb.New(kb.Declaration, other[0])) {
			e.Subject, e.Items = other[0], []kb.Term{e.Subject}
			d.need(e.Subject)
			d.entries[key] = append(d.entries[key], e)
		}
	}
}

func spelled(iris []kb.Term) (words []string) {
	for _, iri := range iris {
		words = append(words, iri.String())
	}
	return words
}

// host returns the entity in whose frame the annotations of an IRI stand.
func (d *document) host(subject kb.Term) kb.Term {
	if subject.Kind() != kb.IRI {
		return subject
	}
	for kind := kb.Class; kind <= kb.NamedIndividual; kind++ {
		if d.first[keyOf(manchester.FrameHeading(kind), subject.Text())] != nil {
			return kb.Leaf(kind, subject.Text())
		}
	}
	if kind := d.KindOf(subject.Text()); kind != 0 {
		return kb.Leaf(kind, subject.Text())
	}
	return kb.Leaf(kb.NamedIndividual, subject.Text())
}

// need makes sure that a subject has a frame.
func (d *document) need(subject kb.Term) edit.Key {
	key := keyOf(manchester.FrameHeading(min(subject.Kind(), kb.NamedIndividual)), subject.Text())
	if subject.Kind() == kb.AnonymousIndividual {
		key.Name = subject.String()
	}
	d.subjects[key] = subject
	return key
}

func (d *document) isDeclared(subject kb.Term) bool {
	return !subject.Kind().IsEntity() || d.After.Has(kb.New(kb.Declaration, subject))
}

func (d *document) newFrame(subject kb.Term, entries []omn.Entry) string {
	head := manchester.FrameHeading(min(subject.Kind(), kb.NamedIndividual)) + " " + d.term(subject)
	if !d.isDeclared(subject) {
		head += " " + manchester.Undeclared
	}
	if len(entries) == 0 {
		return endingIn(head, d.belowBare)
	}
	var sections []string
	for _, group := range d.bySection(entries) {
		sections = append(sections, d.section(d.indent, d.lead, group))
	}
	return endingIn(head+"\n"+d.belowHead+strings.Join(sections, "\n"+d.belowSection), d.belowFrame)
}

// ownFrame spells entries that stand in no term's frame.
func (d *document) ownFrame(entries ...omn.Entry) string {
	return d.section("", strings.Replace(d.lead, "\n"+d.indent, "\n", 1), entries) + "\n"
}
