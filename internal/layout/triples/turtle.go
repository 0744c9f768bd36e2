package triples

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

type turtleDocument struct {
	*document
	style *turtleStyle
}

// Turtle splices Turtle, or with [rdf.Flat] N-Triples.
func Turtle(job *edit.Job, trace *rdf.Trace, layout rdf.Layout) {
	t := &turtleDocument{document: &document{graph: newGraph(job, trace), layout: layout}}
	var descriptions []*description
	var directives []edit.Span
	s := &turtleScanner{Editor: &job.Editor}
	for s.next(); !s.atEnd(); {
		if span, ok := s.directive(); ok {
			directives = append(directives, span)
			continue
		}
		d := s.statement()
		descriptions = append(descriptions, d)
		t.nodes = append(t.nodes, &node{
			Span:   d.Span,
			update: func(gains []gain) bool { return t.update(d, gains) },
			rename: func(subject rdf.Resource) { t.Replace(d.subject.Span, t.style.reference(&subject)) },
		})
	}
	t.style = learnTurtle(job, descriptions, layout == rdf.Flat)
	t.print = t.style.statement
	gap := "\n"
	if layout == rdf.Flat {
		gap = ""
	}
	t.gap = gap
	t.updatePrefixes(directives)
	if t.takeComments(turtleMark, turtleBanner, t.heading) {
		gap = "\n\n"
		t.banner = func(iri string) string { return "###  " + iri + "\n" }
	}
	t.outline.Gap = func(int) string { return gap }
	t.outline.NewHeading = func(section int) string {
		if section <= implied {
			return ""
		}
		return turtleRule + "\n#    " + headingWords[section] + "\n" + turtleRule + "\n\n"
	}
	t.splice(map[edit.Key]string{})
}

const turtleMark = "# " + rdf.ImpliedComment

var turtleRule = strings.Repeat("#", 65)

func turtleBanner(comment string) string { return strings.Trim(comment, "# \r") }

func (t *turtleDocument) heading(comments []edit.Span) (section, length int) {
	if t.Of(comments[0]) != turtleRule {
		return 0, 0
	}
	for i, c := range comments[1:min(len(comments), 5)] {
		if t.Of(c) == turtleRule {
			return section, i + 2
		}
		section = max(section, sectionNamed(turtleBanner(t.Of(c))))
	}
	return 0, 0
}

// updatePrefixes edits the directives, and the comments in which N-Triples keep prefixes.
func (t *turtleDocument) updatePrefixes(directives []edit.Span) {
	for len(t.Comments) > 0 && strings.HasPrefix(t.Of(t.Comments[0]), turtle.PrefixComment) {
		directives, t.Comments = append(directives, t.Comments[0]), t.Comments[1:]
	}
	opening, closing := "@prefix ", " ."
	if t.layout == rdf.Flat {
		opening = turtle.PrefixComment
	}
	statements := t.At()
	var last edit.Span // of the prefixes above all triples
	for _, span := range directives {
		text := t.Of(span)
		if t.Removed.Has(statements[span.Start]) || t.Removed.Has(statements[max(span.Start-1, 0)]) && text[0] == '#' {
			t.Delete(span)
		}
		if len(t.nodes) > 0 && span.Start > t.nodes[0].Start {
			continue
		}
		if t.outline.Start = span; strings.Contains(strings.ToLower(text[:strings.IndexByte(text, '<')]), "prefix") {
			last = span
		}
		if strings.HasPrefix(text, "PREFIX") {
			opening, closing = "PREFIX ", ""
		}
	}
	for _, s := range t.Added {
		if s.Kind() == kb.Prefix {
			t.Below(last, opening+s.Arg(0).Text()+": "+turtle.Bracketed(s.Arg(1).Text())+closing)
		}
	}
}

// update edits a description, and reports whether it has a predicate left.
func (t *turtleDocument) update(d *description, gains []gain) bool {
	if len(d.predicates) == 0 && len(d.subject.nested) == 1 { // "[ … ] ."
		return t.update(d.subject.nested[0], gains)
	}
	var offsets []int
	var owners [][2]int // the predicate and object of each
	for i, p := range d.predicates {
		for j, o := range p.objects {
			offsets, owners = append(offsets, o.offset), append(owners, [2]int{i, j})
		}
	}
	position := t.positions(offsets)
	objects, predicates := map[[2]int][]rdf.Resource{}, map[int][]rdf.Property{}
	for _, g := range gains {
		n := position(g)
		switch isAlike := func(n int) bool {
			return t.style.hasCommas && n >= 0 && n < len(offsets) && t.Triples[t.own(offsets[n])].Predicate.Text() == g.Predicate.Text()
		}; {
		case isAlike(n):
			objects[owners[n]] = append(objects[owners[n]], g.Object)
		case isAlike(n - 1):
			at := [2]int{owners[n-1][0], owners[n-1][1] + 1}
			objects[at] = append(objects[at], g.Object)
		case n == 0:
			predicates[0] = append(predicates[0], g.Property)
		default:
			predicates[owners[n-1][0]+1] = append(predicates[owners[n-1][0]+1], g.Property)
		}
	}
	items := make([]edit.Item, len(d.predicates))
	for i, p := range d.predicates {
		items[i] = edit.Item{Span: p.Span, Gone: !t.updateObjects(p, func(j int) []rdf.Resource { return objects[[2]int{i, j}] })}
	}
	if len(items) == 0 || edit.AllGone(items) && len(predicates) == 0 {
		return false
	}
	t.prune(d.subject)
	margin := t.marginOf(d)
	added := map[int][]string{}
	for i, properties := range predicates {
		added[i] = t.style.predicates(properties, margin)
	}
	t.UpdateList(items, added, t.style.semicolon+"\n"+margin)
	return true
}

// marginOf returns the indentation for another predicate of a description.
func (t *turtleDocument) marginOf(d *description) string {
	if i := slices.IndexFunc(d.predicates, func(p predicate) bool { return t.StartsLine(p.Start) }); i >= 0 {
		return t.Indent(d.predicates[i].Start)
	}
	if t.style.aligned {
		return t.Margin(d.predicates[0].Start)
	}
	return t.Indent(d.Start) + t.style.step
}

// updateObjects edits the objects of a predicate, and reports whether any is left.
func (t *turtleDocument) updateObjects(p predicate, before func(i int) []rdf.Resource) bool {
	margin, separator := t.style.objectSpacing(t.Indent(p.Start), t.Margin(p.objects[0].Start))
	if last := p.objects[len(p.objects)-1]; len(p.objects) > 1 && t.StartsLine(last.Start) {
		margin = t.Indent(last.Start)
		separator = strings.TrimRight(t.style.comma, " \t\n") + "\n" + margin
	}
	items, added := make([]edit.Item, len(p.objects)), map[int][]string{}
	for i := range len(p.objects) + 1 {
		for _, r := range before(i) {
			added[i] = append(added[i], t.style.object(&r, margin))
		}
	}
	for i, o := range p.objects {
		if items[i] = (edit.Item{Span: o.Span, Gone: t.isGoneAt(o.offset)}); !items[i].Gone {
			t.prune(o)
		}
	}
	if edit.AllGone(items) && len(added) == 0 {
		return false
	}
	t.UpdateList(items, added, separator)
	return true
}

// prune takes the triples that go out of the blank nodes of an object that stays.
func (t *turtleDocument) prune(o object) {
	for _, d := range o.nested {
		if some, _ := t.loses(edit.Span{Start: d.Start + 1, End: d.End}); some && !t.update(d, nil) {
			t.Replace(d.Span, "[]")
		}
	}
}
