package runs

import (
	"context"
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// A Subject is something that rules fire for.
type Subject struct {
	Individual kb.Term
	Index      int
	// classes are what the facts say of it on its own, and fired the rules that have added to that.
	classes []kb.Term
	Fired   []*theory.Rule
	edges   []edge

	// A successor has a parent, and the restriction that it is there for.
	Parent      *Subject
	restriction *theory.Rule
	Successors  map[*theory.Rule]*Subject
	// ancestry is all that was known of the parent, the grandparent and so on, when it last joined.
	ancestry []kb.Term
}

// A Firing is a rule at a subject.
type Firing struct {
	Subject *Subject
	Rule    *theory.Rule
}

// A State is the subjects of one question, at some point of a run.
//
// Its methods return no errors. The first is kept in err, after which answers mean nothing and searches soon end.
type State struct {
	*theory.Theory
	theory.Session

	Island *island.Island
	// Subjects are the island's individuals, and then every successor that has joined in any run.
	Subjects []*Subject
	// links are the facts that are about more than one individual on its own.
	links []kb.Term
	Trail []Firing
	// joined counts the successors on the trail.
	joined int

	oracle
}

// OfIsland returns the state of some connected individuals, before any rule has fired.
func OfIsland(ctx context.Context, t *theory.Theory, i *island.Island) *State {
	w := &State{Theory: t, Session: t.NewSession(ctx), Island: i, Subjects: make([]*Subject, len(i.Individuals))}
	for at, individual := range i.Individuals {
		w.Subjects[at] = &Subject{Individual: individual, Index: at}
	}
	for _, fact := range i.Facts {
		theory.ClassesIn(fact, func(individual, class kb.Term) {
			s := w.subjectFor(individual)
			if !theory.IsLink(fact) || !slices.Contains(s.classes, class) {
				s.classes = append(s.classes, class)
			}
		})
		if theory.IsLink(fact) {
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

func (w *State) subjectFor(individual kb.Term) *Subject {
	return w.Subjects[w.Islands.Position(individual)]
}

// Roots returns the subjects that are not successors.
func (w *State) Roots() []*Subject { return w.Subjects[:max(1, len(w.Island.Individuals))] }

// UnnamedPrefix starts the labels of fresh subjects.
const UnnamedPrefix = "kbctl:"

// unnamed returns an individual that no knowledge base has, and that UniqueNames does not apply to.
func unnamed(label string) kb.Term { return kb.Leaf(kb.AnonymousIndividual, UnnamedPrefix+label) }

// OfClass returns the state of one fresh member of a class.
func OfClass(ctx context.Context, t *theory.Theory, class kb.Term) *State {
	individual := unnamed(strconv.Itoa(int(class)))
	w := &State{Theory: t, Session: t.NewSession(ctx), Island: &island.Island{}, Subjects: []*Subject{{Individual: individual}}}
	w.Assume(w.Subjects[0], class)
	return w
}

// Unnamed returns firings of defaults for the fresh member of a class, or for a successor of it.
func Unnamed(defaults []kb.Term, atSuccessor bool) (firings []Firing) {
	s := &Subject{Individual: unnamed("")}
	if atSuccessor {
		s = &Subject{Individual: s.Individual, Parent: s}
	}
	for _, d := range defaults {
		firings = append(firings, Firing{s, &theory.Rule{Source: d, Conclusion: d.Arg(3)}})
	}
	return firings
}

// Assume adds a class that is known to be consistent with the rest.
func (w *State) Assume(s *Subject, class kb.Term) {
	w.Push(Firing{s, &theory.Rule{Index: -1, Conclusion: class}})
}

// Push puts firings on the trail, without a test for a clash.
func (w *State) Push(firings ...Firing) {
	for _, f := range firings {
		f.Subject.Fired = append(f.Subject.Fired, f.Rule)
		if f.Rule.IsRestriction() {
			w.joined++
		}
	}
	w.Trail, w.streak = append(w.Trail, firings...), 0
}

// Undo takes the trail back to the given length.
func (w *State) Undo(length int) {
	for _, f := range w.Trail[length:] {
		f.Subject.Fired = f.Subject.Fired[:len(f.Subject.Fired)-1]
		if f.Rule.IsRestriction() {
			w.joined--
		}
	}
	w.Trail, w.streak = w.Trail[:length], 0
	w.forget(length)
}

// fire adds the conclusions of the defaults, and reports whether that leaves the state consistent.
// If not, the trail holds enough of them to clash.
func (w *State) fire(firings ...Firing) bool {
	unchecked := false
	for _, f := range firings {
		if denial := f.Rule.Denial; len(firings) > 1 && !w.isLocal(denial) {
			unchecked = true // one test of the whole is quicker than one of each
		} else if denial.Extent != relevance.Unrelated && w.Entails(f.Subject, denial) {
			w.Push(f)
			return false
		}
		w.Push(f)
	}
	return !unchecked || w.isConsistent()
}

// known returns the classes that a subject has been put in.
func (s *Subject) known(yield func(kb.Term) bool) {
	for _, class := range s.classes {
		if !yield(class) {
			return
		}
	}
	for _, r := range s.Fired {
		if r.Conclusion != 0 && !yield(r.Conclusion) {
			return
		}
	}
}

// Assertions appends what a firing adds to the facts.
func (f Firing) Assertions(to []kb.Term) []kb.Term {
	if !f.Rule.IsRestriction() {
		return append(to, kb.New(kb.ClassAssertion, f.Rule.Conclusion, f.Subject.Individual))
	}
	successor := f.Subject.Successors[f.Rule].Individual
	return append(to, kb.New(kb.ObjectPropertyAssertion, f.Rule.Source.Arg(0), f.Subject.Individual, successor),
		kb.New(kb.ClassAssertion, f.Rule.Source.Arg(1), successor))
}

func assertions(firings []Firing) (all []kb.Term) {
	for _, f := range firings {
		all = f.Assertions(all)
	}
	return all
}

// Start returns the state for a question about an individual or a class, and the subject that it is about.
func Start(ctx context.Context, k *theory.Knowledge, about kb.Term, s theory.Setting) (*State, *Subject, error) {
	if !about.Is(kb.Individuals) {
		s.Given = append(s.Given, about)
	}
	t, err := k.Theory(ctx, s)
	if err != nil {
		return nil, nil, err
	}
	if about.Is(kb.Individuals) {
		w := OfIsland(ctx, t, k.Islands.Of(about))
		return w, w.subjectFor(about), nil
	}
	w := OfClass(ctx, t, about)
	return w, w.Subjects[0], nil
}
