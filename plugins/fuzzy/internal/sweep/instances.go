package sweep

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// Beyond its first round, a cyclic schema gets instances in only so many rounds, and only so many.
// It gets fewer if none could be enough, since cuts that depend on n are compared in pairs.
const (
	mostRounds    = 8
	mostInstances = 500
	mostGuesses   = 40
)

// A clause is an axiom that holds while the n of the question is in a span.
type clause struct {
	axiom kb.Term
	when  cuts.Span
}

// A grounding replaces schemas by the instances that one question calls for.
type grounding struct {
	over cuts.Span
	// fixed axioms hold at every n, and are the only ones in a question without n.
	fixed   []kb.Term
	clauses []clause
	uses    cuts.Uses
	// inexact are the schemas that say more than their instances do.
	inexact []*schema

	triggers map[kb.Term][]trigger
	made     map[*schema]*tally
	seen     map[instanceKey]bool
}

type instanceKey struct {
	schema *schema
	axiom  kb.Term
	side   int
}

type tally struct {
	rounds, instances int
	// beside says that an instance was taken just beside a value of n. A cycle can widen that small step without end.
	beside bool
}

// allows counts a round of instances, and reports whether it is within the limits.
func (t *tally) allows(s *schema, instances int) bool {
	if t.rounds++; t.rounds > 1 {
		t.instances += instances
	}
	return t.rounds <= mostRounds && (t.instances <= mostGuesses || t.instances <= mostInstances && s.isExact())
}

// ground works in rounds, each on the cuts that the last brought, so that where it stops depends on no order.
func ground(ctx context.Context, axioms []kb.Term, schemas []*schema, q *cuts.Question) (*grounding, error) {
	g := &grounding{
		over: q.Over, fixed: slices.Clone(axioms), uses: cuts.Uses{}, triggers: triggersOf(schemas),
		made: map[*schema]*tally{}, seen: map[instanceKey]bool{},
	}
	news := g.uses.Add(q.Statement, cuts.Negative)
	for _, axiom := range axioms {
		news = append(news, g.uses.Add(axiom, cuts.Positive)...)
	}
	for _, s := range schemas {
		g.made[s] = &tally{}
		for _, at := range s.seeds() {
			news = append(news, g.add(g.instance(s, at))...)
		}
	}
	stopped := map[*schema]bool{}
	for len(news) > 0 && ctx.Err() == nil {
		due := g.due(news)
		news = nil
		for s, instances := range due {
			if s.cyclic && !g.made[s].allows(s, len(instances)) {
				stopped[s] = true
				continue
			}
			for _, instance := range instances {
				news = append(news, g.add(instance)...)
			}
		}
	}
	g.inexact = slices.DeleteFunc(slices.Clone(schemas), func(s *schema) bool {
		return s.isExact() && !stopped[s] && (!s.cyclic || !g.made[s].beside || s.isUniform())
	})
	return g, ctx.Err()
}

// due returns the new instances that the cuts set off.
func (g *grounding) due(found []kb.Term) map[*schema][]clause {
	due := map[*schema][]clause{}
	slices.Sort(found)
	for _, cut := range slices.Compact(found) {
		for _, t := range g.triggers[cuts.NameOf(cut)] {
			if t.wants&g.uses[cut] == 0 {
				continue
			}
			n, side := cuts.ThresholdOf(cut).Meeting(t.cut)
			if instance := g.instance(t.schema, place{n, side}); instance.axiom != 0 {
				due[t.schema] = append(due[t.schema], instance)
			}
		}
	}
	return due
}

// instance returns the instance of a schema at a place, or no axiom if it never holds or was asked for before.
func (g *grounding) instance(s *schema, at place) clause {
	when := at.n.Within(s.over.Approached(at.side), g.over)
	if when.IsEmpty() {
		return clause{}
	}
	g.made[s].beside = g.made[s].beside || at.side != 0
	axiom := cuts.SubstituteBeside(s.axiom, at.n, at.side)
	made := instanceKey{s, axiom, at.side}
	if g.seen[made] {
		return clause{}
	}
	g.seen[made] = true
	return clause{axiom, when}
}

// add takes a clause, and returns the cuts that it is the first to use in their sign.
func (g *grounding) add(c clause) []kb.Term {
	switch {
	case c.axiom == 0:
		return nil
	case c.when.Contains(g.over):
		g.fixed = append(g.fixed, c.axiom)
	default:
		g.clauses = append(g.clauses, c)
	}
	return g.uses.Add(c.axiom, cuts.Positive)
}

// groundAbove is like ground, but where the instances fall short it says more than the schemas rather than less.
// It returns nil if it cannot.
func groundAbove(ctx context.Context, axioms []kb.Term, schemas []*schema, q *cuts.Question) (*grounding, error) {
	axioms, schemas = slices.Clone(axioms), slices.Clone(schemas)
	for i, s := range schemas {
		schemas[i] = s.closed()
	}
	for {
		g, err := ground(ctx, axioms, schemas, q)
		if err != nil || len(g.inexact) == 0 {
			return g, err
		}
		for _, s := range g.inexact {
			axiom, ok := s.strictest()
			if !ok {
				return nil, nil
			}
			axioms = append(axioms, axiom)
		}
		schemas = slices.DeleteFunc(schemas, func(s *schema) bool { return slices.Contains(g.inexact, s) })
	}
}
