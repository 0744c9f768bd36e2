package manchester

import (
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Any word can be a new name, so a slip of the hand would pass in silence. A declaration says that a name is meant.

// warnOfSlips looks at the bare and prefixed names that nothing declares.
func (p *Parser) warnOfSlips() {
	var fresh []*name
	declared := sync.OnceValue(p.declaredNames)
	for _, n := range p.typed {
		switch {
		case n.stated&entities == 0, p.mode == Patch && p.base.kindsOf(n.iri)|BuiltIn(n.iri)|p.imported[n.iri] == 0 && !declared()[n.iri]:
			fresh = append(fresh, n)
		case p.mode == Patch && n.stated&Class == 0 && n.stated&Properties != 0 && n.known&Class != 0:
			p.doc.Warnf(n.token.Start, `%s is a property, and is read here as a new class of the same name; did you mean "r some C"?`, source.Excerpt(n.token.Text))
		}
	}
	if len(fresh) == 0 || p.mode == Question {
		return
	}
	meant, filled, described := p.meantNames(fresh), sync.OnceValue(p.onlyFillers), sync.OnceValue(p.subjects)
	for _, n := range fresh {
		word := source.Excerpt(n.token.Text)
		switch datatype := datatypeLike(n.token.Text); {
		case strings.HasSuffix(n.token.Text, "."):
			p.doc.Warnf(n.token.Start, "%s is a new name with a dot at its end; a statement needs no dot to end it", word)
		case builtInLike(n) != "":
			p.doc.Warnf(n.token.Start, "%s is read as a new name; did you mean %s? If it is meant, declare it", word, builtInLike(n))
		case datatype != "" && (filled()[n.iri] || n.token.Text == "integer" || n.token.Text == "string" || n.token.Text == "decimal"):
			p.doc.Warnf(n.token.Start, "%s is read as a new name; for the datatype, write %s", word, datatype)
		case n.known&individual != 0 && valueLike().MatchString(n.token.Text):
			p.doc.Warnf(n.token.Start, "%s is read as the name of an individual; for a value, write %s", word, asLiteral(n.token.Text))
		case n.likely()&ObjectProperty != 0 && KeywordFor(n.token.Text) != "":
			p.doc.Warnf(n.token.Start, "%s is read as a new property; did you mean %s?", word, KeywordFor(n.token.Text))
		case meant[n] != "":
			p.doc.Warnf(n.token.Start, "%s is a new name; did you mean %s? If it is meant, declare it", word, meant[n])
		case p.idOf(n) != "" && oboNamespace+strings.Replace(p.idOf(n), ":", "_", 1) != n.iri:
			p.doc.Warnf(n.token.Start, "%s is a new name; for the term of OBO, write %s", word, p.idOf(n))
		case p.idOf(n) != "" && !described()[n.iri]:
			p.doc.Warnf(n.token.Start, "no term has the ID %s yet, and nothing is said of it here. If it is meant, declare it", word)
		case n.sort()&^Properties == 0 && p.base != nil && strings.HasPrefix(n.iri, DefaultNamespace) && p.base.hasOBOPrefix("BFO", "RO"):
			p.doc.Warnf(n.token.Start, "%s is a new property; for a relation of OBO, write its ID or its label", word)
		}
	}
}

func (p *Parser) declaredNames() map[string]bool {
	names := map[string]bool{}
	for _, s := range p.doc.Statements {
		if s.Bare().Kind() == kb.Declaration {
			names[s.Bare().Arg(0).Text()] = true
		}
	}
	return names
}

func (p *Parser) subjects() map[string]bool {
	names := map[string]bool{}
	for _, s := range p.doc.Statements {
		names[source.Subject(s).Text()] = true
	}
	return names
}

var endsInID = source.Pattern(`(?:^|[/#])([A-Za-z]+)[_:](\d+)$`)

// idOf returns the OBO ID that a name ends in, if the base has others with its prefix, or "".
func (p *Parser) idOf(n *name) string {
	if match := endsInID().FindStringSubmatch(n.iri); match != nil && p.base != nil && p.base.hasOBOPrefix(match[1]) {
		return match[1] + ":" + match[2]
	}
	return ""
}

// builtInLike returns the word of OWL or RDFS that a bare name is likely to stand for, or "".
func builtInLike(n *name) string {
	switch word := n.token.Text; {
	case n.sort() == Class && (word == "thing" || word == "THING"):
		return "Thing"
	case n.sort() == Class && (word == "nothing" || word == "NOTHING"):
		return "Nothing"
	case n.sort() == Properties && (word == "label" || word == "comment" || word == "seeAlso" || word == "isDefinedBy"):
		return "rdfs:" + word
	case n.sort() == Properties && (word == "deprecated" || word == "versionInfo"):
		return "owl:" + word
	}
	return ""
}

// sort returns what a name is taken for.
func (n *name) sort() Kinds {
	switch k := n.likely(); {
	case k&(Properties|someProperty) != 0:
		return Properties
	case k&entities != 0:
		return k & entities
	}
	return Class
}

// meantNames returns, for each new name that is a slip away from one in the base or another in the text, that other.
func (p *Parser) meantNames(fresh []*name) map[*name]string {
	meant, slips := map[*name]string{}, source.Slips{}
	for _, n := range fresh {
		slips.Add(localName(n.iri))
	}
	for _, other := range p.typed {
		for _, i := range slips.For(localName(other.iri)) {
			n := fresh[i]
			if (other.token.Start < n.token.Start || other.stated != 0) && n.sort()&other.sort() != 0 && localName(n.iri) != localName(other.iri) {
				meant[n] = source.Excerpt(other.token.Text)
			}
		}
	}
	if p.base == nil {
		return meant
	}
	slips = source.Slips{Edits: true}
	for _, n := range fresh {
		slips.Add(localName(n.iri))
	}
	try := func(word, iri string) {
		for _, i := range slips.For(word) {
			if n := fresh[i]; n.iri != iri && (n.known == 0 || n.sort()&p.base.kindsOf(iri) != 0) {
				spelling := source.Excerpt(string(p.base.AppendName(nil, kb.Leaf(p.base.kindsOf(iri).or(resource).first(), iri))))
				if meant[n] == "" || spelling < meant[n] {
					meant[n] = spelling
				}
			}
		}
	}
	for _, entity := range p.base.contents().entities {
		try(localName(entity.Text()), entity.Text())
	}
	for _, l := range p.base.contents().labels {
		try(l.label.Arg(0).Text(), l.iri.Text())
	}
	return meant
}

func (k Kinds) or(otherwise Kinds) Kinds {
	if k == 0 {
		return otherwise
	}
	return k
}

// MayMean returns a test for the labels that a patch with this text could use, or could have a slip for.
func MayMean(text string) func(label string) bool {
	slips := source.Slips{Edits: true}
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r < 0x80 && endsWord[r] }) {
		slips.Add(localName(word))
	}
	var mutex sync.Mutex
	return func(label string) bool {
		mutex.Lock()
		defer mutex.Unlock()
		return strings.Contains(text, label) || len(slips.For(label)) > 0
	}
}

// onlyFillers returns the IRIs of the classes and datatypes of which the text says nothing but that they are some property's values.
func (p *Parser) onlyFillers() map[string]bool {
	fillers := map[string]bool{}
	var visit func(t kb.Term, fills bool)
	visit = func(t kb.Term, fills bool) {
		switch kind, args := t.Kind(), t.Args(); kind {
		case kb.Class, kb.Datatype:
			before, seen := fillers[t.Text()]
			fillers[t.Text()] = fills && (before || !seen)
		default:
			for i, arg := range args {
				afterProperty := i > 0 && args[i-1].Is(kb.ObjectPropertyExpressions|kb.DataProperties) && kind != kb.ObjectPropertyDomain && kind != kb.DataPropertyDomain
				visit(arg, fills || afterProperty || kind == kb.DatatypeRestriction)
			}
		}
	}
	for _, s := range p.doc.Statements {
		visit(s, false)
	}
	return fillers
}

var commonDatatypes = []string{"string", "integer", "int", "boolean", "double", "float", "decimal", "datetime", "anyuri"}

// datatypeLike returns the datatype that a bare name looks like, or "".
func datatypeLike(word string) string {
	lower := strings.ToLower(word)
	switch {
	case lower == "bool":
		return "xsd:boolean"
	case lower == "literal":
		return "rdfs:Literal"
	case word == "real" || word == "rational":
		return "owl:" + word
	case word == "PlainLiteral" || word == "XMLLiteral" || word == "langString":
		return "rdf:" + word
	}
	for _, datatype := range iri.Vocabulary(kb.XSD) {
		// Date, Language and their like are as often classes.
		if word == datatype && word != "Name" || strings.EqualFold(word, datatype) && slices.Contains(commonDatatypes, lower) {
			return "xsd:" + datatype
		}
	}
	return ""
}

var valueLike = source.Pattern(`^(?:[+-]?\.?\d[\d._+/-]*(?:[ZdDlL%]|T[\d.Z+-]*|[kcm]?[mg])?|(?i:true|false)|[+-]?INFf?|NaNf?)$`)

func asLiteral(word string) string {
	switch lower := strings.ToLower(word); {
	case lower == "true" || lower == "false":
		return lower
	case len(word) >= 10 && word[4] == '-' && word[7] == '-':
		return `"` + word + `"^^xsd:date`
	}
	return `it in quotes, as in "` + word + `" or "1.5"^^xsd:double`
}

// keywords gives the keyword for what other notations put between two names.
var keywords = map[string]string{
	"⊑": "SubClassOf", "⊆": "SubClassOf", "⊂": "SubClassOf", "⊏": "SubClassOf", "≡": "EquivalentTo", "∈": "Type", "≠": "DifferentFrom",
	"a": "Type", "type": "Type", "instanceof": "Type", "isinstanceof": "Type",
	"is": "SubClassOf, or Type for an individual", "isa": "SubClassOf, or Type for an individual", "isan": "SubClassOf, or Type for an individual",
	"are": "SubClassOf", "subclassof": "SubClassOf", "issubclassof": "SubClassOf", "subclass": "SubClassOf", "subsumedby": "SubClassOf",
	"equivalentto": "EquivalentTo", "equivalentclass": "EquivalentTo", "equivalentproperty": "EquivalentTo",
	"disjointwith": "DisjointWith", "disjointfrom": "DisjointWith", "propertydisjointwith": "DisjointWith",
	"subpropertyof": "SubPropertyOf", "inverseof": "InverseOf", "domain": "Domain", "range": "Range",
	"sameas": "SameAs", "differentfrom": "DifferentFrom", "disjointunionof": "DisjointUnionOf", "haskey": "HasKey",
}

// KeywordFor returns what to write for a word of OBO, logic or English that stands for a keyword, or "".
func KeywordFor(word string) string {
	return keywords[strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(word, "_", ""), "-", ""))]
}

// otherForms says how to write the other words with which RDF builds axioms.
var otherForms = map[string]string{
	"imports": "Import: <IRI>", "versionIRI": "Ontology: <IRI> <VERSION>", "propertyChainAxiom": "r o s SubPropertyOf t",
	"unionOf": "A EquivalentTo B or C", "intersectionOf": "A EquivalentTo B and C", "complementOf": "A EquivalentTo not B", "oneOf": "A EquivalentTo {a, b}",
	"onProperty": "A SubClassOf r some B", "someValuesFrom": "A SubClassOf r some B", "allValuesFrom": "A SubClassOf r only B", "hasValue": "A SubClassOf r value b",
	"Class": "Class: NAME", "Datatype": "Datatype: NAME", "NamedIndividual": "Individual: NAME", "Ontology": "Ontology: <IRI>", "Property": "ObjectProperty: NAME",
	"ObjectProperty": "ObjectProperty: NAME", "DatatypeProperty": "DataProperty: NAME", "AnnotationProperty": "AnnotationProperty: NAME",
}

// formFor returns what to write for a word of the RDF, RDFS or OWL vocabulary that stands for a keyword, or "".
func formFor(name string) string {
	if !kb.Leaf(kb.IRI, name).IsBuiltIn() || strings.HasPrefix(name, kb.XSD) {
		return ""
	}
	local := localName(name)
	if characteristic := strings.TrimSuffix(local, "Property"); Characteristics[characteristic] != 0 {
		return characteristic + ": NAME"
	}
	if form := otherForms[local]; form != "" {
		return form
	}
	return KeywordFor(local)
}

// IsKeywordOfRDF reports whether a fact with this property or type would be refused as an axiom in the words of RDF.
func IsKeywordOfRDF(t kb.Term) bool { return t.IsBuiltIn() && formFor(t.Text()) != "" }

// checkFacts looks for facts that were meant as axioms. Only now is it known what is declared.
func (p *Parser) checkFacts() {
	for i, statement := range p.doc.Statements {
		fact := statement.Bare()
		if kind := fact.Kind(); kind == kb.AnnotationAssertion && fact.Arg(2).Kind() == kb.IRI && (fact.Arg(0) == kb.Label || fact.Arg(0).Text() == kb.RDFS+"comment") {
			p.doc.Warnf(p.doc.Offsets[i], `the value of this %s is read as a name; a text needs double quotes`, localName(fact.Arg(0).Text()))
		} else if kind == kb.SubClassOf || kind == kb.EquivalentClasses {
			p.checkRestrictions(fact, p.doc.Offsets[i])
		}
		if fact.Kind() < kb.ClassAssertion || fact.Kind() > kb.NegativeDataPropertyAssertion {
			continue
		}
		offset := p.doc.Offsets[i]
		if word := fact.Arg(0); IsKeywordOfRDF(word) && p.named(word.Text()).stated&only(word.Kind()) == 0 {
			p.File.Fail(offset, "%s is a word of RDF, and makes no fact; write %s", source.Excerpt(localName(word.Text())), formFor(word.Text()))
		}
		if fact.Kind() != kb.ObjectPropertyAssertion || p.mode == Question {
			continue
		}
		for _, end := range fact.Args()[1:] {
			n := p.byIRI[end.Text()]
			if end.Kind() == kb.NamedIndividual && n != nil && n.stated&individual == 0 && n.known&(Class|Datatype) != 0 {
				p.doc.Warnf(offset, `%s is %s, and this is a fact about an individual of the same name; for all members, write "A SubClassOf r some B"`,
					source.Excerpt(localName(n.iri)), only((n.known & (Class | Datatype)).first()).withArticle())
				break
			}
		}
	}
}

// checkRestrictions warns where a word of RDF, such as rdf:type, is restricted as if it were a property.
func (p *Parser) checkRestrictions(axiom kb.Term, offset int) {
	for _, class := range axiom.Args() {
		if args := class.Args(); len(args) > 0 && args[0].Kind() == kb.ObjectProperty && IsKeywordOfRDF(args[0]) && p.named(args[0].Text()).stated&ObjectProperty == 0 {
			p.doc.Warnf(offset, "%s is a word of RDF, and is read here as a property of its own; did you mean %s?",
				source.Excerpt(localName(args[0].Text())), formFor(args[0].Text()))
		}
	}
}
