package triples

import (
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// A turtleStyle writes Turtle as a text does.
type turtleStyle struct {
	job   *edit.Job
	flat  bool // N-Triples
	split func(iri string) (prefix, local string, ok bool)

	aligned   bool   // each line starts below its like on the line above, as Protégé has it
	step      string // otherwise, the indentation of each level
	lead      string // between a subject and its first predicate
	typeWord  string
	semicolon string
	hasCommas bool
	comma     string // with the white space around it
	ending    string // after the last object
}

func learnTurtle(job *edit.Job, descriptions []*description, flat bool) *turtleStyle {
	var leads, steps, typeWords, semicolons, commas, endings []string
	note := func(list *[]string, start, end int) {
		if gap := job.Text[start:end]; !strings.Contains(gap, "#") {
			*list = append(*list, gap)
		}
	}
	aligned := 0
	for i := 0; i < len(descriptions); i += len(descriptions)/1000 + 1 {
		d := descriptions[i]
		if len(d.predicates) == 0 {
			continue
		}
		first := d.predicates[0]
		if len(d.predicates) > 1 {
			note(&leads, d.subject.End, first.Start)
			note(&endings, d.predicates[len(d.predicates)-1].End, d.End)
			second := d.predicates[1]
			if before, _, ok := strings.Cut(job.Text[first.End:second.Start], ";"); ok && strings.TrimSpace(before) == "" {
				semicolons = append(semicolons, before+";")
			}
			if job.StartsLine(second.Start) {
				steps = append(steps, job.Indent(second.Start))
			}
			if !job.StartsLine(first.Start) && job.StartsLine(second.Start) && job.Margin(first.Start) == job.Indent(second.Start) {
				aligned++
			}
		}
		for _, p := range d.predicates {
			if verb := job.Of(p.verb); verb == "a" || verb == "rdf:type" {
				typeWords = append(typeWords, verb)
			}
			if len(p.objects) > 1 {
				note(&commas, p.objects[0].End, p.objects[1].Start)
			}
		}
	}
	s := &turtleStyle{
		job: job, flat: flat, split: job.Abbreviator(job.Prefixes(" %s: ")), aligned: 2*aligned > len(steps),
		step: edit.Usual(steps, "    "), lead: edit.Usual(leads, " "), typeWord: edit.Usual(typeWords, "a"),
		semicolon: edit.Usual(semicolons, " ;"), comma: edit.Usual(commas, " ,\n"), ending: edit.Usual(endings, " ."),
	}
	s.hasCommas = len(commas) > 0 || s.aligned
	return s
}

func (s *turtleStyle) statement(r *rdf.Resource) string {
	subject := s.reference(r)
	if s.flat || r.Implied {
		lines := make([]string, len(r.Properties))
		for i, p := range r.Properties {
			if lines[i] = subject + " " + s.verb(&p) + " " + s.reference(&p.Object) + " ."; r.Implied {
				lines[i] += " " + turtleMark
			}
		}
		return strings.Join(lines, "\n")
	}
	margin := s.step
	if s.aligned && r.IsNested() {
		return "[ " + strings.Join(s.predicates(r.Properties, "   "), s.semicolon+"\n   ") + "\n ] ."
	} else if s.aligned {
		margin = spaces(subject + s.lead)
	}
	return subject + s.lead + strings.Join(s.predicates(r.Properties, margin), s.semicolon+"\n"+margin) + s.ending
}

func spaces(text string) string { return strings.Repeat(" ", len([]rune(text))) }

// predicates spells properties as the members of a list whose lines have the given margin.
func (s *turtleStyle) predicates(properties []rdf.Property, margin string) (members []string) {
	for i, p := range properties {
		verb := s.verb(&p) + " "
		inner, separator := s.objectSpacing(margin, margin+spaces(verb))
		if object := s.object(&p.Object, inner); s.hasCommas && i > 0 && p.Predicate.Text() == properties[i-1].Predicate.Text() {
			members[len(members)-1] += separator + object
		} else {
			members = append(members, verb+object)
		}
	}
	return members
}

// objectSpacing returns the margin and the separator of the objects of a predicate, given the indentation
// of its line and the white space that leads to its first object.
func (s *turtleStyle) objectSpacing(indent, below string) (margin, separator string) {
	sign, _, breaks := strings.Cut(s.comma, "\n")
	switch {
	case s.aligned && breaks:
		return below, sign + "\n" + below
	case s.aligned:
		return below, sign
	case breaks:
		return indent, sign + "\n" + indent + s.step
	}
	return indent, sign
}

func (s *turtleStyle) verb(p *rdf.Property) string {
	if p.IsType() && !s.flat {
		return s.typeWord
	}
	return s.iri(p.Predicate.Text())
}

func (s *turtleStyle) object(r *rdf.Resource, margin string) string {
	if !r.IsNested() {
		return s.reference(r)
	}
	margin = margin[:min(len(margin), 400)] // so that deeply nested output stays linear
	inner, opening := margin+s.step, "\n"+margin+s.step
	if s.aligned {
		inner, opening = margin+"  ", " "
	}
	if properties := r.Properties; r.Items == nil {
		if len(properties) == 2 && properties[1].Predicate.Text() == kb.OWL+"intersectionOf" && s.typesLast() {
			properties = []rdf.Property{properties[1], properties[0]}
		}
		return "[" + opening + strings.Join(s.predicates(properties, inner), s.semicolon+"\n"+inner) + "\n" + margin + "]"
	}
	items := make([]string, len(r.Items))
	for i := range r.Items {
		items[i] = s.object(&r.Items[i], inner)
	}
	return "(" + opening + strings.Join(items, "\n"+inner) + "\n" + margin + ")"
}

// typesLast reports whether an intersection has its type after its members, as in files from Protégé.
func (s *turtleStyle) typesLast() bool {
	return s.aligned && 2*s.job.Count("[ owl:intersectionOf") >= s.job.Count("owl:intersectionOf")
}

func (s *turtleStyle) reference(r *rdf.Resource) string {
	switch {
	case r.IsNested():
		return "[]"
	case r.Name == 0:
		return "_:" + r.Label
	case r.Name.Kind() == kb.Literal:
		return s.literal(r.Name)
	}
	return s.iri(r.Name.Text())
}

func (s *turtleStyle) iri(iri string) string {
	if prefix, local, ok := s.split(iri); ok && !s.flat {
		return prefix + ":" + local
	}
	return turtle.Bracketed(iri)
}

func (s *turtleStyle) literal(t kb.Term) string {
	text, datatype, language := t.Literal()
	quoted := `"` + turtle.Escaped(text) + `"`
	if lines := strings.Split(text, "\n"); len(lines) > 1 && !s.flat && (s.aligned || s.job.Count(`"""`) > 0) {
		for i, line := range lines {
			lines[i] = turtle.Escaped(line)
		}
		quoted = `"""` + strings.Join(lines, "\n") + `"""`
	}
	switch {
	case language != "":
		return quoted + "@" + language
	case datatype != kb.XSDString || s.job.TypesStrings("^^xsd:string", "#string> ."):
		return quoted + "^^" + s.iri(datatype.Text())
	}
	return quoted
}
