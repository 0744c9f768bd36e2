package lint

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An Index looks things up in a version without loading it.
type Index interface {
	// About returns the statements that mention any of some IRIs, unless loading the whole version would be about as quick.
	About(iris []string) (statements []kb.Term, ok bool, err error)
	// Describe returns a declaration for each kind of entity that some IRIs are used as, and at least their owl:deprecated annotations.
	Describe(iris []string) ([]kb.Term, error)
	// Sharing returns at least the IRIs that have the label, definition, elucidation, exact synonym or alternative term
	// that one of some statements gives, and of a synonym in any case.
	Sharing(statements []kb.Term) ([]string, error)
	// Header returns the statements of the header.
	Header() ([]kb.Term, error)
}

// An Excerpt is the part of a version on which a change has the same new violations as on the whole.
type Excerpt struct {
	// Terms are the IRIs to look at, for [Options.Only].
	Terms []string
	// Old and New have all that mentions them, before the change and after it.
	Old, New []kb.Term
}

// ExcerptFor looks up the terms in which a change could make a rule find something new. It returns nil if that is too much to look up.
func ExcerptFor(index Index, change kb.Change) (*Excerpt, error) {
	change = kb.Change{Added: kb.NewBase(change.Added...).Statements(Boxes), Removed: kb.NewBase(change.Removed...).Statements(Boxes)}
	x := &excerpter{index: index, terms: map[string]bool{}}
	edits := slices.Concat(change.Added, change.Removed)
	if slices.ContainsFunc(edits, func(s kb.Term) bool { return s.Box() == kb.HeaderBox }) {
		header, err := index.Header()
		if err != nil {
			return nil, err
		}
		x.statements = header
	}
	for _, s := range edits {
		x.wantSubjects(s.Bare())
	}
	for _, name := range kb.Signature(change.Removed...) {
		if name.Kind() == kb.NamedIndividual { // if it ceases to be one, it needs a definition
			x.want(name)
		}
	}
	added := newSurvey(change.Added, nil)
	if err := x.wantMentioned(added); err != nil {
		return nil, err
	}
	if err := x.wantSharing(change.Added); err != nil {
		return nil, err
	}
	if err := x.wantGroups(added); err != nil {
		return nil, err
	}
	// A term that is no longer deprecated may clash by any of its texts.
	if err := x.wantSharing(x.annotationsOfRevived(change.Removed)); err != nil {
		return nil, err
	}
	if err := x.fetch(); err != nil || x.tooMuch {
		return nil, err
	}
	old := kb.NewBase(x.statements...)
	return &Excerpt{slices.AppendSeq([]string{}, maps.Keys(x.terms)), old.Statements(Boxes), old.Apply(change).Statements(Boxes)}, nil
}

type excerpter struct {
	index      Index
	terms      map[string]bool
	pending    []string
	statements []kb.Term
	tooMuch    bool
}

func (x *excerpter) want(name kb.Term) {
	if name != 0 && name.Kind() <= kb.IRI && (!name.IsBuiltIn() || name.Text() == rdfType.Text()) {
		x.wantIRI(name.Text())
	}
}

func (x *excerpter) wantIRI(iri string) {
	if !x.terms[iri] {
		x.terms[iri], x.pending = true, append(x.pending, iri)
	}
}

// fetch looks up the terms that are wanted, and further IRIs.
func (x *excerpter) fetch(further ...string) error {
	if further = append(further, x.pending...); len(further) == 0 || x.tooMuch {
		return nil
	}
	found, ok, err := x.index.About(further)
	x.statements, x.pending, x.tooMuch = append(x.statements, found...), nil, !ok
	return err
}

func (x *excerpter) wantSubjects(statement kb.Term) {
	if x.want(source.Subject(statement)); statement.Kind() == kb.EquivalentClasses {
		for _, class := range statement.Args() {
			x.want(class)
		}
	}
}

// wantMentioned takes the terms whose mere mention may be a fault, or makes a class of them.
func (x *excerpter) wantMentioned(added *survey) error {
	var mentioned []string
	for _, t := range added.terms[1:] {
		if !t.is(isBuiltIn) && !x.terms[t.name.Text()] {
			mentioned = append(mentioned, t.name.Text())
		}
	}
	described, err := x.index.Describe(mentioned)
	if err != nil {
		return err
	}
	known := newSurvey(described, nil)
	for _, iri := range mentioned {
		if old := known.byIRI[iri]; old == nil || old.is(isDeprecated) || added.byIRI[iri].is(isClass) && !old.is(isClass) || isMisspelt(iri) {
			if t := added.byIRI[iri]; len(t.axioms)+len(t.annotating) > 0 {
				x.wantIRI(iri)
			}
		}
	}
	return nil
}

func (x *excerpter) wantSharing(statements []kb.Term) error {
	iris, err := x.index.Sharing(statements)
	for _, iri := range iris {
		x.wantIRI(iri)
	}
	return err
}

// wantGroups fetches, and takes the subsets and synonym types that are used and not declared. The others may have thousands of members.
func (x *excerpter) wantGroups(added *survey) error {
	used := slices.DeleteFunc(slices.Clone(added.terms), func(t *term) bool { return len(t.asSubset)+len(t.asSynonymType) == 0 })
	if len(used) == 0 {
		return x.fetch()
	}
	if err := x.fetch(subsets.Text(), synonymTypes.Text()); err != nil {
		return err
	}
	known := newSurvey(x.statements, nil)
	for _, t := range used {
		if old := known.byIRI[t.name.Text()]; old == nil || len(t.asSubset) > 0 && !old.is(isSubset) || len(t.asSynonymType) > 0 && !old.is(isSynonymType) {
			x.want(t.name)
		}
	}
	return nil
}

func (x *excerpter) annotationsOfRevived(removed []kb.Term) (statements []kb.Term) {
	var revived kb.Set
	for _, s := range removed {
		if s = s.Bare(); s.Kind() == kb.AnnotationAssertion && s.Arg(0) == deprecated {
			revived.Add(s.Arg(1))
		}
	}
	for _, s := range x.statements {
		if s.Bare().Kind() == kb.AnnotationAssertion && revived.Has(s.Bare().Arg(1)) {
			statements = append(statements, s)
		}
	}
	return statements
}
