package runs

import (
	"slices"
	"strconv"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
)

const (
	// mostCopies is in how many states a subject may be for its independence to be tested.
	mostCopies = 64
	// mostFailures is how often a search tests for independence in vain.
	mostFailures = 8
)

// FewestApart is from how many subjects on the test is quicker than the search. Tests lower it.
var FewestApart = 4

// A replica is a subject as it is once some more rules have fired for it.
type replica struct {
	individual kb.Term
	fired      []Firing
}

// replicas has, for each subject with items, a replica for each set of them that can fire on its own, the empty set first.
//
// Link each to all the replicas of its neighbours. Any state that a run gets to maps into that ABox, one replica for each
// subject, so whatever the state entails is entailed of the replicas. If each replica passes just the tests that it
// passes on its own, no subject has an effect on another.
type replicas struct {
	*State
	of map[*Subject][]replica
}

// bySubject splits an agenda by subject, if reasoning shows that they are independent and that no more successors join.
func (s *search) bySubject(a agenda) (groups []agenda) {
	for rest := a; len(rest) > 0; {
		_, to := rest.around(0)
		if group := slices.DeleteFunc(slices.Clone(rest[:to]), func(it item) bool { return it.Rule.IsRestriction() }); len(group) > 0 {
			groups = append(groups, group)
		}
		rest = rest[to:]
	}
	if len(groups) < FewestApart || s.Tied || s.failures >= mostFailures {
		return nil
	}
	r := replicas{s.State, map[*Subject][]replica{}}
	if slices.ContainsFunc(groups, r.cannotCopy) || !r.areIndependent(a) {
		s.failures++
		return nil
	}
	return groups
}

// cannotCopy makes the replicas of the subject of a group, or reports that it cannot.
func (r replicas) cannotCopy(group agenda) bool {
	s := group[0].Subject
	if s.Parent == nil && len(r.links) > 0 { // what sets it apart from other individuals is not copied
		return true
	}
	all, start := []replica{{individual: s.Individual}}, len(r.Trail)
	for i := 0; i < len(all) && len(all) <= mostCopies; i++ {
		r.Push(all[i].fired...)
		for _, it := range group {
			fired := slices.SortedFunc(slices.Values(append(slices.Clone(all[i].fired), it.Firing)), Firing.compare)
			if !it.hasHappened() && !slices.ContainsFunc(all, func(other replica) bool { return slices.Equal(other.fired, fired) }) &&
				r.Entails(s, it.Rule.Prerequisite) && r.exception(it.Firing) == nil && !r.Entails(s, it.Rule.Denial) {
				all = append(all, replica{unnamed("copy " + strconv.Itoa(s.Index) + " " + strconv.Itoa(len(all))), fired})
			}
		}
		r.Undo(start)
	}
	r.of[s] = all
	return len(all) > mostCopies
}

func (r replicas) all(s *Subject) []replica {
	if r.of[s] == nil {
		return []replica{{individual: s.Individual}}
	}
	return r.of[s]
}

// assertions returns the ABox, less the subjects' own facts and the replicas to be left out.
func (r replicas) assertions(leftOut *kb.Set) []kb.Term {
	facts := assertions(r.Trail)
	for _, s := range r.Subjects {
		for i, twin := range r.all(s) {
			if i == 0 || leftOut.Has(twin.individual) {
				continue
			}
			classes := slices.Collect(s.known)
			for _, f := range twin.fired {
				classes = append(classes, f.Rule.Conclusion)
			}
			for _, class := range classes {
				facts = append(facts, kb.New(kb.ClassAssertion, class, twin.individual))
			}
		}
	}
	for _, f := range r.Trail {
		if !f.Rule.IsRestriction() {
			continue
		}
		for _, from := range r.all(f.Subject) {
			for _, to := range r.all(f.Subject.Successors[f.Rule]) {
				if !leftOut.Has(from.individual) && !leftOut.Has(to.individual) {
					facts = append(facts, kb.New(kb.ObjectPropertyAssertion, f.Rule.Source.Arg(0), from.individual, to.individual))
				}
			}
		}
	}
	return facts
}

// alone reports whether a replica passes a test when no rule has fired for the other subjects.
func (r replicas) alone(s *Subject, twin replica, p *relevance.Goal) bool {
	defer r.Undo(len(r.Trail))
	r.Push(twin.fired...)
	return r.Entails(s, p)
}

func (r replicas) areIndependent(a agenda) bool {
	whole := reason.New(append(r.strict(), r.assertions(&kb.Set{})...))
	if !r.Must(whole.Consistent(r.Ctx)) {
		return false
	}
	var individuals []kb.Term
	for i, it := range a {
		if i == 0 || a[i-1].Subject != it.Subject {
			for _, twin := range r.all(it.Subject) {
				individuals = append(individuals, twin.individual)
			}
		}
	}
	members := map[kb.Term][]kb.Term{}
	passes := func(twin replica, p *relevance.Goal) bool {
		if _, known := members[p.Class]; !known {
			found, err := whole.Instances(r.Ctx, p.Class, individuals)
			members[p.Class] = found
			r.Must(false, err)
		}
		return slices.Contains(members[p.Class], twin.individual)
	}
	for _, it := range a {
		for _, twin := range r.all(it.Subject) {
			differs := func(p *relevance.Goal) bool { return passes(twin, p) && !r.alone(it.Subject, twin, p) }
			switch rule := it.Rule; {
			case slices.Contains(twin.fired, it.Firing) || !passes(twin, rule.Prerequisite):
			case rule.IsRestriction():
				if !r.isServedWhenDue(it.Firing, twin) {
					return false
				}
			case differs(rule.Prerequisite) || differs(rule.Denial) || slices.ContainsFunc(rule.Exceptions, differs):
				return false
			}
		}
	}
	return !r.stopped()
}

// isServedWhenDue reports whether a restriction can hold of a replica only by way of a successor that will do for it.
func (r replicas) isServedWhenDue(f Firing, twin replica) bool {
	var serving kb.Set
	for _, joined := range slices.Clone(f.Subject.Fired) {
		if !joined.IsRestriction() {
			continue
		}
		next := f.Subject.Successors[joined]
		for i, other := range r.all(next) {
			if r.serves(joined.Source.Arg(0), f.Rule.Source, func(class kb.Term) bool { return r.alone(next, other, r.AnyGoal(class)) }) {
				if serving.Add(other.individual); i == 0 {
					return true
				}
			}
		}
	}
	denied := kb.New(kb.ClassAssertion, dl.Not(f.Rule.Source), twin.individual)
	return r.Must(r.Schema.Consistent(r.Ctx, slices.Concat(r.assertions(&serving), r.Island.Facts, []kb.Term{denied})...))
}
