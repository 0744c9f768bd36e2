package fuzzy

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func consistent(ctx context.Context, j job) (*plugins.Result, error) {
	axioms, err := j.contradictory(ctx)
	return answer.YesOrNo(axioms == nil, err)
}

func isEmpty(class kb.Term) kb.Term { return kb.New(kb.SubClassOf, class, kb.Nothing) }

func satisfiable(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.term("class")
	if cuts.Varies(class) {
		return nil, errors.New("the class depends on n; \"interval\" finds the n at which it is satisfiable")
	}
	if err := cuts.Check(j.Request, class, cuts.Degrees); err != nil {
		return nil, err
	}
	if err := j.requireConsistent(ctx); err != nil {
		return nil, err
	}
	empty, err := j.follows(ctx, j.about(class), &cuts.Question{Statement: isEmpty(class), Over: cuts.Degrees})
	return answer.YesOrNo(!empty, err)
}

func entails(ctx context.Context, j job) (*plugins.Result, error) {
	q, err := j.claim()
	if err != nil {
		return nil, err
	}
	_, entailed, err := j.grounds(ctx, q)
	return answer.YesOrNo(entailed, err)
}

// claim reads a statement that is true or false: one without n, or with a range for it.
func (j job) claim() (*cuts.Question, error) {
	statement := j.term("statement")
	if statement.Kind() != kb.ForEvery && cuts.Varies(statement) {
		return nil, errors.New(`the statement depends on n; "degree" finds the n at which it follows, or add "for n in (0, 1]"`)
	}
	if err := checkAxiom(j.Request, statement); err != nil {
		return nil, err
	}
	if statement.Kind() == kb.ForEvery {
		return &cuts.Question{Statement: statement.Arg(2).Bare(), Over: cuts.RangeOf(statement)}, nil
	}
	degree, err := fuzzyowl.Degrees{}.Of(j.Term("statement"))
	switch {
	case err != nil:
		return nil, err
	case degree != nil && !degree.IsInt():
		return nil, errors.New(`write the degree as a cut, as in "tom Type Tall[0.8]"`)
	case j.theory.Grades(statement) && zadeh.IsAssertion(statement):
		return &cuts.Question{Statement: statement, Over: cuts.Point(cuts.One)}, nil
	}
	return &cuts.Question{Statement: statement, Over: cuts.Degrees}, nil
}

// over returns the range of n, within which the cuts of t must be valid.
func (j job) over(t kb.Term) (over cuts.Span, err error) {
	if over = cuts.Degrees; j.Has("over") {
		if over, err = cuts.ParseSpan(j.Values["over"].Text); err != nil {
			return over, err
		}
	}
	if j.theory.Grades(t) && !cuts.Degrees.Contains(over) {
		return over, fmt.Errorf("n is a degree here, so %v must lie within (0, 1]", over)
	}
	return over, cuts.Check(j.Request, t, over)
}

func interval(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.term("class")
	over, err := j.over(class)
	if err != nil {
		return nil, err
	}
	empty, err := j.decide(ctx, &cuts.Question{Statement: isEmpty(class), Over: over})
	if err != nil {
		return nil, err
	}
	return drawn(empty.Negated(over), over)
}

func degree(ctx context.Context, j job) (*plugins.Result, error) {
	statement := j.term("statement")
	if statement.Kind() == kb.ForEvery {
		return nil, errors.New(`give the range of n with --over, or ask "entails"`)
	}
	if statement.Box()&boxes == 0 {
		return nil, errNotLogical
	}
	over, err := j.over(statement)
	if err != nil {
		return nil, err
	}
	v, err := j.decide(ctx, &cuts.Question{Statement: statement, Over: over})
	if err != nil {
		return nil, err
	}
	return drawn(v, over)
}

func (j job) decide(ctx context.Context, q *cuts.Question) (cuts.Verdict, error) {
	if err := j.requireConsistent(ctx); err != nil {
		return cuts.Verdict{}, err
	}
	return j.verdict(ctx, j.about(q.Statement), q)
}

// drawn makes the result whose answer is a set of n.
func drawn(v cuts.Verdict, over cuts.Span) (*plugins.Result, error) {
	if !v.IsExact() {
		return nil, v.Undecided(fmt.Sprintf(": the answer is at least %v and at most %v", v.Proved, v.Possible))
	}
	return &plugins.Result{
		Answer: v.Proved.String(),
		Report: func() string { return numberLine(v.Proved, over) },
		Fields: func() map[string]any { return map[string]any{"intervals": pieces(v.Proved)} },
	}, nil
}

// A piece is a span for programs. Its ends are text, to keep them exact.
type piece struct {
	From       string `json:"from"`
	To         string `json:"to"`
	FromClosed bool   `json:"from_closed"`
	ToClosed   bool   `json:"to_closed"`
}

func pieces(s cuts.Set) []piece {
	pieces := make([]piece, len(s))
	for i, p := range s {
		pieces[i] = piece{cuts.Number(p.From.Value), cuts.Number(p.To.Value), !p.From.After, p.To.After}
	}
	return pieces
}
