package fuzzy

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A question asks at which n of a span a statement is entailed. Every task comes down to one.
type question struct {
	statement kb.Term
	over      span
}

// bounds hold a question's translations. Below says no more than the knowledge, so what it entails is entailed.
// Above says no less, so what it does not entail is not. They are the same unless some schemas are doubts,
// and then above may be nil.
type bounds struct {
	below, above *translation
	doubts       []kb.Term
}

func translateFor(ctx context.Context, axioms []kb.Term, q *question) (*bounds, error) {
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

// A verdict is the set of n at which something is proved, and the larger one outside which it is disproved.
type verdict struct {
	proved, possible set
	doubts           []kb.Term
}

func (v verdict) isExact() bool { return v.proved.compare(v.possible) == 0 }

// undecided is the error of a verdict that leaves the answer open.
func (v verdict) undecided(detail string) error {
	return &reason.Undecided{Reason: `no finite set of instances of a "for n" axiom settles this` + detail, Axioms: v.doubts}
}

// decide answers a question.
func decide(ctx context.Context, axioms []kb.Term, q *question) (verdict, error) {
	b, err := translateFor(ctx, axioms, q)
	if err != nil {
		return verdict{}, err
	}
	statement := crisp(q.statement)
	sweep := func(t *translation) (set, error) {
		if len(t.clauses) > 0 { // there will be several tests, so make them small
			t = t.module(statement)
		}
		return t.sweep(ctx, statement)
	}
	v := verdict{possible: set{q.over}, doubts: b.doubts}
	if v.proved, err = sweep(b.below); err != nil {
		return v, err
	}
	if b.above == b.below {
		v.possible = v.proved
	} else if b.above != nil && !v.isExact() {
		v.possible, err = sweep(b.above)
	}
	return v, err
}

// follows reports whether a statement is entailed at every n of the question.
func follows(ctx context.Context, axioms []kb.Term, q *question) (bool, error) {
	v, err := decide(ctx, axioms, q)
	switch whole := (set{q.over}); {
	case err != nil:
		return false, err
	case v.proved.compare(whole) == 0:
		return true, nil
	case v.possible.compare(whole) != 0:
		return false, nil
	}
	return false, v.undecided("")
}
