// Package tableau decides OWL 2 DL. It builds a model element by element: a SAT solver proposes what
// an element is, a check compares that with its neighbours, and each disagreement becomes a clause.
// docs/tableau.md explains the method.
package tableau

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// Unsupported is the error of a question that is past a limit of logic or memory.
type Unsupported struct {
	Reason string
	// Axioms are those responsible, if any can be named.
	Axioms []kb.Term
}

func (u *Unsupported) Error() string { return u.Reason }

// errInexact means that the two approximations of a broken global restriction disagree.
var errInexact = errors.New("the answer depends on a construct outside OWL 2 DL")

// An Engine answers questions about one set of axioms, and keeps what it learns. It is safe for concurrent use.
type Engine struct {
	axioms    []kb.Term
	datatypes func() *datatype.Map

	mutex sync.Mutex
	idle  []*session
	spied bool
	// doubts has the rules that some session has had to approximate, and why.
	doubts map[kb.Term]error
}

// New prepares bare logical axioms. It keeps the slice, and does no work until it is asked.
func New(axioms []kb.Term) *Engine {
	return &Engine{axioms: axioms, doubts: map[kb.Term]error{}, datatypes: sync.OnceValue(func() *datatype.Map { return datatype.NewMap(axioms) })}
}

// Consistent reports whether the axioms have a model, together with any further ABox assertions.
func (e *Engine) Consistent(ctx context.Context, assumptions ...kb.Term) (bool, error) {
	return ask(ctx, e, assumptions, func(s *session) bool {
		var assertions []assertion
		for _, axiom := range assumptions {
			var ok bool
			if assertions, ok = s.assertionsOf(axiom, assertions); !ok {
				panic(interruption{&Unsupported{"only assertions about individuals can be assumed", []kb.Term{axiom}}})
			}
		}
		return s.consistent(append(s.guards(assumptions...), assertions...)...)
	})
}

// Satisfiable reports whether some model of the axioms has a member of the class.
func (e *Engine) Satisfiable(ctx context.Context, class kb.Term) (bool, error) {
	return ask(ctx, e, []kb.Term{class}, func(s *session) bool {
		_, ok := s.member(s.guards(class), s.compile(class))
		return ok
	})
}

// guards returns the assertions that make the names in a question count, for keys, rules and unique names.
func (p *program) guards(question ...kb.Term) (guards []assertion) {
	if !p.namesMatter() {
		return nil
	}
	for _, name := range kb.Signature(question...) {
		if name.Kind() != kb.NamedIndividual {
			continue
		}
		if who := p.individual(name); p.members[who].guard != top {
			guards = append(guards, assertion{who, p.members[who].guard})
		}
	}
	return guards
}

// ask puts a question to a session. If that had to approximate, the true models lie between its own
// and those of a strict session, so an answer that both give is right.
func ask[T any](ctx context.Context, e *Engine, terms []kb.Term, question func(*session) T) (T, error) {
	var answer, strictAnswer, none T
	doubtful := false
	err := e.run(ctx, false, func(s *session) { answer, doubtful = question(s), s.doubtful })
	if err != nil || !doubtful || reflect.DeepEqual(answer, false) {
		return answer, err
	}
	err = e.run(ctx, true, func(s *session) { strictAnswer = question(s) })
	switch {
	case errors.Is(err, errInexact) || err == nil && !reflect.DeepEqual(answer, strictAnswer):
		return none, e.blame(terms)
	case err != nil:
		return none, err
	}
	return answer, nil
}

// blame returns the error for a question whose answer depends on rules that are approximated, or on broken global restrictions.
func (e *Engine) blame(question []kb.Term) error {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if doubted := slices.SortedFunc(maps.Keys(e.doubts), kb.Compare); len(doubted) > 0 {
		return &Unsupported{"the answer may depend on a rule, and " + e.doubts[doubted[0]].Error(), doubted}
	}
	u := &Unsupported{Reason: errInexact.Error()}
	for i, violation := range Violations(slices.Concat(e.axioms, question)) {
		if i == 0 {
			u.Reason += ": " + violation.Reason
		}
		for _, axiom := range violation.Axioms {
			if axiom.Is(kb.Statements) && !slices.Contains(u.Axioms, axiom) {
				u.Axioms = append(u.Axioms, axiom)
			}
		}
	}
	return u
}

func (e *Engine) run(ctx context.Context, strict bool, work func(*session)) error {
	for {
		err := e.try(ctx, strict, work)
		if !errors.Is(err, errSpyPoint) {
			return err
		}
		e.mutex.Lock()
		e.spied, e.idle = true, nil
		e.mutex.Unlock()
	}
}

// try lends a session to work. One that is interrupted is left in disorder, and is not kept.
func (e *Engine) try(ctx context.Context, strict bool, work func(*session)) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer func() {
		if r := recover(); r != nil {
			stop, ok := r.(interruption)
			if !ok {
				panic(r)
			}
			err = stop.err
		}
	}()
	s := e.borrow(ctx, strict)
	work(s)
	e.mutex.Lock()
	defer e.mutex.Unlock()
	maps.Copy(e.doubts, s.swrl.doubts)
	if s.ctx = nil; !s.cluttered() && len(e.idle) < 2*runtime.GOMAXPROCS(0) {
		e.idle = append(e.idle, s)
	}
	return nil
}

func (e *Engine) borrow(ctx context.Context, strict bool) *session {
	e.mutex.Lock()
	for i, s := range slices.Backward(e.idle) {
		if s.strict == strict {
			e.idle, s.ctx = slices.Delete(e.idle, i, i+1), ctx
			e.mutex.Unlock()
			return s
		}
	}
	o := options{strict: strict, spied: e.spied}
	e.mutex.Unlock()
	return newSession(newProgram(ctx, e.axioms, e.datatypes(), o))
}
