package reason

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// entailsKey looks for two named members of the class that differ and yet share a value of each property.
func (r *Reasoner) entailsKey(ctx context.Context, key kb.Term) (bool, error) {
	a, b := fresh(kb.NamedIndividual, 0), fresh(kb.NamedIndividual, 1)
	twins := []kb.Term{kb.New(kb.DifferentIndividuals, a, b), kb.New(kb.ClassAssertion, key.Arg(0), a), kb.New(kb.ClassAssertion, key.Arg(0), b)}
	share := func(property, value kb.Term) []kb.Term {
		kind := kb.ObjectPropertyAssertion
		if value.Kind() == kb.Literal {
			kind = kb.DataPropertyAssertion
		}
		return []kb.Term{kb.New(kind, property, a, value), kb.New(kind, property, b, value)}
	}
	// OWL cannot say "the same value, whichever it is", but an opaque literal comes close:
	// a clash with it is a clash with every value.
	var dataProperties, unknowns []kb.Term
	for i, property := range key.Args()[1:] {
		if property.Kind() == kb.DataProperty {
			dataProperties = append(dataProperties, property)
			unknowns = append(unknowns, share(property, kb.TypedLiteral("", fresh(kb.Datatype, i)))...)
		} else {
			twins = append(twins, share(property, fresh(kb.NamedIndividual, 2+i))...)
		}
	}
	undecided := &Undecided{"this key could be neither proved nor refuted", []kb.Term{key}}
	if refuted, err := r.refutes(ctx, slices.Concat(twins, unknowns)...); refuted || err != nil {
		if err == nil && r.asserted().Has(kb.New(kb.UniqueNames)) {
			return r.refutesWithoutUniqueNames(ctx, slices.Concat(twins, unknowns), undecided)
		}
		return refuted, err
	}
	// The converse needs real values.
	for _, property := range dataProperties {
		var err error
		values := r.sampleValues()
		i := slices.IndexFunc(values, func(value kb.Term) (consistent bool) {
			consistent, err = r.Consistent(ctx, slices.Concat(twins, share(property, value))...)
			return consistent || err != nil
		})
		if err != nil {
			return false, err
		} else if i < 0 {
			return false, undecided
		}
		twins = append(twins, share(property, values[i])...)
	}
	return false, nil
}

// refutesWithoutUniqueNames lets the fresh names stand for existing individuals too, which UniqueNames forbids.
func (r *Reasoner) refutesWithoutUniqueNames(ctx context.Context, assumptions []kb.Term, otherwise error) (bool, error) {
	axioms := slices.DeleteFunc(slices.Clone(r.axioms), func(axiom kb.Term) bool { return axiom.Kind() == kb.UniqueNames })
	if refuted, err := New(axioms).refutes(ctx, assumptions...); refuted || err != nil {
		return refuted, err
	}
	return false, otherwise
}

// sampleValues returns a value of each common datatype, then the literals of the axioms.
func (r *Reasoner) sampleValues() []kb.Term {
	var values []kb.Term
	for _, sample := range [][2]string{
		{"string", "kbctl"}, {"int", "101"}, {"decimal", "-0.5"}, {"float", "0.5"}, {"double", "0.5"},
		{"boolean", "true"}, {"dateTime", "2001-02-03T04:05:06Z"}, {"anyURI", "urn:kbctl"},
	} {
		values = append(values, kb.TypedLiteral(sample[1], kb.Leaf(kb.Datatype, kb.XSD+sample[0])))
	}
	var seen kb.Set
	for _, axiom := range r.axioms {
		axiom.Walk(func(t kb.Term) bool {
			isNew := seen.Add(t)
			if isNew && t.Kind() == kb.Literal {
				values = append(values, t)
			}
			return isNew
		})
	}
	return values
}
