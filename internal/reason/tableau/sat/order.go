package sat

// An order ranks the variables that took part in the conflicts of a hard call, the most recent and
// frequent first. Easy calls do without, since deciding only by the agenda gives smaller models.
type order struct {
	active    bool
	ranks     []rank // by variable
	ranked    []Var
	heap      []Var
	increment float64
}

type rank struct {
	activity float64
	position int32 // in the heap, from 1
	phase    Lit   // the sign that it last had
}

func (o *order) clear() {
	for _, v := range o.ranked {
		o.ranks[v] = rank{}
	}
	o.active, o.ranked, o.heap, o.increment = false, o.ranked[:0], o.heap[:0], 1
}

func (o *order) bump(vars []Var) {
	for _, v := range vars {
		if missing := int(v) + 1 - len(o.ranks); missing > 0 {
			o.ranks = append(o.ranks, make([]rank, missing)...)
		}
		r := &o.ranks[v]
		if r.activity == 0 {
			o.ranked = append(o.ranked, v)
		}
		if r.activity += o.increment; r.position > 0 {
			o.raise(v, int(r.position))
		}
	}
	if o.increment *= 1.05; o.increment > 1e100 {
		for _, v := range o.ranked {
			o.ranks[v].activity = o.ranks[v].activity/o.increment + 1e-100
		}
		o.increment = 1
	}
}

// release makes the variables of undone literals available again.
func (o *order) release(undone []Lit) {
	for _, l := range undone {
		if v := l.Var(); int(v) < len(o.ranks) && o.ranks[v].activity > 0 {
			if o.ranks[v].phase = l & 1; o.ranks[v].position == 0 {
				o.heap = append(o.heap, v)
				o.raise(v, len(o.heap))
			}
		}
	}
}

func (o *order) put(v Var, position int) {
	o.heap[position-1], o.ranks[v].position = v, int32(position)
}

func (o *order) activityAt(position int) float64 { return o.ranks[o.heap[position-1]].activity }

func (o *order) raise(v Var, at int) {
	for ; at > 1 && o.activityAt(at/2) < o.ranks[v].activity; at /= 2 {
		o.put(o.heap[at/2-1], at)
	}
	o.put(v, at)
}

func (o *order) pop() Var {
	n := len(o.heap) - 1
	best, last, at := o.heap[0], o.heap[n], 1
	for child := 2; child <= n; at, child = child, 2*child {
		if child < n && o.activityAt(child+1) > o.activityAt(child) {
			child++
		}
		if o.activityAt(child) <= o.ranks[last].activity {
			break
		}
		o.put(o.heap[child-1], at)
	}
	o.put(last, at)
	o.heap, o.ranks[best].position = o.heap[:n], 0
	return best
}

// decideByActivity gives the most active unassigned variable its last value, if there is one.
func (s *Solver) decideByActivity() bool {
	for len(s.order.heap) > 0 {
		if v := s.order.pop(); s.values[v.Pos()] == unset {
			s.decide(v.Pos()|s.order.ranks[v].phase, false)
			return true
		}
	}
	return false
}
