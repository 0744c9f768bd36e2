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
	begins       []role   // those of them whose chains start with it
	disjoint     []role
	// announced means that a successor is always told of such an edge, since it is sure to need to know.
	announced bool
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
	from := make([]reason, len(b.roles))
	for r, info := range b.roles {
		if len(info.chains) > 0 {
			b.traceDependants(role(r), from)
		}
		for _, c := range info.chains {
			b.markComposite(role(r), c.axiom)
			b.findCycles(role(r), c, from)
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
	b.roles[path[0]].begins = append(b.roles[path[0]].begins, super)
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
func (b *rbox) findCycles(super role, c *chain, from []reason) {
	for i, member := range c.path {
		if (i == 0 || i == len(c.path)-1) && b.equivalent(member, super) {
			continue
		}
		if member == super || from[member].axiom != 0 {
			c.cycles[i] = []kb.Term{c.axiom}
			for r := member; r != super; r = from[r].role {
				c.cycles[i] = append(c.cycles[i], from[r].axiom)
			}
		}
	}
}

// traceDependants notes in from, for each other role whose paths are made with those of r, the way back to r.
func (b *rbox) traceDependants(r role, from []reason) {
	clear(from)
	queue := append(make([]role, 0, 64), r)
	for i := 0; i < len(queue); i++ {
		for _, list := range [...][]reason{b.roles[queue[i]].supers, b.roles[queue[i]].uses} {
			for _, next := range list {
				if next.role != r && from[next.role].axiom == 0 {
					from[next.role], queue = reason{queue[i], next.axiom}, append(queue, next.role)
				}
			}
		}
	}
}

// below returns r and the roles that imply it.
func (b *rbox) below(r role) []role {
	found := b.newRoleList(r)
	for i := 0; i < len(found.roles); i++ {
		for _, sub := range b.roles[found.roles[i]].subs {
			found.add(sub.role)
		}
	}
	return found.roles
}

// begunBy returns the roles that a path can imply if its first edge is one of r.
func (b *rbox) begunBy(r role) []role {
	found := b.newRoleList(r)
	for i := 0; i < len(found.roles); i++ {
		info := b.roles[found.roles[i]]
		for _, super := range info.supers {
			found.add(super.role)
		}
		for _, whole := range info.begins {
			found.add(whole)
		}
	}
	return found.roles
}

// A roleList has each role once, in the order of adding.
type roleList struct {
	roles []role
	seen  count.Set
}

func (b *rbox) newRoleList(first role) roleList {
	list := roleList{seen: count.NewSet(len(b.roles))}
	list.add(first)
	return list
}

func (l *roleList) add(r role) {
	if !l.seen.Has(int(r)) {
		l.seen.Add(int(r))
		l.roles = append(l.roles, r)
	}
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
