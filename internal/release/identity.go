package release

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const purl = "http://purl.obolibrary.org/obo/"

var (
	versionInfo = kb.Leaf(kb.AnnotationProperty, kb.OWL+"versionInfo")
	safeWord    = source.Pattern(`^[A-Za-z0-9][A-Za-z0-9._+-]{0,99}$`)
	extension   = source.Pattern(`\.(owl|obo|ofn|omn|owx|rdf|ttl|json|jsonld|kb)$`)
)

// CheckWord returns an error unless a version or name can stand as it is in a file's name, an IRI and a tag.
func CheckWord(what, word string) error {
	if !safeWord().MatchString(word) || strings.Contains(word, "..") {
		return fmt.Errorf("%q cannot be the %s of a release: start with a letter or digit, and use up to 100 of those, -, _, + and single dots", word, what)
	}
	return nil
}

// IRIsOf returns the IRI of an ontology and that of its version, or "" for one that it lacks.
func IRIsOf(base *kb.Base) (ontology, version string) {
	names := slices.DeleteFunc(base.Statements(kb.HeaderBox), func(s kb.Term) bool { return s.Kind() != kb.Ontology })
	if len(names) == 0 {
		return "", ""
	}
	iris := slices.MinFunc(names, kb.Compare).Args()
	if len(iris) > 1 {
		version = iris[1].Text()
	}
	return iris[0].Text(), version
}

// oboID returns "cl" for an IRI such as obo/cl.owl or obo/cl/cl-edit.owl, and "" for one that is not the OBO Foundry's.
func oboID(iri string) string {
	rest, isOBO := strings.CutPrefix(iri, purl)
	if !isOBO {
		return ""
	}
	id, _, _ := strings.Cut(rest, "/")
	return strings.TrimSuffix(extension().ReplaceAllString(id, ""), "-edit")
}

// homeOf returns the IRI under which the files of an ontology are published.
func homeOf(iri string) string {
	if id := oboID(iri); id != "" {
		return purl + id
	}
	return extension().ReplaceAllString(strings.TrimRight(iri, "/#"), "")
}

// NameOf returns the name that an ontology's IRI suggests for its files, or else "ontology".
func NameOf(base *kb.Base) string {
	iri, _ := IRIsOf(base)
	if name := path.Base(homeOf(iri)); CheckWord("name", name) == nil {
		return name
	}
	return "ontology"
}

// Stamp gives an ontology the IRIs of a release, by the pattern of the OBO Foundry, and its version as owl:versionInfo.
// A variant, such as "-base", is another ontology, with an IRI of its own.
func Stamp(base *kb.Base, name, variant, version string) *kb.Base {
	iri, _ := IRIsOf(base)
	if iri == "" {
		iri = "urn:kbctl:" + name
	}
	home, id, file := homeOf(iri), oboID(iri), name+variant+".owl"
	switch {
	case id == name+variant:
		iri = purl + file
	case id != "" || variant != "":
		iri = home + "/" + file
	}
	return base.Apply(kb.Change{
		Removed: slices.DeleteFunc(base.Statements(kb.HeaderBox), func(s kb.Term) bool {
			return s.Kind() != kb.Ontology && (s.Bare().Kind() != kb.Annotation || s.Bare().Arg(0) != versionInfo)
		}),
		Added: []kb.Term{
			kb.New(kb.Ontology, kb.Leaf(kb.IRI, iri), kb.Leaf(kb.IRI, home+"/releases/"+version+"/"+file)),
			kb.New(kb.Annotation, versionInfo, kb.StringLiteral(version, "")),
		},
	})
}
