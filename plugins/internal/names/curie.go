package names

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The namespaces of the OBO library.
const (
	OBO      = "http://purl.obolibrary.org/obo/"
	OboInOwl = "http://www.geneontology.org/formats/oboInOwl#"
	SKOS     = "http://www.w3.org/2004/02/skos/core#"
)

// Annotation properties that bear on names.
var (
	Deprecated = kb.Leaf(kb.AnnotationProperty, kb.OWL+"deprecated")
	Comment    = kb.Leaf(kb.AnnotationProperty, kb.RDFS+"comment")
	Shorthand  = kb.Leaf(kb.AnnotationProperty, OboInOwl+"shorthand")
)

// wellKnownProperties are for ontologies that use these without importing their labels.
var wellKnownProperties = map[string]string{
	"editor preferred term": OBO + "IAO_0000111", "example of usage": OBO + "IAO_0000112", "definition": OBO + "IAO_0000115", "editor note": OBO + "IAO_0000116",
	"term editor": OBO + "IAO_0000117", "alternative term": OBO + "IAO_0000118", "definition source": OBO + "IAO_0000119",
	"has_exact_synonym": OboInOwl + "hasExactSynonym", "has_related_synonym": OboInOwl + "hasRelatedSynonym", "has_broad_synonym": OboInOwl + "hasBroadSynonym",
	"has_narrow_synonym": OboInOwl + "hasNarrowSynonym", "database_cross_reference": OboInOwl + "hasDbXref",
}

// wellKnownPrefixes hold where the ontology does not declare them. As in ROBOT, dc is the newer vocabulary.
func wellKnownPrefixes() source.Prefixes {
	const terms, elements = "http://purl.org/dc/terms/", "http://purl.org/dc/elements/1.1/"
	return source.Prefixes{
		"obo": OBO, "oboInOwl": OboInOwl, "oio": OboInOwl, "skos": SKOS, "foaf": "http://xmlns.com/foaf/0.1/",
		"dc": terms, "dcterms": terms, "dct": terms, "dc11": elements, "dce": elements, "orcid": "https://orcid.org/",
		"prov": "http://www.w3.org/ns/prov#", "schema": "http://schema.org/",
	}
}

// DeclarePrefix reads a declaration such as "ex: http://example.org/".
func (x *Index) DeclarePrefix(declaration string) error {
	name, namespace, _ := strings.Cut(declaration, ":")
	if namespace = strings.Trim(namespace, " =<>"); !source.IsPrefixName(name) || !iri.IsAbsolute(namespace) || iri.Mend(namespace) != namespace {
		return fmt.Errorf(`%s declares no prefix; write it as "ex: http://example.org/"`, source.Excerpt(declaration))
	}
	x.prefixes[name] = namespace
	return nil
}

// ID returns an identifier such as GO:0005634, or "" if the IRI is not of that form.
func ID(iri string) string {
	local, isOBO := strings.CutPrefix(iri, OBO)
	cut := strings.LastIndexByte(local, '_')
	if !isOBO || cut <= 0 || cut == len(local)-1 || strings.ContainsAny(local, "/#") {
		return ""
	}
	return local[:cut] + ":" + local[cut+1:]
}

var oboID = source.Pattern(`^(?:[A-Za-z][A-Za-z0-9_]*:\d+|[A-Z]+:[A-Z]+\d[A-Z0-9]*)$`)

// IRI spells out a CURIE, or an IRI with or without its brackets. A word without a colon will do where most terms have such names.
func (x *Index) IRI(name string) (string, error) {
	text, bracketed := name, len(name) > 2 && name[0] == '<' && name[len(name)-1] == '>'
	if bracketed {
		text = name[1 : len(name)-1]
	}
	prefix, local, prefixed := strings.Cut(text, ":")
	if !prefixed {
		prefix, local = "", text
	}
	namespace, declared := x.prefixes[prefix]
	switch {
	case !prefixed && (2*x.bare < len(x.kinds) || strings.Trim(text, "0123456789.,E+") == ""), local == "" || iri.Mend(text) != text || bracketed && !iri.IsAbsolute(text):
		return "", fmt.Errorf("%s is neither a CURIE nor an IRI", source.Excerpt(name))
	case bracketed || iri.IsAbsolute(text) && (strings.HasPrefix(local, "//") || !declared && (prefix == "urn" || prefix == "mailto")):
		return text, nil
	case declared:
		return namespace + local, checkBuiltIn(name, namespace, local)
	}
	if _, met := x.idSpaces[prefix]; !met || !x.idSpaces[prefix] && !oboID().MatchString(text) {
		known := slices.AppendSeq(x.prefixes.Names(), maps.Keys(x.idSpaces))
		miscased := slices.ContainsFunc(known, func(other string) bool { return other != prefix && strings.EqualFold(other, prefix) })
		if miscased || !oboID().MatchString(text) {
			return "", fmt.Errorf("the prefix %s is not declared%s", source.Excerpt(prefix), source.DidYouMean(prefix, known))
		}
		x.idSpaces[prefix] = false
	}
	return OBO + prefix + "_" + local, nil
}

func checkBuiltIn(name, namespace, local string) error {
	if words := iri.Vocabulary(namespace); words != nil && !slices.Contains(words, local) {
		return fmt.Errorf("%s is no word of that vocabulary%s", source.Excerpt(name), source.DidYouMean(local, words))
	}
	return nil
}

// Guesses has a warning for each prefix that was taken for one of the OBO library, though the ontology does not use it.
func (x *Index) Guesses() (warnings []string) {
	for _, space := range slices.Sorted(maps.Keys(x.idSpaces)) {
		if !x.idSpaces[space] {
			warnings = append(warnings, fmt.Sprintf("the prefix %s is new to this ontology, and is read as <%s%[1]s_>", space, OBO))
		}
	}
	return warnings
}
