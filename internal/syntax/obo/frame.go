package obo

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A frame is the subject of the clauses being read.
type frame struct {
	place        place
	entity, iri  kb.Term
	hasNamespace bool
}

var frameTypes = map[string]place{"Term": inTerm, "Typedef": inTypedef, "Instance": inInstance}

// frames reads a part that starts at a frame.
func (r *reader) frames() {
	bytesPerStatement := 48 // a little under what published files have
	if r.skipsAnnotations() {
		bytesPerStatement *= 3
	}
	r.reserve((len(r.text) - r.end) / bytesPerStatement)
	for r.nextLine(); r.start < len(r.text); {
		f := r.openFrame()
		start := r.start
		for r.nextClause() {
			r.frameClause(&f)
		}
		if !f.hasNamespace && r.namespace != 0 {
			r.implyAt(start, namespaces, assertion(r.property(namespaceTag), f.iri, r.namespace))
		}
	}
}

// frameType reads a line such as [Term].
func (r *reader) frameType() place {
	name, rest, closed := strings.Cut(r.text[r.at+1:r.end], "]")
	if !closed {
		r.unexpected("a frame such as [Term]")
	}
	if r.at = r.end - len(rest); !r.atEnd() {
		r.unexpected("the end of the line")
	}
	if p := frameTypes[name]; p != 0 {
		return p
	}
	if hint := source.DidYouMean(name, []string{"Term", "Typedef", "Instance"}); hint != "" {
		r.file.Fail(r.start, "unknown type of frame %s%s", source.Excerpt(name), hint)
	}
	r.warnOnce("frames of type " + source.Excerpt(name) + " are not standard OBO; their clauses are kept as annotations")
	return inUnknown
}

// frameID reads the first clause of a frame.
func (r *reader) frameID() string {
	if start := r.start; !r.nextClause() || r.clause() != "id" {
		r.file.Fail(start, `the first clause of a frame must be "id:"`)
	}
	return r.id()
}

func (r *reader) openFrame() frame {
	f := frame{place: r.frameType()}
	id := r.frameID()
	omitted := frameOmits(r.text[r.at:r.end])
	r.unprefixedFrame, f.hasNamespace = !strings.Contains(id, ":"), slices.Contains(omitted, conventionNames[namespaces])
	switch f.place {
	case inTerm:
		f.entity = r.entity(kb.Class, id)
	case inInstance:
		f.entity = r.entity(kb.NamedIndividual, id)
	case inTypedef:
		if r.isMetadata(id) {
			f.place, f.entity = inMetadata, r.entity(kb.AnnotationProperty, id)
		} else {
			f.entity = r.entity(kb.ObjectProperty, id)
		}
	default:
		f.entity = r.leaf(kb.IRI, id)
	}
	f.iri = iriOf(f.entity)
	if property, annotations := r.property(idTag), r.finish(); !r.skipsAnnotations() && !slices.Contains(omitted, conventionNames[ids]) {
		r.imply(ids, kb.Annotate(assertion(property, f.iri, text(id)), annotations...))
	}
	if f.place&inTypedefs != 0 && r.expand(id) != id {
		r.imply(ids, assertion(r.property(shorthandTag), f.iri, text(id)))
	}
	return f
}

func (r *reader) isMetadata(id string) bool {
	if len(r.metadata) == 0 {
		return false
	}
	r.iri = r.appendIRI(r.iri[:0], r.relation(id))
	return r.metadata[string(r.iri)]
}

func (r *reader) frameClause(f *frame) {
	name := r.clause()
	if len(name) >= len("xref_unk") && formerTags[name] != "" {
		name = formerTags[name]
	}
	switch {
	case name == "id":
		r.file.Fail(r.start, `a second "id:" in one frame; is a line such as [Term] missing above it?`)
	case f.place == inTerm && r.termClause(f, name):
	case f.place&inTypedefs != 0 && r.typedefClause(f, name):
	case f.place == inInstance && r.instanceClause(f, name):
	default:
		r.annotationClause(f, name)
	}
}

func (r *reader) annotationClause(f *frame, name string) {
	r.discarding = r.skipsAnnotations() && name != "alt_id" && name != "name" && name != "property_value" && !strings.Contains(name, ":")
	property, value := r.annotation(name)
	if annotations := r.finish(); !r.discarding {
		c := stated
		if name == metadataTag.name && value == yes && len(annotations) == 0 {
			c = metadataTags
		}
		r.imply(c, kb.Annotate(assertion(property, f.iri, value), annotations...))
	}
	r.discarding = false
	switch name {
	case "namespace":
		f.hasNamespace = true
	case "alt_id":
		if id, _, _ := value.Literal(); f.place&(inTerm|inTypedef) != 0 && isWord(id) {
			r.merge(f, id)
		}
	case "name", "def", "synonym", "xref", "property_value":
	default:
		r.suspect(name)
	}
}

func (r *reader) merge(f *frame, id string) {
	old := r.leaf(f.entity.Kind(), id)
	r.declare(old)
	for _, s := range merged(iriOf(old), f.iri) {
		r.declare(s.Arg(0))
		r.imply(merges, s)
	}
}

var logicalTags = []string{"is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from", "instance_of"}

// suspect warns of an unknown tag that looks like a slip for one with a meaning.
func (r *reader) suspect(name string) {
	if tagsByName[name] != nil || r.warned[name] {
		return
	}
	r.warned[name] = true
	if hint := source.DidYouMean(name, logicalTags); hint != "" {
		r.warnOnce("the unknown tag " + source.Excerpt(name) + " is kept as an annotation" + hint)
	}
}

// termClause reads a clause that stands for a class axiom, and reports whether this is one.
func (r *reader) termClause(f *frame, name string) bool {
	switch name {
	case "is_a", "equivalent_to", "disjoint_from":
		other := r.entity(kb.Class, r.id())
		r.state(kb.New(classAxioms[name], r.narrowed(f.entity), other))
	case "relationship":
		relation, target := r.id(), r.id()
		if r.isMetadata(relation) {
			r.state(assertion(r.entity(kb.AnnotationProperty, relation), f.iri, r.leaf(kb.IRI, target)))
		} else {
			r.state(kb.New(kb.SubClassOf, r.narrowed(f.entity), r.restriction(relation, target)))
		}
	case "intersection_of":
		r.conjunct(definition{f.entity, kb.ObjectIntersectionOf})
	case "union_of":
		r.conjunct(definition{f.entity, kb.ObjectUnionOf})
	default:
		return false
	}
	return true
}

func (r *reader) conjunct(d definition) {
	var operand kb.Term
	if id := r.id(); r.hasMore() {
		operand = r.restriction(id, r.id())
	} else {
		operand = r.entity(kb.Class, id)
	}
	r.conjuncts = append(r.conjuncts, conjunct{d, operand, slices.Clone(r.finish()), r.start})
}

// typedefClause reads a clause that stands for a property axiom, and reports whether this is one.
func (r *reader) typedefClause(f *frame, name string) bool {
	start := r.at
	switch {
	case name == "relationship" && r.isMetadata(r.id()):
		r.at = start
		r.state(assertion(r.entity(kb.AnnotationProperty, r.id()), f.iri, r.leaf(kb.IRI, r.id())))
	case f.place == inMetadata && name == "is_a":
		r.state(kb.New(kb.SubAnnotationPropertyOf, f.entity, r.entity(kb.AnnotationProperty, r.id())))
	case f.place == inMetadata || !r.relationClause(f.entity, name):
		r.at = start
		return false
	}
	return true
}

func (r *reader) relationClause(property kb.Term, name string) bool {
	switch kind := relationAxioms[name]; {
	case kind != 0:
		r.state(kb.New(kind, property, r.entity(kind.Operand(1).Named(), r.id())))
	case characteristics[name] != 0 && r.boolean() == yes:
		r.state(kb.New(characteristics[name], property))
	case name == "transitive_over":
		r.state(kb.New(kb.SubObjectPropertyOf, r.chain(property), property))
	case name == "holds_over_chain", name == "equivalent_to_chain":
		chain := r.chain(r.entity(kb.ObjectProperty, r.id()))
		if name == "equivalent_to_chain" {
			r.declare(reversibleChain.Arg(0))
			r.annotations = append(r.annotations, reversibleChain)
		}
		r.state(kb.New(kb.SubObjectPropertyOf, chain, property))
	case name == "intersection_of", name == "union_of", name == "disjoint_over", name == "relationship":
		r.warnOnce("OWL cannot say " + name + " of a relation; such clauses are kept as annotations, and not reasoned with")
		return false
	default:
		return false
	}
	return true
}

// chain reads one relation or more, which follow the first.
func (r *reader) chain(first kb.Term) kb.Term {
	links := []kb.Term{first}
	for len(links) < 2 || r.hasMore() {
		links = append(links, r.entity(kb.ObjectProperty, r.id()))
	}
	return kb.New(kb.ObjectPropertyChain, links...)
}

// instanceClause reads a clause that stands for a fact, and reports whether this is one.
func (r *reader) instanceClause(f *frame, name string) bool {
	if name == "instance_of" {
		r.state(kb.New(kb.ClassAssertion, r.entity(kb.Class, r.id()), f.entity))
		return true
	}
	if name != "relationship" && name != "property_value" {
		return false
	}
	start := r.at
	relation := r.word()
	quoted := r.peek() == '"'
	target := r.word()
	if quoted || r.hasMore() || r.isMetadata(relation) || name == "property_value" && r.typedefs[relation] == nil {
		r.at = start
		r.annotationClause(f, "property_value")
		return true
	}
	r.state(kb.New(kb.ObjectPropertyAssertion, r.entity(kb.ObjectProperty, relation), f.entity, r.entity(kb.NamedIndividual, target)))
	return true
}
