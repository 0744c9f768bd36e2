package runs

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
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
	asked   map[*relevance.Goal]int
	members map[*relevance.Goal]*kb.Set
}

func (o *oracle) forget(length int) {
	for len(o.snapshots) > 0 && o.snapshots[len(o.snapshots)-1].length > length {
		o.snapshots = o.snapshots[:len(o.snapshots)-1]
	}
}

// isLocal reports whether the goal depends on nothing but the classes of the subject.
func (w *State) isLocal(p *relevance.Goal) bool {
	return p.Extent <= relevance.Near || p.Extent < relevance.Global && len(w.links) == 0 && w.joined == 0
}

func (w *State) isSmall() bool { return len(w.Island.Facts)+len(w.Trail) <= few }

// Entails reports whether what is known, which must be consistent, entails that the subject is in the goal's class.
func (w *State) Entails(s *Subject, p *relevance.Goal) bool {
	switch {
	case w.Err != nil:
		return false
	case w.isLocal(p):
		return w.entailsLocally(s, p)
	case p.Extent < relevance.Global && w.isSmall():
		return w.entailsInIsland(s, p)
	}
	return w.entailsInSnapshot(s, p)
}

func (w *State) entailsLocally(s *Subject, p *relevance.Goal) bool {
	w.key = w.key[:0]
	for class := range s.known {
		if p.From(class) != relevance.Unrelated {
			w.key = appendNumbers(w.key, int(class))
		}
	}
	return w.remember(p, func() (bool, error) {
		bearing := slices.DeleteFunc(slices.Collect(s.known), func(class kb.Term) bool { return p.From(class) == relevance.Unrelated })
		return w.Schema.Entails(w.Ctx, kb.New(kb.SubClassOf, dl.And(bearing...), p.Class))
	})
}

// entailsInIsland keys its answers by the positions of subjects, so that islands of one shape share them.
func (w *State) entailsInIsland(s *Subject, p *relevance.Goal) bool {
	w.key = appendNumbers(w.key[:0], 0, s.Index)
	assumptions := slices.Clone(w.links)
	for _, link := range w.links {
		w.key = appendNumbers(w.key, int(link.Kind()), len(link.Args()))
		for _, arg := range link.Args() {
			if arg.Is(kb.Individuals) {
				w.key = appendNumbers(w.key, int(arg.Kind()), w.subjectFor(arg).Index)
			} else {
				w.key = appendNumbers(w.key, int(arg))
			}
		}
	}
	var bearing []Firing
	add := func(f Firing, fact kb.Term) {
		if f.Rule.IsRestriction() || p.Heeds(fact, f.Subject == s) {
			bearing, w.key = append(bearing, f), appendNumbers(w.key, 0, f.Subject.Index, int(fact))
		}
	}
	for _, other := range w.Roots() {
		for _, class := range other.classes {
			add(Firing{other, &theory.Rule{Conclusion: class}}, class)
		}
	}
	for _, f := range w.Trail {
		if add(f, f.Rule.Conclusion); f.Rule.IsRestriction() {
			w.key = appendNumbers(w.key, int(f.Rule.Source), f.Subject.Successors[f.Rule].Index)
		}
	}
	return w.remember(p, func() (bool, error) {
		return refutes(w, w.Schema, append(assumptions, assertions(bearing)...), s, p)
	})
}

func (w *State) remember(p *relevance.Goal, ask func() (bool, error)) bool {
	entailed, known := p.Known[string(w.key)]
	if !known {
		if entailed = w.Must(ask()); w.Err == nil {
			p.Known[string(w.key)] = entailed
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

func refutes(w *State, r *reason.Reasoner, assumptions []kb.Term, s *Subject, p *relevance.Goal) (bool, error) {
	consistent, err := r.Consistent(w.Ctx, append(assumptions, kb.New(kb.ClassAssertion, dl.Not(p.Class), s.Individual))...)
	return !consistent && err == nil, err
}

func (w *State) entailsInSnapshot(s *Subject, p *relevance.Goal) bool {
	w.streak++
	// The facts alone answer for a goal that no conclusion bears on, however long the trail.
	base, recent := w.firstSnapshot(), []Firing(nil)
	if s.Parent != nil || w.canMove(p) {
		base = w.snapshot()
		recent = w.Trail[base.length:]
	}
	var assumptions []kb.Term
	bears := false
	for _, f := range recent {
		if heeded := p.Heeds(f.Rule.Conclusion, f.Subject == s); heeded || f.Rule.IsRestriction() {
			assumptions, bears = f.Assertions(assumptions), bears || heeded || s.Parent != nil
		}
	}
	if bears {
		return w.Must(refutes(w, base.Reasoner, assumptions, s, p))
	}
	if base.asked[p]++; base.asked[p] > few/4 {
		return w.members(base, p).Has(s.Individual)
	}
	if s.Individual.Kind() != kb.NamedIndividual { // in a question, that would mean "something"
		return w.Must(refutes(w, base.Reasoner, nil, s, p))
	}
	return w.Must(base.Entails(w.Ctx, kb.New(kb.ClassAssertion, p.Class, s.Individual)))
}

// members returns the subjects that a snapshot puts in the class of a goal.
func (w *State) members(base *snapshot, p *relevance.Goal) *kb.Set {
	if base.members[p] == nil {
		var individuals []kb.Term
		for _, s := range w.Roots() {
			individuals = append(individuals, s.Individual)
		}
		for _, f := range w.Trail[:base.length] {
			if f.Rule.IsRestriction() {
				individuals = append(individuals, f.Subject.Successors[f.Rule].Individual)
			}
		}
		members, err := base.Instances(w.Ctx, p.Class, individuals)
		w.Must(false, err)
		base.members[p] = &kb.Set{}
		for _, individual := range members {
			base.members[p].Add(individual)
		}
	}
	return base.members[p]
}

// canMove reports whether a default or an assumption can bear on the goal.
func (w *State) canMove(p *relevance.Goal) bool {
	if _, known := w.Moves[p]; !known {
		w.Moves[p] = slices.ContainsFunc(w.Added, func(class kb.Term) bool { return p.From(class) != relevance.Unrelated })
	}
	return w.Moves[p]
}

func (w *State) firstSnapshot() *snapshot {
	if len(w.snapshots) == 0 && len(w.Island.Facts) == 0 && !w.Tied {
		w.keepSnapshot(w.Schema, 0)
	} else if len(w.snapshots) == 0 {
		w.keepSnapshot(w.Whole, 0)
	}
	return w.snapshots[0]
}

// snapshot returns a reasoner that lacks at most a few of the firings on the trail, or none if the trail has long stood still.
func (w *State) snapshot() *snapshot {
	w.firstSnapshot()
	if recent := len(w.Trail) - w.snapshots[len(w.snapshots)-1].length; recent > few || recent > 0 && w.streak > 4*few {
		w.keepSnapshot(reason.New(append(w.strict(), assertions(w.Trail)...)), len(w.Trail))
	}
	return w.snapshots[len(w.snapshots)-1]
}

func (o *oracle) keepSnapshot(r *reason.Reasoner, length int) {
	o.snapshots = append(o.snapshots, &snapshot{r, length, map[*relevance.Goal]int{}, map[*relevance.Goal]*kb.Set{}})
}

// strict returns a new slice of the axioms that can bear on the subjects.
func (w *State) strict() []kb.Term {
	if w.Tied {
		return slices.Clone(w.Axioms)
	}
	return slices.Concat(w.Islands.Schema, w.Island.Facts)
}

func (w *State) isConsistent() bool {
	if w.isSmall() && !w.Tied {
		return w.Must(w.Schema.Consistent(w.Ctx, append(assertions(w.Trail), w.Island.Facts...)...))
	}
	base := w.snapshot()
	return w.Must(base.Consistent(w.Ctx, assertions(w.Trail[base.length:])...))
}
