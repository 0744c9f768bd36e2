package bounds

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A role is an object or data property. Its lowest bit says that it is inverted.
type role int32

func (r role) inverse() role { return r ^ 1 }

// A chain says that a path of two or more roles implies another.
type chain struct {
	path  []role
	super role
}

// A hierarchy is an RBox. Each inclusion is there in both directions.
type hierarchy struct {
	roles  map[kb.Term]role
	told   map[role][]role
	chains []chain
	// above has, by role, those that it implies. Roles that the RBox does not mention are past its end.
	above [][]bool
}

func (p *program) role(property kb.Term) role {
	if property.Kind() == kb.ObjectInverseOf {
		return p.role(property.Arg(0)).inverse()
	}
	r, ok := p.roles[property]
	if !ok {
		r = role(2 * len(p.roles))
		p.roles[property] = r
		p.require(property.Kind().IsEntity() && !property.IsBuiltIn())
	}
	return r
}

// simpleRole is for the places where only single links are looked at.
func (p *program) simpleRole(property kb.Term) role {
	r := p.role(property)
	p.require(p.isSimple(r))
	return r
}

// inclusion takes in an axiom if it is about the hierarchy, and reports whether it is.
func (p *program) inclusion(axiom kb.Term) bool {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		switch {
		case args[1] == kb.TopObjectProperty || args[1] == kb.TopDataProperty:
		case args[0].Kind() == kb.ObjectPropertyChain:
			p.include(p.role(args[1]), args[0].Args()...)
		default:
			p.include(p.role(args[1]), args[0])
		}
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		for i, property := range args {
			p.include(p.role(property), args[(i+1)%len(args)])
		}
	case kb.InverseObjectProperties, kb.SymmetricObjectProperty:
		p.include(p.role(args[0]).inverse(), args[len(args)-1])
		p.include(p.role(args[len(args)-1]).inverse(), args[0])
	case kb.TransitiveObjectProperty:
		p.include(p.role(args[0]), args[0], args[0])
	default:
		return false
	}
	return true
}

func (p *program) include(super role, path ...kb.Term) {
	forward, backward := make([]role, len(path)), make([]role, len(path))
	for i, property := range path {
		forward[i], backward[len(path)-1-i] = p.role(property), p.role(property).inverse()
	}
	if len(path) > 1 {
		p.chains = append(p.chains, chain{forward, super}, chain{backward, super.inverse()})
		return
	}
	p.told[forward[0]] = append(p.told[forward[0]], super)
	p.told[backward[0]] = append(p.told[backward[0]], super.inverse())
}

func (h *hierarchy) closeHierarchy() {
	h.above = make([][]bool, 2*len(h.roles))
	for r := range h.told {
		above := make([]bool, len(h.above))
		for queue := []role{r}; len(queue) > 0; queue = queue[1:] {
			if s := queue[0]; !above[s] {
				above[s], queue = true, append(queue, h.told[s]...)
			}
		}
		h.above[r] = above
	}
}

func (h *hierarchy) implies(sub, super role) bool {
	return sub == super || int(sub) < len(h.above) && int(super) < len(h.above[sub]) && h.above[sub][super]
}

func (h *hierarchy) isSimple(r role) bool {
	return !slices.ContainsFunc(h.chains, func(c chain) bool { return h.implies(c.super, r) })
}

// restrict adds from ⊑ ∀r.to. Where chains imply r, the states of its automaton become atoms, so that no link is ever derived.
func (p *program) restrict(from atom, r role, to atom) {
	if p.isSimple(r) {
		p.atoms[from].universals = append(p.atoms[from].universals, universal{r, to})
		return
	}
	start, known := p.automata[universal{r, to}]
	if !known {
		start = p.automaton(r, to)
		p.automata[universal{r, to}] = start
	}
	p.rule(start, from)
}

func (p *program) automaton(r role, to atom) (start atom) {
	if p.require(!p.expanding[r]); p.unsupported { // the RBox is not regular
		return top
	}
	p.expanding[r] = true
	defer delete(p.expanding, r)
	start, end := p.fresh(), p.fresh()
	p.rule(to, end)
	p.atoms[start].universals = []universal{{r, end}}
	isR := func(s role) bool { return p.implies(s, r) && p.implies(r, s) }
	for _, c := range p.chains {
		switch last := len(c.path) - 1; {
		case !p.implies(c.super, r):
		case !isR(c.super):
			p.restrict(start, c.super, end)
		case last == 1 && isR(c.path[0]) && isR(c.path[1]):
			p.rule(start, end)
		case isR(c.path[0]):
			p.restrictPath(end, c.path[1:], end)
		case isR(c.path[last]):
			p.restrictPath(start, c.path[:last], start)
		default:
			p.restrictPath(start, c.path, end)
		}
	}
	return start
}

func (p *program) restrictPath(from atom, path []role, to atom) {
	for _, r := range path[:len(path)-1] {
		next := p.fresh()
		p.restrict(from, r, next)
		from = next
	}
	p.restrict(from, path[len(path)-1], to)
}
