package syntax

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/obo"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// readWithImports reads a document again if its format leaves the kinds of names to be guessed, and its imports know better.
func (d *document) readWithImports() error {
	if d.format != "kb" && d.format != "omn" && d.format != "obo" || len(d.imports()) == 0 {
		return nil
	}
	var own, declared, foreign kb.Set
	for _, entity := range kb.Signature(d.content.Statements...) {
		own.Add(entity)
	}
	for _, s := range d.content.Statements {
		if s.Bare().Kind() == kb.Declaration && d.format != "obo" { // where using a name declares it
			declared.Add(kb.Leaf(kb.IRI, s.Bare().Arg(0).Text()))
		}
	}
	var entities []kb.Term
	for _, other := range d.closure() {
		entities = append(entities, slices.DeleteFunc(other.entities(), func(entity kb.Term) bool { return !foreign.Add(entity) })...)
	}
	var imported []kb.Term
	misread := false
	for _, entity := range entities {
		as := func(set *kb.Set) bool {
			return slices.ContainsFunc(guessedFor[entity.Kind()], func(kind kb.Kind) bool { return set.Has(kb.Leaf(kind, entity.Text())) })
		}
		if guessedFor[entity.Kind()] != nil && !entity.IsBuiltIn() && !as(&foreign) && !declared.Has(kb.Leaf(kb.IRI, entity.Text())) {
			imported, misread = append(imported, entity), misread || as(&own)
		}
	}
	if d.format == "obo" && slices.ContainsFunc(d.content.Statements, declaresUnprefixedRelation) {
		ids := d.importedRelationIDs(&foreign)
		imported, misread = append(imported, ids...), misread || obo.UsesAny(d.content.Statements, ids)
	}
	if !misread || !d.file.Corrects("a name has the meaning that an import declares for it") {
		d.file.Imported = nil
		return nil
	}
	d.file.Imported = imported
	return d.readAsOneOf([]string{d.format})
}

// guessedFor has the kinds that a reader takes an entity for, if it cannot tell.
var guessedFor = map[kb.Kind][]kb.Kind{
	kb.Datatype:           {kb.Class},
	kb.DataProperty:       {kb.ObjectProperty},
	kb.AnnotationProperty: {kb.ObjectProperty, kb.DataProperty},
}

var numberedID = source.Pattern(`_\d+$`)

func declaresUnprefixedRelation(s kb.Term) bool {
	return s.Kind() == kb.Declaration && s.Arg(0).Kind() == kb.ObjectProperty && !numberedID().MatchString(s.Arg(0).Text())
}

// importedRelationIDs returns the annotations by which imports give properties an ID such as part_of.
func (d *document) importedRelationIDs(entities *kb.Set) (ids []kb.Term) {
	for _, other := range d.closure() {
		for _, s := range other.statements().Statements {
			if s = s.Bare(); obo.NamesRelation(s) &&
				(entities.Has(kb.Leaf(kb.ObjectProperty, s.Arg(1).Text())) || entities.Has(kb.Leaf(kb.AnnotationProperty, s.Arg(1).Text()))) {
				ids = append(ids, s)
			}
		}
	}
	slices.SortFunc(ids, kb.Compare)
	return ids
}
