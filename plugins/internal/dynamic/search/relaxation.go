package search

import "math/bits"

const (
	// unreachable is the cost of a fact that cannot be reached, and the estimate for a state from which there is no plan.
	unreachable = 1 << 30
	// none stands for no fact or operator.
	none = -1
)

// A relaxation is the problem without its deletes and tests. Its first operators are the actions, at a cost of one.
// Free ones follow: from each fact of a clause to a new fact for that clause, and from the goal to a new fact for that.
type relaxation struct {
	operators         []operator
	neededBy, addedBy [][]int32
	// always is needed by the operators that need nothing else.
	always, goal int32

	// These are by operator: its price, and how many of its needs are still to be reached, at first and for now.
	fullPrice, price []uint8
	needs, pending   []int32
	// supporter is the needed fact that is reached last.
	supporter []int32
	// These are by fact: its h^max cost, and an operator that reaches it at that.
	cost, achiever []int32

	initial, now, later []int32
}

type operator struct{ needs, adds []int32 }

func relax(p *Problem) *relaxation {
	r := &relaxation{operators: make([]operator, len(p.Actions)), always: int32(p.Facts), goal: int32(p.Facts + 1)}
	facts := p.Facts + 2
	needsOf := func(c *Condition) []int32 {
		needs := narrow(c.Facts)
		for _, clause := range c.Clauses {
			for _, fact := range narrow(clause) {
				r.operators = append(r.operators, operator{[]int32{fact}, []int32{int32(facts)}})
			}
			needs, facts = append(needs, int32(facts)), facts+1
		}
		if len(needs) == 0 {
			return []int32{r.always}
		}
		return needs
	}
	for i := range p.Actions {
		needs := needsOf(&p.Actions[i].Condition)
		r.operators[i] = operator{needs, narrow(p.Actions[i].Adds)}
	}
	goal := operator{needsOf(&p.Goal), []int32{r.goal}}
	r.operators = append(r.operators, goal)

	n := len(r.operators)
	r.fullPrice, r.price = make([]uint8, n), make([]uint8, n)
	r.needs, r.pending, r.supporter = make([]int32, n), make([]int32, n), make([]int32, n)
	r.neededBy, r.addedBy, r.cost, r.achiever = make([][]int32, facts), make([][]int32, facts), make([]int32, facts), make([]int32, facts)
	for i, o := range r.operators {
		if r.needs[i] = int32(len(o.needs)); i < len(p.Actions) {
			r.fullPrice[i] = 1
		}
		for _, fact := range o.needs {
			r.neededBy[fact] = append(r.neededBy[fact], int32(i))
		}
		for _, fact := range o.adds {
			r.addedBy[fact] = append(r.addedBy[fact], int32(i))
		}
	}
	copy(r.price, r.fullPrice)
	return r
}

func narrow(facts []int) []int32 {
	narrowed := make([]int32, len(facts))
	for i, fact := range facts {
		narrowed[i] = int32(fact)
	}
	return narrowed
}

func (r *relaxation) start(s State) {
	r.initial = append(r.initial[:0], r.always)
	for i := range len(s) {
		for b := s[i]; b != 0; b &= b - 1 {
			r.initial = append(r.initial, int32(8*i+bits.TrailingZeros8(b)))
		}
	}
}

// hMax gives each fact the cost of its cheapest operator, which is that of the operator's supporter plus its price,
// and returns that of the goal. It stops early if that is zero.
func (r *relaxation) hMax() int32 {
	cost, pending := r.cost, r.pending
	for fact := range cost {
		cost[fact] = unreachable
	}
	copy(pending, r.needs)
	now, later := r.now[:0], r.later[:0]
	now = append(now, r.initial...)
	for _, fact := range now {
		cost[fact], r.achiever[fact] = 0, none
	}
	for level := int32(0); len(now) > 0 && cost[r.goal] > 0; level++ {
		for next := 0; next < len(now) && cost[r.goal] > 0; next++ {
			fact := now[next]
			if cost[fact] < level {
				continue
			}
			for _, i := range r.neededBy[fact] {
				if pending[i]--; pending[i] > 0 {
					continue
				}
				r.supporter[i] = fact
				after := level + int32(r.price[i])
				for _, added := range r.operators[i].adds {
					if after >= cost[added] {
						continue
					}
					if cost[added], r.achiever[added] = after, i; after == level {
						now = append(now, added)
					} else {
						later = append(later, added)
					}
				}
			}
		}
		now, later = later, now[:0]
	}
	r.now, r.later = now, later
	return cost[r.goal]
}
