package kbl

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// startsDefinition tells "Action go(?x): …" from a statement about a class that is called Action.
func (p *parser) startsDefinition() bool {
	defer func(start manchester.Token) { p.Token = start }(p.Token)
	p.Next()
	if word, rest, ok := strings.Cut(p.Token.Text, ":"); ok && p.Token.IsWord() {
		return classVerbs[word] == 0 && (rest == "" || !p.HasPrefix(word))
	}
	name := p.Next()
	return name.IsName() && !manchester.IsRestriction(name.Text) && (p.Token.Text == ":" || p.Token.Text == "(")
}

// definedName reads the name of a default, action or procedure, and leaves any colon after it.
func (p *parser) definedName(wanted string) kb.Term {
	name, _, _ := strings.Cut(p.Token.Text, ":")
	if !source.IsLocalName(name) {
		p.Unexpected(wanted)
	}
	p.Seek(p.Token.Start + len(name))
	return kb.Leaf(kb.Text, name)
}

// colon passes a colon, even if the scanner took it for the start of a name.
func (p *parser) colon() {
	if !strings.HasPrefix(p.Token.Text, ":") {
		p.Unexpected(`":"`)
	}
	p.Seek(p.Token.Start + 1)
}

// defaultRule reads: Default flies: Bird unless Penguin, Ostrich then Fly.
func (p *parser) defaultRule() kb.Term {
	p.Next()
	name := p.definedName("the name of the default")
	p.colon()
	prerequisite := p.ClassExpression()
	var exceptions []kb.Term
	if p.Accept("unless") {
		exceptions = p.List(",", p.ClassExpression)
	}
	p.Expect("then")
	return kb.New(kb.Default, name, prerequisite, kb.New(kb.Unless, exceptions...), p.ClassExpression())
}

func (p *parser) actionOrProcedure() kb.Term {
	keyword := p.Next().Text
	name := p.definedName("the name of the " + strings.ToLower(keyword))
	parameters := kb.New(kb.Parameters, p.arguments(p.parameter)...)
	if p.colon(); keyword == "Procedure" {
		return kb.New(kb.Procedure, name, parameters, p.program())
	}
	var preconditions []kb.Term
	if p.Accept("if") {
		preconditions = p.List(",", p.formula)
	}
	effects := kb.New(kb.Effects)
	if p.Accept("then") {
		effects = p.effects()
	} else if len(preconditions) == 0 {
		p.Unexpected(`"if" or "then"`)
	}
	return kb.New(kb.Action, name, parameters, kb.New(kb.Preconditions, preconditions...), effects)
}

func (p *parser) atParameter() bool { return strings.HasPrefix(p.Token.Text, "?") }

func (p *parser) parameter() kb.Term {
	if !p.atParameter() {
		p.Unexpected("a parameter, such as ?x")
	}
	return p.Individual()
}

// arguments reads a list in parentheses, which may be empty or left out.
func (p *parser) arguments(read func() kb.Term) []kb.Term {
	if !p.Accept("(") || p.Accept(")") {
		return nil
	}
	list := p.List(",", read)
	p.Expect(")")
	return list
}

func (p *parser) effects() kb.Term {
	return kb.New(kb.Effects, p.List(",", func() kb.Term { return p.assertion(true) })...)
}

func (p *parser) formula() kb.Term {
	return kb.New(kb.Or, p.List("||", func() kb.Term { return kb.New(kb.And, p.List("&&", p.simpleFormula)...) })...)
}

var modalities = map[string]kb.Kind{"possibly": kb.Possibly, "after": kb.After}

func (p *parser) simpleFormula() kb.Term {
	switch t := p.Token; {
	case p.Accept("!"):
		if p.Token.Text == "(" {
			return kb.New(kb.Not, p.simpleFormula())
		}
		return kb.New(kb.Not, p.Nested(p.simpleFormula))
	case p.Accept("("):
		return p.closed(p.formula)
	case p.Accept("true"):
		return kb.New(kb.True)
	case p.Accept("false"):
		return kb.New(kb.Not, kb.New(kb.True))
	case modalities[t.Text] != 0 && p.Peek().Text == "(":
		p.Next()
		p.Next()
		program := p.Nested(p.program)
		p.Expect(",")
		return kb.New(modalities[t.Text], program, p.closed(p.formula))
	case p.AtFunctional(kb.Formulas):
		return p.Functional(kb.Formulas)
	case !t.IsName() && !strings.HasPrefix(t.Text, "?") && !strings.HasPrefix(t.Text, "_:"):
		p.Unexpected("a formula")
	}
	return p.assertion(true)
}

// closed reads what stands before a closing parenthesis, and that.
func (p *parser) closed(read func() kb.Term) kb.Term {
	t := p.Nested(read)
	p.Expect(")")
	return t
}

func (p *parser) program() kb.Term {
	return kb.New(kb.Choice, p.List("|", func() kb.Term { return kb.New(kb.Sequence, p.List(";", p.repetition)...) })...)
}

func (p *parser) repetition() kb.Term {
	beside := p.stars
	p.stars = 0
	t := p.simpleProgram()
	for p.Token.Text == "*" {
		p.stars++
		p.File.CheckDepth(p.Next().Start, p.stars)
		t = kb.New(kb.Repeat, t)
	}
	p.stars = max(p.stars, beside)
	return t
}

func (p *parser) simpleProgram() kb.Term {
	switch {
	case p.Accept("("):
		return p.closed(p.program)
	case p.Accept("test"):
		p.Expect("(")
		return kb.New(kb.Test, p.closed(p.formula))
	case p.AtFunctional(kb.Programs) && !p.atCall():
		return p.Functional(kb.Programs)
	}
	name := p.definedName("an action, a procedure or test(…)")
	return kb.New(kb.Call, append([]kb.Term{name}, p.arguments(p.Argument)...)...)
}

// atCall tells the call of an action named Repeat or Test from functional syntax, by its first argument.
func (p *parser) atCall() bool {
	defer func(start manchester.Token) { p.Token = start }(p.Token)
	p.Next()
	p.Next()
	if first := p.Next().Text; first == ")" || strings.HasPrefix(first, `"`) {
		return first == ")"
	}
	return p.Token.Text == "," || p.Token.Text == ")"
}
