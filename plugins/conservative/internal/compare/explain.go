package compare

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/conservative/internal/nnf"
)

const (
	// mostListed is how many witnesses a person is asked to read, and mostTraced how many are traced to their causes.
	mostListed = 20
	mostTraced = 120
)

// A finding is a witness that is not explained yet.
type finding struct {
	*side
	axiom kb.Term
	// followers counts the inferences that it is the source of.
	followers int
	// minimal says that no part of it can go.
	minimal bool
}

// simpler orders witnesses by how hard they are to read.
func simpler(a, b kb.Term) int {
	return cmp.Or(nnf.Negations(a)-nnf.Negations(b), nnf.Size(a)-nnf.Size(b))
}

// findings returns the witnesses that were found, simplest first, and otherwise the edits' own before what follows from them.
func (c *comparison) findings(inferences []Inference) []*finding {
	var all []*finding
	for _, s := range c.sides {
		index := map[kb.Term]*finding{}
		note := func(axiom kb.Term, minimal bool) *finding {
			if index[axiom] == nil {
				index[axiom] = &finding{side: s, axiom: axiom, minimal: minimal}
				all = append(all, index[axiom])
			}
			return index[axiom]
		}
		for _, g := range s.groups {
			for _, witness := range g.witnesses {
				note(witness, false)
			}
		}
		for _, inference := range inferences {
			if inference.Lost == s.lost {
				if source := note(inference.Source, true); inference.Source != inference.Axiom && index[inference.Axiom] == nil {
					source.followers++
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *finding) int { return cmp.Or(simpler(a.axiom, b.axiom), compareBools(a.minimal, b.minimal)) })
	return all
}

// explain minimises the findings, traces each to the edits that cause it, and keeps the simplest for each cause.
func (c *comparison) explain(ctx context.Context, inferences []Inference) (witnesses []plugins.Witness, unlisted bool) {
	ctx, cancel := c.briefly(ctx)
	defer cancel()
	var causes [][]kb.Term
	for i, f := range c.findings(inferences) {
		if i == mostTraced || ctx.Err() != nil && len(witnesses) > 0 {
			unlisted = true
			break
		}
		w, cause := f.trace(ctx)
		switch same := slices.IndexFunc(causes, func(other []kb.Term) bool { return slices.Equal(cause, other) }); {
		case same < 0:
			witnesses, causes = append(witnesses, w), append(causes, cause)
		case witnesses[same].Axiom == w.Axiom:
			witnesses[same].Similar += w.Similar
		case simpler(w.Axiom, witnesses[same].Axiom) < 0:
			w.Similar += 1 + witnesses[same].Similar
			witnesses[same] = w
		default:
			witnesses[same].Similar += 1 + w.Similar
		}
	}
	slices.SortStableFunc(witnesses, func(a, b plugins.Witness) int { return simpler(a.Axiom, b.Axiom) })
	return witnesses[:min(len(witnesses), mostListed)], unlisted || len(witnesses) > mostListed
}

// trace returns the finding as a witness, and the edits in its justification. Without time, it goes unexplained.
func (f *finding) trace(ctx context.Context) (w plugins.Witness, cause []kb.Term) {
	w = plugins.Witness{Axiom: f.axiom, Lost: f.lost, Similar: f.followers}
	if !f.minimal {
		w.Axiom = f.minimise(ctx, f.axiom)
	}
	justification := f.justify(ctx, w.Axiom)
	for _, line := range explain.Layout(w.Axiom, justification) {
		w.Because = append(w.Because, line.Axiom)
	}
	w.Because = f.to.asStated(w.Because)
	return w, nnf.Sorted(slices.DeleteFunc(justification, f.from.stated.Has))
}

func (s *side) justify(ctx context.Context, axiom kb.Term) []kb.Term {
	found, _ := reason.New(s.to.modules.Bottom(kb.Signature(axiom))).Justify(ctx, axiom, 1)
	if len(found) == 0 {
		return nil
	}
	return found[0]
}
