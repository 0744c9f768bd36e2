package program

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A Continuation is what is left of a program: a stack of programs to run. Equal stacks are one pointer, and nil is the end.
type Continuation struct {
	First kb.Term
	Rest  *Continuation
}

// A Move is a test or an atomic action, and what is left after it.
type Move Continuation

// Options are what a continuation can do next.
type Options struct {
	Moves  []Move
	MayEnd bool
}

// Push returns the continuation that runs a program and then the rest.
func (l *Library) Push(program kb.Term, rest *Continuation) *Continuation {
	k := Continuation{program, rest}
	if l.stacks[k] == nil {
		l.stacks[k] = &k
	}
	return l.stacks[k]
}

// OptionsOf lists moves in the order in which they are written. It makes the automaton of a program as that
// is needed, which is finite, as no procedure calls itself.
func (l *Library) OptionsOf(start *Continuation) Options {
	o, done := l.options[start]
	if done {
		return o
	}
	seen := map[*Continuation]bool{}
	var visit func(*Continuation)
	visit = func(c *Continuation) {
		if o.MayEnd = o.MayEnd || c == nil; c == nil || seen[c] {
			return
		}
		seen[c] = true
		switch args := c.First.Args(); {
		case c.First.Kind() == kb.Sequence:
			next := c.Rest
			for _, part := range slices.Backward(args) {
				next = l.Push(part, next)
			}
			visit(next)
		case c.First.Kind() == kb.Choice:
			for _, part := range args {
				visit(l.Push(part, c.Rest))
			}
		case c.First.Kind() == kb.Repeat:
			visit(c.Rest)
			visit(l.Push(args[0], c))
		case l.IsProcedure(c.First):
			visit(l.Push(l.Body(c.First, 2), c.Rest))
		default:
			o.Moves = append(o.Moves, Move(*c))
		}
	}
	visit(start)
	l.options[start] = o
	return o
}

// Program returns what is left as one program.
func (c *Continuation) Program() kb.Term {
	var parts []kb.Term
	for ; c != nil; c = c.Rest {
		parts = append(parts, c.First)
	}
	return Sequence(parts...)
}
