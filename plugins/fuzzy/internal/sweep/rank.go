package sweep

import (
	"context"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// Rank adds the n at which each individual is entailed to be in the class, if the instances of the schemas are enough.
// Different individuals turn at different crossings, so one reasoner is prepared for all, and asked about a value of n from each cell.
func Rank(ctx context.Context, axioms []kb.Term, class kb.Term, over cuts.Span, individuals []kb.Term, degreesOf map[kb.Term]cuts.Set) (done bool, err error) {
	asking := func(class kb.Term) (*bounds, error) {
		return translateFor(ctx, axioms, &cuts.Question{Statement: kb.New(kb.SubClassOf, kb.Thing, class), Over: over})
	}
	b, err := asking(class)
	if err != nil {
		return false, err
	}
	var cells []cuts.Span
	var samples []kb.Term
	from := over.From
	for _, to := range b.below.crossings(over) {
		cell := cuts.Span{From: from, To: to}
		cells, samples, from = append(cells, cell), append(samples, cuts.Substitute(class, cuts.Constant(cell.Middle()))), to
	}
	if len(b.doubts) == 0 {
		if b, err = asking(kb.New(kb.ObjectUnionOf, samples...)); err != nil {
			return false, err
		}
	}
	if len(b.doubts) > 0 {
		return false, nil
	}
	r := reason.New(b.below.fixed)
	for i, cell := range cells {
		members, err := r.Instances(ctx, cuts.Crisp(samples[i]), individuals)
		if err != nil {
			return false, err
		}
		for _, individual := range members {
			degreesOf[individual] = degreesOf[individual].Extend(cell)
		}
	}
	return true, nil
}
