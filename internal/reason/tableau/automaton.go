package tableau

import (
	"encoding/binary"
	"slices"
)

// A stateID is the position of a state in program.states. Zero is none.
type stateID int32

// A state belongs to the automaton that accepts the paths which imply some role, after Horrocks and
// Sattler, "Decidability of SHIQ with complex role inclusion axioms" (2004).
type state struct {
	moves     []move
	accepting bool
}

// A move follows an edge of a role, or of one below it.
type move struct {
	role role
	to   stateID
}

// An automaton is a run of states without empty moves, the first of which is the start.
type automaton struct {
	start, end stateID
}

// A draft is an automaton under construction. Its start is state 0, and it accepts in state 1.
type draft struct {
	moves  [][]move
	jumps  [][]stateID
	shared map[role]stateID // see overstate
}

func (d *draft) newState() stateID {
	d.moves, d.jumps = append(d.moves, nil), append(d.jumps, nil)
	return stateID(len(d.moves) - 1)
}

func (d *draft) move(from stateID, r role, to stateID) {
	d.moves[from] = append(d.moves[from], move{r, to})
}

func (d *draft) jump(from, to stateID) { d.jumps[from] = append(d.jumps[from], to) }

func (p *program) automatonOf(r role) automaton {
	if a, ok := p.automata[r]; ok {
		return a
	}
	d := draft{shared: map[role]stateID{}}
	start, end := d.newState(), d.newState()
	d.move(start, r, end)
	for _, same := range p.below(r) {
		if !p.implies(r, same) {
			continue
		}
		for _, sub := range p.roles[same].subs {
			if !p.simple(sub.role) && !p.implies(r, sub.role) {
				p.embed(&d, start, sub.role, end)
			}
		}
		for _, c := range p.roles[same].chains {
			p.embedChain(&d, r, c)
		}
	}
	p.automata[r] = p.minimise(p.withoutJumps(&d))
	return p.automata[r]
}

// embedChain adds the paths of a chain that implies r. Where r is at an end of it, they loop.
func (p *program) embedChain(d *draft, r role, c *chain) {
	var from, to stateID = 0, 1
	first, end := 0, len(c.path)
	if p.equivalent(c.path[first], r) {
		from, first = 1, first+1
	}
	if p.equivalent(c.path[end-1], r) {
		to, end = 0, end-1
	}
	for i := first; i < end; i++ {
		next := d.newState()
		if c.cycles[i] == nil {
			p.embed(d, from, c.path[i], next)
		} else {
			p.approximate(d, from, c.path[i], next)
		}
		from = next
	}
	d.jump(from, to)
}

// embed adds a copy of the automaton of r between two states.
func (p *program) embed(d *draft, from stateID, r role, to stateID) {
	if p.simple(r) {
		d.move(from, r, to)
		return
	}
	a := p.automatonOf(r)
	shift := stateID(len(d.moves)) - a.start
	for _, s := range p.states[a.start:a.end] {
		copied := d.newState()
		for _, m := range s.moves {
			d.move(copied, m.role, m.to+shift)
		}
		if s.accepting {
			d.jump(copied, to)
		}
	}
	d.jump(from, a.start+shift)
}

// approximate stands in for embed where the paths of r need not form a regular language. It adds
// too few of them or, if the program is strict, too many.
func (p *program) approximate(d *draft, from stateID, r role, to stateID) {
	if p.doubtful = true; p.strict {
		p.overstate(d, from, r, to)
	} else {
		p.spell(d, from, r, to, d.move)
	}
}

// overstate gives r one pair of states wherever it is used, so that its paths forget where to return to.
func (p *program) overstate(d *draft, from stateID, r role, to stateID) {
	if p.simple(r) {
		d.move(from, r, to)
		return
	}
	start, ok := d.shared[r]
	if !ok {
		start = d.newState()
		d.shared[r] = start
		p.spell(d, start, r, d.newState(), func(from stateID, r role, to stateID) { p.overstate(d, from, r, to) })
	}
	d.jump(from, start)
	d.jump(start+1, to)
}

// spell adds an edge of r and each chain that implies it, leaving the members of chains to add.
func (p *program) spell(d *draft, from stateID, r role, to stateID, add func(from stateID, r role, to stateID)) {
	d.move(from, r, to)
	for _, c := range p.chainsInto(r) {
		at := from
		for _, member := range c.path {
			next := d.newState()
			add(at, member, next)
			at = next
		}
		d.jump(at, to)
	}
}

// withoutJumps returns the states that moves can reach, each with the moves of all that it jumps to.
func (p *program) withoutJumps(d *draft) []state {
	var states []state
	order, number, seen := []stateID{0}, make([]stateID, len(d.moves)), make([]int, len(d.moves))
	for i := 0; i < len(order); i++ {
		p.poll()
		var s state
		seen[order[i]] = i + 1
		for closure := []stateID{order[i]}; len(closure) > 0; closure = closure[1:] {
			s.accepting = s.accepting || closure[0] == 1
			for _, m := range d.moves[closure[0]] {
				if number[m.to] == 0 {
					number[m.to], order = stateID(len(order)), append(order, m.to)
				}
				s.moves = append(s.moves, move{m.role, number[m.to]})
			}
			for _, next := range d.jumps[closure[0]] {
				if seen[next] != i+1 {
					seen[next], closure = i+1, append(closure, next)
				}
			}
		}
		p.spend(8 * len(s.moves))
		states = append(states, s)
	}
	return states
}

// minimise merges bisimilar states, and stores the result.
func (p *program) minimise(states []state) automaton {
	block, next := make([]stateID, len(states)), make([]stateID, len(states))
	numbers := map[string]stateID{}
	var merged []state
	var key []byte
	var moves, stored []move
	for blocks := -1; blocks != len(merged); block, next = next, block {
		p.poll()
		blocks, merged, stored = len(merged), merged[:0], stored[:0]
		clear(numbers)
		for i, s := range states {
			moves = p.essential(append(moves[:0], s.moves...), block)
			key = binary.AppendUvarint(key[:0], uint64(block[i]))
			if s.accepting {
				key = append(key, 0)
			}
			for _, m := range moves {
				key = binary.LittleEndian.AppendUint64(key, uint64(m.role)<<32|uint64(m.to))
			}
			number, ok := numbers[string(key)]
			if !ok {
				number, stored = stateID(len(merged)), append(stored, moves...)
				s.moves = slices.Clip(stored[len(stored)-len(moves):])
				numbers[string(key)], merged = number, append(merged, s)
			}
			next[i] = number
		}
	}
	start := stateID(len(p.states))
	for _, s := range merged {
		for i := range s.moves {
			s.moves[i].to += start
		}
	}
	p.states = append(p.states, merged...)
	return automaton{start, stateID(len(p.states))}
}

// essential turns moves, in place, into moves between blocks, and drops those that a more general one covers.
func (p *program) essential(moves []move, block []stateID) []move {
	packed := make([]uint64, 0, 128)
	for _, m := range moves {
		packed = append(packed, uint64(block[m.to])<<32|uint64(m.role))
	}
	slices.Sort(packed)
	kept, run := moves[:0], 0
	for _, bits := range slices.Compact(packed) {
		m := move{role(uint32(bits)), stateID(bits >> 32)}
		if run < len(kept) && kept[run].to != m.to {
			run = len(kept)
		}
		if !slices.ContainsFunc(kept[run:], func(k move) bool { return p.implies(m.role, k.role) }) {
			rest := slices.DeleteFunc(kept[run:], func(k move) bool { return p.implies(k.role, m.role) })
			kept = append(kept[:run+len(rest)], m)
		}
	}
	return kept
}
