package omitted

import (
	"context"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// Some published vocabularies use the words of RDF and OWL as classes and properties of their own, so the Direct Semantics
// gives them no meaning. Their restrictions describe records, and are often contradicted by their own examples if taken as logic.

// ContradictoryFacts returns the statements of fact that are left out so that such a vocabulary can be reasoned with at all,
// and a reserved word that it uses. They are the imported facts, if the imports are such and contradict themselves;
// and then the ontology's own, if it is such and a contradiction remains.
func ContradictoryFacts(ctx context.Context, base *kb.Base) (imported, own []kb.Term, word kb.Term) {
	var theirs, ours []kb.Term
	for _, s := range base.Statements(kb.LogicalBoxes) {
		if s.Kind() == kb.Imported {
			theirs = append(theirs, s)
		} else {
			ours = append(ours, s)
		}
	}
	contradicts := func(statements []kb.Term) bool {
		consistent, err := reason.New(kb.NewBase(statements...).Axioms(kb.LogicalBoxes)).Consistent(ctx)
		return !consistent && err == nil
	}
	if reserved := reservedIn(theirs); reserved != 0 && contradicts(theirs) {
		all := kb.NewBase(theirs...)
		imported, theirs, word = all.Statements(kb.ABox), all.Statements(kb.TBox|kb.RBox), reserved
	}
	if reserved := reservedIn(ours); reserved != 0 && contradicts(slices.Concat(theirs, ours)) {
		own, word = kb.NewBase(ours...).Statements(kb.ABox), reserved
	}
	return imported, own, word
}

// reservedIn returns the least word of RDF, RDFS or OWL that the statements use as a class or a property, though it is none in OWL 2.
func reservedIn(statements []kb.Term) (least kb.Term) {
	axioms := make([]kb.Term, len(statements))
	for i, s := range statements {
		axioms[i] = s.Bare()
	}
	for _, name := range kb.Signature(axioms...) {
		kind, text := name.Kind(), name.Text()
		isEntity := name == kb.Thing || name == kb.Nothing || strings.HasPrefix(text, kb.OWL+"top") || strings.HasPrefix(text, kb.OWL+"bottom")
		if kind != kb.Datatype && kind != kb.NamedIndividual && name.IsBuiltIn() && !isEntity && (least == 0 || kb.Compare(name, least) < 0) {
			least = name
		}
	}
	return least
}

// WhyNoFacts is the warning that goes with [ContradictoryFacts], given how many there are and the word as it is shown.
func WhyNoFacts(facts, word string) string {
	return facts + " kept, but not reasoned with: the vocabulary is not OWL 2 DL (it has axioms about " + word +
		`), and contradicts itself if read as such; "kbctl run owl explain --inconsistent" shows how`
}
