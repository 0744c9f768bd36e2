package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

func realize(ctx context.Context, j job) (*plugins.Result, error) {
	v, err := newSurvey(ctx, j.knowledge, nil)
	if err != nil {
		return nil, err
	}
	j.addDeclared(j.Base)
	var c catalogue
	var descriptions []*description
	kinds := kindsOf(v.theory)
	alike := map[*description][]*island.Island{}
	for i, kind := range kinds {
		j.Progress("running the defaults", i, len(kinds))
		s, err := v.visit(ofIsland(ctx, v.theory, kind[0]))
		if err == nil && s.outcome.clash {
			var individuals []kb.Term
			for _, other := range kind {
				individuals = append(individuals, named(other.Individuals)...)
			}
			err = c.addConflict(individuals, s)
		} else {
			descriptions, alike[s] = append(descriptions, s), kind
		}
		if err != nil {
			return nil, err
		}
	}
	if err := v.findStrictTypes(ctx, descriptions); err != nil {
		return nil, err
	}
	if err := v.conclude(ctx, descriptions); err != nil {
		return nil, err
	}
	for _, s := range descriptions {
		for _, other := range alike[s] {
			for i, individual := range other.Individuals {
				c.add(individual, s.findings[i])
			}
		}
	}
	result := c.result(j.Request, "Type", "types", func(a, class kb.Term) kb.Term { return kb.New(kb.ClassAssertion, class, a) })
	result.Warnings = v.warnings()
	return result, nil
}

// kindsOf sorts the islands into lists whose runs are alike: lone individuals of which the same is said.
// The first of a list, which stands for the others, is the first in canonical order.
func kindsOf(t *theory) (kinds [][]*island.Island) {
	positions := map[string]int{}
	for _, i := range t.islands.Islands {
		var classes []int
		for _, fact := range i.Facts {
			classesIn(fact, func(_, class kb.Term) { classes = append(classes, int(class)) })
		}
		slices.Sort(classes)
		key := string(appendNumbers(nil, append(classes, int(i.Individuals[0].Kind()))...))
		if t.tied || len(i.Individuals) > 1 || slices.ContainsFunc(i.Facts, isLink) {
			kinds = append(kinds, []*island.Island{i})
		} else if at, known := positions[key]; known {
			if kinds[at] = append(kinds[at], i); kb.Compare(i.Individuals[0], kinds[at][0].Individuals[0]) < 0 {
				kinds[at][0], kinds[at][len(kinds[at])-1] = i, kinds[at][0]
			}
		} else {
			positions[key], kinds = len(kinds), append(kinds, []*island.Island{i})
		}
	}
	return kinds
}
