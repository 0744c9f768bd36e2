package theory

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// A Session asks reasoners many questions, and keeps the first error. Answers after that mean nothing.
type Session struct {
	about *Knowledge
	Ctx   context.Context
	Err   error
}

// NewSession starts without an error.
func (k *Knowledge) NewSession(ctx context.Context) Session { return Session{about: k, Ctx: ctx} }

// Must returns the answer of a reasoner, and keeps its error.
func (q *Session) Must(answer bool, err error) bool {
	if err != nil && q.Err == nil {
		q.Err = err
	}
	return answer
}

// SchemaSays reports whether the axioms other than facts entail the one with this kind and these operands.
func (q *Session) SchemaSays(kind kb.Kind, args ...kb.Term) bool {
	return q.Err == nil && q.Must(q.about.schemaEntails(q.Ctx, kb.New(kind, args...)))
}
