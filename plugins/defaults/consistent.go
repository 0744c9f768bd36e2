package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// consistent says whether the axioms have a model and no individual is in conflict.
func consistent(ctx context.Context, j job) (*plugins.Result, error) {
	if consistent, err := j.Whole.Consistent(ctx); err != nil {
		return nil, err
	} else if !consistent {
		return j.strictly(ctx, plugins.No, reason.Contradiction), nil
	}
	found, err := conflicts(ctx, j.Knowledge)
	if err != nil || len(found) == 0 {
		return answer.YesOrNo(true, err)
	}
	var c catalogue
	for _, e := range found {
		if err := c.addConflict(dl.Named(e.Island.Individuals), e); err != nil {
			return nil, err
		}
	}
	return &plugins.Result{
		Answer: plugins.No,
		Report: func() string { return c.text(j.Request, "") },
		Fields: func() map[string]any { return map[string]any{"conflicts": c.conflictFields(j.Request)} },
	}, nil
}

// conflicts returns the islands with a named individual in which every run clashes. The axioms must be consistent.
func conflicts(ctx context.Context, k *theory.Knowledge) (found []*runs.Extensions, err error) {
	if possible, err := k.MayClash(ctx); !possible || err != nil {
		return nil, err
	}
	t, err := k.Theory(ctx, theory.Setting{})
	if err != nil {
		return nil, err
	}
	for _, island := range k.Islands.Islands {
		w := runs.OfIsland(ctx, t, island)
		if o, err := w.Runs(w.Roots(), true); err != nil {
			return nil, err
		} else if o.Clash && len(dl.Named(island.Individuals)) > 0 {
			found = append(found, &runs.Extensions{State: w, Outcome: o})
		}
	}
	slices.SortFunc(found, func(a, b *runs.Extensions) int {
		return kb.Compare(slices.MinFunc(a.Island.Individuals, kb.Compare), slices.MinFunc(b.Island.Individuals, kb.Compare))
	})
	return found, nil
}
