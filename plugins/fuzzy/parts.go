package fuzzy

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/grid"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/horn"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/sweep"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// A reasoner works out, for each individual, every level that any individual has. So facts that
// cannot bear on each other are taken apart, into parts of about this many.
const partSize = 48

// A part is some islands of individuals, with the axioms that bear on them.
type part struct{ axioms, individuals []kb.Term }

func (k *knowledge) parts(tied bool) []part {
	if tied || k.islands().Tied {
		return []part{{k.axioms, island.Named(k.axioms)}}
	}
	schema := k.islands().Schema
	parts := []part{{axioms: slices.Clone(schema)}}
	for _, i := range k.islands().Islands {
		if len(parts[len(parts)-1].axioms) >= len(schema)+max(partSize, len(schema)) {
			parts = append(parts, part{axioms: slices.Clone(schema)})
		}
		last := &parts[len(parts)-1]
		last.axioms, last.individuals = append(last.axioms, i.Facts...), append(last.individuals, island.Named(i.Individuals)...)
	}
	return parts
}

// about returns the axioms that can bear on a statement, given that they are all consistent.
func (k *knowledge) about(statement kb.Term) []kb.Term {
	var home *island.Island
	tied := k.islands().Tied
	statement.Walk(func(t kb.Term) bool {
		if t.Kind() == kb.NamedIndividual {
			home = cmp.Or(home, k.islands().Of(t))
			tied = tied || home != k.islands().Of(t)
		}
		tied = tied || t.Kind() == kb.AnonymousIndividual || t.Kind() == kb.HasKey || t == kb.TopObjectProperty
		return !tied
	})
	switch {
	case tied:
		return k.axioms
	case home == nil:
		return k.islands().Schema
	}
	return slices.Concat(k.islands().Schema, home.Facts)
}

var contradiction = &cuts.Question{Statement: reason.Contradiction, Over: cuts.Degrees}

// contradictory returns axioms that are inconsistent, or nil if the knowledge is consistent.
func (k *knowledge) contradictory(ctx context.Context) (axioms []kb.Term, undecided error) {
	if !k.isCrisp() && k.least() != nil {
		return nil, nil
	}
	var parts []part
	if groups := k.shapes(); groups != nil {
		for _, group := range groups {
			parts = append(parts, k.partOf(group[0]))
		}
	} else {
		parts = k.parts(k.isCrisp())
	}
	for _, p := range parts {
		inconsistent, err := k.follows(ctx, p.axioms, contradiction)
		if inconsistent {
			return p.axioms, nil
		}
		if undecided = cmp.Or(undecided, err); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, undecided
}

func (k *knowledge) requireConsistent(ctx context.Context) error {
	axioms, err := k.contradictory(ctx)
	if axioms != nil && k.theory.Logic != "" {
		return errors.New(`the knowledge base is inconsistent (` + k.logicNote() + `); "kbctl run fuzzy explain" shows why`)
	} else if axioms != nil {
		return errors.New(`the knowledge base is inconsistent; "kbctl run fuzzy explain" shows why`)
	}
	return err
}

// grounds returns axioms from which a statement follows at every n of the question, if it does.
func (k *knowledge) grounds(ctx context.Context, q *cuts.Question) (axioms []kb.Term, entailed bool, err error) {
	if q != contradiction {
		axioms = k.about(q.Statement)
		if entailed, err = k.follows(ctx, axioms, q); entailed || len(axioms) == len(k.axioms) {
			return axioms, entailed, err
		}
	}
	axioms, undecided := k.contradictory(ctx)
	if axioms != nil {
		return axioms, true, nil
	}
	return nil, false, cmp.Or(err, undecided)
}

// verdict puts a question to some of the axioms.
func (k *knowledge) verdict(ctx context.Context, axioms []kb.Term, q *cuts.Question) (cuts.Verdict, error) {
	if !k.theory.IsFuzzyOWL() {
		return sweep.Decide(ctx, axioms, q)
	}
	s := q.Statement
	if isMember := s.Kind() == kb.ClassAssertion && s.Arg(1).Kind() == kb.NamedIndividual; isMember || s == reason.Contradiction {
		degreesOf := map[kb.Term]cuts.Set{}
		model := horn.Least(ctx, k.theory, k.theory.Module(axioms, s))
		if model != nil && (!isMember || model.Rank(s.Arg(0), q.Over, s.Args()[1:], degreesOf) == nil) {
			return cuts.Verdict{Proved: degreesOf[s.Arg(1)], Possible: degreesOf[s.Arg(1)]}, nil
		}
	}
	return grid.Decide(ctx, k.theory, axioms, q)
}

// follows reports whether a statement is entailed at every n of the question.
func (k *knowledge) follows(ctx context.Context, axioms []kb.Term, q *cuts.Question) (bool, error) {
	v, err := k.verdict(ctx, axioms, &cuts.Question{Statement: q.Statement, Over: q.Over, Throughout: true})
	switch whole := (cuts.Set{q.Over}); {
	case err != nil:
		return false, err
	case v.Proved.Compare(whole) == 0:
		return true, nil
	case v.Possible.Compare(whole) != 0:
		return false, nil
	}
	return false, v.Undecided("")
}
