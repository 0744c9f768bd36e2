package defaults

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// few is how many facts are passed to a prepared reasoner as assumptions. For more, a new one is prepared.
const few = 48

// An oracle puts a state's questions to the reasoners, each with no more facts than can bear on it.
// That way most questions are about classes, and have been asked before.
type oracle struct {
	key       []byte
	snapshots []*snapshot
	// streak counts the questions to snapshots since the trail last changed.
	streak int
}

// A snapshot is a reasoner that holds the facts and the start of the trail.
type snapshot struct {
	*reason.Reasoner
	length int
	// Once a goal has been asked about more than a few individuals, it is asked about all together.
	asked   map[*goal]int
	members map[*goal]*kb.Set
}

func (o *oracle) forget(length int) {
	for len(o.snapshots) > 0 && o.snapshots[len(o.snapshots)-1].length > length {
		o.snapshots = o.snapshots[:len(o.snapshots)-1]
	}
}

// isLocal reports whether the goal depends on nothing but the classes of the subject.
func (w *state) isLocal(p *goal) bool {
	return p.extent <= near || p.extent < global && len(w.links) == 0 && w.joined == 0
}

func (w *state) isSmall() bool { return len(w.island.Facts)+len(w.trail) <= few }

// entails reports whether what is known, which must be consistent, entails that the subject is in the goal's class.
func (w *state) entails(s *subject, p *goal) bool {
	switch {
	case w.err != nil:
		return false
	case w.isLocal(p):
		return w.entailsLocally(s, p)
	case p.extent < global && w.isSmall():
		return w.entailsInIsland(s, p)
	}
	return w.entailsInSnapshot(s, p)
}

func (w *state) entailsLocally(s *subject, p *goal) bool {
	w.key = w.key[:0]
	for class := range s.known {
		if p.from(class) != unrelated {
			w.key = appendNumbers(w.key, int(class))
		}
	}
	return w.remember(p, func() (bool, error) {
		bearing := slices.DeleteFunc(slices.Collect(s.known), func(class kb.Term) bool { return p.from(class) == unrelated })
		return w.schema.Entails(w.ctx, kb.New(kb.SubClassOf, and(bearing...), p.class))
	})
}

// entailsInIsland keys its answers by the positions of subjects, so that islands of one shape share them.
func (w *state) entailsInIsland(s *subject, p *goal) bool {
	w.key = appendNumbers(w.key[:0], 0, s.index)
	assumptions := slices.Clone(w.links)
	for _, link := range w.links {
		w.key = appendNumbers(w.key, int(link.Kind()), len(link.Args()))
		for _, arg := range link.Args() {
			if arg.Is(kb.Individuals) {
				w.key = appendNumbers(w.key, int(arg.Kind()), w.subjectFor(arg).index)
			} else {
				w.key = appendNumbers(w.key, int(arg))
			}
		}
	}
	var bearing []firing
	add := func(f firing, fact kb.Term) {
		if f.rule.isRestriction() || p.heeds(fact, f.subject == s) {
			bearing, w.key = append(bearing, f), appendNumbers(w.key, 0, f.subject.index, int(fact))
		}
	}
	for _, other := range w.roots() {
		for _, class := range other.classes {
			add(firing{other, &rule{conclusion: class}}, class)
		}
	}
	for _, f := range w.trail {
		if add(f, f.rule.conclusion); f.rule.isRestriction() {
			w.key = appendNumbers(w.key, int(f.rule.source), f.subject.successors[f.rule].index)
		}
	}
	return w.remember(p, func() (bool, error) {
		return refutes(w, w.schema, append(assumptions, assertions(bearing)...), s, p)
	})
}

func (w *state) remember(p *goal, ask func() (bool, error)) bool {
	entailed, known := p.known[string(w.key)]
	if !known {
		if entailed = w.must(ask()); w.err == nil {
			p.known[string(w.key)] = entailed
		}
	}
	return entailed
}

func appendNumbers(key []byte, numbers ...int) []byte {
	for _, n := range numbers {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

func refutes(w *state, r *reason.Reasoner, assumptions []kb.Term, s *subject, p *goal) (bool, error) {
	consistent, err := r.Consistent(w.ctx, append(assumptions, kb.New(kb.ClassAssertion, not(p.class), s.individual))...)
	return !consistent && err == nil, err
}

func (w *state) entailsInSnapshot(s *subject, p *goal) bool {
	w.streak++
	// The facts alone answer for a goal that no conclusion bears on, however long the trail.
	base, recent := w.firstSnapshot(), []firing(nil)
	if s.parent != nil || w.canMove(p) {
		base = w.snapshot()
		recent = w.trail[base.length:]
	}
	var assumptions []kb.Term
	bears := false
	for _, f := range recent {
		if heeded := p.heeds(f.rule.conclusion, f.subject == s); heeded || f.rule.isRestriction() {
			assumptions, bears = f.assertions(assumptions), bears || heeded || s.parent != nil
		}
	}
	if bears {
		return w.must(refutes(w, base.Reasoner, assumptions, s, p))
	}
	if base.asked[p]++; base.asked[p] > few/4 {
		return w.members(base, p).Has(s.individual)
	}
	if s.individual.Kind() != kb.NamedIndividual { // in a question, that would mean "something"
		return w.must(refutes(w, base.Reasoner, nil, s, p))
	}
	return w.must(base.Entails(w.ctx, kb.New(kb.ClassAssertion, p.class, s.individual)))
}

// members returns the subjects that a snapshot puts in the class of a goal.
func (w *state) members(base *snapshot, p *goal) *kb.Set {
	if base.members[p] == nil {
		var individuals []kb.Term
		for _, s := range w.roots() {
			individuals = append(individuals, s.individual)
		}
		for _, f := range w.trail[:base.length] {
			if f.rule.isRestriction() {
				individuals = append(individuals, f.subject.successors[f.rule].individual)
			}
		}
		members, err := base.Instances(w.ctx, p.class, individuals)
		w.must(false, err)
		base.members[p] = &kb.Set{}
		for _, individual := range members {
			base.members[p].Add(individual)
		}
	}
	return base.members[p]
}

// canMove reports whether a default or an assumption can bear on the goal.
func (w *state) canMove(p *goal) bool {
	if _, known := w.moves[p]; !known {
		w.moves[p] = slices.ContainsFunc(w.added, func(class kb.Term) bool { return p.from(class) != unrelated })
	}
	return w.moves[p]
}

func (w *state) firstSnapshot() *snapshot {
	if len(w.snapshots) == 0 && len(w.island.Facts) == 0 && !w.tied {
		w.keepSnapshot(w.schema, 0)
	} else if len(w.snapshots) == 0 {
		w.keepSnapshot(w.whole, 0)
	}
	return w.snapshots[0]
}

// snapshot returns a reasoner that lacks at most a few of the firings on the trail, or none if the trail has long stood still.
func (w *state) snapshot() *snapshot {
	w.firstSnapshot()
	if recent := len(w.trail) - w.snapshots[len(w.snapshots)-1].length; recent > few || recent > 0 && w.streak > 4*few {
		w.keepSnapshot(reason.New(append(w.strict(), assertions(w.trail)...)), len(w.trail))
	}
	return w.snapshots[len(w.snapshots)-1]
}

func (o *oracle) keepSnapshot(r *reason.Reasoner, length int) {
	o.snapshots = append(o.snapshots, &snapshot{r, length, map[*goal]int{}, map[*goal]*kb.Set{}})
}

// strict returns a new slice of the axioms that can bear on the subjects.
func (w *state) strict() []kb.Term {
	if w.tied {
		return slices.Clone(w.axioms)
	}
	return slices.Concat(w.islands.Schema, w.island.Facts)
}

func (w *state) isConsistent() bool {
	if w.isSmall() && !w.tied {
		return w.must(w.schema.Consistent(w.ctx, append(assertions(w.trail), w.island.Facts...)...))
	}
	base := w.snapshot()
	return w.must(base.Consistent(w.ctx, assertions(w.trail[base.length:])...))
}
