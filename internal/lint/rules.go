package lint

import "github.com/kbctl/kbctl/kb"

// A rule finds one sort of fault in a term.
type rule struct {
	name  string
	level Level
	scope scope
	find  func(c *check, t *term)
	// problem says what is wrong.
	problem string
}

// A scope is a set of the sorts of subject that a rule looks at.
type scope uint8

const (
	inUse scope = 1 << iota
	retired
	builtIn
	header

	anyTerm = inUse | retired
)

func (t *term) scope() scope {
	switch {
	case t.name == 0:
		return header
	case t.is(isBuiltIn):
		return builtIn
	case t.is(isDeprecated):
		return retired
	}
	return inUse
}

// rules have the names and the levels of ROBOT's default profile.
var rules = []rule{
	{"annotation_whitespace", Warn, anyTerm | header, paddedAnnotations, "an annotation starts or ends with white space"},
	{"deprecated_boolean_datatype", Error, anyTerm, values(isNoBoolean, deprecated), "the value of owl:deprecated is no boolean"},
	{"deprecated_class_reference", Error, retired, classReferences, "a deprecated class is in a logical axiom"},
	{"deprecated_property_reference", Error, retired, propertyReferences, "a deprecated property is in use"},
	{"duplicate_definition", Error, inUse, duplicates(definitions), "terms share a definition"},
	{"duplicate_exact_synonym", Warn, inUse, duplicates(exactSynonyms), "terms share an exact synonym"},
	{"duplicate_label", Error, inUse, duplicates(labels), "terms share a label"},
	{"duplicate_label_synonym", Warn, inUse, repeats(synonyms, labels), "a term has its label as a synonym"},
	{"duplicate_scoped_synonym", Warn, anyTerm, repeats(synonyms, synonyms), "a term has one synonym in two scopes"},
	{"equivalent_class_axiom_no_genus", Warn, anyTerm, definitionsWithoutGenus, "a class is equivalent to a bare existential restriction"},
	{"equivalent_pair", Warn, anyTerm, equivalentPairs, "two named classes are stated to be equivalent"},
	{"illegal_use_of_built_in_vocabulary", Error, builtIn, statementsAboutType, "something is said about rdf:type"},
	{"invalid_entity_uri", Warn, anyTerm, misspeltIRI, "an OBO IRI is misspelt; it should start with " + obo},
	{"invalid_xref", Warn, anyTerm, values(isNoCURIE, xref), "a cross-reference is no CURIE"},
	{"label_formatting", Error, anyTerm, values(hasBreak, kb.Label), "a label has a tab or a line break"},
	{"label_whitespace", Error, anyTerm, values(isPadded, kb.Label), "a label starts or ends with white space"},
	{"lowercase_definition", Info, inUse, values(isUncapitalised, definitions...), "a definition starts with neither a capital nor a digit"},
	{"missing_definition", Warn, inUse, missingDefinition, "a term has no definition"},
	{"missing_label", Error, inUse, missingLabel, "a term has no label"},
	{"missing_obsolete_label", Warn, retired, values(saysNotObsolete, kb.Label), `the label of a deprecated term does not start with "obsolete"`},
	{"missing_ontology_description", Error, header, needs(dcTerms+"description", dc11+"description"), "the ontology has no dcterms:description"},
	{"missing_ontology_license", Error, header, needs(dcTerms + "license"), "the ontology has no dcterms:license"},
	{"missing_ontology_title", Error, header, needs(dcTerms+"title", dc11+"title"), "the ontology has no dcterms:title"},
	{"missing_subset_declaration", Warn, anyTerm, undeclaredSubset, "a subset is not under oboInOwl:SubsetProperty"},
	{"missing_superclass", Info, inUse, missingSuperclass, "a class has no superclass"},
	{"missing_synonymtype_declaration", Warn, anyTerm, undeclaredSynonymType, "a synonym type is not under oboInOwl:SynonymTypeProperty"},
	{"misused_obsolete_label", Error, inUse, misusedObsoleteLabel, `the label of a term that is not deprecated starts with "obsolete"`},
	{"misused_replaced_by", Error, inUse, values(func(kb.Term) bool { return true }, replacedBy), "a term that is not deprecated has a replacement"},
	{"multiple_definitions", Error, inUse, multiple(definitions), "a term has several definitions"},
	{"multiple_equivalent_class_definitions", Error, anyTerm, multipleEquivalents(isIntersection), "a class is equivalent to several intersections"},
	{"multiple_equivalent_classes", Warn, anyTerm, multipleEquivalents(isNoUnion), "a class has several equivalent classes"},
	{"multiple_labels", Error, inUse, multiple(labels), "a term has several labels"},
}

// Problem says what a rule objects to. It is "" if there is no such rule.
func Problem(name string) string {
	for _, r := range rules {
		if r.name == name {
			return r.problem
		}
	}
	return ""
}
