package defaults

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
)

// mostStates bounds the memory of a search.
const mostStates = 500_000

// A search finds how the runs of a state can end. It branches only where the order of rules matters,
// and takes rules that cannot affect each other one group at a time.
type search struct {
	*state
	// firstOnly says that one clash-free run is enough.
	firstOnly bool
	// explored holds the outcomes below the outermost branching, where the trail had length base.
	explored map[string]*outcome
	base     int
}

// runs returns the outcome of all runs for the given subjects, and leaves the state as it was.
func (w *state) runs(subjects []*subject, firstOnly bool) (*outcome, error) {
	o := (&search{state: w, firstOnly: firstOnly}).explore(w.agendaFor(subjects))
	return o, w.err
}

// stopped reports whether there has been an error, the end of the context included.
func (w *state) stopped() bool { return w.must(false, w.ctx.Err()) || w.err != nil }

func (w *state) giveUp(why string) { w.must(false, &reason.Undecided{Reason: why}) }

// explore fires the given rules, and goes on from there in every way.
func (s *search) explore(a agenda, first ...firing) *outcome {
	start := len(s.trail)
	defer s.undo(start)
	for next := first; ; {
		if !s.fire(next...) || s.stopped() {
			return &outcome{fired: slices.Clone(s.trail[start:]), clash: true}
		}
		a = s.advance(a, nil)
		if next = a.ready(func(i int) bool { return !a[i].rule.contested }); len(next) > 0 {
			continue
		}
		a = s.reachable(a)
		contested := s.contested(a)
		if next = a.ready(func(i int) bool { return !contested[i] }); len(next) == 0 {
			break
		}
	}
	o := &outcome{fired: slices.Clone(s.trail[start:])}
	for _, part := range s.exploreApart(s.groups(a)) {
		o.include(part)
	}
	return o
}

// exploreApart returns the outcomes of independent groups, or just one that clashes.
func (s *search) exploreApart(groups []agenda) []*outcome {
	outcomes := make([]*outcome, len(groups))
	for {
		for i, group := range groups {
			if outcomes[i] == nil {
				if outcomes[i] = s.branch(group); outcomes[i].clash {
					return outcomes[i : i+1]
				}
			}
		}
		deadlock := s.deadlocks(outcomes)
		if len(deadlock) == 0 {
			return outcomes
		}
		for from, into := range deadlock {
			groups[into], outcomes[into], groups[from] = append(groups[into], groups[from]...), nil, nil
			slices.SortFunc(groups[into], func(x, y item) int { return x.compare(y.firing) })
		}
		kept := 0
		for i, group := range groups {
			if group != nil {
				groups[kept], outcomes[kept], kept = group, outcomes[i], kept+1
			}
		}
		groups, outcomes = groups[:kept], outcomes[:kept]
	}
}

func (f firing) compare(other firing) int {
	return cmp.Or(f.subject.index-other.subject.index, f.rule.index-other.rule.index)
}

// branch tries each eligible rule of an up-to-date agenda as the next.
func (s *search) branch(a agenda) *outcome {
	eligible := s.eligible(a)
	if len(eligible) == 1 {
		return s.explore(a, eligible[0])
	}
	if s.explored == nil {
		s.explored, s.base = map[string]*outcome{}, len(s.trail)
		defer func() { s.explored = nil }()
	}
	key := s.fingerprint(a)
	if o := s.explored[key]; o != nil {
		return o
	} else if len(s.explored) > mostStates {
		s.giveUp("the rules can fire in too many orders that matter")
	}
	s.explored[key] = s.choose(a, eligible)
	return s.explored[key]
}

func (s *search) choose(a agenda, eligible []firing) *outcome {
	if o := s.unopposed(a, eligible); o != nil {
		return o
	}
	if bounded, ok := s.bound(a); ok {
		if i := slices.IndexFunc(bounded, func(it item) bool { return it.safe && s.isDenied(it) }); i >= 0 {
			return &outcome{fired: []firing{bounded[i].firing}, clash: true}
		}
		return s.explore(bounded)
	}
	o := &outcome{clash: true}
	for _, f := range eligible {
		if o.allow(s.explore(a, f)); s.firstOnly && !o.clash || s.err != nil {
			break
		}
	}
	o.options = slices.Compact(slices.SortedFunc(slices.Values(append(o.options, eligible...)), firing.compare))
	return o
}

func (s *search) fingerprint(a agenda) string {
	key := appendNumbers(nil, len(a))
	for _, it := range a {
		key = appendNumbers(key, it.subject.index, it.rule.index)
	}
	for _, f := range slices.SortedFunc(slices.Values(s.trail[s.base:]), firing.compare) {
		key = appendNumbers(key, f.subject.index, f.rule.index)
	}
	return string(key)
}
