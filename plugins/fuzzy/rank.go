package fuzzy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/sweep"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

func instances(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.Term("class")
	if !cuts.Varies(class) {
		class = graded(class)
	}
	over, err := j.over(class)
	if err == nil {
		err = j.requireConsistent(ctx)
	}
	if err != nil {
		return nil, err
	}
	parts, degreesOf := j.parts(island.Ties(class)), map[kb.Term]cuts.Set{}
	var mentioned kb.Set
	for _, individual := range island.Named(j.axioms) {
		mentioned.Add(individual)
	}
	parts[0].individuals = append(parts[0].individuals, slices.DeleteFunc(island.Named(j.Base.Axioms(kb.DeclarationBox)), mentioned.Has)...)
	for i, p := range parts {
		j.Progress("ranking", i, len(parts))
		if err := p.rank(ctx, class, over, degreesOf); err != nil {
			return nil, err
		}
	}
	return j.ranking(class, degreesOf), nil
}

// graded cuts each name that has no cut at n.
func graded(t kb.Term) kb.Term {
	switch {
	case cuts.Is(t):
		return t
	case t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty:
		return cuts.Identity.Cut(t)
	}
	return t.Map(graded)
}

// rank adds the n at which each individual is entailed to be in the class.
func (p part) rank(ctx context.Context, class kb.Term, over cuts.Span, degreesOf map[kb.Term]cuts.Set) error {
	if done, err := sweep.Rank(ctx, p.axioms, class, over, p.individuals, degreesOf); done || err != nil {
		return err
	}
	for _, individual := range p.individuals {
		v, err := sweep.Decide(ctx, p.axioms, &cuts.Question{Statement: kb.New(kb.ClassAssertion, class, individual), Over: over})
		switch {
		case err != nil:
			return err
		case !v.IsExact():
			return v.Undecided("")
		case len(v.Proved) > 0:
			degreesOf[individual] = v.Proved
		}
	}
	return nil
}

func (j job) ranking(class kb.Term, degreesOf map[kb.Term]cuts.Set) *plugins.Result {
	result := &plugins.Result{Answer: plugins.Done}
	var ranked []kb.Term
	for individual, s := range degreesOf {
		ranked = append(ranked, individual)
		if top := s[len(s)-1].To; top.After {
			result.Inferred = append(result.Inferred, kb.New(kb.ClassAssertion, cuts.Substitute(class, cuts.Constant(top.Value)), individual))
		}
	}
	slices.SortFunc(ranked, func(a, b kb.Term) int { return cmp.Or(degreesOf[a].Compare(degreesOf[b]), kb.Compare(a, b)) })
	result.Report = func() string {
		width := 0
		for _, s := range degreesOf {
			width = max(width, len(rank(s)))
		}
		var text strings.Builder
		for _, individual := range ranked {
			fmt.Fprintf(&text, "%-*s  %s\n", width, rank(degreesOf[individual]), j.Show(individual))
		}
		return text.String()
	}
	result.Fields = func() map[string]any {
		rows := make([]map[string]any, len(ranked))
		for i, individual := range ranked {
			s := degreesOf[individual]
			rows[i] = map[string]any{"individual": individual.Text(), "degree": cuts.Number(s[len(s)-1].To.Value), "intervals": pieces(s)}
		}
		return map[string]any{"instances": rows}
	}
	return result
}

// rank writes (0, d] as just d.
func rank(s cuts.Set) string {
	if len(s) == 1 && s[0].From.Compare(cuts.Degrees.From) == 0 && s[0].To.After {
		return cuts.Number(s[0].To.Value)
	}
	return s.String()
}
