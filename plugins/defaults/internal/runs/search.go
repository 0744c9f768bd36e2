// Package runs searches the runs of a default theory, and answers questions about their ends, the extensions.
// It branches only among rules that compete, and asks the OWL engines each question with few facts.
package runs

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
	*State
	// firstOnly says that one clash-free run is enough.
	firstOnly bool
	// explored holds the outcomes below the outermost branching, where the trail had length base.
	explored map[string]*Outcome
	base     int
	// failures counts the tests for independence that have failed.
	failures int
}

// Runs returns the outcome of all runs for the given subjects, and leaves the state as it was.
func (w *State) Runs(subjects []*Subject, firstOnly bool) (*Outcome, error) {
	o := (&search{State: w, firstOnly: firstOnly}).explore(w.agendaFor(subjects))
	return o, w.Err
}

// stopped reports whether there has been an error, the end of the context included.
func (w *State) stopped() bool { return w.Must(false, w.Ctx.Err()) || w.Err != nil }

func (w *State) giveUp(why string) { w.Must(false, &reason.Undecided{Reason: why}) }

// explore fires the given rules, and goes on from there in every way.
func (s *search) explore(a agenda, first ...Firing) *Outcome {
	start := len(s.Trail)
	defer s.Undo(start)
	for next := first; ; {
		if !s.fire(next...) || s.stopped() {
			return &Outcome{Fired: slices.Clone(s.Trail[start:]), Clash: true}
		}
		a = s.advance(a, nil)
		if next = a.ready(func(i int) bool { return !a[i].Rule.Contested }); len(next) > 0 {
			continue
		}
		a = s.reachable(a)
		contested := s.contested(a)
		if next = a.ready(func(i int) bool { return !contested[i] }); len(next) == 0 {
			break
		}
	}
	o := &Outcome{Fired: slices.Clone(s.Trail[start:])}
	for _, part := range s.exploreApart(s.groups(a)) {
		o.include(part)
	}
	return o
}

// exploreApart returns the outcomes of independent groups, or just one that clashes.
func (s *search) exploreApart(groups []agenda) []*Outcome {
	outcomes := make([]*Outcome, len(groups))
	for {
		for i, group := range groups {
			if outcomes[i] == nil {
				if outcomes[i] = s.branch(group); outcomes[i].Clash {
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
			slices.SortFunc(groups[into], func(x, y item) int { return x.compare(y.Firing) })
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

func (f Firing) compare(other Firing) int {
	return cmp.Or(f.Subject.Index-other.Subject.Index, f.Rule.Index-other.Rule.Index)
}

// branch tries each eligible rule of an up-to-date agenda as the next.
func (s *search) branch(a agenda) *Outcome {
	eligible := s.eligible(a)
	if len(eligible) == 1 {
		return s.explore(a, eligible[0])
	}
	if s.explored == nil {
		s.explored, s.base = map[string]*Outcome{}, len(s.Trail)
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

func (s *search) choose(a agenda, eligible []Firing) *Outcome {
	if o := s.unopposed(a, eligible); o != nil {
		return o
	}
	if groups := s.bySubject(a); groups != nil {
		o := &Outcome{}
		for _, part := range s.exploreApart(groups) {
			o.include(part)
		}
		return o
	}
	if bounded, ok := s.bound(a); ok {
		if i := slices.IndexFunc(bounded, func(it item) bool { return it.safe && s.isDenied(it) }); i >= 0 {
			return &Outcome{Fired: []Firing{bounded[i].Firing}, Clash: true}
		}
		return s.explore(bounded)
	}
	o := &Outcome{Clash: true}
	for _, f := range eligible {
		if o.allow(s.explore(a, f)); s.firstOnly && !o.Clash || s.Err != nil {
			break
		}
	}
	o.options = slices.Compact(slices.SortedFunc(slices.Values(append(o.options, eligible...)), Firing.compare))
	return o
}

func (s *search) fingerprint(a agenda) string {
	key := appendNumbers(nil, len(a))
	for _, it := range a {
		key = appendNumbers(key, it.Subject.Index, it.Rule.Index)
	}
	for _, f := range slices.SortedFunc(slices.Values(s.Trail[s.base:]), Firing.compare) {
		key = appendNumbers(key, f.Subject.Index, f.Rule.Index)
	}
	return string(key)
}
