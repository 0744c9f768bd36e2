package syntax

import "github.com/kbctl/kbctl/internal/sparql/algebra"

func pathOf(kind algebra.PathKind, parts ...*algebra.Path) *algebra.Path {
	return &algebra.Path{Kind: kind, Parts: parts}
}

func (p *parser) path() *algebra.Path {
	defer p.nest()()
	return p.pathList(algebra.Alternative, "|", func() *algebra.Path { return p.pathList(algebra.Sequence, "/", p.pathStep) })
}

func (p *parser) pathList(kind algebra.PathKind, separator string, part func() *algebra.Path) *algebra.Path {
	parts := []*algebra.Path{part()}
	for p.accept(separator) {
		p.countPattern()
		parts = append(parts, part())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return pathOf(kind, parts...)
}

func (p *parser) pathStep() *algebra.Path {
	inverse, path := p.accept("^"), &algebra.Path{}
	switch {
	case p.accept("!"):
		path = p.negatedSet()
	case p.accept("("):
		path = p.path()
		p.expect(")")
	default:
		path.IRIs = append(path.IRIs, p.predicate())
	}
	switch {
	case p.accept("?"):
		path = pathOf(algebra.ZeroOrOne, path)
	case p.accept("*"):
		path = pathOf(algebra.ZeroOrMore, path)
	case p.accept("+"):
		path = pathOf(algebra.OneOrMore, path)
	}
	if inverse {
		return pathOf(algebra.Inverse, path)
	}
	return path
}

func (p *parser) negatedSet() *algebra.Path {
	forward, backward := pathOf(algebra.Negated), pathOf(algebra.Negated)
	member := func() {
		set := forward
		if p.accept("^") {
			set = backward
		}
		set.IRIs = append(set.IRIs, p.predicate())
	}
	if !p.accept("(") {
		member()
	} else if !p.accept(")") {
		for member(); p.accept("|"); {
			member()
		}
		p.expect(")")
	}
	switch {
	case backward.IRIs == nil:
		return forward
	case forward.IRIs == nil:
		return pathOf(algebra.Inverse, backward)
	}
	return pathOf(algebra.Alternative, forward, pathOf(algebra.Inverse, backward))
}

// connect adds a path to g, as triples and unions where it can, since the planner knows best how to order those.
func (p *parser) connect(g *algebra.Group, subject algebra.Node, path *algebra.Path, object algebra.Node) {
	switch path.Kind {
	case algebra.Link:
		p.state(g, subject, algebra.Node{Term: path.IRIs[0]}, object)
	case algebra.Inverse:
		p.connect(g, object, path.Parts[0], subject)
	case algebra.Sequence:
		last := len(path.Parts) - 1
		for _, part := range path.Parts[:last] {
			between := algebra.Node{Var: p.newVariable("")}
			p.connect(g, subject, part, between)
			subject = between
		}
		p.connect(g, subject, path.Parts[last], object)
	case algebra.Alternative:
		union := &algebra.Union{}
		for _, part := range path.Parts {
			branch := &algebra.Group{}
			p.connect(branch, subject, part, object)
			union.Branches = append(union.Branches, branch)
		}
		g.Elements = append(g.Elements, union)
	default:
		p.countSteps(path)
		g.Elements = append(g.Elements, &algebra.Reach{Subject: subject, Path: path, Object: object})
	}
}

// countSteps counts a path at each use, since a list of objects repeats it.
func (p *parser) countSteps(path *algebra.Path) {
	for range max(1, len(path.IRIs)) {
		p.countPattern()
	}
	for _, part := range path.Parts {
		p.countSteps(part)
	}
}
