package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/skeptical"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

func realize(ctx context.Context, j job) (*plugins.Result, error) {
	v, err := skeptical.NewSurvey(ctx, j.Knowledge, nil)
	if err != nil {
		return nil, err
	}
	var c catalogue
	var descriptions []*skeptical.Description
	kinds := kindsOf(v.Theory)
	alike := map[*skeptical.Description][]*island.Island{}
	for i, kind := range kinds {
		j.Progress("running the defaults", i, len(kinds))
		s, err := v.Visit(runs.OfIsland(ctx, v.Theory, kind[0]))
		if err == nil && s.Outcome.Clash {
			var individuals []kb.Term
			for _, other := range kind {
				individuals = append(individuals, dl.Named(other.Individuals)...)
			}
			err = c.addConflict(individuals, s.Extensions)
		} else {
			descriptions, alike[s] = append(descriptions, s), kind
		}
		if err != nil {
			return nil, err
		}
	}
	if err := v.FindStrictTypes(ctx, descriptions); err != nil {
		return nil, err
	}
	if err := v.Conclude(ctx, descriptions); err != nil {
		return nil, err
	}
	var abridged []kb.Term
	for _, s := range descriptions {
		changed, err := v.Reconcile(s)
		if err != nil {
			return nil, err
		}
		for _, other := range alike[s] {
			if changed {
				abridged = append(abridged, dl.Named(other.Individuals)...)
			}
			for i, individual := range other.Individuals {
				c.add(individual, s.Findings[i])
			}
		}
	}
	result := c.result(j.Request, "Type", "types", func(a, class kb.Term) kb.Term { return kb.New(kb.ClassAssertion, class, a) })
	if result.Warnings = v.Warnings(); len(abridged) > 0 {
		result.Warnings = append(result.Warnings, "the types that follow only by contradiction are left out for "+
			answer.Some(j.Request, abridged)+", since together they are inconsistent")
	}
	return result, nil
}

// kindsOf sorts the islands into lists whose runs are alike: lone individuals of which the same is said.
// The first of a list, which stands for the others, is the first in canonical order.
func kindsOf(t *theory.Theory) (kinds [][]*island.Island) {
	positions := map[string]int{}
	for _, i := range t.Islands.Islands {
		var classes []kb.Term
		for _, fact := range i.Facts {
			theory.ClassesIn(fact, func(_, class kb.Term) { classes = append(classes, class) })
		}
		slices.Sort(classes)
		key := string(append(dl.Key(classes), byte(i.Individuals[0].Kind())))
		if t.Tied || len(i.Individuals) > 1 || slices.ContainsFunc(i.Facts, theory.IsLink) {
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
