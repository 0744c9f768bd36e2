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
		err = requireConsistent(ctx, j.axioms)
	}
	if err != nil {
		return nil, err
	}
	individuals := island.Named(slices.Concat(j.axioms, j.Base.Axioms(kb.DeclarationBox)))
	b, err := translateFor(ctx, j.axioms, &question{kb.New(kb.SubClassOf, kb.Thing, class), over})
	if err != nil {
		return nil, err
	}
	proved, err := b.below.rank(ctx, crisp(class), individuals)
	if err == nil && len(b.doubts) > 0 {
		err = confirm(ctx, b, crisp(class), individuals, proved)
	}
	if err != nil {
		return nil, err
	}
	return j.ranking(class, proved), nil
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

// confirm returns an error unless the upper bound gives each individual the degrees that were proved.
func confirm(ctx context.Context, b *bounds, class kb.Term, individuals []kb.Term, proved map[kb.Term]set) error {
	undecided := verdict{doubts: b.doubts}.undecided("")
	if b.above == nil {
		return undecided
	}
	if consistent, err := reason.New(b.above.axioms(always)).Consistent(ctx); !consistent {
		return cmp.Or(err, undecided)
	}
	possible, err := b.above.rank(ctx, class, individuals)
	if err == nil && slices.ContainsFunc(individuals, func(a kb.Term) bool { return possible[a].compare(proved[a]) != 0 }) {
		return undecided
	}
	return err
}

// rank returns the n at which each individual is entailed to be in a crisp class. It halves the range
// for all individuals at once, and follows each only into the halves where its verdict may turn.
func (t *translation) rank(ctx context.Context, class kb.Term, individuals []kb.Term) (map[kb.Term]set, error) {
	found := map[kb.Term]set{}
	var search func(t *translation, s span, open []kb.Term) error
	search = func(t *translation, s span, open []kb.Term) error {
		t = t.narrow(s).about(class, open)
		sure, err := members(ctx, t.fixed, class, open)
		if err != nil {
			return err
		}
		for _, individual := range open {
			if sure.Has(individual) {
				found[individual] = found[individual].extend(s)
			}
		}
		if open = slices.DeleteFunc(slices.Clone(open), sure.Has); len(open) == 0 || len(t.clauses) == 0 {
			return nil
		}
		// Clauses that never hold together may contradict each other, or be past the reasoner. That rules out no one.
		if possible, err := members(ctx, t.axioms(always), class, open); err == nil {
			if open = slices.DeleteFunc(open, func(a kb.Term) bool { return !possible.Has(a) }); len(open) == 0 {
				return nil
			}
		}
		edges := t.crossings(s)
		middle := edges[(len(edges)-1)/2]
		if err := search(t, span{s.from, middle}, open); err != nil {
			return err
		}
		return search(t, span{middle, s.to}, open)
	}
	return found, search(t.module(class), t.over, individuals)
}

func members(ctx context.Context, axioms []kb.Term, class kb.Term, individuals []kb.Term) (*kb.Set, error) {
	found, err := reason.New(axioms).Instances(ctx, class, individuals)
	var members kb.Set
	for _, individual := range found {
		members.Add(individual)
	}
	return &members, err
}

// narrow returns the translation for a part of its range.
func (t *translation) narrow(s span) *translation {
	part := &translation{over: s, fixed: slices.Clone(t.fixed)}
	for _, c := range t.clauses {
		part.add(c.axiom, c.when.intersect(s))
	}
	return part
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
