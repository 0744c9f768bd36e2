package kb

// A Kind says what a term is. The values decide the canonical order of terms and so the hashes
// of stored statements: they never change, and new kinds go at the end.
type Kind uint8

// Leaves, which have text and no operands. The text of an entity is its IRI.
const (
	Class Kind = iota + 1
	Datatype
	ObjectProperty
	DataProperty
	AnnotationProperty
	NamedIndividual
	IRI
	AnonymousIndividual // its label, without "_:"
	Text                // a lexical form, a language tag or a name
	Number              // a rational in lowest terms: "12", "-1/3"
	Variable            // of a SWRL rule; its IRI
	Parameter           // of an action, operation or procedure; its name, without "?"
)

// Expressions. Operands are as in OWL functional syntax unless noted.
const (
	Literal Kind = iota + 16 // Text, then a Datatype or the Text of a language tag
	ObjectInverseOf
	ObjectPropertyChain
	DataIntersectionOf
	DataUnionOf
	DataComplementOf
	DataOneOf
	DatatypeRestriction // Datatype, FacetRestriction...
	FacetRestriction    // IRI, Literal
	ObjectIntersectionOf
	ObjectUnionOf
	ObjectComplementOf
	ObjectOneOf
	ObjectSomeValuesFrom
	ObjectAllValuesFrom
	ObjectHasValue
	ObjectHasSelf
	ObjectMinCardinality // the six cardinalities always have their filler
	ObjectMaxCardinality
	ObjectExactCardinality
	DataSomeValuesFrom
	DataAllValuesFrom
	DataHasValue
	DataMinCardinality
	DataMaxCardinality
	DataExactCardinality
)

// Statements of OWL 2.
const (
	Prefix   Kind = iota + 48 // Text (without the colon), IRI
	Ontology                  // its IRI, then its version IRI if it has one
	Import
	Annotation // as a statement, an annotation of the ontology
	Declaration
	AnnotationAssertion
	SubAnnotationPropertyOf
	AnnotationPropertyDomain
	AnnotationPropertyRange
	SubObjectPropertyOf
	EquivalentObjectProperties
	DisjointObjectProperties
	InverseObjectProperties
	ObjectPropertyDomain
	ObjectPropertyRange
	FunctionalObjectProperty
	InverseFunctionalObjectProperty
	ReflexiveObjectProperty
	IrreflexiveObjectProperty
	SymmetricObjectProperty
	AsymmetricObjectProperty
	TransitiveObjectProperty
	SubDataPropertyOf
	EquivalentDataProperties
	DisjointDataProperties
	DataPropertyDomain
	DataPropertyRange
	FunctionalDataProperty
	DatatypeDefinition
	EquivalentClasses
	SubClassOf
	DisjointClasses
	DisjointUnion
	HasKey // the class, then its object and data properties
	ClassAssertion
	ObjectPropertyAssertion
	NegativeObjectPropertyAssertion
	DataPropertyAssertion
	NegativeDataPropertyAssertion
	SameIndividual
	DifferentIndividuals
	UniqueNames // distinct names denote distinct individuals
)

// What OWL files also hold: SWRL rules, and triples that map to no axiom.
const (
	DLSafeRule Kind = iota + 96
	Body
	Head
	ClassAtom
	DataRangeAtom
	ObjectPropertyAtom
	DataPropertyAtom
	BuiltInAtom
	SameIndividualAtom
	DifferentIndividualsAtom
	Triple // subject, predicate, object
)

// Wrappers, which nest in this order from the outside in: Imported, Inferred, Annotated.
const (
	Annotated Kind = iota + 112 // a statement or an Annotation, then its annotations
	Inferred                    // a statement that a reasoner concluded
	Imported                    // the IRI under which an ontology was imported, and one of its statements
)

// Defaults, fuzzy cuts and actions.
const (
	Default       Kind = iota + 128 // name, prerequisite, Unless, conclusion
	Unless                          // class expressions
	ClassCut                        // Class, Linear
	PropertyCut                     // ObjectProperty, Linear
	Linear                          // slope and offset of a function of n
	ForEvery                        // the lower and upper bound of n, and an axiom
	Open                            // a bound that is left out: Number
	Closed                          // a bound that is included: Number
	Action                          // name, Parameters, Preconditions, Effects
	Procedure                       // name, Parameters, program
	Parameters                      // Parameter...
	Preconditions                   // formulas
	Effects                         // assertions
	True                            // the formula that always holds
	Not                             // formula
	And                             // formulas
	Or                              // formulas
	Possibly                        // program, formula
	After                           // program, formula
	Call                            // name, individuals or literals
	Test                            // formula
	Sequence                        // programs
	Choice                          // programs
	Repeat                          // program
)

// What an agent wants, and means to do about it.
const (
	Goal      Kind = iota + 160 // its Number, formula
	Event                       // its Number, the program that is left to run
	Intention                   // the Number of the goal or event that it serves, the Number of its place in the queue, Call
)

// Priority puts one default before another. Its operands are their names, the preferred one first.
const Priority Kind = 168

// Operations, which add and remove stated facts.
const (
	Operation Kind = iota + 176 // name, Parameters, Clause, Each...
	Clause                      // the Preconditions after "if" and "unless", the Effects after "add" and "remove"
	Each                        // the Parameters that are its variables, Clause
)

// Above stands in place of Linear, with the same operands, in a strict cut: one that leaves out the level itself.
const Above Kind = 192

// String returns the kind's keyword in functional syntax.
func (k Kind) String() string { return grammar[k].name }

// IsLeaf reports whether terms of this kind have text rather than operands.
func (k Kind) IsLeaf() bool { return k < Literal }

// IsEntity reports whether this is one of the six kinds of named OWL entity.
func (k Kind) IsEntity() bool { return Class <= k && k <= NamedIndividual }

// KindNamed returns the kind with the given keyword, or zero.
func KindNamed(keyword string) Kind { return kindsByName[keyword] }

var kindsByName = func() map[string]Kind {
	kinds := map[string]Kind{}
	for k, rule := range grammar {
		if rule.name != "" {
			kinds[rule.name] = Kind(k)
		}
	}
	return kinds
}()
