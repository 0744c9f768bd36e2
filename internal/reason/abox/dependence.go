package abox

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Dependence says which facts can bear on the assertions of one shape, or on consistency, in a consistent version.
type Dependence struct {
	// Told says that the assertion is entailed only where it is stated.
	Told bool
	// Local says that only facts about its own individuals count.
	Local bool

	*flow
	names kb.Set
	// underived says that its class or property holds of nothing but what is stated, if perhaps in other words.
	underived bool
	// inCore says that it needs no more of the schema than the facts do.
	inCore bool
}

// Reads reports whether facts like this one can count. It may have parameters.
func (d *Dependence) Reads(fact kb.Term) bool {
	return d.global && !d.Told || d.names.Has(nameOf(fact))
}

// DependenceOf returns the dependence of an assertion, which may have parameters.
func (x *index) DependenceOf(assertion kb.Term) *Dependence {
	assertion = Simplify(assertion)
	return x.dependence(shapeOf(assertion), assertion)
}

// Conflicts returns the dependence of a contradiction.
func (x *index) Conflicts() *Dependence { return x.dependence(shape{}, 0) }

// Simplify turns "a Type r value b" into "a r b", which needs no nominal.
func Simplify(assertion kb.Term) kb.Term {
	if args := assertion.Args(); assertion.Kind() == kb.ClassAssertion && args[0].Kind() == kb.ObjectHasValue {
		return kb.New(kb.ObjectPropertyAssertion, args[0].Arg(0), args[1], args[0].Arg(1))
	}
	return assertion
}

// answer is the head of the rule that a question is read as.
var answer = kb.Leaf(kb.Class, "urn:kbctl:answer")

func (x *index) dependence(key shape, question kb.Term) *Dependence {
	if d := x.dependencies[key]; d != nil {
		return d
	}
	axioms, d := x.core, &Dependence{flow: newFlow()}
	if question != 0 {
		axioms = x.modules.Bottom(slices.Concat(x.signature, kb.Signature(question)))
	}
	x.dependencies[key], d.inCore = d, len(axioms) == len(x.core)
	for _, axiom := range axioms {
		d.axiom(axiom)
	}
	for _, fact := range x.complex {
		d.name(other, false)
		d.assertion(fact, true)
		d.rule()
	}
	goal, name := kb.Nothing, other
	if question != 0 {
		goal, name = answer, nameOf(question)
		d.assertion(question, false)
		d.name(answer, true)
		d.rule()
	}
	for _, family := range d.families {
		d.disjunctive = d.disjunctive || family.merges()
	}
	equality := d.equates && (x.anonymous || !x.uniqueNames)
	_, derived := d.premises[name]
	d.global, d.underived = d.global || equality, name != other && !derived && !equality
	d.Told = d.underived && name.Kind() != kb.DataProperty // a value can be written in several ways
	if question.Kind() == kb.ObjectPropertyAssertion && !d.global {
		d.keepToPaths(name)
	}
	d.findNames(goal, x.signature)
	return d
}

// keepToPaths forgets all but the property axioms, if a link can follow only from a path of stated links.
// A path that went through something which merely exists would have to come back against the direction of the property.
func (d *Dependence) keepToPaths(property kb.Term) {
	root, _ := d.find(property)
	if root.merges() || root.has(reflexive) || root.has(symmetric|existential) {
		return
	}
	for head, premises := range d.premises {
		d.premises[head] = slices.DeleteFunc(premises, func(name kb.Term) bool { family, _ := d.find(name); return family != root })
	}
	root.traits &^= subjectReads | objectReads | subjectNotices | objectNotices | subjectDenies | objectDenies
	d.mark(property, subjectDenies)
	d.disjunctive = false
}

func (d *Dependence) findNames(goal kb.Term, signature []kb.Term) {
	for queue := []kb.Term{goal}; len(queue) > 0; queue = queue[1:] {
		if d.names.Add(queue[0]) {
			queue = append(queue, d.premises[queue[0]]...)
		}
	}
	d.Local = !d.global || d.Told
	if d.Told {
		return
	}
	everything := d.disjunctive && !d.underived
	if everything || goal == kb.Nothing {
		d.names.Add(other)
	}
	for _, name := range signature {
		// A value that its datatype does not have is a contradiction by itself.
		if everything && d.mentioned.Has(name) || goal == kb.Nothing && name.Kind() == kb.DataProperty {
			d.names.Add(name)
		}
		if toSubject, toObject := d.passes(name); d.names.Has(name) && (toSubject || toObject) {
			d.Local = false
		}
	}
}

// passes tells which way the links of a property carry information.
func (d *Dependence) passes(property kb.Term) (toSubject, toObject bool) {
	if property.Kind() != kb.ObjectProperty {
		return false, false
	}
	t := d.traitsOf(property)
	if toSubject, toObject = t.informsSubject(), t.inverse().informsSubject(); d.disjunctive || t.has(symmetric) {
		return toSubject || toObject, toSubject || toObject
	}
	return toSubject, toObject
}
