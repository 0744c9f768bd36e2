package fuzzy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

func instances(ctx context.Context, j job) (*plugins.Result, error) {
	class := j.Term("class")
	if !varies(class) {
		class = graded(class)
	}
	over, err := j.over(class)
	if err == nil {
		err = j.requireConsistent(ctx)
	}
	if err != nil {
		return nil, err
	}
	parts, degreesOf := j.parts(island.Ties(class)), map[kb.Term]set{}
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
	case isCut(t):
		return t
	case t.Kind() == kb.Class || t.Kind() == kb.ObjectProperty:
		return identity.cut(t)
	}
	return t.Map(graded)
}

// rank adds the n at which each individual is entailed to be in the class. Different individuals turn at different
// crossings, so one reasoner is prepared for all, and asked about the class at a value of n from each cell.
func (p part) rank(ctx context.Context, class kb.Term, over span, degreesOf map[kb.Term]set) error {
	asking := func(class kb.Term) (*bounds, error) {
		return translateFor(ctx, p.axioms, &question{kb.New(kb.SubClassOf, kb.Thing, class), over})
	}
	b, err := asking(class)
	if err != nil {
		return err
	}
	var cells []span
	var samples []kb.Term
	from := over.from
	for _, to := range b.below.crossings(over) {
		cell := span{from, to}
		cells, samples, from = append(cells, cell), append(samples, substitute(class, constant(cell.middle()))), to
	}
	if len(b.doubts) == 0 {
		if b, err = asking(kb.New(kb.ObjectUnionOf, samples...)); err != nil {
			return err
		}
	}
	if len(b.doubts) > 0 {
		return p.rankEach(ctx, class, over, degreesOf)
	}
	r := reason.New(b.below.fixed)
	for i, cell := range cells {
		members, err := r.Instances(ctx, crisp(samples[i]), p.individuals)
		if err != nil {
			return err
		}
		for _, individual := range members {
			degreesOf[individual] = degreesOf[individual].extend(cell)
		}
	}
	return nil
}

// rankEach is rank where the instances of the axioms fall short, so that a verdict may turn within a cell.
func (p part) rankEach(ctx context.Context, class kb.Term, over span, degreesOf map[kb.Term]set) error {
	for _, individual := range p.individuals {
		v, err := decide(ctx, p.axioms, &question{kb.New(kb.ClassAssertion, class, individual), over})
		switch {
		case err != nil:
			return err
		case !v.isExact():
			return v.undecided("")
		case len(v.proved) > 0:
			degreesOf[individual] = v.proved
		}
	}
	return nil
}

func (j job) ranking(class kb.Term, degreesOf map[kb.Term]set) *plugins.Result {
	result := &plugins.Result{Answer: plugins.Done}
	var ranked []kb.Term
	for individual, s := range degreesOf {
		ranked = append(ranked, individual)
		if top := s[len(s)-1].to; top.after {
			result.Inferred = append(result.Inferred, kb.New(kb.ClassAssertion, substitute(class, constant(top.value)), individual))
		}
	}
	slices.SortFunc(ranked, func(a, b kb.Term) int { return cmp.Or(degreesOf[a].compare(degreesOf[b]), kb.Compare(a, b)) })
	result.Report = func() string {
		width := 0
		for _, s := range degreesOf {
			width = max(width, len(s.rank()))
		}
		var text strings.Builder
		for _, individual := range ranked {
			fmt.Fprintf(&text, "%-*s  %s\n", width, degreesOf[individual].rank(), j.Show(individual))
		}
		return text.String()
	}
	result.Fields = func() map[string]any {
		rows := make([]map[string]any, len(ranked))
		for i, individual := range ranked {
			s := degreesOf[individual]
			rows[i] = map[string]any{"individual": individual.Text(), "degree": number(s[len(s)-1].to.value), "intervals": s.pieces()}
		}
		return map[string]any{"instances": rows}
	}
	return result
}

// rank writes (0, d] as just d.
func (s set) rank() string {
	if len(s) == 1 && s[0].from.compare(degrees.from) == 0 && s[0].to.after {
		return number(s[0].to.value)
	}
	return s.String()
}
