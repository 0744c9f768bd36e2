package grid

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
)

// Decide answers a question.
func Decide(ctx context.Context, theory *zadeh.Theory, axioms []kb.Term, q *cuts.Question) (cuts.Verdict, error) {
	s := newSearch(theory, axioms, q)
	s.ask = func(r *reason.Reasoner, goals, subjects []kb.Term) ([]kb.Term, error) {
		if missing, err := r.FirstNotEntailed(ctx, goals); missing != 0 || err != nil {
			return nil, err
		}
		return subjects, nil
	}
	err := s.cover(ctx, q.Over, []kb.Term{q.Statement})
	return s.verdict(q.Statement), err
}

var someone = kb.Leaf(kb.NamedIndividual, "urn:kbctl:fresh:someone")

// Rank adds the n at which each individual is entailed to be in the class.
func Rank(ctx context.Context, theory *zadeh.Theory, axioms []kb.Term, class kb.Term, over cuts.Span, individuals []kb.Term, degreesOf map[kb.Term]cuts.Set) error {
	s := newSearch(theory, axioms, &cuts.Question{Statement: kb.New(kb.ClassAssertion, class, someone), Over: over})
	s.ask = func(r *reason.Reasoner, goals, subjects []kb.Term) ([]kb.Term, error) {
		members, err := r.Instances(ctx, goals[0].Arg(0), subjects)
		if errors.Is(err, reason.ErrInconsistent) {
			return subjects, nil
		}
		return members, err
	}
	if err := s.cover(ctx, over, individuals); err != nil {
		return err
	}
	for _, individual := range individuals {
		if v := s.verdict(individual); !v.IsExact() {
			return v.Undecided("")
		} else if len(v.Proved) > 0 {
			degreesOf[individual] = v.Proved
		}
	}
	return nil
}

// A search finds the n at which a statement is entailed of each of some subjects.
type search struct {
	*problem
	// ask returns the subjects of which a reasoner entails the goals.
	ask func(r *reason.Reasoner, goals, subjects []kb.Term) ([]kb.Term, error)
	// direction is 1 if the statement only gets harder as n grows, -1 if only easier, and otherwise 0.
	direction int
	// throughout says that one counterexample is enough, and refuted that there is one.
	throughout, refuted bool

	proved, possible map[kb.Term][]cuts.Span
}

func newSearch(theory *zadeh.Theory, axioms []kb.Term, q *cuts.Question) *search {
	return &search{
		problem: newProblem(theory, axioms, q.Statement), direction: directionOf(theory, q.Statement), throughout: q.Throughout,
		proved: map[kb.Term][]cuts.Span{}, possible: map[kb.Term][]cuts.Span{},
	}
}

func directionOf(theory *zadeh.Theory, statement kb.Term) int {
	switch {
	case !theory.Grades(statement):
	case zadeh.IsAssertion(statement):
		return 1
	case statement.Kind() == kb.SubClassOf && statement.Arg(1) == kb.Nothing:
		return -1
	}
	uses, direction := cuts.Uses{}, 0
	uses.Add(statement, cuts.Positive)
	for _, cut := range cuts.Varying(statement) {
		own := cuts.LevelOf(cut).Slope.Sign()
		if uses[cut] == cuts.Negative {
			own = -own
		}
		if uses[cut] == cuts.Both || own == -direction {
			return 0
		}
		direction = own
	}
	return direction
}

// cover decides the cell in the middle of a span, and then the two sides. If the statement has a direction, one side goes with the cell.
func (s *search) cover(ctx context.Context, span cuts.Span, subjects []kb.Term) error {
	if span.IsEmpty() || len(subjects) == 0 {
		return nil
	}
	if s.throughout && s.refuted {
		s.record(span, nil, subjects)
		return nil
	}
	c := &cell{span.Middle(), span}
	yes, no, open, err := s.decide(ctx, c, subjects)
	if err != nil {
		return err
	}
	s.record(c.span, yes, open)
	s.refuted = s.refuted || len(no) > 0
	easier, harder := cuts.Span{From: span.From, To: c.span.From}, cuts.Span{From: c.span.To, To: span.To}
	switch s.direction {
	case 0:
		yes, no, open = nil, nil, subjects
	case -1:
		easier, harder = harder, easier
	}
	s.record(easier, yes, nil)
	if err := s.cover(ctx, harder, slices.Concat(yes, open)); err != nil {
		return err
	}
	return s.cover(ctx, easier, slices.Concat(no, open))
}

// decide sorts the subjects by whether the statement is entailed of them in a cell, which it narrows.
func (s *search) decide(ctx context.Context, c *cell, subjects []kb.Term) (yes, no, open []kb.Term, err error) {
	open = subjects
	for _, how := range refinements {
		g, ok := s.gridOf(c, how)
		if !ok {
			continue
		}
		r, goals := s.weaker(ctx, c, g)
		entailed, err := s.ask(r, goals, open)
		if err != nil || ctx.Err() != nil {
			return nil, nil, nil, cmp.Or(ctx.Err(), err)
		}
		if yes, open = append(yes, entailed...), without(open, entailed); len(open) == 0 || len(s.unhandled) > 0 {
			break
		}
		r, goals = s.stronger(ctx, c, g)
		if entailed, err = s.ask(r, goals, open); err != nil || ctx.Err() != nil {
			return nil, nil, nil, cmp.Or(ctx.Err(), err)
		}
		if no, open = append(no, without(open, entailed)...), entailed; len(open) == 0 {
			break
		}
	}
	return yes, no, open, nil
}

func without(all, some []kb.Term) []kb.Term {
	var set kb.Set
	for _, t := range some {
		set.Add(t)
	}
	return slices.DeleteFunc(slices.Clone(all), set.Has)
}

func (s *search) record(span cuts.Span, yes, open []kb.Term) {
	if span.IsEmpty() {
		return
	}
	for _, subject := range yes {
		s.proved[subject] = append(s.proved[subject], span)
	}
	for _, subject := range slices.Concat(yes, open) {
		s.possible[subject] = append(s.possible[subject], span)
	}
}

func (s *search) verdict(subject kb.Term) cuts.Verdict {
	union := func(spans []cuts.Span) (set cuts.Set) {
		slices.SortFunc(spans, func(a, b cuts.Span) int { return a.From.Compare(b.From) })
		for _, span := range spans {
			set = set.Extend(span)
		}
		return set
	}
	v := cuts.Verdict{Proved: union(s.proved[subject]), Possible: union(s.possible[subject]), Doubts: slices.Concat(s.unhandled, s.leftOut)}
	slices.SortFunc(v.Doubts, kb.Compare)
	if v.Doubts, v.Reason = slices.Compact(v.Doubts), "no grid of degrees that was tried settles this"; len(v.Doubts) > 0 {
		v.Reason = "it may depend on a part of Fuzzy OWL 2 that is not handled"
	}
	return v
}
