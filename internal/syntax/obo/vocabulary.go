// Package obo reads and writes the OBO flat file format, 1.2 and 1.4, by its standard mapping to OWL.
//
// Where the mapping leaves room, the reader does as the OWL API does, except that it drops nothing.
// The writer proposes a clause for each statement and reads its own draft: whatever does not come back
// the same goes into an owl-axioms line instead.
package obo

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
)

const (
	purl     = "http://purl.obolibrary.org/obo/"
	oboInOwl = "http://www.geneontology.org/formats/oboInOwl#"

	// languageQualifier holds the language tag of a clause's text, for which OBO has no syntax.
	languageQualifier = "xml:lang"
)

// A tag is a clause or qualifier name that stands for an annotation property.
type tag struct {
	name     string
	property kb.Term
	label    string // that the mapping gives the property
	shape    shape
	places   place // where the writer may use it
	once     bool  // OBO allows one such clause in a frame
}

// A shape is the syntax of a clause's value.
type shape uint8

const (
	plainText  shape = iota
	boolean          // true or false
	quotedText       // and a list of xrefs
	synonym
	xref
	reference   // an ID, which stands for an IRI
	replacement // likewise, but some files have text there
)

// A place is the header or a type of frame.
type place uint8

const (
	inHeader place = 1 << iota
	inTerm
	inTypedef
	inMetadata // a Typedef of an annotation property
	inInstance
	inUnknown

	inTypedefs = inTypedef | inMetadata
	inFrames   = inTerm | inTypedefs
)

var (
	tagsByName     = map[string]*tag{}
	tagsByProperty = map[kb.Term]*tag{}
)

func annotationProperty(iri string) kb.Term { return kb.Leaf(kb.AnnotationProperty, iri) }

func define(name, iri, label string, shape shape, places place) *tag {
	t := &tag{name: name, property: annotationProperty(iri), label: label, shape: shape, places: places}
	tagsByName[name], tagsByProperty[t.property] = t, t
	return t
}

// own defines a tag that is its property's local name.
func own(name string, shape shape, places place) *tag {
	return define(name, oboInOwl+name, "", shape, places)
}

func (t *tag) single() *tag { t.once = true; return t }

var (
	idTag          = own("id", plainText, 0)
	nameTag        = define("name", kb.RDFS+"label", "", plainText, inFrames).single()
	namespaceTag   = define("namespace", oboInOwl+"hasOBONamespace", "has_obo_namespace", plainText, inFrames).single()
	altIDTag       = define("alt_id", oboInOwl+"hasAlternativeId", "has_alternative_id", plainText, inFrames)
	commentTag     = define("comment", kb.RDFS+"comment", "", plainText, inFrames).single()
	xrefTag        = define("xref", oboInOwl+"hasDbXref", "database_cross_reference", xref, inFrames)
	obsoleteTag    = define("is_obsolete", kb.OWL+"deprecated", "", boolean, inFrames).single()
	replacedByTag  = define("replaced_by", purl+"IAO_0100001", "term replaced by", replacement, inFrames)
	shorthandTag   = define("shorthand", oboInOwl+"shorthand", "shorthand", plainText, 0)
	metadataTag    = own("is_metadata_tag", boolean, inTypedefs).single()
	classLevelTag  = own("is_class_level", boolean, inTypedefs).single()
	scopeTag       = define("scope", oboInOwl+"hasScope", "has_scope", plainText, 0)
	synonymTypeTag = define("has_synonym_type", oboInOwl+"hasSynonymType", "has_synonym_type", plainText, 0)
	relatedTag     = define("RELATED", oboInOwl+"hasRelatedSynonym", "has_related_synonym", synonym, inFrames)

	versionTag          = define("format-version", oboInOwl+"hasOBOFormatVersion", "has_obo_format_version", plainText, inHeader).single()
	dateTag             = own("date", plainText, inHeader).single()
	defaultNamespaceTag = own("default-namespace", plainText, inHeader).single()
	subsetdefTag        = define("subsetdef", oboInOwl+"SubsetProperty", "subset_property", plainText, 0)
	synonymtypedefTag   = define("synonymtypedef", oboInOwl+"SynonymTypeProperty", "synonym_type_property", plainText, 0)
	viewTag             = labelled("logical-definition-view-relation", 0)

	obsolescenceReason = annotationProperty(purl + "IAO_0000231")
	termsMerged        = kb.Leaf(kb.IRI, purl+"IAO_0000227")
	reversibleChain    = kb.New(kb.Annotation, annotationProperty(purl+"IAO_isReversiblePropertyChain"), text("true"))

	xsdBoolean = kb.Leaf(kb.Datatype, kb.XSD+"boolean")
	yes, no    = kb.TypedLiteral("true", xsdBoolean), kb.TypedLiteral("false", xsdBoolean)
)

// labelled defines a tag that is its property's local name, and its label too.
func labelled(name string, places place) *tag {
	return define(name, oboInOwl+name, name, plainText, places)
}

// characteristics are the tags that say of a relation, when true, what OWL says in an axiom.
var characteristics = map[string]kb.Kind{
	"is_transitive": kb.TransitiveObjectProperty, "is_reflexive": kb.ReflexiveObjectProperty,
	"is_symmetric": kb.SymmetricObjectProperty, "is_asymmetric": kb.AsymmetricObjectProperty,
	"is_functional": kb.FunctionalObjectProperty, "is_inverse_functional": kb.InverseFunctionalObjectProperty,
}

// relationAxioms are the tags that join a relation to one other, or to a class.
var relationAxioms = map[string]kb.Kind{
	"is_a": kb.SubObjectPropertyOf, "equivalent_to": kb.EquivalentObjectProperties, "disjoint_from": kb.DisjointObjectProperties,
	"inverse_of": kb.InverseObjectProperties, "domain": kb.ObjectPropertyDomain, "range": kb.ObjectPropertyRange,
}

// classAxioms are the tags that join a class to one other.
var classAxioms = map[string]kb.Kind{"is_a": kb.SubClassOf, "equivalent_to": kb.EquivalentClasses, "disjoint_from": kb.DisjointClasses}

// formerTags maps the tags of older versions to today's.
var formerTags = map[string]string{
	"xref_analog": "xref", "xref_unknown": "xref", "xref_unk": "xref",
	"exact_synonym": "EXACT", "narrow_synonym": "NARROW", "broad_synonym": "BROAD", "related_synonym": "RELATED",
	"inverse_of_on_instance_level": "inverse_of", "instance_level_is_transitive": "is_transitive",
}

func init() {
	define("def", purl+"IAO_0000115", "definition", quotedText, inFrames).single()
	define("subset", oboInOwl+"inSubset", "in_subset", reference, inFrames)
	define("EXACT", oboInOwl+"hasExactSynonym", "has_exact_synonym", synonym, inFrames)
	define("NARROW", oboInOwl+"hasNarrowSynonym", "has_narrow_synonym", synonym, inFrames)
	define("BROAD", oboInOwl+"hasBroadSynonym", "has_broad_synonym", synonym, inFrames)
	define("expand_expression_to", purl+"IAO_0000424", "expand expression to", quotedText, inTypedefs)
	define("expand_assertion_to", purl+"IAO_0000425", "expand assertion to", quotedText, inTypedefs)
	define("is_anti_symmetric", purl+"IAO_0000427", "antisymmetric property", boolean, inTypedefs).single()
	define("namespace-id-rule", oboInOwl+"NamespaceIdRule", "namespace-id-rule", plainText, inHeader)
	labelled("consider", inFrames)
	own("is_anonymous", boolean, inFrames).single()
	own("builtin", boolean, inFrames).single()
	own("created_by", plainText, inFrames).single()
	own("creation_date", plainText, inFrames).single()
	own("is_cyclic", boolean, inTypedefs).single()
	own("saved-by", plainText, inHeader).single()
	own("auto-generated-by", plainText, inHeader).single()
	for name := range characteristics {
		own(name, boolean, inTypedefs).single()
	}
	for _, macro := range []string{"is_a", "has-subclass", "relationship", "genus-differentia", "reverse-genus-differentia", "equivalent"} {
		labelled("treat-xrefs-as-"+macro, inHeader)
	}
}

func text(s string) kb.Term { return kb.StringLiteral(s, "") }

func iriOf(entity kb.Term) kb.Term { return kb.Leaf(kb.IRI, entity.Text()) }

func assertion(property, subject, value kb.Term) kb.Term {
	return kb.New(kb.AnnotationAssertion, property, subject, value)
}

// merged returns what an alt_id clause says of the ID that was given up.
func merged(old, replacement kb.Term) [3]kb.Term {
	return [...]kb.Term{
		assertion(obsoleteTag.property, old, yes),
		assertion(replacedByTag.property, old, replacement),
		assertion(obsolescenceReason, old, termsMerged),
	}
}

// A convention is a sort of statement that the mapping adds to what a file says. An ontology from another
// format has few of these, so its header names, in omitTag lines, the conventions or single statements to leave out.
type convention uint8

const omitTag = "kbctl-omit"

// frameOmitMark starts a comment on an id line, with the conventions that do not apply to that frame.
// Other tools drop it when they save, as they add what it leaves out.
const frameOmitMark = " ! " + omitTag + ": "

func frameOmits(idLine string) []string {
	_, names, _ := strings.Cut(idLine, frameOmitMark)
	return strings.Fields(names)
}

// replacementIRIs, in an omitTag line, says that replaced_by has text.
const replacementIRIs = "replacement-iris"

const (
	stated convention = iota // no convention: the file says it
	formatVersion
	ids
	declarations
	propertyDeclarations
	propertyLabels
	metadataTags
	namespaces
	merges
)

var conventionNames = []string{
	"", "format-version", "ids", "declarations", "annotation-property-declarations", "annotation-property-labels",
	"metadata-tags", "default-namespace", "merged-terms",
}
