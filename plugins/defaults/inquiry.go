package defaults

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// An inquiry asks reasoners many questions, and keeps the first error. Answers after that mean nothing.
type inquiry struct {
	about *knowledge
	ctx   context.Context
	err   error
}

func (k *knowledge) inquire(ctx context.Context) inquiry { return inquiry{about: k, ctx: ctx} }

// must returns the answer of a reasoner, and keeps its error.
func (q *inquiry) must(answer bool, err error) bool {
	if err != nil && q.err == nil {
		q.err = err
	}
	return answer
}

func (q *inquiry) schemaSays(kind kb.Kind, args ...kb.Term) bool {
	return q.err == nil && q.must(q.about.schemaEntails(q.ctx, kb.New(kind, args...)))
}
