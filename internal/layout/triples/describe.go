package triples

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/kb"
)

// An addition is all that is added under one key.
type addition struct {
	subject rdf.Resource
	gains   []gain
	others  []other
}

// An other is a resource that stands beside the subject's, such as the owl:Axiom of a statement.
type other struct {
	rdf.Resource
	statement kb.Term
}

// describe returns what is to be added under each key.
func (d *document) describe(existing map[edit.Key][]*block) map[edit.Key]*addition {
	additions := map[edit.Key]*addition{}
	under := func(key edit.Key) *addition {
		if additions[key] == nil {
			additions[key] = &addition{}
		}
		return additions[key]
	}
	describer := rdf.NewDescriber(d.After.Statements(kb.AllBoxes), d.layout, cmp.Or(d.Header.Label, "ontology"))
	describer.Repeat = d.Count("annotatedTarget>\n            <", "annotatedTarget [") > d.Count("annotatedTarget rdf:nodeID", "annotatedTarget _:")
	for _, s := range d.Added {
		if s.Kind() == kb.Prefix || s.Kind() == kb.Ontology {
			continue
		}
		a := under(d.keyFor(d.subjectOf(s), s))
		subject, others := describer.Describe(s, !d.stated.Add(s.Bare()))
		for _, p := range subject.Properties {
			a.subject, a.gains = subject, append(a.gains, gain{p, s.Bare()})
		}
		for _, r := range others {
			a.others = append(a.others, other{r, s})
		}
	}
	key, head := edit.Key{Section: header}, describer.Header()
	if iris, renamed := d.Renamed(); renamed {
		d.rename(head)
		if a := under(key); len(iris) == 2 && !d.keepsVersion(iris) {
			a.gains = append(a.gains, gain{Property: rdf.Version(iris[1])})
		}
	}
	if a := additions[key]; a != nil {
		if a.subject = head; existing[key] == nil {
			a.gains = append(a.gains, gain{Property: head.Properties[0]})
		}
	}
	for _, t := range d.untyped() {
		key := edit.Key{Section: implied, Name: t.Text()}
		if t.Kind() == kb.Variable {
			key = edit.Key{Section: rules}
		}
		if t.Kind() == kb.Variable || !slices.ContainsFunc(d.Triples, func(typing rdf.Traced) bool { return typing.Implied == t }) {
			under(key).others = append(under(key).others, other{Resource: rdf.Typing(t)})
		}
	}
	for _, a := range additions {
		slices.SortStableFunc(a.gains, func(x, y gain) int { return compareListed(x.listed(), y.listed()) })
	}
	return additions
}

func (d *document) rename(head rdf.Resource) {
	for _, n := range d.nodes {
		if n.key.Section == header && n.isSubject && head.Name != d.Header.Name {
			n.rename(head)
		}
	}
}

// untyped returns the entities and variables that need a type, for readers to know what they are.
func (d *document) untyped() []kb.Term {
	untyped := d.Untyped()
	for _, s := range d.Document.Statements {
		if d.Removed.Has(s) && s.Kind() == kb.Declaration && d.NeedsType(s.Arg(0)) {
			untyped = append(untyped, s.Arg(0))
		}
	}
	untyped = slices.DeleteFunc(untyped, func(t kb.Term) bool { return d.Round == 0 && (t.Kind() == kb.Class || t.Kind() == kb.NamedIndividual) })
	for _, s := range d.Added {
		s.Walk(func(t kb.Term) bool {
			if t.Kind() == kb.Variable && !slices.Contains(untyped, t) && !slices.ContainsFunc(d.Triples, func(typing rdf.Traced) bool { return typing.Subject.Name.Text() == t.Text() }) {
				untyped = append(untyped, t)
			}
			return true
		})
	}
	slices.SortFunc(untyped, kb.Compare)
	return slices.Compact(untyped)
}
