package defaults

import (
	"context"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// A subject is something that rules fire for.
type subject struct {
	individual kb.Term
	index      int
	// classes are what the facts say of it on its own, and fired the rules that have added to that.
	classes []kb.Term
	fired   []*rule
	edges   []edge

	// A successor has a parent, and the restriction that it is there for.
	parent      *subject
	restriction *rule
	successors  map[*rule]*subject
	// ancestry is all that was known of the parent, the grandparent and so on, when it last joined.
	ancestry []kb.Term
}

// A firing is a rule at a subject.
type firing struct {
	subject *subject
	rule    *rule
}

// A state is the subjects of one question, at some point of a run.
//
// Its methods return no errors. The first is kept in err, after which answers mean nothing and searches soon end.
type state struct {
	*theory
	session

	island *island.Island
	// subjects are the island's individuals, and then every successor that has joined in any run.
	subjects []*subject
	// links are the facts that are about more than one individual on its own.
	links []kb.Term
	trail []firing
	// joined counts the successors on the trail.
	joined int

	oracle
}

// ofIsland returns the state of some connected individuals, before any rule has fired.
func ofIsland(ctx context.Context, t *theory, i *island.Island) *state {
	w := &state{theory: t, session: t.newSession(ctx), island: i, subjects: make([]*subject, len(i.Individuals))}
	for at, individual := range i.Individuals {
		w.subjects[at] = &subject{individual: individual, index: at}
	}
	for _, fact := range i.Facts {
		classesIn(fact, func(individual, class kb.Term) {
			s := w.subjectFor(individual)
			if !isLink(fact) || !slices.Contains(s.classes, class) {
				s.classes = append(s.classes, class)
			}
		})
		if isLink(fact) {
			w.links = append(w.links, fact)
		}
		if fact.Kind() == kb.ObjectPropertyAssertion {
			connect(fact.Arg(0), w.subjectFor(fact.Arg(1)), w.subjectFor(fact.Arg(2)))
		} else if fact.Kind() == kb.SameIndividual {
			for _, other := range fact.Args()[1:] {
				connect(0, w.subjectFor(fact.Arg(0)), w.subjectFor(other))
			}
		}
	}
	return w
}

func (w *state) subjectFor(individual kb.Term) *subject {
	return w.subjects[w.islands.Position(individual)]
}

// roots returns the subjects that are not successors.
func (w *state) roots() []*subject { return w.subjects[:max(1, len(w.island.Individuals))] }

const unnamedPrefix = "kbctl:"

// unnamed returns an individual that no knowledge base has, and that UniqueNames does not apply to.
func unnamed(label string) kb.Term { return kb.Leaf(kb.AnonymousIndividual, unnamedPrefix+label) }

// ofClass returns the state of one fresh member of a class.
func ofClass(ctx context.Context, t *theory, class kb.Term) *state {
	individual := unnamed(strconv.Itoa(int(class)))
	w := &state{theory: t, session: t.newSession(ctx), island: &island.Island{}, subjects: []*subject{{individual: individual}}}
	w.assume(w.subjects[0], class)
	return w
}

// assume adds a class that is known to be consistent with the rest.
func (w *state) assume(s *subject, class kb.Term) {
	w.push(firing{s, &rule{index: -1, conclusion: class}})
}

func (w *state) push(firings ...firing) {
	for _, f := range firings {
		f.subject.fired = append(f.subject.fired, f.rule)
		if f.rule.isRestriction() {
			w.joined++
		}
	}
	w.trail, w.streak = append(w.trail, firings...), 0
}

// undo takes the trail back to the given length.
func (w *state) undo(length int) {
	for _, f := range w.trail[length:] {
		f.subject.fired = f.subject.fired[:len(f.subject.fired)-1]
		if f.rule.isRestriction() {
			w.joined--
		}
	}
	w.trail, w.streak = w.trail[:length], 0
	w.forget(length)
}

// fire adds the conclusions of the defaults, and reports whether that leaves the state consistent.
// If not, the trail holds enough of them to clash.
func (w *state) fire(firings ...firing) bool {
	unchecked := false
	for _, f := range firings {
		if denial := f.rule.denial; len(firings) > 1 && !w.isLocal(denial) {
			unchecked = true // one test of the whole is quicker than one of each
		} else if denial.extent != unrelated && w.entails(f.subject, denial) {
			w.push(f)
			return false
		}
		w.push(f)
	}
	return !unchecked || w.isConsistent()
}

// known returns the classes that a subject has been put in.
func (s *subject) known(yield func(kb.Term) bool) {
	for _, class := range s.classes {
		if !yield(class) {
			return
		}
	}
	for _, r := range s.fired {
		if r.conclusion != 0 && !yield(r.conclusion) {
			return
		}
	}
}

// assertions appends what a firing adds to the facts.
func (f firing) assertions(to []kb.Term) []kb.Term {
	if !f.rule.isRestriction() {
		return append(to, kb.New(kb.ClassAssertion, f.rule.conclusion, f.subject.individual))
	}
	successor := f.subject.successors[f.rule].individual
	return append(to, kb.New(kb.ObjectPropertyAssertion, f.rule.source.Arg(0), f.subject.individual, successor),
		kb.New(kb.ClassAssertion, f.rule.source.Arg(1), successor))
}

func assertions(firings []firing) (all []kb.Term) {
	for _, f := range firings {
		all = f.assertions(all)
	}
	return all
}

// isNarrower reports whether the prerequisite of one default is strictly within that of another.
func (w *state) isNarrower(a, b *rule) bool {
	if a.prerequisite == b.prerequisite {
		return false
	}
	if a.within == nil {
		a.within = make([]int8, len(w.defaults))
	}
	if a.within[b.index] == 0 && w.err == nil {
		a.within[b.index] = -1
		sub, super := a.prerequisite.class, b.prerequisite.class
		if w.schemaSays(kb.SubClassOf, sub, super) && !w.schemaSays(kb.SubClassOf, super, sub) {
			a.within[b.index] = 1
		}
	}
	return a.within[b.index] > 0
}

// start returns the state for a question about an individual or a class, and the subject that it is about.
func start(ctx context.Context, k *knowledge, about kb.Term, s setting) (*state, *subject, error) {
	if !about.Is(kb.Individuals) {
		s.given = append(s.given, about)
	}
	t, err := k.theory(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	if about.Is(kb.Individuals) {
		w := ofIsland(ctx, t, k.islands.Of(about))
		return w, w.subjectFor(about), nil
	}
	w := ofClass(ctx, t, about)
	return w, w.subjects[0], nil
}

// population is at least how many individuals a question in this state involves.
func (w *state) population() int {
	if w.tied && len(w.island.Individuals) > 0 {
		return max(len(w.islands.Islands), len(w.island.Individuals))
	}
	return len(w.island.Individuals)
}
