package tableau

import (
	"math/bits"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

func (p *program) readAxioms(axioms []kb.Term) {
	// What is known to differ simplifies concepts, and told ranges save work on chains: these come first.
	if p.uniqueNames = slices.Contains(axioms, kb.New(kb.UniqueNames)); !p.uniqueNames {
		p.mergeNames(axioms)
	}
	for i, axiom := range axioms {
		p.readDifferences(axiom, int32(i))
	}
	for _, axiom := range axioms {
		p.readRange(axiom, func(r role, c concept) { p.ranges[r] = append(p.ranges[r], c) })
	}
	for _, axiom := range axioms {
		p.poll()
		p.readRange(axiom, p.addRange)
		p.readClassAxiom(axiom)
		p.readPropertyAxiom(axiom)
		if axiom.Kind() != kb.DifferentIndividuals {
			p.assertions, _ = p.assertionsOf(axiom, p.assertions)
		}
	}
	if p.spied = p.spied || p.needsSpyPoint; p.spied {
		p.addRule(nil, p.link(spyRole, spyPoint))
	}
	for _, empty := range []kb.Term{kb.BottomObjectProperty, kb.BottomDataProperty} {
		p.addRange(p.role(empty).inverse(), bottom)
	}
	if everything := p.role(kb.TopDataProperty); len(p.roles[everything].supers) > 0 {
		p.doubt(bottom)
	}
}

// doubt notes that an axiom is not fully enforced, and that it is safe where everything is in c.
func (p *program) doubt(c concept) {
	if p.doubtful = true; p.strict {
		p.subsume(top, c)
	}
}

// mergeNames makes one individual of the names that are told to be the same.
func (p *program) mergeNames(axioms []kb.Term) {
	aliases := map[kb.Term][]kb.Term{}
	var names []kb.Term
	for _, axiom := range axioms {
		if args := axiom.Args(); axiom.Kind() == kb.SameIndividual {
			names = append(names, args[0])
			for _, name := range args[1:] {
				aliases[name], aliases[args[0]] = append(aliases[name], args[0]), append(aliases[args[0]], name)
			}
		}
	}
	for _, name := range names {
		who := p.individual(name)
		for queue := []kb.Term{name}; len(queue) > 0; queue = queue[1:] {
			p.individuals[queue[0]] = who
			if m := &p.members[who]; !m.named && queue[0].Kind() == kb.NamedIndividual {
				m.named, m.name = true, queue[0]
			}
			queue = append(queue, aliases[queue[0]]...)
			delete(aliases, queue[0])
		}
	}
}

func (p *program) readDifferences(axiom kb.Term, position int32) {
	if axiom.Kind() != kb.DifferentIndividuals {
		return
	}
	for _, name := range axiom.Args() {
		who := p.individual(name)
		if slices.Contains(p.members[who].groups, position) {
			p.assertions = append(p.assertions, assertion{who, bottom})
		}
		p.members[who].groups = append(p.members[who].groups, position)
	}
}

func (p *program) readRange(axiom kb.Term, add func(role, concept)) {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.ObjectPropertyRange, kb.DataPropertyRange:
		add(p.role(args[0]), p.filler(args[1]))
	case kb.ObjectPropertyDomain, kb.DataPropertyDomain:
		add(p.role(args[0]).inverse(), p.compile(args[1]))
	}
}

// addRange asks for c at the end of every path that implies r.
func (p *program) addRange(r role, c concept) {
	switch property := p.roles[r].property; {
	case c == top:
	case property == kb.TopDataProperty && r&1 == 0:
		p.subsume(top, p.only(r, c))
	case property == kb.TopDataProperty || property == kb.TopObjectProperty:
		p.subsume(top, c)
	case p.simple(r) || p.lastEdgesCover(r, c):
		p.ranges[r] = append(p.ranges[r], c)
	default:
		p.pathRanges[r] = append(p.pathRanges[r], c)
	}
}

// lastEdgesCover reports whether every path that implies r ends in an edge of r, or in one with the told range c.
func (p *program) lastEdgesCover(r role, c concept) bool {
	hasRange := func(last role) bool {
		for super := range p.above(last).All {
			if role(super) == r || slices.Contains(p.ranges[role(super)], c) {
				return true
			}
		}
		return false
	}
	for lasts, i := []role{r}, 0; i < len(lasts); i++ {
		for _, chain := range p.chainsInto(lasts[i]) {
			if last := chain.path[len(chain.path)-1]; !hasRange(last) {
				return false
			} else if !slices.Contains(lasts, last) {
				lasts = append(lasts, last)
			}
		}
	}
	return true
}

func (p *program) readClassAxiom(axiom kb.Term) {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		p.subsume(p.compile(args[0]), p.compile(args[1]))
	case kb.EquivalentClasses:
		first := p.compile(args[0])
		for _, other := range p.compileAll(args[1:]) {
			p.subsume(first, other)
			p.subsume(other, first)
		}
	case kb.DisjointClasses:
		p.separate(p.compileAll(args))
	case kb.DisjointUnion:
		whole, parts := p.compile(args[0]), p.compileAll(args[1:])
		p.subsume(whole, p.or(parts...))
		p.subsume(p.or(parts...), whole)
		p.separate(parts)
	case kb.HasKey:
		p.keys = append(p.keys, key{p.compile(args[0]), p.rolesOf(args[1:])})
	case kb.DLSafeRule:
		p.readRule(axiom)
	}
}

// separate makes classes disjoint. Many are each given a binary number, rather than a rule for each pair.
func (p *program) separate(classes []concept) {
	if len(classes) <= 16 {
		for i, c := range classes {
			for _, other := range classes[:i] {
				p.subsume(p.and(c, other), bottom)
			}
		}
		return
	}
	for bit := range bits.Len(uint(len(classes) - 1)) {
		digit := p.newName(0)
		for i, c := range classes {
			p.subsume(c, digit^concept(i>>bit&1))
		}
	}
}

func (p *program) readPropertyAxiom(axiom kb.Term) {
	switch args := axiom.Args(); axiom.Kind() {
	case kb.FunctionalObjectProperty, kb.FunctionalDataProperty:
		p.makeFunctional(p.role(args[0]))
	case kb.InverseFunctionalObjectProperty:
		p.makeFunctional(p.role(args[0]).converse())
	case kb.ReflexiveObjectProperty:
		p.subsume(top, p.edgeTo(p.role(args[0]), self))
	case kb.IrreflexiveObjectProperty:
		if r := p.role(args[0]); p.plainlyTransitive(r) {
			p.exclude(r, r.inverse())
		} else {
			p.subsume(p.loop(r), bottom)
		}
	case kb.AsymmetricObjectProperty:
		p.exclude(p.role(args[0]), p.role(args[0]).converse())
	case kb.DisjointObjectProperties, kb.DisjointDataProperties:
		roles := p.rolesOf(args)
		for i, r := range roles {
			for _, other := range roles[:i] {
				p.exclude(r, other)
			}
		}
	}
}

func (p *program) makeFunctional(r role) {
	p.subsume(top, p.atLeast(2, r, top).not())
	for _, sub := range p.below(r) {
		p.roles[sub].announced = true
	}
}

// exclude makes two roles disjoint.
func (p *program) exclude(r, s role) {
	for _, pair := range [][2]role{{r, s}, {s, r}} {
		r, s := pair[0], pair[1]
		if property := p.roles[r].property; property == kb.TopObjectProperty || property == kb.TopDataProperty {
			p.addRange(s.inverse(), bottom)
			continue
		}
		switch {
		case p.simple(r):
		case !p.equivalent(s, r.inverse()) || !p.plainlyTransitive(r):
			p.doubt(p.or(p.beyond(r, bottom), p.only(s, bottom)))
		case !slices.Contains(p.strictOrders, s):
			p.strictOrders = append(p.strictOrders, r)
		}
		for _, sub := range p.below(r) {
			p.roles[sub].disjoint = append(p.roles[sub].disjoint, s)
			p.roles[sub.inverse()].disjoint = append(p.roles[sub.inverse()].disjoint, s.inverse())
			p.roles[sub].announced, p.roles[sub.inverse()].announced = true, true
		}
	}
}
