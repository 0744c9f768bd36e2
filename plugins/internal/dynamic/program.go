package dynamic

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A continuation is what is left of a program: a stack of programs to run. Equal stacks are one pointer, and nil is the end.
type continuation struct {
	first kb.Term
	rest  *continuation
}

// A move is a test or an atomic action, and what is left after it.
type move continuation

// options are what a continuation can do next.
type options struct {
	moves  []move
	mayEnd bool
}

// continuations makes the automaton of a program as it is needed. It is finite, as no procedure calls itself.
type continuations struct {
	stacks  map[continuation]*continuation
	options map[*continuation]options
}

func (c *continuations) push(program kb.Term, rest *continuation) *continuation {
	if c.stacks == nil {
		c.stacks, c.options = map[continuation]*continuation{}, map[*continuation]options{}
	}
	k := continuation{program, rest}
	if c.stacks[k] == nil {
		c.stacks[k] = &k
	}
	return c.stacks[k]
}

// optionsOf lists moves in the order in which they are written.
func (t *theory) optionsOf(start *continuation) options {
	o, done := t.plans.options[start]
	if done {
		return o
	}
	seen := map[*continuation]bool{}
	var visit func(*continuation)
	visit = func(c *continuation) {
		if o.mayEnd = o.mayEnd || c == nil; c == nil || seen[c] {
			return
		}
		seen[c] = true
		switch args := c.first.Args(); {
		case c.first.Kind() == kb.Sequence:
			next := c.rest
			for _, part := range slices.Backward(args) {
				next = t.plans.push(part, next)
			}
			visit(next)
		case c.first.Kind() == kb.Choice:
			for _, part := range args {
				visit(t.plans.push(part, c.rest))
			}
		case c.first.Kind() == kb.Repeat:
			visit(c.rest)
			visit(t.plans.push(args[0], c))
		case t.isProcedure(c.first):
			visit(t.plans.push(t.body(c.first, 2), c.rest))
		default:
			o.moves = append(o.moves, move(*c))
		}
	}
	visit(start)
	t.plans.options[start] = o
	return o
}

func (t *theory) isProcedure(program kb.Term) bool {
	return program.Kind() == kb.Call && t.named[program.Arg(0)].Kind() == kb.Procedure
}

// Skip is the program that does nothing.
var Skip = kb.New(kb.Test, kb.New(kb.True))

// Sequence returns the program that runs the given ones in order.
func Sequence(programs ...kb.Term) kb.Term {
	if len(programs) == 0 {
		return Skip
	}
	return kb.New(kb.Sequence, programs...)
}

func (c *continuation) program() kb.Term {
	var parts []kb.Term
	for ; c != nil; c = c.rest {
		parts = append(parts, c.first)
	}
	return Sequence(parts...)
}
