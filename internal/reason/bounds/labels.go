package bounds

import (
	"hash/maphash"
	"slices"
)

// A label is a set of atoms that is closed under the rules. Individuals of one kind have the same label,
// and whatever follows from a label is worked out once.
type label int32

const (
	// clash stands for every set that has bottom.
	clash label = iota
	// least has only what holds of everything, unless that is a clash too.
	least
)

type labelInfo struct {
	atoms []atom // in order
	// demands are those of the atoms, but for the disjunctions that they satisfy.
	demands []*demand
	// classes counts the class names.
	classes int
}

type labels struct {
	*program
	all []labelInfo
	// work counts the atoms in all the sets that have been closed.
	work int

	byHash                 map[uint64]label
	joins, meets, messages map[[2]int32]label
	singletons             map[atom]label
	seed                   maphash.Seed
	held                   []bool
	members                []atom
}

func newLabels(p *program) *labels {
	l := &labels{
		program: p, all: make([]labelInfo, 1), held: make([]bool, len(p.atoms)), seed: maphash.MakeSeed(), byHash: map[uint64]label{},
		joins: map[[2]int32]label{}, meets: map[[2]int32]label{}, messages: map[[2]int32]label{}, singletons: map[atom]label{},
	}
	l.closure(nil, []atom{top})
	return l
}

// isVoid reports whether the rules leave no label at all.
func (l *labels) isVoid() bool { return len(l.all) == 1 }

func (l *labels) has(x label, a atom) bool {
	_, found := slices.BinarySearch(l.all[x].atoms, a)
	return found
}

// closure returns the label of a closed set and further atoms.
func (l *labels) closure(closed, more []atom) label {
	l.members = append(l.members[:0], closed...)
	for _, a := range closed {
		l.held[a] = true
	}
	add := func(a atom) {
		if !l.held[a] {
			l.held[a], l.members = true, append(l.members, a)
		}
	}
	for _, a := range more {
		add(a)
	}
	for i := len(closed); i < len(l.members) && !l.held[bottom]; i++ {
		for _, r := range l.atoms[l.members[i]].rules {
			if !slices.ContainsFunc(r.body, func(a atom) bool { return !l.held[a] }) {
				add(r.head)
			}
		}
	}
	l.work += len(l.members)
	result := clash
	if !l.held[bottom] {
		result = l.intern()
	}
	for _, a := range l.members {
		l.held[a] = false
	}
	return result
}

// intern returns the label of the members.
func (l *labels) intern() label {
	hash := uint64(0)
	for _, a := range l.members {
		hash += maphash.Comparable(l.seed, a) // a sum, so that only a new label needs sorting
	}
	for ; l.byHash[hash] != clash; hash++ {
		atoms := l.all[l.byHash[hash]].atoms
		if len(atoms) == len(l.members) && !slices.ContainsFunc(atoms, func(a atom) bool { return !l.held[a] }) {
			return l.byHash[hash]
		}
	}
	info := labelInfo{atoms: slices.Clone(l.members)}
	slices.Sort(info.atoms)
	for _, a := range info.atoms {
		if l.atoms[a].class != 0 {
			info.classes++
		}
		if d := &l.atoms[a].demand; d.kind != nothing && !slices.ContainsFunc(d.options, func(a atom) bool { return l.held[a] }) {
			info.demands = append(info.demands, d)
		}
	}
	l.byHash[hash], l.all = label(len(l.all)), append(l.all, info)
	return l.byHash[hash]
}

func (l *labels) of(a atom) label {
	x, known := l.singletons[a]
	if !known {
		x = l.closure(l.all[least].atoms, []atom{a})
		l.singletons[a] = x
	}
	return x
}

// join returns the least label that has the atoms of both.
func (l *labels) join(x, y label) label {
	switch {
	case x == y || y == least || x == clash:
		return x
	case x == least || y == clash:
		return y
	}
	z, known := l.joins[[2]int32{int32(x), int32(y)}]
	if !known {
		z = l.closure(l.all[x].atoms, l.all[y].atoms)
		l.joins[[2]int32{int32(x), int32(y)}] = z
	}
	return z
}

// meet returns the atoms that both have.
func (l *labels) meet(x, y label) label {
	switch {
	case x == y || y == clash:
		return x
	case x == clash:
		return y
	}
	z, known := l.meets[[2]int32{int32(x), int32(y)}]
	if !known {
		z = l.closure(slices.DeleteFunc(slices.Clone(l.all[x].atoms), func(a atom) bool { return !l.has(y, a) }), nil)
		l.meets[[2]int32{int32(x), int32(y)}] = z
	}
	return z
}

// message returns what a label asks of whatever a role leads to.
func (l *labels) message(x label, r role) label {
	m, known := l.messages[[2]int32{int32(x), int32(r)}]
	if !known {
		var fillers []atom
		for _, a := range l.all[x].atoms {
			for _, u := range l.atoms[a].universals {
				if l.implies(r, u.role) {
					fillers = append(fillers, u.filler)
				}
			}
		}
		m = l.closure(l.all[least].atoms, fillers)
		l.messages[[2]int32{int32(x), int32(r)}] = m
	}
	return m
}

// inAllCases returns what holds whichever option of a disjunction is taken.
func (l *labels) inAllCases(x label, options []atom) label {
	common := clash
	for _, option := range options {
		common = l.meet(common, l.join(x, l.of(option)))
	}
	return common
}

// first returns the first demand of a kind, or nil.
func (l *labels) first(x label, kind demandKind) *demand {
	for _, d := range l.all[x].demands {
		if d.kind == kind {
			return d
		}
	}
	return nil
}
