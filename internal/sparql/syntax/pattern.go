package syntax

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// group reads a pattern between braces.
func (p *parser) group() *algebra.Group {
	defer p.nest()()
	defer func(s *algebra.Select, block int) { p.selection, p.block = s, block }(p.selection, p.block)
	p.selection = nil
	p.countPattern()
	p.expect("{")
	g := &algebra.Group{}
	if p.accept("SELECT") {
		g.Elements = append(g.Elements, p.selectQuery(false))
		p.expect("}")
		return g
	}
	p.newBlock()
	for !p.accept("}") {
		if !p.seesElement() {
			p.triples(g)
			if !p.accept(".") && !p.sees("}") && !p.seesElement() {
				p.unexpected(`"." or "}"`)
			}
			continue
		}
		p.countPattern()
		if p.accept("FILTER") {
			g.Filters = append(g.Filters, p.constraint())
		} else {
			g.Elements = append(g.Elements, p.element(g))
			p.newBlock()
		}
		p.accept(".")
	}
	return g
}

func (p *parser) newBlock() {
	p.blocks++
	p.block = p.blocks
}

func (p *parser) seesElement() bool {
	return p.sees("{", "FILTER", "OPTIONAL", "MINUS", "GRAPH", "SERVICE", "BIND", "VALUES")
}

// element reads the next part of g that is neither a triple nor a filter.
func (p *parser) element(g *algebra.Group) algebra.Pattern {
	switch offset := p.offset; {
	case p.accept("SERVICE"):
		p.file.Fail(offset, "SERVICE is refused: a query reaches no network")
	case p.accept("OPTIONAL"):
		return &algebra.Optional{Group: p.group()}
	case p.accept("MINUS"):
		return &algebra.Minus{Group: p.group()}
	case p.accept("GRAPH"):
		return &algebra.Graph{Name: p.varOrIRI(), Group: p.group()}
	case p.accept("VALUES"):
		return p.values()
	case p.accept("BIND"):
		p.expect("(")
		b := p.binding()
		if slices.ContainsFunc(g.Elements, func(e algebra.Pattern) bool { return p.scopes.Of(e).Possible.Has(b.Var) }) {
			p.file.Fail(offset, "?%s is in use already; choose another name after AS", p.request.Variables[b.Var])
		}
		return &b
	}
	branches := []*algebra.Group{p.group()}
	for p.accept("UNION") {
		branches = append(branches, p.group())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return &algebra.Union{Branches: branches}
}

func (p *parser) values() *algebra.Values {
	v := &algebra.Values{}
	single := p.kind == varToken
	if single {
		v.Vars = append(v.Vars, p.variable())
	} else {
		for p.expect("("); !p.accept(")"); {
			offset, name := p.offset, p.variable()
			if slices.Contains(v.Vars, name) {
				p.file.Fail(offset, "?%s is named twice", p.request.Variables[name])
			}
			v.Vars = append(v.Vars, name)
		}
	}
	for p.expect("{"); !p.accept("}"); {
		if !single {
			p.expect("(")
		}
		row := make([]term.Term, len(v.Vars))
		for i := range row {
			if !p.accept("UNDEF") {
				row[i] = p.constant("an IRI, a literal or UNDEF")
			}
		}
		if v.Rows = append(v.Rows, row); !single {
			p.expect(")")
		}
	}
	return v
}
