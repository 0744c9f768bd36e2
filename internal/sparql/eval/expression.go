package eval

import (
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/functions"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// An expression gives its value for the row at hand, or the zero term for an error.
type expression func() term.Term

func (e *evaluator) filter(x algebra.Expression, s setting) stage {
	value := e.expression(x, s)
	return when(func() bool {
		truth, _ := functions.Truth(value())
		return truth
	})
}

// identifier compiles an expression whose value is to be bound or counted.
func (e *evaluator) identifier(x algebra.Expression, s setting) func() ID {
	if node, isNode := x.(algebra.Node); isNode {
		slot := e.slot(node)
		return func() ID { return e.value(slot) }
	}
	value := e.expression(x, s)
	return func() ID { return e.id(value()) }
}

func (e *evaluator) expression(x algebra.Expression, s setting) expression {
	e.check()
	switch x := x.(type) {
	case *algebra.Call:
		return e.call(x, s)
	case *algebra.Exists:
		return e.exists(x.Group, s)
	}
	node := x.(algebra.Node)
	if node.Var == 0 {
		return func() term.Term { return node.Term }
	}
	return func() term.Term { return e.term(e.row[node.Var]) }
}

func (e *evaluator) exists(g *algebra.Group, s setting) expression {
	s.substituted = s.Scope
	search := e.group(g, nil, s)(stop)
	var row []ID
	return func() term.Term {
		substituted, entry, steps := e.substituted, e.entry, e.steps
		row = append(row[:0], e.row...)
		e.entries++
		e.substituted, e.entry = row, e.entries
		found := !search()
		e.substituted, e.entry, e.steps = substituted, entry, steps
		return functions.Boolean(found)
	}
}

func (e *evaluator) call(c *algebra.Call, s setting) expression {
	var args []expression
	for _, arg := range c.Args {
		args = append(args, e.expression(arg, s))
	}
	switch c.Function {
	case "||", "&&":
		return connective(c.Function == "||", len(args), func(i int) (bool, bool) { return functions.Truth(args[i]()) })
	case "IN":
		var left term.Term
		among := connective(true, len(args)-1, func(i int) (bool, bool) { return functions.Equal(left, args[i+1]()) })
		return func() term.Term {
			left = args[0]()
			return among()
		}
	case "BOUND":
		v := c.Args[0].(algebra.Node).Var
		return func() term.Term { return functions.Boolean(e.row[v] != 0) }
	case "IF":
		return conditional(args[0], args[1], args[2])
	case "COALESCE":
		return coalesce(args)
	case "BNODE":
		return e.blank(args)
	}
	f, known := functions.Named(c.Function)
	values := make([]term.Term, len(args))
	return func() term.Term {
		if e.check(); !known {
			e.fail(c.Offset, "the function <%s> is unknown", c.Function)
		}
		for i, arg := range args {
			if values[i] = arg(); !values[i].IsBound() {
				return term.Term{}
			}
		}
		e.calling = c.Offset
		return f.Apply(&e.calls, values)
	}
}

// connective is || or &&: one operand with the decisive value outweighs errors in the others.
func connective(decisive bool, operands int, operand func(i int) (value, ok bool)) expression {
	return func() term.Term {
		result := functions.Boolean(!decisive)
		for i := range operands {
			if value, ok := operand(i); !ok {
				result = term.Term{}
			} else if value == decisive {
				return functions.Boolean(decisive)
			}
		}
		return result
	}
}

func conditional(condition, then, otherwise expression) expression {
	return func() term.Term {
		switch value, ok := functions.Truth(condition()); {
		case !ok:
			return term.Term{}
		case value:
			return then()
		}
		return otherwise()
	}
}

func coalesce(args []expression) expression {
	return func() term.Term {
		for _, arg := range args {
			if value := arg(); value.IsBound() {
				return value
			}
		}
		return term.Term{}
	}
}

// blank is BNODE, which gives one node for one string within a solution.
func (e *evaluator) blank(args []expression) expression {
	if len(args) == 0 {
		return newBlank
	}
	return func() term.Term {
		name := args[0]()
		if name.Datatype != term.XSDString {
			return term.Term{}
		}
		if e.labelled == nil || e.labelledAt != e.steps {
			e.labelled, e.labelledAt = map[string]term.Term{}, e.steps
		}
		if !e.labelled[name.Value].IsBound() {
			e.labelled[name.Value] = newBlank()
		}
		return e.labelled[name.Value]
	}
}
