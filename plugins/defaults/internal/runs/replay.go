package runs

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

const (
	// mostShown is how many named individuals a run is told of.
	mostShown = 12
	// mostRetries is how often a replay may go back before it settles for any run.
	mostRetries = 1000
)

// An Event is a rule that fired, or that had its prerequisite and was blocked by an exception.
type Event struct {
	Firing
	Exception *relevance.Goal
	// Late is an exception of a rule that fired, which was concluded only afterwards.
	Late *relevance.Goal
}

// A replay puts the firings of an outcome in an order that a run could take. The search does not,
// since it ignores priorities that make no difference.
type replay struct {
	*State
	rank map[Firing]int
	// shown are the firings of the subjects to be told of, and unseen the others, which are taken as they come.
	shown, unseen []Firing
	events        []Event
	// retries is negative once any run will do, as it does if all clash.
	retries int
}

// Replay returns the events of a run for the given subjects and their successors, and leaves it on the trail.
func (w *State) Replay(o *Outcome, subjects []*Subject) []Event {
	r := &replay{State: w, rank: map[Firing]int{}, retries: mostRetries}
	for i, f := range o.Sample(nil) {
		if r.rank[f] = i; !slices.Contains(subjects, f.Subject.Root()) {
			r.unseen = append(r.unseen, f)
		} else if !f.Rule.IsRestriction() {
			r.shown = append(r.shown, f)
		}
	}
	if o.Clash || !r.extend(w.agendaFor(subjects), r.unseen) {
		r.retries = -1
		r.extend(w.agendaFor(subjects), r.unseen)
	}
	r.noteLateExceptions(o.Clash)
	return r.events
}

// noteLateExceptions looks at the end of the run, or just before it if that is a clash, which entails anything.
func (r *replay) noteLateExceptions(clash bool) {
	if last := len(r.Trail) - 1; clash {
		defer r.Push(r.Trail[last])
		r.Undo(last)
	}
	for i, e := range r.events {
		if e.Exception == nil && e.hasHappened() {
			r.events[i].Late = r.exception(e.Firing)
		}
	}
}

// Root returns the individual that a successor descends from, or else the subject itself.
func (s *Subject) Root() *Subject {
	for s.Parent != nil {
		s = s.Parent
	}
	return s
}

// extend completes the run, or else leaves it as it was.
func (r *replay) extend(a agenda, unseen []Firing) bool {
	start, explained := len(r.Trail), len(r.events)
	next := math.MaxInt
	if i := slices.IndexFunc(r.shown, func(f Firing) bool { return !f.hasHappened() }); i >= 0 {
		next = r.rank[r.shown[i]]
	}
	for ; len(unseen) > 0 && r.rank[unseen[0]] < next; unseen = unseen[1:] {
		r.Push(unseen[0])
	}
	a, diverged := r.update(a)
	eligible := r.eligible(a)
	if len(eligible) == 0 && !diverged || r.Err != nil {
		return true
	}
	slices.SortStableFunc(eligible, func(a, b Firing) int { return r.rankOf(a) - r.rankOf(b) })
	for _, f := range eligible {
		if r.retries >= 0 && (diverged || r.retries == 0 || r.rankOf(f) == len(r.rank)) {
			break
		}
		before := len(r.Trail)
		if r.events = append(r.events, Event{Firing: f}); !r.fire(f) || r.extend(a, unseen) {
			return true
		}
		r.Undo(before)
		r.events, r.retries = r.events[:len(r.events)-1], max(r.retries-1, 0)
	}
	r.Undo(start)
	r.events = r.events[:explained]
	return false
}

// update refreshes the agenda, notes who joined and what was blocked, and reports whether that was meant to fire.
func (r *replay) update(a agenda) (_ agenda, diverged bool) {
	start := len(r.Trail)
	var blocked []Event
	a = r.advance(a, func(f Firing) {
		blocked, diverged = append(blocked, Event{Firing: f, Exception: r.exception(f)}), diverged || r.retries >= 0 && r.rankOf(f) < len(r.rank)
	})
	for _, joined := range r.Trail[start:] {
		r.events = append(r.events, Event{Firing: joined})
	}
	r.events = append(r.events, blocked...)
	return a, diverged
}

func (r *replay) rankOf(f Firing) int {
	if rank, ok := r.rank[f]; ok {
		return rank
	}
	return len(r.rank)
}

// Nearest returns the named subjects nearest to s, as many as can be told of.
func (w *State) Nearest(s *Subject) []*Subject {
	if named := w.Roots(); len(named) <= mostShown {
		return named
	}
	nearest := []*Subject{s}
	for i := 0; i < len(nearest); i++ {
		for _, e := range nearest[i].edges {
			if len(nearest) < mostShown && !slices.Contains(nearest, e.to) {
				nearest = append(nearest, e.to)
			}
		}
	}
	return nearest
}

// Collision returns a minimal set of the defaults in a run that clash.
func (w *State) Collision(run []Firing) (colliding []Firing) {
	start := len(w.Trail)
	defer w.Undo(start)
	var positions []kb.Term
	for i, f := range slices.Backward(run) {
		if f.Rule.IsRestriction() {
			w.Push(f)
		} else {
			positions = append(positions, kb.Term(i))
		}
	}
	joined := len(w.Trail)
	found, _ := explain.Justifications(positions, 1, func(some []kb.Term) (bool, error) {
		defer w.Undo(joined)
		firings := make([]Firing, len(some))
		for i, position := range some {
			firings[i] = run[position]
		}
		return !w.fire(firings...), w.Err
	})
	for _, position := range slices.Sorted(slices.Values(slices.Concat(found...))) {
		colliding = append(colliding, run[position])
	}
	return colliding
}

// Blame returns the defaults that collide in a run that clashes, and the axioms that set them against each other.
func (w *State) Blame(run []Firing) (colliding []Firing, axioms []kb.Term) {
	colliding = w.Collision(run)
	joins := slices.DeleteFunc(slices.Clone(run), func(f Firing) bool { return !f.Rule.IsRestriction() })
	added := assertions(slices.Concat(w.Trail, joins, colliding))
	axioms = Justify(w.Ctx, reason.New(append(w.strict(), added...)), reason.Contradiction)
	return colliding, slices.DeleteFunc(axioms, func(axiom kb.Term) bool { return slices.Contains(added, axiom) })
}

// Justify returns axioms that entail the goal, or none if they are not found soon.
func Justify(ctx context.Context, r *reason.Reasoner, goal kb.Term) []kb.Term {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	found, _ := r.Justify(ctx, goal, 1)
	return slices.Concat(found...)
}

// patience is how long the axioms behind an answer are looked for. The answer stands without them.
const patience = 5 * time.Second
