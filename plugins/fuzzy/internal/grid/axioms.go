package grid

import (
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// A step asks that whatever passes one threshold on the left of an inclusion pass another on its right.
type step struct{ left, right *rung }

// axiom returns the crisp axioms for one of the knowledge base. Most need one; a plain inclusion needs one for each step.
func (r *reduction) axiom(axiom kb.Term, steps []step) []kb.Term {
	switch {
	case axiom.Kind() == kb.ForEvery:
		return r.instances(axiom, steps)
	case !r.Grades(axiom):
		return []kb.Term{r.crisp(axiom)}
	case r.Degrees[axiom] == nil || r.LeavesOut(axiom) && r.degrees != nil:
		return r.statement(axiom, r.rung(cuts.Full), steps)
	case r.LeavesOut(axiom):
		return nil
	}
	// With a degree d, an inclusion says what Thing SubClassOf not C or D would: max(1 − C, D) ≥ d.
	degree := r.rung(cuts.Threshold{Level: cuts.Constant(r.Degrees[axiom])})
	if zadeh.Inclusions(axiom) != nil {
		steps = []step{{r.mirror(degree), degree}}
	}
	return r.statement(axiom, degree, steps)
}

// goal returns the crisp statements that a question asks for. One without cuts is asked at the degree n.
func (r *reduction) goal(statement kb.Term) []kb.Term {
	if !r.Grades(statement) {
		return []kb.Term{r.crisp(statement)}
	}
	at := r.rung(cuts.Full)
	if zadeh.IsAssertion(statement) || zadeh.Inclusions(statement) != nil {
		at = r.rung(cuts.Threshold{Level: cuts.Identity})
	}
	return r.statement(statement, at, []step{{at, at}})
}

func (r *reduction) statement(s kb.Term, degree *rung, steps []step) (crisp []kb.Term) {
	for _, pair := range zadeh.Inclusions(s) {
		kind := kb.SubObjectPropertyOf
		if pair[1].Is(kb.ClassExpressions) {
			kind = kb.SubClassOf
		}
		for _, step := range steps {
			sub, super := r.cut(pair[0], step.left), r.cut(pair[1], step.right)
			if sub.Kind() == kb.ObjectPropertyChain && len(sub.Args()) == 2 && sub.Arg(0) == super && sub.Arg(1) == super {
				crisp = append(crisp, kb.New(kb.TransitiveObjectProperty, super))
			} else {
				crisp = append(crisp, kb.New(kind, sub, super))
			}
		}
	}
	if s.Kind() == kb.DisjointUnion {
		return append(crisp, r.operands(kb.New(kb.DisjointClasses, s.Args()[1:]...), r.rung(cuts.Support)))
	}
	if zadeh.Inclusions(s) != nil {
		return crisp
	}
	switch s.Kind() {
	case kb.ObjectPropertyRange:
		return []kb.Term{kb.New(s.Kind(), r.cut(s.Arg(0), r.mirror(degree)), r.cut(s.Arg(1), degree))}
	case kb.NegativeObjectPropertyAssertion:
		degree = r.mirror(degree)
	case kb.DatatypeDefinition:
		return []kb.Term{kb.New(s.Kind(), s.Arg(0), r.cut(s.Arg(1), degree))}
	case kb.DisjointClasses, kb.DisjointObjectProperties, kb.FunctionalObjectProperty, kb.InverseFunctionalObjectProperty,
		kb.IrreflexiveObjectProperty, kb.AsymmetricObjectProperty, kb.HasKey:
		degree = r.rung(cuts.Support)
	}
	return []kb.Term{r.operands(s, degree)}
}

// instances returns those of a "for n" axiom at the ends of its range, and wherever one of its cuts meets a threshold of a step.
// If names have only the degrees that the steps lead through, these say all that it does.
func (r *reduction) instances(forEvery kb.Term, steps []step) (crisp []kb.Term) {
	axiom, over := forEvery.Arg(2).Bare(), cuts.RangeOf(forEvery)
	add := func(n cuts.Level) {
		for side := -1; side <= 1; side++ {
			if r.isWithin(n, over.Approached(side)) {
				crisp = append(crisp, r.crisp(cuts.SubstituteBeside(axiom, n, side)))
			}
		}
	}
	add(cuts.Constant(over.From.Value))
	add(cuts.Constant(over.To.Value))
	for _, cut := range cuts.Varying(axiom) {
		for _, step := range steps {
			n, _ := step.right.Meeting(cut)
			add(n)
		}
	}
	return crisp
}
