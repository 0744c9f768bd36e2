package obo

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A draft is a header and frames that say as much of an ontology as OBO's own clauses can.
type draft struct {
	proposer
	spoken    kb.Set // statements that other clauses say or imply
	entities  kb.Set
	about     map[kb.Term][]kb.Term // the annotation assertions of each IRI
	namespace kb.Term

	header stanza
	frames map[kb.Term]*stanza // by entity
}

// A stanza is the header or a frame.
type stanza struct {
	place   place
	id      string
	clauses []clause
	used    []string // the tags that may not come again
}

func (s *stanza) hasRoom(c clause) bool {
	return !c.once || !slices.Contains(s.used, c.tag)
}

func (s *stanza) add(c clause) {
	if !s.hasRoom(c) {
		return
	}
	if s.clauses = append(s.clauses, c); c.once {
		s.used = append(s.used, c.tag)
	}
}

// newDraft lays out statements, which are in canonical order, except those that were rejected.
func newDraft(statements []kb.Term, rejected *kb.Set, labels source.Labels) *draft {
	d := &draft{
		proposer: proposer{names: newNames(), shorthands: map[string]string{}, labels: labels},
		about:    map[kb.Term][]kb.Term{},
		header:   stanza{place: inHeader}, frames: map[kb.Term]*stanza{},
	}
	signature := kb.Signature(statements...)
	for _, entity := range signature {
		d.entities.Add(entity)
	}
	statements = slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool {
		return rejected.Has(s) || s.Kind() == kb.Imported || s.Kind() == kb.Inferred
	})
	fromOBO := false
	for _, s := range statements {
		if bare := s.Bare(); bare.Kind() == kb.AnnotationAssertion {
			d.about[bare.Arg(1)] = append(d.about[bare.Arg(1)], s)
			fromOBO = fromOBO || bare.Arg(0) == idTag.property
		} else if s.Kind() == kb.Ontology || s.Kind() == kb.Prefix {
			d.try(s, d.naming)
		}
	}
	d.surveyRelations(signature)
	d.surveyReplacements(statements)
	for _, s := range statements {
		d.try(s, d.headerClause)
	}
	for _, entity := range signature {
		if !fromOBO && (entity.Kind() == kb.Class || entity.Kind() == kb.ObjectProperty) {
			d.frame(entity) // OBO tools expect a frame for every term; but a file of theirs has had its say
		}
	}
	d.fillFrames(statements)
	return d
}

// try adds the clause that propose makes for a statement, if it makes one that can be spelled.
func (d *draft) try(statement kb.Term, propose func(bare kb.Term, annotations []kb.Term) (*stanza, clause)) {
	if d.spoken.Has(statement) {
		return
	}
	d.failed = false
	in, c := propose(statement.Bare(), statement.Annotations())
	c.statement = statement
	if in != nil && !d.failed {
		in.add(c)
		d.spoken.Add(statement)
	}
}

// naming proposes the clauses that decide what IDs mean.
func (d *draft) naming(s kb.Term, _ []kb.Term) (*stanza, clause) {
	if s.Kind() == kb.Prefix {
		name, namespace := s.Arg(0).Text(), s.Arg(1).Text()
		if name == "" || !source.IsPrefixName(name) || !isWord(namespace) || d.idspaces[name] != "" || builtInPrefixes[name] != "" {
			return nil, clause{}
		}
		d.idspaces[name] = namespace
		return &d.header, d.clause("idspace", nil, value{text: name + " " + namespace})
	}
	iri := s.Arg(0).Text()
	id := strings.TrimSuffix(strings.TrimPrefix(iri, purl), ".owl")
	if ontologyName(id, "").Arg(0) != s.Arg(0) {
		id = iri
	}
	if !isWord(id) || ontologyName(id, "").Arg(0) != s.Arg(0) {
		return nil, clause{}
	}
	d.ontology, d.unprefixed = id, namespaceOf(id)
	c := d.clause("ontology", nil, value{text: id})
	if len(s.Args()) == 2 {
		before, after := aroundVersion(id)
		version := strings.TrimSuffix(strings.TrimPrefix(s.Arg(1).Text(), before), after)
		if ontologyName(id, version) == s {
			d.header.add(d.clause("data-version", nil, value{text: escape(textEscapes, version)}))
		}
	}
	return &d.header, c
}

// surveyRelations settles the IDs of relations: a shorthand stays if the xrefs still lead from it to the IRI.
func (d *draft) surveyRelations(signature []kb.Term) {
	for _, entity := range signature {
		if entity.Kind() != kb.ObjectProperty && entity.Kind() != kb.AnnotationProperty {
			continue
		}
		def, shorthand := &typedef{}, ""
		for _, s := range d.about[iriOf(entity)] {
			switch v, _ := plainValue(s); s.Bare().Arg(0) {
			case xrefTag.property:
				def.xrefs = append(def.xrefs, v)
			case shorthandTag.property:
				shorthand = v
			case classLevelTag.property:
				def.classLevel = s.Bare().Arg(2) == yes
			}
		}
		slices.Sort(def.xrefs)
		if shorthand != "" && unreserved.hasAll(shorthand) && d.typedefs[shorthand] == nil && d.isFree(shorthand, entity) {
			d.typedefs[shorthand] = def
			if d.stands(shorthand, entity.Text()) && d.stands(d.relation(shorthand), entity.Text()) {
				d.shorthands[entity.Text()] = shorthand
				continue
			}
			delete(d.typedefs, shorthand)
		}
		if def.classLevel {
			d.typedefs[d.id(entity)] = &typedef{classLevel: true}
		}
	}
}

// surveyReplacements gives the tag replaced_by to texts if there are more of them than of IRIs, those of alt_id aside.
func (d *draft) surveyReplacements(statements []kb.Term) {
	texts, iris := 0, 0
	for _, s := range statements {
		switch s = s.Bare(); {
		case s.Kind() != kb.AnnotationAssertion:
		case s.Arg(0) == obsolescenceReason && s.Arg(2) == termsMerged:
			iris--
		case s.Arg(0) == replacedByTag.property && s.Arg(2).Kind() == kb.Literal:
			texts++
		case s.Arg(0) == replacedByTag.property:
			iris++
		}
	}
	if d.textReplacements = texts > max(iris, 0); d.textReplacements {
		d.header.add(clause{tag: omitTag, text: omitTag + ": " + replacementIRIs + "\n"})
	}
}

// isFree reports whether an unprefixed ID is not needed for another entity.
func (d *draft) isFree(id string, entity kb.Term) bool {
	iri := d.iri(id)
	return iri == entity.Text() || d.entityNamed(kb.Leaf(kb.IRI, iri)) == 0
}

func (d *draft) entityNamed(iri kb.Term) kb.Term {
	for _, kind := range [...]kb.Kind{kb.Class, kb.ObjectProperty, kb.AnnotationProperty} {
		if entity := kb.Leaf(kind, iri.Text()); iri.Kind() == kb.IRI && d.entities.Has(entity) {
			return entity
		}
	}
	return 0
}

func (d *draft) headerClause(s kb.Term, annotations []kb.Term) (*stanza, clause) {
	switch s.Kind() {
	case kb.Import:
		d.need(isWord(s.Arg(0).Text()))
		return &d.header, d.clause("import", nil, value{text: s.Arg(0).Text()})
	case kb.Annotation:
		d.need(s.Arg(0) != viewTag.property) // which would change the meaning of other clauses
		c := d.annotation(&d.header, s.Arg(0), s.Arg(1), annotations)
		if c.tag == defaultNamespaceTag.name && !d.failed {
			d.namespace = s.Arg(1)
		}
		return &d.header, c
	case kb.SubAnnotationPropertyOf:
		if s.Arg(1) == subsetdefTag.property {
			return &d.header, d.subproperty(s.Arg(0), subsetdefTag, commentTag, annotations)
		} else if s.Arg(1) == synonymtypedefTag.property {
			return &d.header, d.subproperty(s.Arg(0), synonymtypedefTag, nameTag, annotations)
		}
	}
	return nil, clause{}
}

// subproperty proposes the definition of a subset or a type of synonym, which takes in its description and scope.
func (d *draft) subproperty(property kb.Term, parent, description *tag, annotations []kb.Term) clause {
	about := d.about[iriOf(property)]
	said := []kb.Term{0}
	v := value{text: d.id(property)}
	for _, s := range about {
		if text, plain := plainValue(s); plain && s.Arg(0) == description.property {
			said[0], v.text = s, v.text+" "+quote(text)
			break
		}
	}
	for _, s := range about {
		if parent == synonymtypedefTag && s.Arg(0) == scopeTag.property && s.Arg(2).Kind() == kb.IRI {
			if scope := tagsByProperty[annotationProperty(s.Arg(2).Text())]; scope != nil && scope.shape == synonym {
				said, v.text = append(said, s), v.text+" "+scope.name
				break
			}
		}
	}
	d.need(said[0] != 0)
	c := d.clause(parent.name, annotations, v)
	if !d.failed {
		d.speak(said...)
	}
	return c
}

func (d *draft) speak(statements ...kb.Term) {
	for _, s := range statements {
		d.spoken.Add(s)
	}
}

// annotation proposes the standard's own clause for an annotation where it fits, and otherwise property_value.
func (d *draft) annotation(in *stanza, property, object kb.Term, annotations []kb.Term) clause {
	t := tagsByProperty[property]
	if in.place == inHeader && t == commentTag {
		t = &tag{name: "remark", places: inHeader}
	}
	if t != nil && t.places&in.place != 0 && !d.failed && !d.misleads(in, t, object) {
		c := d.tagged(t, object, annotations)
		if !d.failed && in.hasRoom(c) {
			return c
		}
		d.failed = false
	}
	if in.place != inHeader && object.Kind() == kb.IRI && slices.Contains(d.about[iriOf(property)], assertion(metadataTag.property, iriOf(property), yes)) &&
		d.frame(property) != nil {
		return d.clause("relationship", annotations, value{text: d.id(property) + " " + d.id(object)})
	}
	return d.propertyValue(property, object, annotations)
}

// misleads reports whether a tag would say more of a relation than the annotation does.
func (d *draft) misleads(in *stanza, t *tag, object kb.Term) bool {
	switch {
	case in.place&inTypedefs == 0:
		return false
	case t == metadataTag:
		return (object == yes) != (in.place == inMetadata)
	case t == xrefTag && object.Kind() == kb.Literal:
		id, _, _ := object.Literal()
		isShorthand := d.expand(in.id) != in.id
		return !isShorthand && id != in.id && (isCoreRelation(id) || !strings.Contains(in.id, ":"))
	}
	return in.place == inTypedef && characteristics[t.name] != 0 && object == yes
}

var placeOf = map[kb.Kind]place{kb.Class: inTerm, kb.ObjectProperty: inTypedef, kb.AnnotationProperty: inMetadata}

// frame returns the frame of an entity, or nil if it can have none.
func (d *draft) frame(entity kb.Term) *stanza {
	if f := d.frames[entity]; f != nil {
		return f
	}
	f := &stanza{place: placeOf[entity.Kind()]}
	if f.place == 0 || entity.IsBuiltIn() || f.place == inMetadata && d.entities.Has(kb.Leaf(kb.ObjectProperty, entity.Text())) {
		return nil
	}
	if f.id = d.id(entity); f.id == "" {
		return nil
	}
	d.frames[entity] = f
	return f
}

func (d *draft) fillFrames(statements []kb.Term) {
	for _, t := range tagsByName {
		d.speak(assertion(kb.Label, iriOf(t.property), text(t.label)))
	}
	for _, s := range statements {
		if bare := s.Bare(); bare.Kind() == kb.AnnotationAssertion && bare.Arg(0) == altIDTag.property {
			if id, plain := plainValue(s); plain && isWord(id) {
				implied := merged(kb.Leaf(kb.IRI, d.iri(id)), bare.Arg(1))
				d.speak(implied[:]...)
			}
		}
	}
	var foreign []kb.Term // which must not take the one name or definition of a frame
	for _, s := range statements {
		if bare := s.Bare(); bare.Kind() == kb.AnnotationAssertion && source.IsForeign(bare.Arg(2)) {
			foreign = append(foreign, s)
		} else {
			d.try(s, d.frameClause)
		}
	}
	for _, s := range foreign {
		d.try(s, d.frameClause)
	}
	for _, f := range d.frames {
		if f.place == inMetadata {
			f.add(clause{tag: metadataTag.name, text: "is_metadata_tag: true\n", once: true})
		}
	}
}

func (d *draft) frameClause(s kb.Term, annotations []kb.Term) (*stanza, clause) {
	var subject kb.Term
	var c clause
	switch kind := s.Kind(); {
	case kind == kb.AnnotationAssertion:
		f := d.frame(d.entityNamed(s.Arg(1)))
		if f == nil || len(annotations) == 0 && d.implies(f, s) {
			return nil, clause{}
		}
		return f, d.annotation(f, s.Arg(0), s.Arg(2), annotations)
	case kind == kb.SubClassOf, kind == kb.EquivalentClasses, kind == kb.DisjointClasses:
		subject, c = d.classAxiom(s, annotations)
	case kind == kb.SubAnnotationPropertyOf, s.Box() == kb.RBox:
		subject, c = d.propertyAxiom(s, annotations)
	}
	if d.failed {
		return nil, clause{}
	}
	return d.frame(subject), c
}

// implies reports whether a frame needs no clause to make the given annotation assertion.
func (d *draft) implies(f *stanza, s kb.Term) bool {
	switch s.Arg(0) {
	case idTag.property:
		return s.Arg(2) == text(f.id)
	case shorthandTag.property:
		return s.Arg(2) == text(f.id) && d.expand(f.id) != f.id
	case namespaceTag.property:
		return s.Arg(2) == d.namespace && !slices.ContainsFunc(d.about[s.Arg(1)], func(other kb.Term) bool {
			return other != s && other.Bare().Arg(0) == namespaceTag.property
		})
	}
	return false
}

// stanzas returns the header, the terms and the relations, with everything in order.
func (d *draft) stanzas() []*stanza {
	d.header.add(clause{tag: versionTag.name, text: "format-version: 1.2\n", once: true})
	stanzas := append(slices.Collect(maps.Values(d.frames)), &d.header)
	slices.SortFunc(stanzas, func(a, b *stanza) int {
		return cmp.Or(cmp.Compare(min(a.place, inTypedef), min(b.place, inTypedef)), strings.Compare(a.id, b.id), cmp.Compare(a.place, b.place))
	})
	for _, s := range stanzas {
		order := tagOrders[frameNames[s.place]]
		slices.SortStableFunc(s.clauses, func(a, b clause) int {
			if a.tag != b.tag {
				return order.compare(a.tag, b.tag)
			}
			return compareValues(a.text, b.text)
		})
	}
	return stanzas
}

var frameNames = map[place]string{inTerm: "Term", inTypedef: "Typedef", inMetadata: "Typedef"}
