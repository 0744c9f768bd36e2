// Package eval evaluates the algebra of SPARQL over a [Dataset].
//
// A pattern is compiled into a pipeline of closures that share one row of bindings. Each stage binds some variables, calls the
// next, and unbinds them, so solutions stream, and a join is a lookup in an index with what is bound so far. That is sound
// only if a pattern cannot tell bindings from outside it from its own. One that can (see [evaluator.exposed]), and every subquery, is
// evaluated by itself into a [table], and joined by hashing.
package eval

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// Options bound an evaluation, beside its context.
type Options struct {
	// MaxMemory is roughly how many bytes may be taken for sorting, grouping, subqueries and computed terms. Zero is no limit.
	MaxMemory int
}

// A MemoryError says that a request needs more than [Options.MaxMemory].
type MemoryError struct{ Limit int }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the query needs more than %d MB for its intermediate results", e.Limit>>20)
}

// A run pushes solutions through the rest of a pipeline. It leaves the row as it found it, and returns false if no more are wanted.
type run func() bool

// A stage is a part of a pipeline, not yet connected to what follows it. It is never entered again while it is running.
type stage func(next run) run

func chain(stages ...stage) stage {
	return func(next run) run {
		for _, s := range slices.Backward(stages) {
			next = s(next)
		}
		return next
	}
}

type evaluator struct {
	ctx       context.Context
	cancelled atomic.Bool
	options   Options
	held      int // bytes

	request *algebra.Request
	scopes  algebra.Scopes
	calls   functions.Context
	calling int // the offset of the call at hand

	data  Dataset
	graph Graph // the active one
	names []ID  // in order
	nodes map[Graph][]ID
	terms []term.Term // that the dataset lacks
	ids   map[term.Term]ID

	row         []ID // by variable; the first is always zero
	substituted []ID // the row as the innermost EXISTS found it
	entries     int  // into an EXISTS, so far
	entry       int  // the number of the one at hand
	steps       int  // differs from one solution to the next

	labelled   map[string]term.Term // what BNODE has made for one solution
	labelledAt int                  // the steps at that solution
}

const termSize = 56

// An abort unwinds an evaluation. An error that was passed up as "no more solutions" could make a NOT EXISTS true.
type abort struct{ err error }

// evaluate calls f with a new evaluator, and returns the error that ends it, if any.
func evaluate(ctx context.Context, data Dataset, request *algebra.Request, options Options, f func(*evaluator)) (err error) {
	e := &evaluator{
		ctx: ctx, options: options, request: request, scopes: algebra.Scopes{}, data: data,
		nodes: map[Graph][]ID{}, ids: map[term.Term]ID{},
		row: make([]ID, len(request.Variables)), substituted: make([]ID, len(request.Variables)),
	}
	e.calls = functions.Context{Now: functions.DateTime(time.Now()), Fail: func(err error) { e.fail(e.calling, "%v", err) }}
	e.cancelled.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { e.cancelled.Store(true) })()
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	e.check()
	f(e)
	return nil
}

func (e *evaluator) fail(offset int, format string, args ...any) {
	panic(abort{e.request.File.Errorf(offset, format, args...)})
}

// check ends the evaluation if its context has ended.
func (e *evaluator) check() {
	if e.cancelled.Load() {
		panic(abort{e.ctx.Err()})
	}
}

// step is called in every loop over triples or rows.
func (e *evaluator) step() {
	e.steps++
	e.check()
}

// hold counts memory that is taken, or with a negative number given back.
func (e *evaluator) hold(bytes int) {
	if e.held += bytes; e.options.MaxMemory > 0 && e.held > e.options.MaxMemory {
		panic(abort{&MemoryError{e.options.MaxMemory}})
	}
}

var blanks atomic.Int64

// newBlank returns a blank node that no dataset has, nor any other request of this process.
func newBlank() term.Term { return term.NewBlank(fmt.Sprintf("b%x-%d", started, blanks.Add(1))) }

var started = time.Now().UnixMicro()

// A slot is a variable or a constant in a compiled pattern. One of the two is zero.
type slot struct {
	variable algebra.Var
	constant ID
}

func (e *evaluator) slot(n algebra.Node) slot { return slot{n.Var, e.id(n.Term)} }

func (e *evaluator) value(s slot) ID { return s.constant | e.row[s.variable] }

// bind calls next with a slot set to id, unless it is something else.
func (e *evaluator) bind(s slot, id ID, next run) bool {
	if value := e.value(s); value != 0 {
		return value != id || next()
	}
	e.row[s.variable] = id
	more := next()
	e.row[s.variable] = 0
	return more
}
