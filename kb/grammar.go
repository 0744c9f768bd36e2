package kb

// A production gives the shape of one kind of term: some fixed operands, then any number of others.
type production struct {
	name  string
	is    Category
	box   Box
	fixed []Category
	rest  repetition
}

type repetition struct {
	of          Category
	least, most int
	order       order
}

type order uint8

const (
	asWritten order = iota
	sorted          // repeats stay, since they mean something: DisjointClasses(A A) empties A
	distinct        // sorted, without repeats
)

func list(of Category, least int) repetition { return repetition{of: of, least: least} }
func bag(of Category, least int) repetition  { return repetition{of: of, least: least, order: sorted} }
func set(of Category, least int) repetition  { return repetition{of: of, least: least, order: distinct} }

func term(name string, is Category, fixed ...Category) production {
	return production{name: name, is: is, fixed: fixed}
}

func statement(name string, box Box, fixed ...Category) production {
	return production{name: name, is: Statements, box: box, fixed: fixed}
}

func assertion(name string, fixed ...Category) production {
	return statement(name, ABox, fixed...).also(assertions | Formulas)
}

func (p production) then(rest repetition) production { p.rest = rest; return p }
func (p production) also(is Category) production     { p.is |= is; return p }

// The specification's own abbreviations.
const (
	ce  = ClassExpressions
	dr  = DataRanges
	ope = ObjectPropertyExpressions
	dpe = DataProperties
	ap  = AnnotationProperties
	ind = Individuals

	resource = IRIs | anonymous
	iArg     = Individuals | variables
	dArg     = Literals | variables
)

var grammar = [256]production{
	Class:               term("Class", Entities|classes|ce),
	Datatype:            term("Datatype", Entities|datatypes|dr),
	ObjectProperty:      term("ObjectProperty", Entities|objectProperties|ope),
	DataProperty:        term("DataProperty", Entities|dpe),
	AnnotationProperty:  term("AnnotationProperty", Entities|ap),
	NamedIndividual:     term("NamedIndividual", Entities|ind),
	IRI:                 term("IRI", IRIs),
	AnonymousIndividual: term("AnonymousIndividual", anonymous|ind),
	Text:                term("Text", Texts),
	Number:              term("Number", Numbers),
	Variable:            term("Variable", variables),
	Parameter:           term("Parameter", parameters|ind),

	Literal:             term("Literal", Literals, Texts, datatypes|Texts),
	ObjectInverseOf:     term("ObjectInverseOf", ope, ope),
	ObjectPropertyChain: term("ObjectPropertyChain", chains).then(list(ope, 1)),
	DataIntersectionOf:  term("DataIntersectionOf", dr).then(set(dr, 1)),
	DataUnionOf:         term("DataUnionOf", dr).then(set(dr, 1)),
	DataComplementOf:    term("DataComplementOf", dr, dr),
	DataOneOf:           term("DataOneOf", dr).then(set(Literals, 1)),
	DatatypeRestriction: term("DatatypeRestriction", dr, datatypes).then(set(facets, 1)),
	FacetRestriction:    term("FacetRestriction", facets, IRIs, Literals),

	ObjectIntersectionOf:   term("ObjectIntersectionOf", ce).then(set(ce, 0)),
	ObjectUnionOf:          term("ObjectUnionOf", ce).then(set(ce, 0)),
	ObjectComplementOf:     term("ObjectComplementOf", ce, ce),
	ObjectOneOf:            term("ObjectOneOf", ce).then(set(ind, 0)),
	ObjectSomeValuesFrom:   term("ObjectSomeValuesFrom", ce, ope, ce),
	ObjectAllValuesFrom:    term("ObjectAllValuesFrom", ce, ope, ce),
	ObjectHasValue:         term("ObjectHasValue", ce, ope, ind),
	ObjectHasSelf:          term("ObjectHasSelf", ce, ope),
	ObjectMinCardinality:   term("ObjectMinCardinality", ce, Numbers, ope, ce),
	ObjectMaxCardinality:   term("ObjectMaxCardinality", ce, Numbers, ope, ce),
	ObjectExactCardinality: term("ObjectExactCardinality", ce, Numbers, ope, ce),
	DataSomeValuesFrom:     term("DataSomeValuesFrom", ce, dpe, dr),
	DataAllValuesFrom:      term("DataAllValuesFrom", ce, dpe, dr),
	DataHasValue:           term("DataHasValue", ce, dpe, Literals),
	DataMinCardinality:     term("DataMinCardinality", ce, Numbers, dpe, dr),
	DataMaxCardinality:     term("DataMaxCardinality", ce, Numbers, dpe, dr),
	DataExactCardinality:   term("DataExactCardinality", ce, Numbers, dpe, dr),

	Prefix:      statement("Prefix", PrefixBox, Texts, IRIs),
	Ontology:    statement("Ontology", HeaderBox).then(repetition{of: IRIs, least: 1, most: 2}),
	Import:      statement("Import", HeaderBox, IRIs),
	Annotation:  statement("Annotation", HeaderBox, ap, resource|Literals).also(annotations),
	Declaration: statement("Declaration", DeclarationBox, Entities),

	AnnotationAssertion:      statement("AnnotationAssertion", AnnotationBox, ap, resource, resource|Literals),
	SubAnnotationPropertyOf:  statement("SubAnnotationPropertyOf", AnnotationBox, ap, ap),
	AnnotationPropertyDomain: statement("AnnotationPropertyDomain", AnnotationBox, ap, IRIs),
	AnnotationPropertyRange:  statement("AnnotationPropertyRange", AnnotationBox, ap, IRIs),

	SubObjectPropertyOf:             statement("SubObjectPropertyOf", RBox, ope|chains, ope),
	EquivalentObjectProperties:      statement("EquivalentObjectProperties", RBox).then(set(ope, 2)),
	DisjointObjectProperties:        statement("DisjointObjectProperties", RBox).then(bag(ope, 2)),
	InverseObjectProperties:         statement("InverseObjectProperties", RBox).then(repetition{ope, 2, 2, sorted}),
	ObjectPropertyDomain:            statement("ObjectPropertyDomain", RBox, ope, ce),
	ObjectPropertyRange:             statement("ObjectPropertyRange", RBox, ope, ce),
	FunctionalObjectProperty:        statement("FunctionalObjectProperty", RBox, ope),
	InverseFunctionalObjectProperty: statement("InverseFunctionalObjectProperty", RBox, ope),
	ReflexiveObjectProperty:         statement("ReflexiveObjectProperty", RBox, ope),
	IrreflexiveObjectProperty:       statement("IrreflexiveObjectProperty", RBox, ope),
	SymmetricObjectProperty:         statement("SymmetricObjectProperty", RBox, ope),
	AsymmetricObjectProperty:        statement("AsymmetricObjectProperty", RBox, ope),
	TransitiveObjectProperty:        statement("TransitiveObjectProperty", RBox, ope),
	SubDataPropertyOf:               statement("SubDataPropertyOf", RBox, dpe, dpe),
	EquivalentDataProperties:        statement("EquivalentDataProperties", RBox).then(set(dpe, 2)),
	DisjointDataProperties:          statement("DisjointDataProperties", RBox).then(bag(dpe, 2)),
	DataPropertyDomain:              statement("DataPropertyDomain", RBox, dpe, ce),
	DataPropertyRange:               statement("DataPropertyRange", RBox, dpe, dr),
	FunctionalDataProperty:          statement("FunctionalDataProperty", RBox, dpe),

	DatatypeDefinition: statement("DatatypeDefinition", TBox, datatypes, dr),
	EquivalentClasses:  statement("EquivalentClasses", TBox).then(set(ce, 2)),
	SubClassOf:         statement("SubClassOf", TBox, ce, ce),
	DisjointClasses:    statement("DisjointClasses", TBox).then(bag(ce, 2)),
	DisjointUnion:      statement("DisjointUnion", TBox, classes).then(bag(ce, 1)),
	HasKey:             statement("HasKey", TBox, ce).then(set(ope|dpe, 0)),

	ClassAssertion:                  assertion("ClassAssertion", ce, ind),
	ObjectPropertyAssertion:         assertion("ObjectPropertyAssertion", ope, ind, ind),
	NegativeObjectPropertyAssertion: assertion("NegativeObjectPropertyAssertion", ope, ind, ind),
	DataPropertyAssertion:           assertion("DataPropertyAssertion", dpe, ind, Literals|parameters),
	NegativeDataPropertyAssertion:   assertion("NegativeDataPropertyAssertion", dpe, ind, Literals|parameters),
	SameIndividual:                  assertion("SameIndividual").then(set(ind, 2)),
	DifferentIndividuals:            assertion("DifferentIndividuals").then(bag(ind, 2)),
	UniqueNames:                     statement("UniqueNames", ABox),

	DLSafeRule:               statement("DLSafeRule", RuleBox, bodies, heads),
	Body:                     term("Body", bodies).then(list(atoms, 0)),
	Head:                     term("Head", heads).then(list(atoms, 0)),
	ClassAtom:                term("ClassAtom", atoms, ce, iArg),
	DataRangeAtom:            term("DataRangeAtom", atoms, dr, dArg),
	ObjectPropertyAtom:       term("ObjectPropertyAtom", atoms, ope, iArg, iArg),
	DataPropertyAtom:         term("DataPropertyAtom", atoms, dpe, iArg, dArg),
	BuiltInAtom:              term("BuiltInAtom", atoms, IRIs).then(list(dArg, 0)),
	SameIndividualAtom:       term("SameIndividualAtom", atoms, iArg, iArg),
	DifferentIndividualsAtom: term("DifferentIndividualsAtom", atoms, iArg, iArg),
	Triple:                   statement("Triple", TripleBox, resource, IRIs, resource|Literals),

	Annotated: term("Annotated", Statements|annotations, Statements).then(set(annotations, 0)),
	Inferred:  statement("Inferred", InferredBox, Statements),
	Imported:  term("Imported", Statements, IRIs, Statements),

	Default:  statement("Default", DefaultBox, Texts, ce, exceptions, ce),
	Unless:   term("Unless", exceptions).then(set(ce, 0)),
	Priority: statement("Priority", DefaultBox, Texts, Texts),

	ClassCut:    term("ClassCut", ce, classes, levels),
	PropertyCut: term("PropertyCut", ope, objectProperties, levels),
	Linear:      term("Linear", levels, Numbers, Numbers),
	Above:       term("Above", levels, Numbers, Numbers),
	ForEvery:    statement("ForEvery", FuzzyBox, bounds, bounds, Statements),
	Open:        term("Open", bounds, Numbers),
	Closed:      term("Closed", bounds, Numbers),

	Action:        statement("Action", ActionBox, Texts, parameterLists, preconditions, effects),
	Procedure:     statement("Procedure", ActionBox, Texts, parameterLists, Programs),
	Parameters:    term("Parameters", parameterLists).then(list(parameters, 0)),
	Preconditions: term("Preconditions", preconditions).then(set(Formulas, 0)),
	Effects:       term("Effects", effects).then(set(assertions, 0)),
	True:          term("True", Formulas),
	Not:           term("Not", Formulas, Formulas),
	And:           term("And", Formulas).then(set(Formulas, 1)),
	Or:            term("Or", Formulas).then(set(Formulas, 1)),
	Possibly:      term("Possibly", Formulas, Programs, Formulas),
	After:         term("After", Formulas, Programs, Formulas),
	Call:          term("Call", Programs, Texts).then(list(ind|Literals, 0)),
	Test:          term("Test", Programs, Formulas),
	Sequence:      term("Sequence", Programs).then(list(Programs, 1)),
	Choice:        term("Choice", Programs).then(list(Programs, 1)),
	Repeat:        term("Repeat", Programs, Programs),

	Operation: statement("Operation", ActionBox, Texts, parameterLists, clauses).then(set(eachClauses, 0)),
	Clause:    term("Clause", clauses, preconditions, preconditions, effects, effects),
	Each:      term("Each", eachClauses, parameterLists, clauses),

	Goal:      statement("Goal", AgentBox, Numbers, Formulas),
	Event:     statement("Event", AgentBox, Numbers, Programs),
	Intention: statement("Intention", AgentBox, Numbers, Numbers, Programs),
}
