package defaults

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// A session asks reasoners many questions, and keeps the first error. Answers after that mean nothing.
type session struct {
	about *knowledge
	ctx   context.Context
	err   error
}

func (k *knowledge) newSession(ctx context.Context) session { return session{about: k, ctx: ctx} }

// must returns the answer of a reasoner, and keeps its error.
func (q *session) must(answer bool, err error) bool {
	if err != nil && q.err == nil {
		q.err = err
	}
	return answer
}

func (q *session) schemaSays(kind kb.Kind, args ...kb.Term) bool {
	return q.err == nil && q.must(q.about.schemaEntails(q.ctx, kb.New(kind, args...)))
}
