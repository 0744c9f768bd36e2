package lint

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A survey holds statements by the terms that they mention.
type survey struct {
	// terms starts with the ontology itself.
	terms       []*term
	ontology    *term
	ontologyIRI string
	byIRI       map[string]*term
	byLeaf      []*term
}

// A term is all that is said of an IRI. Its lists leave out foreign statements.
type term struct {
	name   kb.Term // any of its leaves
	traits traits
	label  kb.Term
	// annotations are those of the term. Axioms are the other statements that mention it as an entity, bar its use as their property.
	annotations []annotation
	axioms      []kb.Term
	// annotating holds the annotations that have it as their property, asSubset and asSynonymType those that use it so.
	annotating, asSubset, asSynonymType []kb.Term
	// shared holds those of its annotations whose text another term in use has too, though none should.
	shared []annotation
}

type annotation struct{ property, value, statement kb.Term }

// traits are what a term has from any statement, foreign or not.
type traits uint16

const (
	isClass traits = 1 << iota
	isIndividual
	isDeprecated
	isSubset
	isSynonymType
	isBuiltIn
	hasDefinition
	hasParent
	// isDescribed says that a statement that is not foreign says more of the term than what it is the same as, or differs from.
	isDescribed
)

func (t *term) is(some traits) bool { return t.traits&some != 0 }

func newSurvey(statements []kb.Term, isForeign func(kb.Term) bool) *survey {
	s := &survey{ontology: &term{}, byIRI: make(map[string]*term, len(statements)/8)}
	if s.terms = []*term{s.ontology}; len(statements) > 0 {
		s.byLeaf = make([]*term, slices.Max(statements)) // a term is numbered after its operands
	}
	for _, statement := range statements {
		s.add(statement, isForeign == nil || !isForeign(statement))
	}
	s.findShared()
	return s
}

func (s *survey) of(leaf kb.Term) *term {
	if t := s.byLeaf[leaf]; t != nil {
		return t
	}
	t := s.byIRI[leaf.Text()]
	if t == nil {
		if t = (&term{name: leaf}); leaf.IsBuiltIn() {
			t.traits = isBuiltIn
		}
		s.terms, s.byIRI[leaf.Text()] = append(s.terms, t), t
	}
	switch leaf.Kind() {
	case kb.Class:
		t.traits |= isClass
	case kb.NamedIndividual:
		t.traits |= isIndividual
	}
	s.byLeaf[leaf] = t
	return t
}

func (s *survey) add(statement kb.Term, own bool) {
	bare := statement.Bare()
	switch args := bare.Args(); bare.Kind() {
	case kb.Prefix, kb.Import:
	case kb.Ontology:
		if iri := args[0].Text(); statement.Kind() != kb.Imported && (s.ontologyIRI == "" || iri < s.ontologyIRI) {
			s.ontologyIRI = iri
		}
	case kb.Annotation:
		if own && statement.Kind() != kb.Imported {
			s.ontology.annotations = append(s.ontology.annotations, annotation{args[0], args[1], statement})
			s.of(args[0]).annotating = append(s.of(args[0]).annotating, statement)
		}
	case kb.AnnotationAssertion:
		s.addAnnotation(args[1], annotation{args[0], args[2], statement}, own)
	case kb.Triple:
		if own && args[0].Kind() == kb.IRI && args[0].IsBuiltIn() {
			s.of(args[0]).axioms = append(s.of(args[0]).axioms, statement)
		}
	default:
		s.addAxiom(statement, bare, own)
	}
}

func (s *survey) addAnnotation(subject kb.Term, a annotation, own bool) {
	if subject.Kind() == kb.IRI {
		t := s.of(subject)
		switch {
		case a.property == kb.Label && textOf(a.value) != "" && (t.label == 0 || kb.Compare(a.value, t.label) < 0):
			t.label = a.value
		case a.property == definition || a.property == elucidation:
			t.traits |= hasDefinition
		case a.property == deprecated && isTrue(a.value):
			t.traits |= isDeprecated
		}
		if own {
			if t.annotations == nil {
				t.annotations = make([]annotation, 0, 8)
			}
			t.annotations, t.traits = append(t.annotations, a), t.traits|isDescribed
		}
	}
	if !own {
		return
	}
	p := s.of(a.property)
	if p.annotating = append(p.annotating, a.statement); a.property == inSubset && a.value.Kind() == kb.IRI {
		s.of(a.value).asSubset = append(s.of(a.value).asSubset, a.statement)
	}
	for _, name := range synonymTypesOf(a.statement) {
		s.of(name).asSynonymType = append(s.of(name).asSynonymType, a.statement)
	}
}

func synonymTypesOf(statement kb.Term) (names []kb.Term) {
	for _, note := range statement.Annotations() {
		if args := note.Bare().Args(); args[0] == hasSynonymType && args[1].Kind() == kb.IRI {
			names = append(names, args[1])
		}
	}
	return names
}

func isTrue(value kb.Term) bool {
	return value.Kind() == kb.Literal && value.Arg(1) == boolean && (textOf(value) == "true" || textOf(value) == "1")
}

func (s *survey) addAxiom(statement, bare kb.Term, own bool) {
	eachEntity(bare, func(name kb.Term) {
		if t := s.of(name); own && (len(t.axioms) == 0 || t.axioms[len(t.axioms)-1] != statement) {
			t.axioms = append(t.axioms, statement)
		}
	})
	subject := describedBy(bare)
	if subject == 0 {
		return
	}
	t := s.of(subject)
	switch kind := bare.Kind(); {
	case kind == kb.SubClassOf:
		t.traits |= hasParent
	case kind == kb.SubAnnotationPropertyOf && bare.Arg(1) == subsets:
		t.traits |= isSubset
	case kind == kb.SubAnnotationPropertyOf && bare.Arg(1) == synonymTypes:
		t.traits |= isSynonymType
	}
	if own {
		t.traits |= isDescribed
	}
}

func eachEntity(t kb.Term, visit func(name kb.Term)) {
	switch kind := t.Kind(); {
	case kind.IsEntity():
		visit(t)
	case kind != kb.Literal:
		for _, arg := range t.Args() {
			eachEntity(arg, visit)
		}
	}
}

// describedBy returns the entity that a bare axiom describes, or zero. To say what type a term has, or what it is
// the same as or differs from, is no description: ontologies say that much of other people's terms.
func describedBy(axiom kb.Term) kb.Term {
	switch axiom.Kind() {
	case kb.SubClassOf, kb.DisjointUnion, kb.HasKey, kb.DatatypeDefinition, kb.ObjectPropertyAssertion, kb.DataPropertyAssertion,
		kb.SubObjectPropertyOf, kb.ObjectPropertyDomain, kb.ObjectPropertyRange, kb.SubDataPropertyOf, kb.DataPropertyDomain, kb.DataPropertyRange,
		kb.SubAnnotationPropertyOf, kb.AnnotationPropertyDomain, kb.AnnotationPropertyRange:
		if subject := source.Subject(axiom); subject.Kind().IsEntity() {
			return subject
		}
	}
	return 0
}

// place returns the statement at which to look for a described term: its label, or else the first that describes it.
func (t *term) place() kb.Term {
	var statements []kb.Term
	for _, a := range t.annotations {
		if a.property == kb.Label && a.value == t.label {
			return a.statement
		}
		statements = append(statements, a.statement)
	}
	for _, axiom := range t.axioms {
		if subject := describedBy(axiom.Bare()); subject != 0 && subject.Text() == t.name.Text() {
			statements = append(statements, axiom)
		}
	}
	return slices.MinFunc(statements, kb.Compare)
}

// A sharedText is the value of a property, in the form in which values are compared.
type sharedText struct{ property, value kb.Term }

// sharedTextOf returns the text of an annotation, if no two terms may have the same.
func sharedTextOf(a annotation) (text sharedText, ok bool) {
	switch a.property {
	case kb.Label, definition, elucidation:
		return sharedText{a.property, a.value}, a.value.Kind() == kb.Literal
	case exactSynonym, alternativeTerm:
		if a.value.Kind() != kb.Literal || slices.ContainsFunc(synonymTypesOf(a.statement), func(name kb.Term) bool { return slices.Contains(shortForms, name.Text()) }) {
			return text, false
		}
		if lower := strings.ToLower(textOf(a.value)); lower != textOf(a.value) {
			a.value = kb.New(kb.Literal, kb.Leaf(kb.Text, lower), a.value.Arg(1))
		}
		return sharedText{a.property, a.value}, true
	}
	return text, false
}

func (s *survey) findShared() {
	type holding struct {
		holder *term
		text   sharedText
		annotation
	}
	// Hardly any text is shared, and a bit set finds the few that may be far sooner than a map.
	all := make([]holding, 0, 4*len(s.terms))
	var once, twice kb.Set
	for _, t := range s.terms[1:] {
		for _, a := range t.annotations {
			if text, ok := sharedTextOf(a); ok && !t.is(isDeprecated) {
				if all = append(all, holding{t, text, a}); !once.Add(text.value) {
					twice.Add(text.value)
				}
			}
		}
	}
	byText := map[sharedText][]holding{}
	for _, h := range all {
		if twice.Has(h.text.value) {
			byText[h.text] = append(byText[h.text], h)
		}
	}
	for _, holdings := range byText {
		if holdings[0].holder == holdings[len(holdings)-1].holder {
			continue
		}
		for _, h := range holdings {
			h.holder.shared = append(h.holder.shared, h.annotation)
		}
	}
}
