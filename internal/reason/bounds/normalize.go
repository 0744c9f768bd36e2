package bounds

import "github.com/kbctl/kbctl/kb"

// sub returns an atom whose members are all in the class.
func (p *program) sub(class kb.Term) atom {
	a, ok := p.subs[class]
	if !ok {
		a = p.newSub(class)
		p.subs[class] = a
	}
	return a
}

func (p *program) newSub(class kb.Term) atom {
	c, args := asCardinality(class), class.Args()
	switch kind := class.Kind(); {
	case kind == kb.Class:
		a := p.fresh()
		p.atoms[a].class = class
		return a
	case kind == kb.ObjectIntersectionOf:
		return p.conjunction(p.subsOf(args)...)
	case kind == kb.ObjectUnionOf:
		return p.disjunction(p.subsOf(args))
	case kind == kb.ObjectComplementOf:
		return p.complement(args[0])
	case kind == kb.ObjectOneOf:
		options := make([]atom, len(args))
		for i, individual := range args {
			options[i] = p.nominal(individual)
		}
		return p.disjunction(options)
	case kind == kb.ObjectHasSelf:
		return p.demanding(demand{kind: loop, role: p.role(args[0])})
	case c.property == 0:
		p.require(false)
		return top
	}
	return p.conjunction(p.atLeast(c.least, c), p.atMost(c.most, c))
}

func (p *program) subsOf(classes []kb.Term) []atom {
	atoms := make([]atom, len(classes))
	for i, class := range classes {
		atoms[i] = p.sub(class)
	}
	return atoms
}

// complement returns an atom whose members are all outside the class.
func (p *program) complement(class kb.Term) atom {
	if class.Kind() == kb.ObjectComplementOf {
		return p.sub(class.Arg(0))
	}
	if c := asCardinality(class); c.property != 0 {
		var options []atom
		if c.least > 0 {
			options = append(options, p.atMost(c.least-1, c))
		}
		if c.most != unlimited {
			options = append(options, p.atLeast(c.most+1, c))
		}
		return p.disjunction(options)
	}
	a := p.fresh()
	p.rule(bottom, a, p.super(class))
	return a
}

func (p *program) conjunction(parts ...atom) atom {
	if len(parts) == 2 && min(parts[0], parts[1]) == top {
		return max(parts[0], parts[1])
	}
	a := p.fresh()
	for _, part := range parts {
		p.rule(part, a)
	}
	return a
}

func (p *program) disjunction(options []atom) atom {
	switch len(options) {
	case 0:
		return bottom
	case 1:
		return options[0]
	}
	return p.demanding(demand{kind: disjunction, options: options})
}

// super returns an atom that has all the members of the class.
func (p *program) super(class kb.Term) atom {
	a, ok := p.supers[class]
	if ok {
		return a
	}
	if class.Kind() == kb.Class {
		return p.sub(class)
	}
	a = p.fresh()
	p.supers[class] = a
	switch c, args := asCardinality(class), class.Args(); {
	case class.Kind() == kb.ObjectUnionOf:
		for _, operand := range args {
			p.subsume(operand, a)
		}
	case class.Kind() == kb.ObjectOneOf:
		for _, individual := range args {
			p.rule(a, p.nominal(individual))
		}
	case class.Kind() == kb.ObjectHasSelf:
		p.loops = append(p.loops, trigger{demand{role: p.simpleRole(args[0])}, a})
	case c.isHorn() && c.isData():
		p.valued = append(p.valued, trigger{p.onValues(atLeastValues, c.least, c), a})
	case c.isHorn():
		p.restrict(p.super(c.filler), p.role(c.property).inverse(), a)
	default:
		p.require(c.property != 0 || class.Kind() == kb.ObjectIntersectionOf || class.Kind() == kb.ObjectComplementOf)
		p.subsume(class, a)
	}
	return a
}

// subsume puts a class under an atom. A conjunct that no rule can recognise goes to the other side, as a disjunct.
func (p *program) subsume(class kb.Term, head atom) {
	conjuncts := []kb.Term{class}
	if class.Kind() == kb.ObjectIntersectionOf {
		conjuncts = class.Args()
	}
	var body, options []atom
	if head != bottom {
		options = []atom{head}
	}
	for _, conjunct := range conjuncts {
		c := asCardinality(conjunct)
		if conjunct.Kind() != kb.ObjectComplementOf && (c.property == 0 || c.isHorn()) {
			body = append(body, p.super(conjunct))
			continue
		}
		if options = append(options, p.sub(not(conjunct))); c.least > 0 && !c.isData() {
			body = append(body, p.super(kb.New(kb.ObjectSomeValuesFrom, c.property, c.filler)))
		}
	}
	p.rule(p.disjunction(options), body...)
}

func not(class kb.Term) kb.Term { return kb.New(kb.ObjectComplementOf, class) }

// A cardinality is any restriction on the successors or values of a property.
type cardinality struct {
	least, most      int
	property, filler kb.Term
}

const unlimited = -1

// asCardinality returns the zero cardinality for other classes.
func asCardinality(class kb.Term) cardinality {
	switch args := class.Args(); class.Kind() {
	case kb.ObjectSomeValuesFrom, kb.DataSomeValuesFrom:
		return cardinality{1, unlimited, args[0], args[1]}
	case kb.ObjectHasValue:
		return cardinality{1, unlimited, args[0], kb.New(kb.ObjectOneOf, args[1])}
	case kb.DataHasValue:
		return cardinality{1, unlimited, args[0], kb.New(kb.DataOneOf, args[1])}
	case kb.ObjectAllValuesFrom:
		return cardinality{0, 0, args[0], not(args[1])}
	case kb.DataAllValuesFrom:
		return cardinality{0, 0, args[0], kb.New(kb.DataComplementOf, args[1])}
	case kb.ObjectMinCardinality, kb.DataMinCardinality:
		return cardinality{args[0].Int(), unlimited, args[1], args[2]}
	case kb.ObjectMaxCardinality, kb.DataMaxCardinality:
		return cardinality{0, args[0].Int(), args[1], args[2]}
	case kb.ObjectExactCardinality, kb.DataExactCardinality:
		return cardinality{args[0].Int(), args[0].Int(), args[1], args[2]}
	}
	return cardinality{}
}

func (c cardinality) isData() bool { return c.property.Kind() == kb.DataProperty }

// isHorn reports whether a rule can recognise the members. Unlike individuals, values are known to differ.
func (c cardinality) isHorn() bool {
	return c.most == unlimited && (c.least == 1 || c.least > 1 && c.isData())
}

func (p *program) atLeast(n int, c cardinality) atom {
	switch {
	case n == 0:
		return top
	case c.isData():
		return p.demanding(p.onValues(atLeastValues, n, c))
	case n > 1:
		p.simpleRole(c.property)
	}
	return p.demanding(demand{kind: atLeast, n: n, role: p.role(c.property), filler: p.sub(c.filler)})
}

func (p *program) atMost(n int, c cardinality) atom {
	switch {
	case n == unlimited:
		return top
	case c.isData():
		return p.demanding(p.onValues(atMostValues, n, c))
	case n > 0:
		return p.demanding(demand{kind: atMost, n: n, role: p.simpleRole(c.property), filler: p.super(c.filler)})
	}
	a := p.fresh()
	p.restrict(a, p.role(c.property), p.sub(not(c.filler)))
	return a
}

func (p *program) onValues(kind demandKind, n int, c cardinality) demand {
	p.require(c.filler.Is(kb.DataRanges) && !p.datatypes.IsOpaque(c.filler))
	return demand{kind: kind, n: n, role: p.role(c.property), values: c.filler}
}
