package fuzzy

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/grid"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/horn"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/sweep"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

func instances(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.term("class")
	if !cuts.Varies(class) && !j.theory.Grades(class) {
		class = graded(class)
	}
	over, err := j.over(class)
	if err != nil {
		return nil, err
	}
	individuals := island.Named(j.Base.Axioms(boxes | kb.DeclarationBox))
	degreesOf := make(map[kb.Term]cuts.Set, len(individuals))
	model := j.least()
	if model == nil { // what is beyond the chase may have no bearing on the class, or on consistency
		model = horn.Least(ctx, j.theory, j.theory.Module(j.axioms, class))
	}
	if model == nil {
		err = j.requireConsistent(ctx)
	}
	if open := model.Rank(class, over, individuals, degreesOf); len(open) > 0 && err == nil {
		err = j.rankByParts(ctx, class, over, open, degreesOf)
	}
	if err != nil {
		return nil, err
	}
	return j.ranking(class, degreesOf), nil
}

func (j job) rankByParts(ctx context.Context, class kb.Term, over cuts.Span, individuals []kb.Term, degreesOf map[kb.Term]cuts.Set) error {
	var open kb.Set
	for _, individual := range individuals {
		open.Add(individual)
		j.islands().Of(individual) // which gives it an island, if it is only declared
	}
	if groups := j.shapes(); groups != nil && j.theory.Grades(class) && !island.Ties(class) {
		for i, group := range groups {
			j.Progress("ranking", i, len(groups))
			if !slices.ContainsFunc(group, func(s shaped) bool { return slices.ContainsFunc(s.Individuals, open.Has) }) {
				continue
			}
			if err := j.rankAlike(ctx, group, class, over, degreesOf); err != nil {
				return err
			}
		}
		return nil
	}
	parts := j.parts(island.Ties(class))
	if len(parts) == 1 {
		parts[0].individuals = individuals
	}
	for i, p := range parts {
		j.Progress("ranking", i, len(parts))
		p.individuals = slices.DeleteFunc(p.individuals, func(individual kb.Term) bool { return !open.Has(individual) })
		if err := p.rank(ctx, j.theory, class, over, degreesOf); err != nil {
			return err
		}
	}
	return nil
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
func (p part) rank(ctx context.Context, theory *zadeh.Theory, class kb.Term, over cuts.Span, degreesOf map[kb.Term]cuts.Set) error {
	if len(p.individuals) > 0 {
		p.individuals = horn.Least(ctx, theory, theory.Module(p.axioms, class)).Rank(class, over, p.individuals, degreesOf)
	}
	if len(p.individuals) == 0 {
		return nil
	}
	if theory.IsFuzzyOWL() {
		return grid.Rank(ctx, theory, p.axioms, class, over, p.individuals, degreesOf)
	}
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

// A place is an individual with the n at which it is in the class.
type place struct {
	individual kb.Term
	degrees    cuts.Set
}

func (p place) top() cuts.Edge { return p.degrees[len(p.degrees)-1].To }

func (j job) ranking(class kb.Term, degreesOf map[kb.Term]cuts.Set) *plugins.Result {
	ranked := make([]place, 0, len(degreesOf))
	for individual, s := range degreesOf {
		ranked = append(ranked, place{individual, s})
	}
	slices.SortFunc(ranked, func(a, b place) int {
		if order := a.degrees.Compare(b.degrees); order != 0 {
			return order
		}
		return kb.Compare(a.individual, b.individual)
	})
	result := &plugins.Result{Answer: plugins.Done, Inferred: j.conclusions(class, ranked)}
	result.Report = func() string {
		width, ranks := 0, make([]string, len(ranked))
		for i, p := range ranked {
			ranks[i] = rank(p.degrees)
			width = max(width, len(ranks[i]))
		}
		var text strings.Builder
		for i, p := range ranked {
			fmt.Fprintf(&text, "%-*s  %s\n", width, ranks[i], j.Show(p.individual))
		}
		return text.String()
	}
	result.Fields = func() map[string]any {
		type row struct {
			Degree     string  `json:"degree"`
			Individual string  `json:"individual"`
			Intervals  []piece `json:"intervals"`
		}
		rows := make([]row, len(ranked))
		for i, p := range ranked {
			intervals := pieces(p.degrees)
			rows[i] = row{intervals[len(intervals)-1].To, p.individual.Text(), intervals}
		}
		return map[string]any{"instances": rows}
	}
	return result
}

// conclusions returns the assertion of each individual at its highest degree, where cuts can say that.
func (j job) conclusions(class kb.Term, ranked []place) (inferred []kb.Term) {
	for _, p := range ranked {
		cut, ok, top := class, p.top().After, cuts.Constant(p.top().Value)
		if ok && j.theory.Grades(class) {
			cut, ok = j.theory.Cuts(class, cuts.Threshold{Level: top})
		} else if ok {
			cut = cuts.Substitute(class, top)
		}
		if ok {
			inferred = append(inferred, kb.New(kb.ClassAssertion, cut, p.individual))
		}
	}
	return inferred
}

// rank writes (0, d] as just d.
func rank(s cuts.Set) string {
	if len(s) == 1 && s[0].From.Compare(cuts.Degrees.From) == 0 && s[0].To.After {
		return cuts.Number(s[0].To.Value)
	}
	return s.String()
}
