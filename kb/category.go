package kb

import "math/bits"

// A Category is a set of grammatical roles, such as "class expression". A term may stand
// as an operand where its kind has one of the categories that the place asks for.
type Category uint64

// The categories that readers and reasoners tell apart.
const (
	ClassExpressions Category = 1 << iota
	DataRanges
	ObjectPropertyExpressions
	DataProperties
	AnnotationProperties
	Individuals
	IRIs
	Literals
	Statements
	Formulas
	Programs
	Texts
	Numbers
	Entities

	classes
	datatypes
	objectProperties
	anonymous
	variables
	parameters
	chains
	facets
	annotations
	assertions
	atoms
	bodies
	heads
	exceptions
	levels
	bounds
	parameterLists
	preconditions
	effects
	clauses
	eachClauses
)

var categoryNames = [...]string{
	"a class expression", "a data range", "an object property", "a data property", "an annotation property",
	"an individual", "an IRI", "a literal", "a statement", "a formula", "a program", "a quoted name", "a number", "an entity",
	"a class name", "a datatype", "an object property name", "an anonymous individual", "a variable", "a parameter",
	"a property chain", "a facet and its value", "an annotation", "an assertion", "a rule atom", "Body(…)", "Head(…)",
	"Unless(…)", "Linear(…) or Above(…)", "Open(…) or Closed(…)", "Parameters(…)", "Preconditions(…)", "Effects(…)",
	"Clause(…)", "Each(…)",
}

// String names the category as an error message would: "an IRI or a literal".
func (c Category) String() string {
	if c&Literals != 0 {
		c &^= parameters // which only a definition has
	}
	text := ""
	for ; c != 0; c &= c - 1 {
		if text != "" {
			text += " or "
		}
		text += categoryNames[bits.TrailingZeros64(uint64(c))]
	}
	return text
}

// Is reports whether the kind has one of the categories in c.
func (k Kind) Is(c Category) bool { return grammar[k].is&c != 0 }

// Operand returns what may stand as operand i of this kind, or zero if it takes no such operand.
func (k Kind) Operand(i int) Category {
	rule := &grammar[k]
	if i < len(rule.fixed) {
		return rule.fixed[i]
	}
	if rule.rest.most > 0 && i >= len(rule.fixed)+rule.rest.most {
		return 0
	}
	return rule.rest.of
}

// Named returns the kind of leaf that a bare IRI denotes in a place of this category, or zero.
func (c Category) Named() Kind {
	for k := Class; k <= IRI; k++ {
		if k.Is(c &^ Entities) {
			return k
		}
	}
	return 0
}
