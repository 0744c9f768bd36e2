// Package lint finds faults in the way that an ontology is written, by the rules of ROBOT's default report.
//
// Each rule looks at one term, and needs only the statements that mention it and the terms that share a text with it.
// So the new violations of a change can be found without the rest of the ontology: see [Excerpt].
package lint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Boxes are those that the rules read.
const Boxes = kb.AllBoxes &^ (kb.PrefixBox | kb.InferredBox)

// A Fault is what makes two violations the same. Its terms name things by IRIs, not as entities, but for a Value that is
// an expression or an axiom. The Subject is zero for the ontology itself, and the Value where something is missing.
type Fault struct {
	Rule                     string
	Subject, Property, Value kb.Term
}

// A Violation is a fault with its level, and a statement at which to mend it, if there is one.
type Violation struct {
	Fault
	Level     Level
	Statement kb.Term
}

// Options say what to look for, and where.
type Options struct {
	Profile Profile
	// IsForeign picks the statements that are someone else's. They are never at fault, but may give a term what it
	// would lack, or deprecate it. It may be nil.
	IsForeign func(statement kb.Term) bool
	// Only, if not nil, lists the IRIs of the terms to look at.
	Only []string
}

// A Report holds the violations of some statements, the gravest first, and then by rule and subject.
type Report struct {
	Violations []Violation
	survey     *survey
}

// Run applies the rules of a profile.
func Run(statements []kb.Term, o Options) *Report {
	s := newSurvey(statements, o.IsForeign)
	terms := s.terms
	if o.Only != nil {
		terms = []*term{s.ontology}
		for _, iri := range o.Only {
			if t := s.byIRI[iri]; t != nil {
				terms = append(terms, t)
			}
		}
	}
	var checks []*check
	for _, r := range rules {
		if level := o.Profile[r.name]; level != 0 {
			checks = append(checks, &check{survey: s, rule: r, level: level})
		}
	}
	for _, t := range terms {
		for _, c := range checks {
			if c.rule.scope&t.scope() != 0 {
				c.rule.find(c, t)
			}
		}
	}
	slices.SortFunc(checks, func(a, b *check) int {
		return cmp.Or(cmp.Compare(b.level, a.level), cmp.Compare(a.rule.name, b.rule.name))
	})
	report := &Report{survey: s}
	for _, c := range checks {
		report.Violations = append(report.Violations, sorted(c.found)...)
	}
	return report
}

// sorted orders the violations of one rule, and leaves one of each fault.
func sorted(found []Violation) []Violation {
	slices.SortFunc(found, func(a, b Violation) int {
		if a.Subject != b.Subject {
			return kb.Compare(a.Subject, b.Subject)
		}
		return cmp.Or(kb.Compare(a.Property, b.Property), kb.Compare(a.Value, b.Value), kb.Compare(a.Statement, b.Statement))
	})
	return slices.CompactFunc(found, func(a, b Violation) bool { return a.Fault == b.Fault })
}

// Add takes in the violations of another report on the same statements.
func (r *Report) Add(other *Report) {
	if len(other.Violations) > 0 {
		r.Violations = append(r.Violations, other.Violations...)
		slices.SortStableFunc(r.Violations, func(a, b Violation) int { return cmp.Compare(b.Level, a.Level) })
	}
}

// Covers reports whether the IRI of some term starts with a text.
func (r *Report) Covers(start string) bool {
	return slices.ContainsFunc(r.survey.terms[1:], func(t *term) bool { return strings.HasPrefix(t.name.Text(), start) })
}

// Without returns the violations that another report does not have.
func (r *Report) Without(other *Report) []Violation {
	known := make(map[Fault]bool, len(other.Violations))
	for _, v := range other.Violations {
		known[v.Fault] = true
	}
	return slices.DeleteFunc(slices.Clone(r.Violations), func(v Violation) bool { return known[v.Fault] })
}

// A check is one rule at work.
type check struct {
	*survey
	rule  rule
	level Level
	found []Violation
}

// blame records a violation by a term.
func (c *check) blame(t *term, property, value, statement kb.Term) {
	c.record(t.name, property, value, statement)
}

func (c *check) record(subject, property, value, statement kb.Term) {
	c.found = append(c.found, Violation{Fault{c.rule.name, asIRI(subject), asIRI(property), asIRI(value)}, c.level, statement})
}

// asIRI makes the names of a punned term one. An anonymous individual has no name that lasts from one version to the next.
func asIRI(t kb.Term) kb.Term {
	switch kind := t.Kind(); {
	case kind.IsEntity():
		return kb.Leaf(kb.IRI, t.Text())
	case kind == kb.AnonymousIndividual:
		return 0
	}
	return t
}
