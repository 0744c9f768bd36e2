package defaults

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
)

const (
	// mostShown is how many named individuals a run is told of.
	mostShown = 12
	// mostRetries is how often a replay may go back before it settles for any run.
	mostRetries = 1000
)

// An event is a rule that fired, or that had its prerequisite and was blocked by an exception.
type event struct {
	firing
	exception *goal
}

// A replay puts the firings of an outcome in an order that a run could take. The search does not,
// since it ignores priorities that make no difference.
type replay struct {
	*state
	rank map[firing]int
	// shown are the firings of the subjects to be told of, and unseen the others, which are taken as they come.
	shown, unseen []firing
	events        []event
	// retries is negative once any run will do, as it does if all clash.
	retries int
}

// replay returns the events of a run for the given subjects and their successors, and leaves it on the trail.
func (w *state) replay(o *outcome, subjects []*subject) []event {
	r := &replay{state: w, rank: map[firing]int{}, retries: mostRetries}
	for i, f := range o.sample(nil) {
		if r.rank[f] = i; !slices.Contains(subjects, f.subject.root()) {
			r.unseen = append(r.unseen, f)
		} else if !f.rule.isRestriction() {
			r.shown = append(r.shown, f)
		}
	}
	if o.clash || !r.extend(w.agendaFor(subjects), r.unseen) {
		r.retries = -1
		r.extend(w.agendaFor(subjects), r.unseen)
	}
	return r.events
}

func (s *subject) root() *subject {
	for s.parent != nil {
		s = s.parent
	}
	return s
}

// extend completes the run, or else leaves it as it was.
func (r *replay) extend(a agenda, unseen []firing) bool {
	start, explained := len(r.trail), len(r.events)
	next := math.MaxInt
	if i := slices.IndexFunc(r.shown, func(f firing) bool { return !f.hasHappened() }); i >= 0 {
		next = r.rank[r.shown[i]]
	}
	for ; len(unseen) > 0 && r.rank[unseen[0]] < next; unseen = unseen[1:] {
		r.push(unseen[0])
	}
	a, diverged := r.update(a)
	eligible := r.eligible(a)
	if len(eligible) == 0 && !diverged || r.err != nil {
		return true
	}
	slices.SortStableFunc(eligible, func(a, b firing) int { return r.rankOf(a) - r.rankOf(b) })
	for _, f := range eligible {
		if r.retries >= 0 && (diverged || r.retries == 0 || r.rankOf(f) == len(r.rank)) {
			break
		}
		before := len(r.trail)
		if r.events = append(r.events, event{firing: f}); !r.fire(f) || r.extend(a, unseen) {
			return true
		}
		r.undo(before)
		r.events, r.retries = r.events[:len(r.events)-1], max(r.retries-1, 0)
	}
	r.undo(start)
	r.events = r.events[:explained]
	return false
}

// update refreshes the agenda, notes who joined and what was blocked, and reports whether that was meant to fire.
func (r *replay) update(a agenda) (_ agenda, diverged bool) {
	start := len(r.trail)
	var blocked []event
	a = r.advance(a, func(f firing) {
		blocked, diverged = append(blocked, event{f, r.exception(f)}), diverged || r.retries >= 0 && r.rankOf(f) < len(r.rank)
	})
	for _, joined := range r.trail[start:] {
		r.events = append(r.events, event{firing: joined})
	}
	r.events = append(r.events, blocked...)
	return a, diverged
}

func (r *replay) rankOf(f firing) int {
	if rank, ok := r.rank[f]; ok {
		return rank
	}
	return len(r.rank)
}

// nearest returns the named subjects nearest to s, as many as can be told of.
func (w *state) nearest(s *subject) []*subject {
	if named := w.roots(); len(named) <= mostShown {
		return named
	}
	nearest := []*subject{s}
	for i := 0; i < len(nearest); i++ {
		for _, e := range nearest[i].edges {
			if len(nearest) < mostShown && !slices.Contains(nearest, e.to) {
				nearest = append(nearest, e.to)
			}
		}
	}
	return nearest
}

// collision returns a minimal set of the defaults in a run that clash.
func (w *state) collision(run []firing) (colliding []firing) {
	start := len(w.trail)
	defer w.undo(start)
	var positions []kb.Term
	for i, f := range slices.Backward(run) {
		if f.rule.isRestriction() {
			w.push(f)
		} else {
			positions = append(positions, kb.Term(i))
		}
	}
	joined := len(w.trail)
	found, _ := explain.Justifications(positions, 1, func(some []kb.Term) (bool, error) {
		defer w.undo(joined)
		firings := make([]firing, len(some))
		for i, position := range some {
			firings[i] = run[position]
		}
		return !w.fire(firings...), w.err
	})
	for _, position := range slices.Sorted(slices.Values(slices.Concat(found...))) {
		colliding = append(colliding, run[position])
	}
	return colliding
}

// blame returns the defaults that collide in a run that clashes, and the axioms that set them against each other.
func (w *state) blame(run []firing) (colliding []firing, axioms []kb.Term) {
	colliding = w.collision(run)
	joins := slices.DeleteFunc(slices.Clone(run), func(f firing) bool { return !f.rule.isRestriction() })
	added := assertions(slices.Concat(w.trail, joins, colliding))
	axioms = justify(w.ctx, reason.New(append(w.strict(), added...)), reason.Contradiction)
	return colliding, slices.DeleteFunc(axioms, func(axiom kb.Term) bool { return slices.Contains(added, axiom) })
}

func justify(ctx context.Context, r *reason.Reasoner, goal kb.Term) []kb.Term {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	found, _ := r.Justify(ctx, goal, 1)
	return slices.Concat(found...)
}

// patience is how long the axioms behind an answer are looked for. The answer stands without them.
const patience = 5 * time.Second
