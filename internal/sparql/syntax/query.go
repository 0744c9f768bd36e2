package syntax

import (
	"math"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

func (p *parser) query() {
	r, s := p.request, &algebra.Select{}
	switch p.next().text {
	case "SELECT":
		r.Select = p.selectQuery(true)
		return
	case "ASK":
		r.Form, r.From = algebra.AskForm, p.dataset("FROM")
		s.Where = p.where()
	case "CONSTRUCT":
		r.Form = algebra.ConstructForm
		if p.sees("{") {
			r.Template, r.From = p.quads(template{}), p.dataset("FROM")
			s.Where = p.where()
		} else {
			r.From = p.dataset("FROM")
			p.expect("WHERE")
			r.Template = p.quads(template{})
			s.Where = p.patternOf(r.Template)
		}
	case "DESCRIBE":
		all := p.accept("*")
		for !all && (len(r.Described) == 0 || p.kind == varToken || p.seesIRI()) {
			r.Described = append(r.Described, p.varOrIRI())
		}
		r.Form, r.From, s.Where = algebra.DescribeForm, p.dataset("FROM"), &algebra.Group{}
		if p.sees("WHERE", "{") {
			s.Where = p.where()
		}
		if all {
			for _, v := range p.named(p.scopes.Of(s.Where).Possible) {
				r.Described = append(r.Described, algebra.Node{Var: v})
			}
		}
	}
	p.modifiers(s)
	s.Projection, r.Select = p.named(p.visible(s)), s
}

// dataset reads the clauses that start with FROM, or with USING.
func (p *parser) dataset(keyword string) *algebra.Dataset {
	if !p.sees(keyword) {
		return nil
	}
	d := &algebra.Dataset{}
	for p.accept(keyword) {
		if p.accept("NAMED") {
			d.Named = append(d.Named, p.iri())
		} else {
			d.Default = append(d.Default, p.iri())
		}
	}
	return d
}

func (p *parser) where() *algebra.Group {
	p.accept("WHERE")
	return p.group()
}

// A column is an item of a SELECT clause.
type column struct {
	algebra.Bind
	offset int
}

// selectQuery reads what follows SELECT.
func (p *parser) selectQuery(outermost bool) *algebra.Select {
	s := &algebra.Select{Distinct: p.accept("DISTINCT") || p.accept("REDUCED")}
	star := p.offset
	var columns []column
	for all := p.accept("*"); !all && (len(columns) == 0 || p.kind == varToken || p.sees("(")); {
		p.countPattern()
		c := column{offset: p.offset}
		switch {
		case p.accept("("):
			p.selection = s
			c.Bind, p.selection = p.binding(), nil
		case p.kind == varToken:
			c.Var = p.variable()
		default:
			p.unexpected("a variable, (an expression AS ?name) or *")
		}
		columns = append(columns, c)
	}
	if outermost {
		p.request.From = p.dataset("FROM")
	}
	s.Where = p.where()
	p.modifiers(s)
	if columns == nil {
		if s.Grouped {
			p.file.Fail(star, "SELECT * cannot go with GROUP BY or aggregates; name the variables")
		}
		s.Projection = p.named(p.visible(s))
	}
	p.project(s, columns)
	return s
}

// binding reads the rest of "(expression AS ?name)".
func (p *parser) binding() (b algebra.Bind) {
	b.Expression = p.expression()
	p.expect("AS")
	b.Var = p.variable()
	p.expect(")")
	return b
}

func (p *parser) project(s *algebra.Select, columns []column) {
	visible := p.visible(s)
	for _, c := range columns {
		used := algebra.Vars{}.With(c.Var)
		if c.Expression != nil {
			if visible.Has(c.Var) || slices.Contains(s.Projection, c.Var) {
				p.file.Fail(c.offset, "?%s is in use already; choose another name after AS", p.request.Variables[c.Var])
			}
			used, s.Binds = outsideExists(c.Expression), append(s.Binds, c.Bind)
		}
		if loose := p.named(used.Without(visible)); s.Grouped && len(loose) > 0 {
			p.file.Fail(c.offset, "?%s is not in GROUP BY; add it there, or use an aggregate such as SAMPLE", p.request.Variables[loose[0]])
		}
		if visible = visible.With(c.Var); !slices.Contains(s.Projection, c.Var) {
			s.Projection = append(s.Projection, c.Var)
		}
	}
}

func outsideExists(e algebra.Expression) (vars algebra.Vars) {
	switch e := e.(type) {
	case algebra.Node:
		return vars.With(e.Var)
	case *algebra.Call:
		for _, arg := range e.Args {
			vars = vars.Or(outsideExists(arg))
		}
	}
	return vars
}

// visible returns the variables that a SELECT clause can use.
func (p *parser) visible(s *algebra.Select) (vars algebra.Vars) {
	if !s.Grouped {
		return p.scopes.Of(s.Where).Possible
	}
	for _, key := range s.GroupBy {
		vars = vars.With(key.Var)
	}
	if s.Values != nil {
		vars = vars.With(s.Values.Vars...)
	}
	return vars
}

// named returns the variables that the user wrote.
func (p *parser) named(vars algebra.Vars) []algebra.Var {
	return slices.DeleteFunc(slices.Collect(vars.All()), func(v algebra.Var) bool { return p.request.Variables[v] == "" })
}

// modifiers reads what follows the WHERE clause.
func (p *parser) modifiers(s *algebra.Select) {
	if p.accept("GROUP") {
		p.expect("BY")
		for len(s.GroupBy) == 0 || p.kind == varToken || p.seesConstraint() {
			s.GroupBy = append(s.GroupBy, p.groupKey())
		}
	}
	p.selection = s
	if p.accept("HAVING") {
		for len(s.Having) == 0 || p.seesConstraint() {
			s.Having = append(s.Having, p.constraint())
		}
	}
	if p.accept("ORDER") {
		p.expect("BY")
		for len(s.OrderBy) == 0 || p.kind == varToken || p.sees("ASC", "DESC") || p.seesConstraint() {
			s.OrderBy = append(s.OrderBy, p.orderKey())
		}
	}
	p.selection, s.Limit, s.Grouped = nil, -1, len(s.GroupBy)+len(s.Aggregates) > 0
	hasOffset := p.accept("OFFSET")
	if hasOffset {
		s.Offset = p.count()
	}
	if p.accept("LIMIT") {
		s.Limit = p.count()
	}
	if !hasOffset && p.accept("OFFSET") {
		s.Offset = p.count()
	}
	if p.accept("VALUES") {
		if values := p.values(); s.Grouped {
			s.Values = values
		} else {
			s.Where = &algebra.Group{Elements: []algebra.Pattern{s.Where, values}}
		}
	}
}

func (p *parser) groupKey() (key algebra.Bind) {
	p.countPattern()
	switch {
	case p.kind == varToken:
		key.Expression = algebra.Node{Var: p.variable()}
	case p.accept("("):
		if key.Expression = p.expression(); p.accept("AS") {
			key.Var = p.variable()
		}
		p.expect(")")
	default:
		key.Expression = p.constraint()
	}
	if node, isNode := key.Expression.(algebra.Node); isNode && key.Var == 0 {
		key.Var = node.Var
	}
	if key.Var == 0 {
		key.Var = p.newVariable("")
	}
	return key
}

func (p *parser) orderKey() algebra.Order {
	p.countPattern()
	if p.kind == varToken {
		return algebra.Order{Expression: algebra.Node{Var: p.variable()}}
	}
	descending := p.accept("DESC")
	if (descending || p.accept("ASC")) && !p.sees("(") {
		p.unexpected(`"("`)
	}
	return algebra.Order{Expression: p.constraint(), Descending: descending}
}

func (p *parser) count() int {
	if p.kind != numberToken || p.extra != term.XSDInteger || !isDigit(rune(p.text[0])) {
		p.unexpected("a whole number")
	}
	n, _ := strconv.Atoi(p.next().text) // the largest int, if it is larger
	return min(n, math.MaxInt/8)
}
