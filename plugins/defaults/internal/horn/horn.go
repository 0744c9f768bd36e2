// Package horn classifies by default where saturation is complete, as it is for most of the large ontologies.
//
// There a successor learns nothing from its parent, unless the two contradict each other. So the runs of each filler are
// searched once, and its parents get only a lower and an upper bound of what it can become. A class for which that does
// not settle the matter is left to the search of package runs.
package horn

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// A Classifier keeps what it has learnt of fillers from one class to the next. It is not safe for concurrent use.
type Classifier struct {
	*saturation.Describer
	theory.Session
	defaults []kb.Term
	rules    []rule
	// wide are the rules whose conclusions can matter to another subject. Risky says that some rule may cause a clash.
	wide  ruleSet
	risky bool
	// If no rule is wide, the subjects of one profile have the same runs.
	profile   func(description) string
	byProfile map[string]*outcome

	vertices map[description]*vertex
	messages map[restriction]*message
	// stale are the vertices whose successors' bounds have changed.
	stale []*vertex
	round int
}

// New takes a reasoner that has the [Tautologies] of the rules among its axioms. It returns nil if the axioms have nominals.
func New(ctx context.Context, rules *theory.RuleBase, r *reason.Reasoner) *Classifier {
	c := &Classifier{
		Describer: r.Describer(ctx), Session: theory.Ordering(ctx, rules, r), defaults: rules.Defaults,
		byProfile: map[string]*outcome{}, vertices: map[description]*vertex{}, messages: map[restriction]*message{},
	}
	if c.Describer == nil {
		return nil
	}
	c.prepare()
	return c
}

// A Finding is what the members of a class typically are. Classes may share one.
type Finding struct {
	// Names and Expressions, the other conclusions of rules, hold in every run and not strictly.
	Names, Expressions []kb.Term
	// Partial says that more may hold by default.
	Partial bool
	// Clash is set if every run clashes.
	Clash *Clash
}

// A Clash is a minimal set of defaults that collide, at the member of the class or at a successor.
type Clash struct {
	Defaults    []kb.Term
	AtSuccessor bool
}

// Classify takes a satisfiable class. It returns nil if it cannot tell.
func (c *Classifier) Classify(class kb.Term) (*Finding, error) {
	o := c.outcomeOf(c.Of(class))
	if o.finding == nil && !o.undecided {
		o.finding = c.find(o)
	}
	c.Must(false, c.Ctx.Err())
	return o.finding, c.Err
}

func (c *Classifier) find(o *outcome) *Finding {
	if o.clash != nil {
		return &Finding{Clash: o.clash}
	}
	f, complete := &Finding{Names: c.Names(o.ends[0].least, o.start)}, true
	entails := func(d description, class kb.Term) bool {
		return !slices.ContainsFunc(dl.Conjuncts(class), func(part kb.Term) bool {
			if has := c.Has(d, c.Test(part)); has || part.Kind() != kb.ObjectComplementOf {
				return !has
			}
			opposite := c.And(d, c.Of(part.Arg(0)))
			complete = complete && (c.IsEmpty(opposite) || c.IsComplete(opposite))
			return !c.IsEmpty(opposite)
		})
	}
	always := func(class kb.Term) bool {
		return !slices.ContainsFunc(o.ends, func(e end) bool { return !entails(e.least, class) })
	}
	f.Names = slices.DeleteFunc(f.Names, func(name kb.Term) bool { return !always(name) })
	for _, e := range o.ends {
		for i := range e.fired.all {
			if class := c.defaults[i].Arg(3); class.Kind() != kb.Class && !slices.Contains(f.Expressions, class) && always(class) && !entails(o.start, class) {
				f.Expressions = append(f.Expressions, class)
			}
		}
	}
	if !complete || c.mayFollowByCases(o) {
		return nil
	}
	// Loose bounds are good enough if they meet.
	f.Partial = o.loose && !slices.ContainsFunc(o.ends, func(e end) bool {
		return !e.guessed && len(c.Names(e.most, o.start)) == len(f.Names) && e.fired == e.possible
	})
	return f
}

// mayFollowByCases reports whether a name might hold by contraposition alone. With one model it cannot, since a run that
// does not conclude a name is still a run once the name is denied. With cases, to deny a name can rule some out.
func (c *Classifier) mayFollowByCases(o *outcome) bool {
	if c.IsHorn(o.start) {
		return false
	}
	var telling []kb.Term
	cases := c.Cases(o.start)
	for _, e := range o.ends {
		for _, d := range slices.Concat(cases, c.Cases(e.most)) {
			telling = append(telling, c.Names(d, e.least)...)
		}
	}
	if len(telling) == 0 || len(cases) != 2 {
		return len(telling) > 0
	}
	for _, d := range cases {
		alone := c.outcomeOf(d)
		for _, e := range alone.ends {
			if concluded := c.Names(e.most, alone.start); !alone.undecided && !e.guessed {
				telling = slices.DeleteFunc(telling, func(name kb.Term) bool { return !c.Has(d, c.Test(name)) && !slices.Contains(concluded, name) })
			}
		}
	}
	return len(telling) > 0
}
