package kbl

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

// clauseWords start the operands of a kb.Clause.
var clauseWords = [...]string{"if", "unless", "add", "remove"}

// operationWords are keywords in an operation, and ordinary names elsewhere.
var operationWords = []string{"add", "remove", "each"}

// startsOperation tells "Operation ship(?o): …" from a statement about something called Operation, such as "Operation Type (A or B)".
func (p *parser) startsOperation() bool {
	if p.Token.Text != "Operation" {
		return false
	}
	name, _, _ := strings.Cut(p.Peek().Text, ":")
	return manchester.IsBare(name) && p.startsDefinition()
}

func (p *parser) operation() kb.Term {
	p.Next()
	p.Keywords = operationWords
	defer func() { p.Keywords = nil }()
	name := p.definedName("the name of the operation")
	operands := []kb.Term{name, kb.New(kb.Parameters, p.arguments(p.parameter)...)}
	p.colon()
	operands = append(operands, p.clause())
	for p.Accept("each") {
		var variables []kb.Term
		if p.atParameter() {
			variables = p.List(",", p.parameter)
		}
		operands = append(operands, kb.New(kb.Each, kb.New(kb.Parameters, variables...), p.clause()))
	}
	if word := p.Token.Text; word == "then" || slices.Contains(clauseWords[:], word) {
		p.File.Fail(p.Token.Start, `%q is out of place: a clause of an operation has "if", "unless", "add" and "remove", once each and in that order`, word)
	}
	return kb.New(kb.Operation, operands...)
}

func (p *parser) clause() kb.Term {
	parts := []kb.Term{kb.New(kb.Preconditions), kb.New(kb.Preconditions), kb.New(kb.Effects), kb.New(kb.Effects)}
	for i, word := range clauseWords {
		switch {
		case !p.Accept(word):
		case parts[i].Kind() == kb.Effects:
			parts[i] = p.effects()
		default:
			parts[i] = kb.New(kb.Preconditions, p.List(",", p.formula)...)
		}
	}
	return kb.New(kb.Clause, parts...)
}

// operation appends an operation, and reports whether it could.
func (p *printer) operation(s kb.Term) bool {
	clause := func(clause kb.Term) {
		for i, word := range clauseWords {
			p.clause(" "+word+" ", clause.Arg(i), p.formula)
		}
	}
	name := p.Name
	defer func() { p.Name = name }()
	readable := true
	p.Name = func(b []byte, leaf kb.Term) []byte {
		start := len(b)
		b = name(b, leaf)
		readable = readable && (leaf.Kind() == kb.NamedIndividual || !slices.Contains(operationWords, string(b[start:])))
		return b
	}
	p.call("Operation "+s.Arg(0).Text(), s.Arg(1).Args())
	p.Text(":")
	clause(s.Arg(2))
	for _, each := range s.Args()[3:] {
		p.Text(" each")
		p.clause(" ", each.Arg(0), p.Term)
		clause(each.Arg(1))
	}
	return readable
}

// startsLikeFunctional reports whether a call, such as Call("x"), might be read as functional syntax.
func startsLikeFunctional(call kb.Term) bool {
	return kb.KindNamed(call.Arg(0).Text()).Is(kb.Programs) && len(call.Args()) > 1 && call.Arg(1).Kind() == kb.Literal
}
