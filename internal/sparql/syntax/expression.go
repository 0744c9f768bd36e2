package syntax

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

func call(operator token, args ...algebra.Expression) *algebra.Call {
	return &algebra.Call{Function: operator.text, Args: args, Offset: operator.offset}
}

func (p *parser) expression() algebra.Expression {
	defer p.nest()()
	return p.connective("||", func() algebra.Expression { return p.connective("&&", p.comparison) })
}

func (p *parser) connective(symbol string, operand func() algebra.Expression) algebra.Expression {
	first := operand()
	if !p.sees(symbol) {
		return first
	}
	c := call(p.token, first)
	for p.accept(symbol) {
		c.Args = append(c.Args, operand())
	}
	return c
}

func (p *parser) comparison() algebra.Expression {
	left := p.sum()
	if p.sees("=", "!=", "<", ">", "<=", ">=") {
		return call(p.next(), left, p.sum())
	}
	negated := p.accept("NOT")
	if !negated && !p.sees("IN") {
		return left
	}
	in := call(p.token, left)
	p.expect("IN")
	in.Args = append(in.Args, p.arguments()...)
	return negate(in, negated)
}

func negate(e algebra.Expression, negated bool) algebra.Expression {
	if negated {
		return &algebra.Call{Function: "!", Args: []algebra.Expression{e}}
	}
	return e
}

func (p *parser) sum() algebra.Expression {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.product()
	for {
		switch {
		case p.sees("+", "-"):
			left = call(p.next(), left, p.product())
		case p.kind == numberToken && strings.ContainsAny(p.text[:1], "+-"): // as in ?x -1
			left = call(token{text: "+", offset: p.offset}, left, p.product())
		default:
			return left
		}
		p.nest()
	}
}

func (p *parser) product() algebra.Expression {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.unary()
	for p.sees("*", "/") {
		p.nest()
		left = call(p.next(), left, p.unary())
	}
	return left
}

func (p *parser) unary() algebra.Expression {
	if p.sees("!", "+", "-") {
		return call(p.next(), p.primary())
	}
	return p.primary()
}

func (p *parser) primary() algebra.Expression {
	switch offset := p.offset; {
	case p.kind == varToken:
		return algebra.Node{Var: p.variable()}
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.seesIRI():
		name := p.iri()
		if !p.sees("(") {
			return algebra.Node{Term: name}
		}
		return p.checked(call(token{text: name.Value, offset: offset}, p.arguments()...))
	case p.sees("NOT", "EXISTS"):
		negated := p.accept("NOT")
		p.expect("EXISTS")
		return negate(&algebra.Exists{Group: p.group()}, negated)
	case p.seesAggregate():
		return p.aggregate()
	case p.seesBuiltIn():
		return p.checked(call(p.next(), p.arguments()...))
	}
	return algebra.Node{Term: p.constant("an expression")}
}

func (p *parser) seesBuiltIn() bool {
	_, known := functions.Named(p.text)
	return known && p.kind == symbolToken && isLetter(rune(p.text[0]))
}

func (p *parser) seesAggregate() bool {
	return p.sees("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")
}

func (p *parser) seesConstraint() bool {
	return p.sees("(", "NOT", "EXISTS") || p.seesIRI() || p.seesBuiltIn() || p.seesAggregate()
}

// constraint reads a call, or an expression in parentheses.
func (p *parser) constraint() algebra.Expression {
	if !p.seesConstraint() {
		p.unexpected(`"(" or a function`)
	}
	p.countPattern()
	named, e := p.seesIRI(), p.primary()
	if _, isCall := e.(*algebra.Call); named && !isCall {
		p.unexpected(`"("`)
	}
	return e
}

func (p *parser) arguments() (args []algebra.Expression) {
	for p.expect("("); !p.accept(")"); args = append(args, p.expression()) {
		if len(args) > 0 && !p.accept(",") {
			p.unexpected(`"," or ")"`)
		}
	}
	return args
}

// checked refuses a call that could never have a value. Left to the evaluator, it would empty a result in silence.
func (p *parser) checked(c *algebra.Call) *algebra.Call {
	f, known := functions.Named(c.Function)
	if n := len(c.Args); known && (n < f.Least || n > f.Most) {
		want := strconv.Itoa(f.Least)
		if f.Most > f.Least {
			want += " or " + strconv.Itoa(f.Most)
		}
		p.file.Fail(c.Offset, "%s takes %s as its number of arguments, not %d", c.Function, want, n)
	}
	switch c.Function {
	case "BOUND":
		if node, _ := c.Args[0].(algebra.Node); node.Var == 0 {
			p.file.Fail(c.Offset, "BOUND takes a variable")
		}
	case "IRI", "URI":
		c.Args = append(c.Args, algebra.Node{Term: term.Text(p.base, "")})
	case "REGEX", "REPLACE":
		pattern, _ := c.Args[1].(algebra.Node)
		flags := algebra.Node{Term: term.Text("", "")}
		if len(c.Args) == f.Most {
			flags, _ = c.Args[f.Most-1].(algebra.Node)
		}
		if pattern.Term.IsText() && flags.Term.IsText() {
			if _, err := functions.Regexp(pattern.Term.Value, flags.Term.Value); err != nil {
				p.file.Fail(c.Offset, "%v", err)
			}
		}
	}
	return c
}

// aggregate adds an aggregate to the query, and returns the variable that stands for it.
func (p *parser) aggregate() algebra.Expression {
	s := p.selection
	if s == nil {
		p.file.Fail(p.offset, "%s can stand only in SELECT, HAVING and ORDER BY, and not within another aggregate", p.text)
	}
	a := algebra.Aggregate{Function: p.next().text, Separator: " ", Var: p.newVariable("")}
	p.expect("(")
	if a.Distinct = p.accept("DISTINCT"); a.Function != "COUNT" || !p.accept("*") {
		p.selection = nil
		a.Expression = p.expression()
		p.selection = s
	}
	if a.Function == "GROUP_CONCAT" && p.accept(";") {
		p.expect("SEPARATOR")
		p.expect("=")
		a.Separator = p.take(stringToken, "a string").text
	}
	p.expect(")")
	s.Aggregates = append(s.Aggregates, a)
	return algebra.Node{Var: a.Var}
}
