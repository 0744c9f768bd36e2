// Package program has the programs of dynamic logic: their definitions, their automata, and what can be said of a run.
package program

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/terms"
)

// A Library is the action box.
type Library struct {
	// Definitions are in canonical order, and Named has them by name.
	Definitions []kb.Term
	Named       map[kb.Term]kb.Term

	stacks  map[Continuation]*Continuation
	options map[*Continuation]Options
	sorts   map[[2]kb.Term]Sort
}

// NewLibrary returns the definitions in a base.
func NewLibrary(base *kb.Base) *Library {
	l := &Library{
		Definitions: terms.Sorted(base.Axioms(kb.ActionBox)), Named: map[kb.Term]kb.Term{},
		stacks: map[Continuation]*Continuation{}, options: map[*Continuation]Options{}, sorts: map[[2]kb.Term]Sort{},
	}
	for _, definition := range l.Definitions {
		l.Named[definition.Arg(0)] = definition
	}
	return l
}

// Substitute puts arguments in the place of parameters. An argument that is zero leaves its parameter.
func Substitute(term kb.Term, parameters, arguments []kb.Term) kb.Term {
	if i := slices.Index(parameters, term); i >= 0 && arguments[i] != 0 {
		return arguments[i]
	}
	return term.Map(func(part kb.Term) kb.Term { return Substitute(part, parameters, arguments) })
}

// Body returns operand i of the definition that is called, with the arguments put in.
func (l *Library) Body(call kb.Term, i int) kb.Term {
	definition := l.Named[call.Arg(0)]
	return Substitute(definition.Arg(i), definition.Arg(1).Args(), call.Args()[1:])
}

// CallOf returns the call of a definition.
func CallOf(definition kb.Term, arguments []kb.Term) kb.Term {
	return kb.New(kb.Call, slices.Concat(definition.Args()[:1], arguments)...)
}

// IsProcedure reports whether a program is the call of a procedure.
func (l *Library) IsProcedure(program kb.Term) bool {
	return program.Kind() == kb.Call && l.Named[program.Arg(0)].Kind() == kb.Procedure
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
