package manchester

import (
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// isReserved reports whether a word is never a name. Other keywords are names wherever that is unambiguous.
func isReserved(word string) bool {
	switch word {
	case "and", "or", "not", "that", "some", "only", "inverse", "if", "then", "unless", "for",
		"SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey":
		return true
	}
	return false
}

// IsRestriction reports whether a word makes a restriction of the property before it.
func IsRestriction(word string) bool {
	switch word {
	case "some", "only", "value", "Self", "min", "max", "exactly":
		return true
	}
	return false
}

// isShortDatatype reports whether Manchester syntax lets the word stand for an XSD datatype.
func isShortDatatype(word string) bool {
	return word == "integer" || word == "decimal" || word == "float" || word == "string"
}

// Verbs are the keywords that stand between the two sides of an axiom in the .kb language.
var Verbs = []string{
	"SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey",
	"SubPropertyOf", "InverseOf", "Domain", "Range", "Type", "SameAs", "DifferentFrom",
}

// ResemblesVerb reports whether a word is more likely a slip for one of the [Verbs] than a property's name.
func ResemblesVerb(word string) bool {
	if word != "" && 'A' <= word[0] && word[0] <= 'Z' && source.DidYouMean(word, Verbs) != "" {
		return true
	}
	return slices.ContainsFunc(Verbs, func(verb string) bool { return strings.EqualFold(verb, word) })
}

// IsBare reports whether a name reads as itself without prefix or quotes, wherever it stands.
func IsBare(name string) bool {
	switch name {
	case "Thing", "Nothing", "true", "false", "o", "UniqueNames", "Default", "Action", "Procedure",
		"SubPropertyOf", "InverseOf", "Domain", "Range", "Type", "SameAs", "DifferentFrom":
		return false
	}
	return source.IsLocalName(name) && !isReserved(name) && !IsRestriction(name) && !isShortDatatype(name) && numberType(name) == 0
}

// strayCharacter returns a character that is no part of a word, though it may look it, such as a full-width space; else -1.
func strayCharacter(word string) rune {
	for _, r := range word {
		if r >= 0x7F && r != '·' && r != '・' && (unicode.IsSpace(r) || unicode.IsPunct(r) || unicode.IsControl(r) || r == '\u200B' || r == '\uFEFF') {
			return r
		}
	}
	return -1
}

// FrameHeading returns the heading of the frame for a kind of entity, such as "Class:".
func FrameHeading(kind kb.Kind) string { return frameHeadings[kind] }

// ListHeading returns the heading under which an axiom of this kind lists its operands, or "".
func ListHeading(kind kb.Kind) string { return listHeadings[kind] }

// Characteristic returns the word for an axiom of this kind, such as "Transitive", or "".
func Characteristic(kind kb.Kind) string { return characteristicWords[kind] }

var frameHeadings, listHeadings, characteristicWords = wordsFor(entityFrames), wordsFor(listFrames), wordsFor(Characteristics)

// wordsFor inverts a table of keywords. Axioms about data properties share those for object properties.
func wordsFor(kinds map[string]kb.Kind) (words [256]string) {
	for word, kind := range kinds {
		words[kind] = word
		if like, ok := forDataProperties[kind]; ok {
			words[like] = word
		}
	}
	return words
}

// Verb returns the keyword between the first operand of an axiom and the others, or "".
func Verb(kind kb.Kind) string { return verbs[kind] }

var verbs = [256]string{
	kb.SubClassOf: "SubClassOf", kb.DisjointUnion: "DisjointUnionOf", kb.HasKey: "HasKey", kb.InverseObjectProperties: "InverseOf",
	kb.EquivalentClasses: "EquivalentTo", kb.EquivalentObjectProperties: "EquivalentTo", kb.EquivalentDataProperties: "EquivalentTo",
	kb.DisjointClasses: "DisjointWith", kb.DisjointObjectProperties: "DisjointWith", kb.DisjointDataProperties: "DisjointWith",
	kb.SubObjectPropertyOf: "SubPropertyOf", kb.SubDataPropertyOf: "SubPropertyOf", kb.SubAnnotationPropertyOf: "SubPropertyOf",
	kb.ObjectPropertyDomain: "Domain", kb.DataPropertyDomain: "Domain", kb.AnnotationPropertyDomain: "Domain",
	kb.ObjectPropertyRange: "Range", kb.DataPropertyRange: "Range", kb.AnnotationPropertyRange: "Range",
	kb.SameIndividual: "SameAs", kb.DifferentIndividuals: "DifferentFrom", kb.DatatypeDefinition: "EquivalentTo",
}
