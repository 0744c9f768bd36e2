package materialize

import (
	"context"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// A linker finds the entailed assertions of properties that have more than is stated, without trying every pair.
type linker struct {
	reasoner                      *reason.Reasoner
	facts                         *abox.Version // nil if there are rules, which can join any individuals
	axioms, individuals, literals []kb.Term
	found                         []kb.Term
}

var someone, something = kb.Leaf(kb.Parameter, "subject"), kb.Leaf(kb.Parameter, "value")

func newLinker(r *reason.Reasoner, base *kb.Base, individuals []kb.Term) *linker {
	l := &linker{reasoner: r, axioms: base.Axioms(reason.Boxes), individuals: individuals}
	if len(base.Statements(kb.RuleBox)) == 0 {
		l.facts = abox.NewSchema(base.Axioms(kb.TBox|kb.RBox)).First(base.Axioms(kb.ABox), nil)
	}
	var seen kb.Set
	for _, axiom := range l.axioms {
		axiom.Walk(func(t kb.Term) bool {
			isNew := seen.Add(t)
			if isNew && t.Kind() == kb.Literal {
				l.literals = append(l.literals, t)
			}
			return isNew
		})
	}
	return l
}

func (l *linker) all(ctx context.Context, properties []kb.Term) ([]kb.Term, error) {
	for i, p := range properties {
		l.reasoner.Progress("finding the values of properties", i, len(properties))
		assertion, find := kb.ObjectPropertyAssertion, l.links
		if p.Kind() == kb.DataProperty {
			assertion, find = kb.DataPropertyAssertion, l.values
		}
		if p == kb.TopObjectProperty || p == kb.TopDataProperty || l.facts != nil && l.facts.DependenceOf(kb.New(assertion, p, someone, something)).Told {
			continue
		}
		if err := find(ctx, p); err != nil {
			return nil, err
		}
	}
	return l.found, nil
}

// links uses that "a p b" follows just if a is in a new class to which b confines whatever links to it. So one realization
// finds all links of a property.
func (l *linker) links(ctx context.Context, p kb.Term) error {
	inverse := kb.New(kb.ObjectInverseOf, p)
	objects, err := l.reasoner.Instances(ctx, kb.New(kb.ObjectSomeValuesFrom, inverse, kb.Thing), l.individuals)
	if err != nil || len(objects) == 0 {
		return err
	}
	axioms, markers, subsumers := slices.Clone(l.axioms), []kb.Term{kb.Thing}, [][]int32{{0}}
	marked := map[kb.Term]kb.Term{}
	for i, object := range objects {
		marker := kb.Leaf(kb.Class, "urn:kbctl:links-to:"+strconv.Itoa(i))
		axioms = append(axioms, kb.New(kb.ClassAssertion, kb.New(kb.ObjectAllValuesFrom, inverse, marker), object))
		markers, subsumers, marked[marker] = append(markers, marker), append(subsumers, []int32{0, int32(i + 1)}), object
	}
	types, err := reason.New(axioms).Realize(ctx, taxonomy.Build(markers, subsumers), l.individuals)
	for i, nodes := range types {
		for _, marker := range above(nodes...) {
			l.found = append(l.found, kb.New(kb.ObjectPropertyAssertion, p, l.individuals[i], marked[marker]))
		}
	}
	return err
}

func (l *linker) values(ctx context.Context, p kb.Term) error {
	return l.bisect(ctx, p, l.individuals, l.literals)
}

// bisect halves the literals for as long as some subject must have one of them as a value.
func (l *linker) bisect(ctx context.Context, p kb.Term, subjects, literals []kb.Term) error {
	if len(subjects) == 0 || len(literals) == 0 {
		return nil
	}
	subjects, err := l.reasoner.Instances(ctx, kb.New(kb.DataSomeValuesFrom, p, kb.New(kb.DataOneOf, literals...)), subjects)
	if err != nil {
		return err
	}
	if len(literals) == 1 {
		for _, subject := range subjects {
			l.found = append(l.found, kb.New(kb.DataPropertyAssertion, p, subject, literals[0]))
		}
		return nil
	}
	for half := range slices.Chunk(literals, (len(literals)+1)/2) {
		if err := l.bisect(ctx, p, subjects, half); err != nil {
			return err
		}
	}
	return nil
}
