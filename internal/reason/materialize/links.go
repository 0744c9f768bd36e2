package materialize

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/abox"
	"github.com/kbctl/kbctl/kb"
)

// A linker finds the property assertions that are entailed, without trying every pair.
type linker struct {
	reasoner              *reason.Reasoner
	facts                 *abox.Version // nil if there are rules, which can join any individuals
	individuals, literals []kb.Term
	found                 []kb.Term
}

var someone, something = kb.Leaf(kb.Parameter, "subject"), kb.Leaf(kb.Parameter, "value")

func newLinker(r *reason.Reasoner, base *kb.Base, individuals []kb.Term) *linker {
	l := &linker{reasoner: r, individuals: individuals}
	if len(base.Statements(kb.RuleBox)) == 0 {
		l.facts = abox.NewSchema(base.Axioms(kb.TBox|kb.RBox)).First(base.Axioms(kb.ABox), nil)
		l.facts.Reasoner = func() *reason.Reasoner { return r }
	}
	var seen kb.Set
	for _, axiom := range base.Axioms(reason.Boxes) {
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

func (l *linker) links(ctx context.Context, p kb.Term) error {
	pattern := func(subject kb.Term) kb.Term { return kb.New(kb.ObjectPropertyAssertion, p, subject, something) }
	subjects, err := l.reasoner.Instances(ctx, kb.New(kb.ObjectSomeValuesFrom, p, kb.Thing), l.individuals)
	if err != nil || len(subjects) == 0 {
		return err
	}
	if l.facts != nil && l.facts.RetrievalOf(pattern(subjects[0]), something) != abox.NoRetrieval {
		for _, subject := range subjects {
			if err := l.amongNeighbours(ctx, pattern(subject)); err != nil {
				return err
			}
		}
		return nil
	}
	objects, err := l.reasoner.Instances(ctx, kb.New(kb.ObjectSomeValuesFrom, kb.New(kb.ObjectInverseOf, p), kb.Thing), l.individuals)
	if err != nil {
		return err
	}
	return l.bisect(ctx, kb.ObjectPropertyAssertion, p, subjects, objects)
}

func (l *linker) amongNeighbours(ctx context.Context, pattern kb.Term) error {
	objects, err := l.facts.Candidates(ctx, pattern, something, nil)
	if err != nil {
		return err
	}
	for _, object := range objects {
		link := kb.New(kb.ObjectPropertyAssertion, pattern.Arg(0), pattern.Arg(1), object)
		if entailed, err := l.facts.Entails(ctx, link); err != nil {
			return err
		} else if entailed {
			l.found = append(l.found, link)
		}
	}
	return nil
}

func (l *linker) values(ctx context.Context, p kb.Term) error {
	return l.bisect(ctx, kb.DataPropertyAssertion, p, l.individuals, l.literals)
}

// bisect halves the objects for as long as some subject must have one of them as a value.
func (l *linker) bisect(ctx context.Context, assertion kb.Kind, p kb.Term, subjects, objects []kb.Term) error {
	if len(subjects) == 0 || len(objects) == 0 {
		return nil
	}
	some, oneOf := kb.ObjectSomeValuesFrom, kb.ObjectOneOf
	if assertion == kb.DataPropertyAssertion {
		some, oneOf = kb.DataSomeValuesFrom, kb.DataOneOf
	}
	subjects, err := l.reasoner.Instances(ctx, kb.New(some, p, kb.New(oneOf, objects...)), subjects)
	if err != nil {
		return err
	}
	if len(objects) == 1 {
		for _, subject := range subjects {
			l.found = append(l.found, kb.New(assertion, p, subject, objects[0]))
		}
		return nil
	}
	for half := range slices.Chunk(objects, (len(objects)+1)/2) {
		if err := l.bisect(ctx, assertion, p, subjects, half); err != nil {
			return err
		}
	}
	return nil
}
