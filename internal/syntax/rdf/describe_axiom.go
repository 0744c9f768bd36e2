package rdf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// describe adds the triples of one statement to the block.
func (d *describer) describe(statement kb.Term) {
	d.statement, d.stem, d.labels = statement, "", 0
	axiom, annotations := statement.Bare(), statement.Annotations()
	if kind := d.ambiguous(axiom); kind != 0 {
		annotations = append(slices.Clip(annotations), kb.New(kb.Annotation, readAs, words[wordFor[kind]]))
	}
	if node := d.axiomNode(axiom); node != nil {
		d.annotate(Resource{Properties: node}, annotations)
		return
	}
	if !isSplit(axiom.Kind()) || len(axiom.Args()) == 2 {
		d.describeTriple(axiom, annotations)
		return
	}
	annotations = append(slices.Clip(annotations), kb.New(kb.Annotation, partOf, kb.StringLiteral(d.fingerprint(), "")))
	for _, pair := range pairs(axiom) {
		d.describeTriple(pair, annotations)
	}
}

// pairs splits an axiom into one for its first operand and each other.
func pairs(axiom kb.Term) []kb.Term {
	var pairs []kb.Term
	for _, other := range axiom.Args()[1:] {
		pairs = append(pairs, kb.New(axiom.Kind(), axiom.Arg(0), other))
	}
	return pairs
}

func (d *describer) describeTriple(axiom kb.Term, annotations []kb.Term) {
	subject, predicate, object := d.triple(axiom)
	kind := axiomType
	if axiom.Kind() == kb.Annotation {
		kind = annotationType
	}
	if len(annotations) == 0 && !d.needsNode(axiom) {
		d.state(subject, predicate, object)
		return
	}
	subject, object = d.share(subject), d.share(object)
	if !d.justStated(subject, predicate, object) {
		d.state(subject, predicate, object)
	}
	d.annotate(reification(kind, subject, predicate, object), annotations)
}

// justStated reports whether a triple is the last of the block's subject, as that of a twin would be.
func (d *describer) justStated(subject Resource, predicate kb.Term, object Resource) bool {
	stated := d.block[0].Properties
	if len(stated) == 0 || !sameNode(subject, d.block[0]) {
		return false
	}
	last := &stated[len(stated)-1]
	return last.Predicate == predicate && last.Object.Name == object.Name && last.Object.Label == object.Label
}

// needsNode reports whether an axiom without annotations must be reified all the same, because its
// triple is also that of another axiom, or would be taken for that.
func (d *describer) needsNode(axiom kb.Term) bool {
	return d.twinned.Has(axiom) || len(d.claimed) > 0 && d.claimed[d.tripleKey(axiom)]
}

// tripleKey is the same for axioms about properties whose triples are the same.
func (d *describer) tripleKey(axiom kb.Term) string {
	args := axiom.Args()
	if axiom.Kind() == kb.Annotation {
		args = []kb.Term{args[0], d.ontology.Name, args[1]}
	}
	key := []byte{byte(wordFor[axiom.Kind()])}
	for _, arg := range args {
		key = arg.AppendFunctional(key, nil)
	}
	return string(key)
}

func (d *describer) annotatesOntology(axiom kb.Term) bool {
	return axiom.Kind() == kb.AnnotationAssertion && axiom.Arg(1) == d.ontology.Name
}

// ambiguous returns the kind of entity that an axiom is about, if a reader would take it for another
// kind with the same name, and otherwise zero.
func (d *describer) ambiguous(axiom kb.Term) kb.Kind {
	args := axiom.Args()
	if axiom.Kind() == kb.Declaration {
		return 0
	}
	if axiom.Kind() == kb.HasKey && slices.ContainsFunc(args, d.passesForObjectProperty) {
		return kb.DataProperty
	}
	if axiom.Kind() == kb.DatatypeDefinition && d.roles[args[0].Text()]&isClass != 0 {
		return kb.Datatype
	}
	kind := args[0].Kind()
	if !kind.IsEntity() || roleOf(kind)&isProperty == 0 {
		return 0
	}
	r := d.roles[args[0].Text()]
	switch axiom.Kind() {
	case kb.AnnotationAssertion:
		if !r.isPunned() || args[1].Kind() == kb.IRI && isOnlySchema(d.roles[args[1].Text()]) {
			return 0
		}
	case kb.Annotation:
		if !r.isPunned() || d.roles[d.ontology.Name.Text()]&isIndividual == 0 {
			return 0
		}
	case kb.ObjectPropertyAssertion, kb.DataPropertyAssertion:
		return 0
	default:
		if !r.isPunned() || kind == kb.ObjectProperty {
			return 0
		}
	}
	return kind
}

func (d *describer) passesForObjectProperty(t kb.Term) bool {
	return t.Kind() == kb.DataProperty && d.roles[t.Text()]&isObjectProperty != 0
}

func reification(kind Node, subject Resource, predicate kb.Term, object Resource) Resource {
	return Resource{Properties: []Property{
		{words[Type], word(kind)}, {words[annotatedSource], subject},
		{words[annotatedProperty], leaf(predicate)}, {words[annotatedTarget], object},
	}}
}

// annotate adds a node to the block, with its annotations.
func (d *describer) annotate(node Resource, annotations []kb.Term) {
	for _, a := range annotations {
		node.Properties = append(node.Properties, Property{a.Bare().Arg(0), leaf(a.Bare().Arg(1))})
	}
	var twinned kb.Set
	deep := d.layout == Flat
	for _, a := range annotations {
		if a != a.Bare() {
			twinned.Add(a.Bare())
			deep = true
		}
	}
	if !deep {
		d.block = append(d.block, node)
		return
	}
	node = d.share(node)
	for _, a := range annotations {
		if bare := a.Bare(); twinned.Has(bare) {
			d.annotate(reification(annotationType, node, bare.Arg(0), leaf(bare.Arg(1))), a.Annotations())
		}
	}
}

// axiomNode returns the properties of an axiom that has a node of its own, and otherwise nil.
func (d *describer) axiomNode(axiom kb.Term) []Property {
	args := axiom.Args()
	all := func(kind, predicate Node) []Property {
		if len(args) == 2 {
			return nil
		}
		return []Property{typed(kind), {words[predicate], d.listOf(args)}}
	}
	negative := func(target Node) []Property {
		return []Property{typed(negativePropertyAssertion), d.has(sourceIndividual, args[1]), d.has(assertionProperty, args[0]), d.has(target, args[2])}
	}
	switch axiom.Kind() {
	case kb.DisjointClasses:
		return all(allDisjointClasses, members)
	case kb.DisjointObjectProperties, kb.DisjointDataProperties:
		return all(allDisjointProperties, members)
	case kb.DifferentIndividuals:
		return all(allDifferent, distinctMembers)
	case kb.NegativeObjectPropertyAssertion:
		return negative(targetIndividual)
	case kb.NegativeDataPropertyAssertion:
		return negative(targetValue)
	case kb.DLSafeRule:
		return []Property{typed(imp), {words[body], d.listOf(args[0].Args())}, {words[head], d.listOf(args[1].Args())}}
	}
	return nil
}

// triple returns the main triple of an axiom.
func (d *describer) triple(axiom kb.Term) (subject Resource, predicate kb.Term, object Resource) {
	kind, args := axiom.Kind(), axiom.Args()
	switch {
	case kind == kb.Import:
		return d.ontology, words[imports], leaf(args[0])
	case kind == kb.Annotation:
		return d.ontology, args[0], leaf(args[1])
	case kind == kb.Triple:
		return leaf(args[0]), args[1], leaf(args[2])
	case kind == kb.Declaration:
		return leaf(args[0]), words[Type], word(wordFor[args[0].Kind()])
	case kind == kb.ClassAssertion:
		return leaf(args[1]), words[Type], d.resource(args[0])
	case kind == kb.AnnotationAssertion, kind == kb.ObjectPropertyAssertion, kind == kb.DataPropertyAssertion:
		return leaf(args[1]), args[0], leaf(args[2])
	case kind == kb.DisjointUnion, kind == kb.HasKey:
		return d.resource(args[0]), words[wordFor[kind]], d.listOf(args[1:])
	case args[0].Kind() == kb.ObjectPropertyChain:
		return d.resource(args[1]), words[propertyChainAxiom], d.listOf(args[0].Args())
	case len(args) == 1:
		return d.resource(args[0]), words[Type], word(wordFor[kind])
	}
	return d.resource(args[0]), words[wordFor[kind]], d.resource(args[1])
}

func typed(kind Node) Property { return Property{words[Type], word(kind)} }

func (d *describer) has(predicate Node, t kb.Term) Property {
	return Property{words[predicate], d.resource(t)}
}

func (d *describer) listOf(terms []kb.Term) Resource {
	items := make([]Resource, len(terms))
	for i, t := range terms {
		items[i] = d.resource(t)
	}
	return d.list(items)
}

// resource returns the node of an operand.
func (d *describer) resource(t kb.Term) Resource {
	kind, args := t.Kind(), t.Args()
	predicate, own := wordFor[kind], typed(classType)
	if kind.Is(kb.DataRanges) {
		own = typed(datatypeType)
	}
	switch {
	case kind.IsLeaf() || kind == kb.Literal:
		return leaf(t)
	case kind == kb.ObjectInverseOf:
		return d.blank(d.has(inverseOf, args[0]))
	case kind == kb.FacetRestriction:
		return d.blank(Property{args[0], leaf(args[1])})
	case kind == kb.DatatypeRestriction:
		return d.blank(own, d.has(onDatatype, args[0]), Property{words[withRestrictions], d.listOf(args[1:])})
	case predicate == complementOf || predicate == datatypeComplementOf:
		return d.blank(own, d.has(predicate, args[0]))
	case predicate.in(intersectionOf, oneOf):
		return d.blank(own, Property{words[predicate], d.listOf(args)})
	case predicate.in(someValuesFrom, hasValue):
		return d.blank(typed(restrictionType), d.has(onProperty, args[0]), d.has(predicate, args[1]))
	case predicate == hasSelf:
		return d.blank(typed(restrictionType), d.has(onProperty, args[0]), d.has(predicate, yes))
	case predicate.in(minCardinality, cardinality):
		return d.cardinality(predicate, args[0], args[1], args[2])
	}
	return d.atom(predicate, args)
}

var nonNegativeInteger = kb.Leaf(kb.Datatype, kb.XSD+"nonNegativeInteger")

func (d *describer) cardinality(predicate Node, number, property, filler kb.Term) Resource {
	count, on := kb.TypedLiteral(number.Text(), nonNegativeInteger), onClass
	if property.Kind() == kb.DataProperty {
		on = onDataRange
	}
	// Only the filler tells a data property from an object property of the same name.
	if filler == kb.Thing || filler == kb.RDFSLiteral && !d.passesForObjectProperty(property) {
		return d.blank(typed(restrictionType), d.has(onProperty, property), d.has(predicate, count))
	}
	return d.blank(typed(restrictionType), d.has(onProperty, property), d.has(predicate+qualified, count), d.has(on, filler))
}

var atomPredicates = map[Node]Node{
	classAtom: classPredicate, dataRangeAtom: dataRange, builtinAtom: builtin,
	individualPropertyAtom: propertyPredicate, datavaluedPropertyAtom: propertyPredicate,
}

func (d *describer) atom(kind Node, args []kb.Term) Resource {
	properties := []Property{typed(kind)}
	if predicate, ok := atomPredicates[kind]; ok {
		properties, args = append(properties, d.has(predicate, args[0])), args[1:]
	}
	if kind == builtinAtom {
		return d.blank(append(properties, Property{words[arguments], d.listOf(args)})...)
	}
	for i, arg := range args {
		properties = append(properties, d.has(argument1+Node(i), arg))
	}
	return d.blank(properties...)
}
