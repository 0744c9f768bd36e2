package edit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A retirement takes a term out of use, as the OBO Foundry's principle of term stability asks.
type retirement struct {
	*draft
	term kb.Term
	// successor, if not zero, takes the term's place in what is said of others.
	successor kb.Term
	leaves    []kb.Term
	// own has what the term's annotations are, axioms what it means, and others all else that mentions it.
	own, axioms, others []kb.Term
	hierarchy
	// definition has the conjuncts of the term's definition, if it has just one, and genusOf the classes that are defined by the term.
	definition     []kb.Term
	genusOf        kb.Set
	warnedOfValues bool
}

func obsolete(_ context.Context, d *draft) error {
	r, err := d.retire("replaced-by")
	if err != nil {
		return err
	}
	for _, name := range d.Values["consider"].Texts {
		iri, err := d.names.Find(name, names.Any)
		if err != nil {
			return d.names.WithHint(err)
		}
		d.add(annotation(consider, r.term, kb.Leaf(kb.IRI, iri)))
	}
	for _, s := range r.axioms {
		d.replace(s)
	}
	r.findDefinitions()
	return r.finish()
}

// retire finds a term, the successor that a parameter may name, and the statements that are in question.
func (d *draft) retire(successorParam string) (r *retirement, err error) {
	r = &retirement{draft: d}
	if r.term, err = d.term("term"); err != nil {
		return nil, err
	}
	if d.Has(successorParam) {
		if r.successor, err = r.findSuccessor(d.Values[successorParam].Text); err != nil {
			return nil, err
		}
	}
	r.leaves, r.hierarchy = leavesOf(r.term.Text()), hierarchyOf(d.Base)
	for _, s := range d.uses(r.term) {
		switch {
		case propertyOf(s, r.term) != "" || s.Box() == kb.DeclarationBox && s.Bare().Arg(0).Text() == r.term.Text():
			r.own = append(r.own, s)
		case r.describes(s.Bare()):
			r.axioms = append(r.axioms, s)
		default:
			r.others = append(r.others, s)
		}
	}
	isLabel := func(s kb.Term) bool { return s.Box() == kb.LabelBox }
	switch {
	case r.term.IsBuiltIn():
		return nil, fmt.Errorf("%s belongs to OWL itself", d.Show(r.term))
	case len(r.own)+len(r.axioms)+len(r.others) == 0 || d.names.HasLabel(r.term.Text()) && !slices.ContainsFunc(r.own, isLabel) && len(d.warnings) > 0:
		return nil, fmt.Errorf("%s comes from an import, so only its own ontology can make it obsolete", d.Show(r.term))
	}
	return r, nil
}

func (r *retirement) findSuccessor(name string) (kb.Term, error) {
	successor, err := r.names.Entity(name, r.term.Kind())
	switch iri := successor.Text(); {
	case err != nil:
		return 0, r.names.WithHint(err)
	case iri == r.term.Text():
		return 0, fmt.Errorf("%s cannot take its own place", r.Show(r.term))
	case r.names.IsDeprecated(iri):
		return 0, fmt.Errorf("%s is obsolete itself", r.Show(successor))
	case r.names.Kinds(iri) == 0 && (r.Has("into") || sameSpace(iri, r.term.Text())):
		return 0, &names.Unknown{Name: name}
	case r.names.Kinds(iri) == 0:
		r.warn("%s is not in this ontology or its imports yet", name)
	}
	return successor, nil
}

// sameSpace reports whether two IRIs differ only in their last part, or the number of an OBO term.
func sameSpace(a, b string) bool {
	return a[:strings.LastIndexAny(a, "#/_")+1] == b[:strings.LastIndexAny(b, "#/_")+1]
}

// describes reports whether an axiom is about the term itself, and not about another that is described by it.
func (r *retirement) describes(axiom kb.Term) bool {
	isTerm := func(t kb.Term) bool { return slices.Contains(r.leaves, t) }
	switch axiom.Kind() {
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.DifferentIndividuals, kb.InverseObjectProperties,
		kb.EquivalentClasses, kb.EquivalentObjectProperties, kb.EquivalentDataProperties, kb.SameIndividual:
		return len(axiom.Args()) == 2 && slices.ContainsFunc(axiom.Args(), isTerm) && !isAlias(axiom)
	}
	return axiom.Box()&(kb.LogicalBoxes|kb.AnnotationBox) != 0 && isTerm(source.Subject(axiom))
}

// finish takes the term out of what is said of others, and marks it.
func (r *retirement) finish() error {
	for _, s := range r.others {
		if err := r.detach(s); err != nil {
			return err
		}
	}
	const most = 20
	if rest := len(r.warnings) - most; rest > 1 {
		r.warnings = append(r.warnings[:most], fmt.Sprintf("and %d more like these; --dry-run lists the whole change", rest))
	}
	marksDefinitions := r.marksDefinitions()
	for _, s := range r.own {
		switch text, property := textOf(s), propertyOf(s, r.term); {
		case text != "" && (property == kb.Label.Text() || property == preferredTerm) && !strings.HasPrefix(strings.ToLower(text), "obsolete "):
			r.replace(s, withText(s, "obsolete "+text))
		case text != "" && property == definition && marksDefinitions && !strings.HasPrefix(text, "OBSOLETE"):
			r.replace(s, withText(s, "OBSOLETE. "+text))
		case property == names.Deprecated.Text() && !r.names.IsDeprecated(r.term.Text()), property == replacedBy && r.successor != 0:
			r.replace(s)
		}
	}
	if !r.names.IsDeprecated(r.term.Text()) {
		r.add(annotation(names.Deprecated.Text(), r.term, kb.TypedLiteral("true", kb.Leaf(kb.Datatype, kb.XSD+"boolean"))))
	}
	if r.successor != 0 {
		r.add(annotation(replacedBy, r.term, kb.Leaf(kb.IRI, r.successor.Text())))
	}
	r.add(kb.New(kb.Declaration, r.term)) // or nothing might say what it was
	return nil
}

// marksDefinitions reports whether most definitions of the ontology's obsolete terms say so. The Foundry asks for all or none.
func (r *retirement) marksDefinitions() bool {
	balance := 0
	for _, s := range r.Base.Statements(kb.AnnotationBox) {
		if text := textOf(s); text != "" && s.Bare().Arg(0).Text() == definition && r.isOwn(s) && r.names.IsDeprecated(s.Bare().Arg(1).Text()) {
			if balance--; strings.HasPrefix(text, "OBSOLETE") {
				balance += 2
			}
		}
	}
	return balance > 0
}
