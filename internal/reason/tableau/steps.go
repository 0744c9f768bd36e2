package tableau

import "iter"

// along returns the concept that asks for filler wherever a path from a state is accepted.
func (p *program) along(s stateID, filler concept) concept {
	if len(p.states[s].moves) == 0 {
		return filler
	}
	return p.intern(shape{kind: isAll, state: s, filler: filler}, shape{kind: isUnused})
}

// stepsOf returns what a concept of the kind isAll asks of neighbours.
func (p *program) stepsOf(c concept) []step {
	e := p.entries[c]
	if e.steps == nil {
		e.steps = p.findSteps(e)
	}
	return e.steps
}

// across yields what the concepts of the kind isAll ask for at the end of an edge, each after the one that asks.
func (p *program) across(r role, universals ...concept) iter.Seq2[concept, concept] {
	return func(yield func(all, filler concept) bool) {
		above := p.above(r)
		for _, all := range universals {
			for _, step := range p.stepsOf(all) {
				if above.Has(int(step.role)) && !yield(all, step.filler) {
					return
				}
			}
		}
	}
}

func (p *program) findSteps(e *entry) (steps []step) {
	from := e.state
	if from == 0 {
		if p.simple(e.role) {
			return []step{{e.role, e.filler}}
		}
		from = p.automatonOf(e.role).start
	}
	for _, m := range p.states[from].moves {
		steps = append(steps, step{m.role, p.along(m.to, e.filler)})
	}
	return steps
}

// beyond returns the concept that asks for filler at the end of every path of two or more edges that implies r.
func (p *program) beyond(r role, filler concept) concept {
	start, stepping := p.automatonOf(r).start, state{}
	for _, m := range p.states[start].moves {
		if moves := p.states[m.to].moves; len(moves) > 0 {
			stepping.moves = append(stepping.moves, move{m.role, stateID(len(p.states))})
			p.states = append(p.states, state{moves: moves})
		}
	}
	p.states = append(p.states, stepping)
	return p.along(stateID(len(p.states)-1), filler)
}
