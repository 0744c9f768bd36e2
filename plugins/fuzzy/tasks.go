package fuzzy

import (
	"context"
	"errors"
	"fmt"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func consistent(ctx context.Context, j job) (*plugins.Result, error) {
	axioms, err := j.contradictory(ctx)
	return answer.YesOrNo(axioms == nil, err)
}

func isEmpty(class kb.Term) kb.Term { return kb.New(kb.SubClassOf, class, kb.Nothing) }

func satisfiable(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.Term("class")
	if varies(class) {
		return nil, errors.New("the class depends on n; \"interval\" finds the n at which it is satisfiable")
	}
	if err := checkCuts(j.Request, class, degrees); err != nil {
		return nil, err
	}
	if err := j.requireConsistent(ctx); err != nil {
		return nil, err
	}
	empty, err := follows(ctx, j.about(class), &question{isEmpty(class), degrees})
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
func (j job) claim() (*question, error) {
	statement := j.Term("statement").Bare()
	if statement.Kind() != kb.ForEvery && varies(statement) {
		return nil, errors.New(`the statement depends on n; "degree" finds the n at which it follows, or add "for n in (0, 1]"`)
	}
	if err := checkAxiom(j.Request, statement); err != nil {
		return nil, err
	}
	if statement.Kind() == kb.ForEvery {
		return &question{statement.Arg(2).Bare(), rangeOf(statement)}, nil
	}
	return &question{statement, degrees}, nil
}

// over returns the range of n, within which the cuts of t must be valid.
func (j job) over(t kb.Term) (over span, err error) {
	if over = degrees; j.Has("over") {
		if over, err = parseSpan(j.Values["over"].Text); err != nil {
			return over, err
		}
	}
	return over, checkCuts(j.Request, t, over)
}

func interval(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.Term("class")
	over, err := j.over(class)
	if err != nil {
		return nil, err
	}
	empty, err := j.decide(ctx, &question{isEmpty(class), over})
	if err != nil {
		return nil, err
	}
	return drawn(verdict{empty.possible.complement(over), empty.proved.complement(over), empty.doubts}, over)
}

func degree(ctx context.Context, j job) (*plugins.Result, error) {
	statement := j.Term("statement").Bare()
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
	v, err := j.decide(ctx, &question{statement, over})
	if err != nil {
		return nil, err
	}
	return drawn(v, over)
}

func (j job) decide(ctx context.Context, q *question) (verdict, error) {
	if err := j.requireConsistent(ctx); err != nil {
		return verdict{}, err
	}
	return decide(ctx, j.about(q.statement), q)
}

// drawn makes the result whose answer is a set of n.
func drawn(v verdict, over span) (*plugins.Result, error) {
	if !v.isExact() {
		return nil, v.undecided(fmt.Sprintf(": the answer is at least %v and at most %v", v.proved, v.possible))
	}
	return &plugins.Result{
		Answer: v.proved.String(),
		Report: func() string { return numberLine(v.proved, over) },
		Fields: func() map[string]any { return map[string]any{"intervals": v.proved.pieces()} },
	}, nil
}

// A piece is a span for programs. Its ends are text, to keep them exact.
type piece struct {
	From       string `json:"from"`
	To         string `json:"to"`
	FromClosed bool   `json:"from_closed"`
	ToClosed   bool   `json:"to_closed"`
}

func (s set) pieces() []piece {
	pieces := make([]piece, len(s))
	for i, p := range s {
		pieces[i] = piece{number(p.from.value), number(p.to.value), !p.from.after, p.to.after}
	}
	return pieces
}
