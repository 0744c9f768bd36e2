package index

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

const (
	obo  = "http://purl.obolibrary.org/obo/"
	skos = "http://www.w3.org/2004/02/skos/core#"
)

// The properties that describe a term. Of several, the first counts most.
var (
	labels      = []kb.Term{kb.Label, property(skos + "prefLabel")}
	definitions = []kb.Term{property(obo + "IAO_0000115"), property(skos + "definition")}
	deprecated  = []kb.Term{property(kb.OWL + "deprecated")}
	shorthands  = []kb.Term{property("http://www.geneontology.org/formats/oboInOwl#shorthand")}
	naming      = slices.Concat(labels, shorthands)
	describing  = slices.Concat(naming, definitions, deprecated)
)

func property(iri string) kb.Term { return kb.Leaf(kb.AnnotationProperty, iri) }

// described returns the IRI that a statement describes, or zero.
func described(statement kb.Term) kb.Term {
	s := statement.Bare()
	if s.Kind() != kb.AnnotationAssertion || !slices.Contains(describing, s.Arg(0)) || s.Arg(1).Kind() != kb.IRI || s.Arg(2).Kind() != kb.Literal {
		return 0
	}
	return s.Arg(1)
}

// A Term is an IRI as one revision has it.
type Term struct {
	IRI   string
	Kinds []kb.Kind
	// Sources are the statements that give its labels, its definition and its deprecation, newest first.
	Sources []kb.Term
}

// KindNames are what SQL calls the kinds of entity.
var KindNames = [kb.IRI]string{
	kb.Class: "class", kb.Datatype: "datatype", kb.ObjectProperty: "object property", kb.DataProperty: "data property",
	kb.AnnotationProperty: "annotation property", kb.NamedIndividual: "individual",
}

// After returns the term once a mention has changed it, and brought it to the given uses. A built-in term has no kind.
func (t Term) After(m *Mention, uses Uses) Term {
	added := slices.SortedFunc(slices.Values(m.Describing.Added), kb.Compare)
	kept := slices.DeleteFunc(slices.Clone(t.Sources), func(s kb.Term) bool { return slices.Contains(m.Describing.Removed, s) })
	next := Term{IRI: m.IRI, Sources: append(added, kept...)}
	if kinds := uses.Kinds(); len(kinds) > 0 && !kb.Leaf(kinds[0], m.IRI).IsBuiltIn() {
		next.Kinds = kinds
	}
	return next
}

// values returns the texts that some properties give the term: by property, and then those in English or no language first.
func (t Term) values(properties []kb.Term) (texts []string) {
	var found []kb.Term
	for _, s := range t.Sources {
		if s = s.Bare(); slices.Contains(properties, s.Arg(0)) {
			found = append(found, s)
		}
	}
	foreign := func(s kb.Term) int {
		if _, _, language := s.Arg(2).Literal(); language == "" || language == "en" || strings.HasPrefix(language, "en-") {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(found, func(a, b kb.Term) int {
		return cmp.Or(slices.Index(properties, a.Arg(0))-slices.Index(properties, b.Arg(0)), foreign(a)-foreign(b))
	})
	for _, s := range found {
		texts = append(texts, s.Arg(2).Arg(0).Text())
	}
	return texts
}

// Labels returns the label to show, and then the others.
func (t Term) Labels() []string { return t.values(labels) }

// Definitions returns the definition to show, and then the others.
func (t Term) Definitions() []string { return t.values(definitions) }

// IsDeprecated reports whether owl:deprecated is true of the term.
func (t Term) IsDeprecated() bool {
	return slices.ContainsFunc(t.values(deprecated), func(value string) bool { return value == "true" || value == "1" })
}

// OBOID returns an identifier such as GO:0005634, or "" if the IRI is not of that form.
func (t Term) OBOID() string {
	const longest = 200
	id, isOBO := strings.CutPrefix(t.IRI, obo)
	cut := strings.LastIndexByte(id, '_')
	if !isOBO || cut <= 0 || cut == len(id)-1 || len(id) > longest || strings.ContainsAny(id, "/#") {
		return ""
	}
	return id[:cut] + ":" + id[cut+1:]
}

// Spellings returns the words that may stand for the term.
func (t Term) Spellings() []string {
	words := t.values(naming)
	if len(t.Kinds) > 0 {
		words = append(words, t.IRI[strings.LastIndexAny(t.IRI, "#/:")+1:])
	}
	return words
}

// Naming returns statements that let a reader or a writer of names know the term as the whole revision would.
func (t Term) Naming() []kb.Term {
	statements := slices.DeleteFunc(slices.Clone(t.Sources), func(s kb.Term) bool { return !slices.Contains(naming, s.Bare().Arg(0)) })
	for _, kind := range t.Kinds {
		statements = append(statements, kb.New(kb.Declaration, kb.Leaf(kind, t.IRI)))
	}
	return statements
}

// FurtherLabels returns the properties beside rdfs:label that give a term a name.
func FurtherLabels() []kb.Term { return slices.Clone(naming[1:]) }

// SpellingsIn returns the words that some statements let stand for terms.
func SpellingsIn(statements []kb.Term) (words []string) {
	for _, m := range Mentions(kb.Change{Added: statements}) {
		words = append(words, Term{}.After(m, m.Uses).Spellings()...)
	}
	return words
}
