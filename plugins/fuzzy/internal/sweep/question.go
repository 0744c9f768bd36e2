package sweep

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// bounds hold a question's translations. Below says no more than the knowledge, so what it entails is entailed.
// Above says no less, so what it does not entail is not. They are the same unless some schemas are doubts,
// and then above may be nil.
type bounds struct {
	below, above *translation
	doubts       []kb.Term
}

func translateFor(ctx context.Context, axioms []kb.Term, q *cuts.Question) (*bounds, error) {
	var plain []kb.Term
	var schemas []*schema
	for _, axiom := range axioms {
		if axiom.Kind() == kb.ForEvery {
			schemas = append(schemas, newSchema(axiom))
		} else {
			plain = append(plain, axiom)
		}
	}
	g, err := ground(ctx, plain, schemas, q)
	if err != nil {
		return nil, err
	}
	b := &bounds{below: translate(ctx, g)}
	if len(g.inexact) == 0 {
		b.above = b.below
		return b, ctx.Err()
	}
	for _, s := range g.inexact {
		b.doubts = append(b.doubts, s.source)
	}
	slices.SortFunc(b.doubts, kb.Compare)
	if g, err = groundAbove(ctx, plain, schemas, q); g != nil {
		b.above = translate(ctx, g)
	}
	return b, cmp.Or(err, ctx.Err())
}

// Crisp returns plain OWL that says what axioms with constant cuts do, as far as some statements can tell.
func Crisp(ctx context.Context, axioms, statements []kb.Term) []kb.Term {
	g := &grounding{over: cuts.Degrees, fixed: axioms, uses: cuts.Uses{}}
	for _, axiom := range axioms {
		g.uses.Add(axiom, cuts.Positive)
	}
	for _, statement := range statements {
		g.uses.Add(statement, cuts.Negative)
	}
	return translate(ctx, g).fixed
}

// Decide answers a question.
func Decide(ctx context.Context, axioms []kb.Term, q *cuts.Question) (cuts.Verdict, error) {
	b, err := translateFor(ctx, axioms, q)
	if err != nil {
		return cuts.Verdict{}, err
	}
	statement := cuts.Crisp(q.Statement)
	sweep := func(t *translation) (cuts.Set, error) {
		if len(t.clauses) > 0 { // there will be several tests, so make them small
			t = t.module(statement)
		}
		return t.sweep(ctx, statement)
	}
	v := cuts.Verdict{Possible: cuts.Set{q.Over}, Reason: `no finite set of instances of a "for n" axiom settles this`, Doubts: b.doubts}
	if v.Proved, err = sweep(b.below); err != nil {
		return v, err
	}
	if b.above == b.below {
		v.Possible = v.Proved
	} else if b.above != nil && !v.IsExact() {
		v.Possible, err = sweep(b.above)
	}
	return v, err
}
