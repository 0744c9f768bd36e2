package lint

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The rules about a term's axioms, and its name.

func (t *term) isNamed(name kb.Term) bool {
	return name.Kind() <= kb.IRI && name.Text() == t.name.Text()
}

// occursAs reports whether an axiom has the term as an entity of some category.
func (t *term) occursAs(category kb.Category, axiom kb.Term) (found bool) {
	eachEntity(axiom, func(name kb.Term) { found = found || name.Is(category) && t.isNamed(name) })
	return found
}

// counterpart returns the other name of an axiom that links the term with one, or zero.
func (t *term) counterpart(axiom kb.Term) kb.Term {
	args := axiom.Args()
	switch {
	case len(args) != 2 || !args[0].Kind().IsEntity() || !args[1].Kind().IsEntity() || predicateOf(axiom) == 0:
		return 0
	case t.isNamed(args[0]):
		return args[1]
	}
	return args[0]
}

// classReferences lets a deprecated class stand under ObsoleteClass or Thing, and nowhere else.
func classReferences(c *check, t *term) {
	for _, statement := range t.axioms {
		axiom := statement.Bare()
		isFiled := axiom.Kind() == kb.SubClassOf && t.isNamed(axiom.Arg(0)) && (axiom.Arg(1) == obsoleteClass || axiom.Arg(1) == kb.Thing)
		if axiom.Kind() == kb.Declaration || isFiled || !t.occursAs(kb.ClassExpressions, axiom) {
			continue
		}
		value := t.counterpart(axiom)
		if value == 0 {
			value = axiom
		}
		c.blame(t, predicateOf(axiom), value, statement)
	}
}

// propertyReferences lets a deprecated property keep what describes it, such as a parent or a domain.
// Where it is used to say something of another term, that term is at fault.
func propertyReferences(c *check, t *term) {
	for _, statement := range t.annotating {
		args := statement.Bare().Args()
		c.record(source.Subject(statement), t.name, args[len(args)-1], statement)
	}
	for _, statement := range t.axioms {
		axiom := statement.Bare()
		if !t.occursAs(kb.ObjectPropertyExpressions|kb.DataProperties, axiom) {
			continue
		}
		switch subject, other := source.Subject(axiom), t.counterpart(axiom); axiom.Kind() {
		case kb.Declaration:
		case kb.EquivalentObjectProperties, kb.EquivalentDataProperties, kb.InverseObjectProperties:
			if other == 0 {
				other = axiom
			}
			c.blame(t, predicateOf(axiom), other, statement)
		case kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
			c.record(subject, t.name, axiom.Arg(2), statement)
		default:
			switch {
			case subject != 0 && t.isNamed(subject) && axiom.Box() == kb.RBox:
			case other != 0:
				c.blame(t, predicateOf(axiom), other, statement)
			case subject.Kind().IsEntity():
				c.record(subject, t.name, axiom, statement)
			default:
				c.blame(t, t.name, axiom, statement)
			}
		}
	}
}

// equivalents returns what the term is stated to be equivalent to.
func (t *term) equivalents() (found []annotation) {
	for _, statement := range t.axioms {
		axiom := statement.Bare()
		if axiom.Kind() != kb.EquivalentClasses || !slices.ContainsFunc(axiom.Args(), t.isNamed) {
			continue
		}
		for _, class := range axiom.Args() {
			if !t.isNamed(class) {
				found = append(found, annotation{equivalentClass, class, statement})
			}
		}
	}
	return found
}

// equivalentPairs blames the first of the two.
func equivalentPairs(c *check, t *term) {
	for _, e := range t.equivalents() {
		if e.value.Kind() == kb.Class && (t.name.Text() < e.value.Text() || e.value.IsBuiltIn()) {
			c.blame(t, e.property, e.value, e.statement)
		}
	}
}

func definitionsWithoutGenus(c *check, t *term) {
	for _, e := range t.equivalents() {
		if e.value.Kind() == kb.ObjectSomeValuesFrom && e.value.Arg(1).Kind() == kb.Class {
			c.blame(t, e.value.Arg(0), e.value.Arg(1), e.statement)
		}
	}
}

func isIntersection(class kb.Term) bool { return class.Kind() == kb.ObjectIntersectionOf }

// isNoUnion leaves out covering axioms, which may well stand beside a definition.
func isNoUnion(class kb.Term) bool { return class.Kind() != kb.ObjectUnionOf }

// multipleEquivalents makes the rule that a class is equivalent to at most one class that counts.
func multipleEquivalents(counts func(class kb.Term) bool) func(*check, *term) {
	return func(c *check, t *term) {
		found := slices.DeleteFunc(t.equivalents(), func(e annotation) bool { return !counts(e.value) })
		if slices.ContainsFunc(found, func(e annotation) bool { return e.value != found[0].value }) {
			for _, e := range found {
				c.blame(t, e.property, e.value, e.statement)
			}
		}
	}
}

func missingSuperclass(c *check, t *term) {
	if t.is(isClass) && t.is(isDescribed) && !t.is(hasParent) {
		c.blame(t, subClassOf, 0, t.place())
	}
}

func statementsAboutType(c *check, t *term) {
	if !t.isNamed(rdfType) {
		return
	}
	for _, a := range t.annotations {
		c.blame(t, a.property, a.value, a.statement)
	}
	for _, statement := range t.axioms {
		if subject := source.Subject(statement); subject != 0 && t.isNamed(subject) {
			c.blame(t, predicateOf(statement.Bare()), statement.Bare(), statement)
		}
	}
}

func isMisspelt(iri string) bool {
	return slices.ContainsFunc([]string{"https://purl.obolibrary.org/", "http://purl.org/obo/", "http://www.obofoundry.org/"}, func(start string) bool {
		return strings.HasPrefix(iri, start)
	})
}

func misspeltIRI(c *check, t *term) {
	if len(t.axioms) > 0 && isMisspelt(t.name.Text()) {
		c.blame(t, rdfType, 0, slices.MinFunc(t.axioms, kb.Compare))
	}
}
