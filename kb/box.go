package kb

import (
	"math/bits"
	"strings"
)

// A Box is a part of a knowledge base that can be loaded on its own. Boxes are bits, so a Box value
// can also be a set of them. Their values are stored, and never change.
type Box uint16

// The boxes.
const (
	PrefixBox Box = 1 << iota
	HeaderBox     // the ontology's name, imports and annotations
	DeclarationBox
	LabelBox      // rdfs:label assertions, which are needed far more often than other annotations
	AnnotationBox // all other annotation axioms
	TBox
	RBox
	ABox
	RuleBox   // SWRL rules
	TripleBox // RDF triples that map to no axiom: kept, but not reasoned with
	DefaultBox
	FuzzyBox
	ActionBox
	AgentBox
	InferredBox

	// LogicalBoxes hold the OWL axioms that have a meaning.
	LogicalBoxes = TBox | RBox | ABox
	// AllBoxes is every box there is or will be.
	AllBoxes = ^Box(0)
)

var boxNames = [16]string{
	"prefix", "header", "declaration", "label", "annotation", "tbox", "rbox", "abox",
	"rule", "triple", "default", "fuzzy", "action", "agent", "inferred",
}

// String returns the name that SQL views give the box; for a set, the names joined by commas.
func (b Box) String() string {
	var names []string
	for ; b != 0; b &= b - 1 {
		if name := boxNames[bits.TrailingZeros16(uint16(b))]; name != "" {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// Box returns the box of a statement, and zero for any other term. An imported statement is in
// the same box as it would be at home, and an OWL axiom with a cut in it is in the fuzzy box.
func (t Term) Box() Box {
	n := t.node()
	box := grammar[n.kind].box
	switch {
	case n.marks&hasParameter != 0:
		return 0
	case n.kind == Annotated:
		return n.args()[0].Box()
	case n.kind == Imported:
		return n.args()[1].Box()
	case n.kind == AnnotationAssertion && n.args()[0] == Label:
		return LabelBox
	case n.marks&hasCut != 0 && box&LogicalBoxes != 0:
		return FuzzyBox
	}
	return box
}

// HasCut reports whether a fuzzy cut occurs anywhere in t.
func (t Term) HasCut() bool { return t.node().marks&hasCut != 0 }
