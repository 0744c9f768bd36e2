package tableau

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/tableau/count"
	"github.com/kbctl/kbctl/kb"
)

// A role is an object or data property, or its inverse, which is numbered next to it.
type role int32

const (
	spyRole   role = 0 // from every element to the spy point
	universal role = 2
)

func (r role) inverse() role { return r ^ 1 }

// converse is inverse, but knows that the universal property is its own.
func (r role) converse() role {
	if r == universal {
		return r
	}
	return r.inverse()
}

// A reason leads to a role by way of an axiom.
type reason struct {
	role  role
	axiom kb.Term
}

type roleInfo struct {
	property     kb.Term
	supers, subs []reason // as told
	chains       []*chain // those told to imply it
	uses         []reason // the roles implied by chains that it is in
	disjoint     []role
	// composite is the role, itself or one below, that makes this one not simple; its axiom is zero if none does.
	composite reason
	above     count.Set // nil until implies is asked
}

type chain struct {
	path  []role
	axiom kb.Term
	// cycles has, for each member of the path that is defined in terms of the whole, the axioms that do so.
	cycles [][]kb.Term
}

// An rbox holds what the axioms say about properties alone.
type rbox struct {
	roles []*roleInfo
	ids   map[kb.Term]role
	// needsSpyPoint is set if the universal property implies another.
	needsSpyPoint bool
}

func newRBox(axioms []kb.Term) *rbox {
	b := &rbox{roles: []*roleInfo{{}, {}}, ids: map[kb.Term]role{}}
	b.role(kb.TopObjectProperty)
	for _, axiom := range axioms {
		b.read(axiom)
	}
	for r, info := range b.roles {
		for _, c := range info.chains {
			b.markComposite(role(r), c.axiom)
			b.findCycles(role(r), c)
		}
	}
	return b
}

func (b *rbox) role(property kb.Term) role {
	if property.Kind() == kb.ObjectInverseOf {
		return b.role(property.Arg(0)).converse()
	}
	r, ok := b.ids[property]
	if !ok {
		r = role(len(b.roles))
		b.ids[property] = r
		b.roles = append(b.roles, &roleInfo{property: property}, &roleInfo{property: property})
	}
	return r
}

func (b *rbox) rolesOf(properties []kb.Term) []role {
	roles := make([]role, len(properties))
	for i, property := range properties {
		roles[i] = b.role(property)
	}
	return roles
}

func (b *rbox) read(axiom kb.Term) {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubObjectPropertyOf, kb.SubDataPropertyOf:
		path := args[:1]
		if args[0].Kind() == kb.ObjectPropertyChain {
			path = args[0].Args()
		}
		b.include(axiom, b.role(args[1]), b.rolesOf(path)...)
	case kb.EquivalentObjectProperties, kb.EquivalentDataProperties:
		for i, arg := range args {
			b.include(axiom, b.role(arg), b.role(args[(i+1)%len(args)]))
		}
	case kb.InverseObjectProperties, kb.SymmetricObjectProperty:
		r, s := b.role(args[0]), b.role(args[len(args)-1]).converse()
		b.include(axiom, r, s)
		b.include(axiom, s, r)
	case kb.TransitiveObjectProperty:
		r := b.role(args[0])
		b.include(axiom, r, r, r)
	}
}

// include records that a path implies a role, and the same of their inverses.
func (b *rbox) include(axiom kb.Term, super role, path ...role) {
	if super == universal || b.roles[super].property == kb.TopDataProperty {
		return
	}
	var forward, backward []role
	for _, r := range path {
		if r == universal {
			forward, b.needsSpyPoint = append(forward, spyRole, spyRole.inverse()), true
		} else {
			forward = append(forward, r)
		}
	}
	for _, r := range slices.Backward(forward) {
		backward = append(backward, r.inverse())
	}
	b.includeOneWay(axiom, super, forward)
	b.includeOneWay(axiom, super.inverse(), backward)
}

func (b *rbox) includeOneWay(axiom kb.Term, super role, path []role) {
	info := b.roles[super]
	if len(path) == 1 {
		info.subs = append(info.subs, reason{path[0], axiom})
		b.roles[path[0]].supers = append(b.roles[path[0]].supers, reason{super, axiom})
		return
	}
	info.chains = append(info.chains, &chain{path: path, axiom: axiom, cycles: make([][]kb.Term, len(path))})
	for _, r := range path {
		b.roles[r].uses = append(b.roles[r].uses, reason{super, axiom})
	}
}

// implies reports whether every edge of sub is one of super.
func (b *rbox) implies(sub, super role) bool {
	return sub == super || b.above(sub).Has(int(super))
}

// above returns the roles that r implies.
func (b *rbox) above(r role) count.Set {
	if above := b.roles[r].above; above != nil {
		return above
	}
	above := count.NewSet(len(b.roles))
	above.Add(int(r))
	for queue := []role{r}; len(queue) > 0; queue = queue[1:] {
		for _, super := range b.roles[queue[0]].supers {
			if !above.Has(int(super.role)) {
				above.Add(int(super.role))
				queue = append(queue, super.role)
			}
		}
	}
	b.roles[r].above = above
	return above
}

func (b *rbox) equivalent(r, s role) bool { return b.implies(r, s) && b.implies(s, r) }

func (b *rbox) simple(r role) bool { return b.roles[r].composite.axiom == 0 }

func (b *rbox) markComposite(r role, axiom kb.Term) {
	b.roles[r].composite = reason{r, axiom}
	for queue := []role{r}; len(queue) > 0; queue = queue[1:] {
		for _, super := range b.roles[queue[0]].supers {
			if b.simple(super.role) {
				b.roles[super.role].composite = reason{queue[0], super.axiom}
				queue = append(queue, super.role)
			}
		}
	}
}

// findCycles looks for members of a chain that depend on the role it implies. At either end, the role
// itself does no harm: the language of its paths stays regular.
func (b *rbox) findCycles(super role, c *chain) {
	var from map[role]reason
	for i, member := range c.path {
		if (i == 0 || i == len(c.path)-1) && b.equivalent(member, super) {
			continue
		}
		if from == nil {
			from = b.dependants(super)
		}
		if _, cyclic := from[member]; cyclic {
			c.cycles[i] = []kb.Term{c.axiom}
			for r := member; r != super; r = from[r].role {
				c.cycles[i] = append(c.cycles[i], from[r].axiom)
			}
		}
	}
}

// dependants returns the roles whose paths are made with those of r, each with the way back to r.
func (b *rbox) dependants(r role) map[role]reason {
	from := map[role]reason{r: {}}
	for queue := []role{r}; len(queue) > 0; queue = queue[1:] {
		for _, list := range [][]reason{b.roles[queue[0]].supers, b.roles[queue[0]].uses} {
			for _, next := range list {
				if _, seen := from[next.role]; !seen {
					from[next.role] = reason{queue[0], next.axiom}
					queue = append(queue, next.role)
				}
			}
		}
	}
	return from
}

// below returns r and the roles that imply it.
func (b *rbox) below(r role) []role {
	found, seen := []role{r}, map[role]bool{r: true}
	for i := 0; i < len(found); i++ {
		for _, sub := range b.roles[found[i]].subs {
			if !seen[sub.role] {
				seen[sub.role] = true
				found = append(found, sub.role)
			}
		}
	}
	return found
}

// chainsInto returns the chains that imply r, or a role below it.
func (b *rbox) chainsInto(r role) (chains []*chain) {
	for _, sub := range b.below(r) {
		chains = append(chains, b.roles[sub].chains...)
	}
	return chains
}

// plainlyTransitive reports whether the paths that imply r are just those made of its own edges.
func (b *rbox) plainlyTransitive(r role) bool {
	chains := b.chainsInto(r)
	return slices.ContainsFunc(chains, func(c *chain) bool {
		return len(c.path) == 2 && b.implies(r, c.path[0]) && b.implies(r, c.path[1])
	}) && !slices.ContainsFunc(chains, func(c *chain) bool {
		return slices.ContainsFunc(c.path, func(member role) bool { return !b.implies(member, r) })
	})
}

// exclusive reports whether no edge can have both roles.
func (b *rbox) exclusive(r, s role) bool {
	return slices.ContainsFunc(b.roles[r].disjoint, func(other role) bool { return b.implies(s, other) })
}
