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
		d.moves[copied] = make([]move, 0, len(s.moves))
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
	states := make([]state, 0, len(d.moves))
	var moves []move
	var closure []stateID
	order, number, seen := []stateID{0}, make([]stateID, len(d.moves)), make([]int, len(d.moves))
	for i := 0; i < len(order); i++ {
		p.poll()
		var s state
		seen[order[i]] = i + 1
		moves, closure = moves[:0], append(closure[:0], order[i])
		for k := 0; k < len(closure); k++ {
			s.accepting = s.accepting || closure[k] == 1
			for _, m := range d.moves[closure[k]] {
				if number[m.to] == 0 {
					number[m.to], order = stateID(len(order)), append(order, m.to)
				}
				moves = append(moves, move{m.role, number[m.to]})
			}
			for _, next := range d.jumps[closure[k]] {
				if seen[next] != i+1 {
					seen[next], closure = i+1, append(closure, next)
				}
			}
		}
		s.moves = slices.Clone(moves)
		p.spend(8 * len(s.moves))
		states = append(states, s)
	}
	return states
}

// minimise merges bisimilar states, and stores the result.
func (p *program) minimise(states []state) automaton {
	block, firsts := p.refine(states)
	start := stateID(len(p.states))
	for _, first := range firsts {
		s := states[first]
		s.moves = slices.Clip(p.essential(s.moves, block))
		for i := range s.moves {
			s.moves[i].to += start
		}
		p.states = append(p.states, s)
	}
	return automaton{start, stateID(len(p.states))}
}

// refine returns the block of bisimilar states that each state is in, and the first state of each block.
// A round looks only at the blocks that can split: those of several states, one of which leads to a state that has just moved.
func (p *program) refine(states []state) (block, firsts []stateID) {
	block, firsts = make([]stateID, len(states)), []stateID{0}
	next, numbers := make([]stateID, len(states)), map[string]stateID{}
	unstable := make([]bool, len(states)) // by block
	var key []byte
	var moves []move
	for unstable[0] = true; slices.Contains(unstable, true); copy(block, next) {
		p.poll()
		clear(numbers)
		for i, s := range states {
			if !unstable[block[i]] {
				continue
			}
			if key = binary.AppendUvarint(key[:0], uint64(block[i])); s.accepting {
				key = append(key, 0)
			}
			moves = p.essential(append(moves[:0], s.moves...), block)
			for _, m := range moves {
				key = binary.LittleEndian.AppendUint64(key, uint64(m.role)<<32|uint64(m.to))
			}
			number, ok := numbers[string(key)]
			if !ok {
				if number = block[i]; firsts[number] != stateID(i) {
					number, firsts = stateID(len(firsts)), append(firsts, stateID(i))
				}
				numbers[string(key)] = number
			}
			next[i] = number
		}
		markUnstable(unstable, states, block, next)
	}
	return block, firsts
}

func markUnstable(unstable []bool, states []state, before, block []stateID) {
	clear(unstable)
	sizes := make([]int32, len(states))
	for _, b := range block {
		sizes[b]++
	}
	for i, s := range states {
		if b := block[i]; sizes[b] > 1 && !unstable[b] {
			unstable[b] = slices.ContainsFunc(s.moves, func(m move) bool { return before[m.to] != block[m.to] })
		}
	}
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
