package abox

import "github.com/kbctl/kbctl/kb"

// Traits are the ways in which the axioms use a property, and any other that property axioms connect it to.
type traits uint16

// The first six come in pairs: one for the subject of a link, and one for its object.
const (
	subjectReads   traits = 1 << iota // the classes of the other end bear on it
	objectReads                       //
	subjectNotices                    // it matters that it has a link
	objectNotices                     //
	subjectDenies                     // some link of it is said not to exist, or is asked for
	objectDenies                      //

	existential // there may be links that are not stated
	reflexive   // some may be loops
	counted     // their number is limited
	transitive
	chained
	symmetric // a link one way may imply one the other way
)

func (t traits) has(all traits) bool { return t&all == all }

// inverse returns the traits of the inverse property.
func (t traits) inverse() traits {
	const subject = subjectReads | subjectNotices | subjectDenies
	return t&^(subject|subject<<1) | t&subject<<1 | t>>1&subject
}

func (t traits) invertedIf(inverted bool) traits {
	if inverted {
		return t.inverse()
	}
	return t
}

func (t traits) isComposite() bool { return t&(transitive|chained) != 0 }

// merges reports whether something that merely exists may turn out to be a named individual.
func (t traits) merges() bool { return t.has(counted | existential) }

// informsSubject reports whether a link can tell its subject more than that it exists.
func (t traits) informsSubject() bool {
	return t.has(subjectReads) || t.has(chained|subjectNotices) || t.isComposite() && t.has(subjectDenies) || t.merges()
}

// A family is a tree of the properties that axioms connect. Its root has their traits.
type family struct {
	parent *family
	// inverted says that the property runs against its parent, as hasPart does against partOf.
	inverted bool
	traits
}

type families map[kb.Term]*family

// find returns the root for a property expression, and whether the expression runs against it.
func (all families) find(expression kb.Term) (root *family, inverted bool) {
	if inverted = expression.Kind() == kb.ObjectInverseOf; inverted {
		expression = expression.Arg(0)
	}
	if all[expression] == nil {
		all[expression] = &family{}
	}
	for root = all[expression]; root.parent != nil; root = root.parent {
		inverted = inverted != root.inverted
	}
	return root, inverted
}

func (all families) traitsOf(expression kb.Term) traits {
	root, inverted := all.find(expression)
	return root.invertedIf(inverted)
}

func (all families) mark(expression kb.Term, t traits) {
	root, inverted := all.find(expression)
	root.traits |= t.invertedIf(inverted)
}

// join says that the links of one expression run the same way as those of another.
func (all families) join(sub, super kb.Term) {
	child, a := all.find(sub)
	root, b := all.find(super)
	if child != root {
		child.parent, child.inverted = root, a != b
		root.traits |= child.invertedIf(a != b)
	} else if a != b {
		root.traits |= symmetric
	}
}
