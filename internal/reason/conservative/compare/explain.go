package compare

import (
	"cmp"
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
)

const (
	// mostListed is how many witnesses a person is asked to read, and tracedPerListed how many are traced to their causes for each.
	mostListed      = 20
	tracedPerListed = 6
)

// A finding is a witness that is not explained yet.
type finding struct {
	*side
	axiom kb.Term
	// followers are the inferences that it is the source of.
	followers []kb.Term
	// inferred says that it comes from the hierarchies, rather than from the edits themselves.
	inferred bool
	// repeats says that it is an edit or a part of one, under [Options.RepeatsLast].
	repeats bool
}

// readable is the size of the largest witness that is preferred to a subsumption between names.
const readable = 15

// better orders findings by how well they stand for their cause. What the edits
// themselves say tells more than what follows from that, as long as it is easy to read.
func better(a, b *finding) int {
	telling := func(f *finding) bool {
		return !f.inferred && nnf.Negations(f.axiom) == 0 && nnf.Size(f.axiom) <= readable
	}
	return cmp.Or(compareBools(telling(b), telling(a)), simpler(a.axiom, b.axiom))
}

// simpler orders witnesses by how hard they are to read.
func simpler(a, b kb.Term) int {
	return cmp.Or(nnf.Negations(a)-nnf.Negations(b), nnf.Size(a)-nnf.Size(b))
}

// findings returns the witnesses that were found, best first.
func (c *comparison) findings(inferences []Inference) []*finding {
	var all []*finding
	for _, s := range c.sides {
		index := map[kb.Term]*finding{}
		note := func(axiom kb.Term, inferred bool) *finding {
			if index[axiom] == nil {
				index[axiom] = &finding{side: s, axiom: axiom, inferred: inferred, repeats: s.repeats(axiom)}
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
					source.followers = append(source.followers, inference.Axiom)
				}
			}
		}
	}
	slices.SortStableFunc(all, better)
	return all
}

func (s *side) repeats(axiom kb.Term) bool {
	return s.RepeatsLast && !slices.ContainsFunc(nnf.Pieces(axiom), func(piece kb.Term) bool { return !s.edited().Has(piece) })
}

// A cause is a set of edits, with the best of the findings that they explain.
type cause struct {
	edits   []kb.Term
	best    *finding
	because []kb.Term
	// consequences holds all those findings, and followers counts what follows from them.
	consequences map[kb.Term]bool
	followers    int
}

// explain minimises the findings, traces each to the edits that cause it, and keeps the best for each cause.
func (c *comparison) explain(ctx context.Context, inferences []Inference) (witnesses []Witness, unlisted bool) {
	ctx, cancel := c.briefly(ctx)
	defer cancel()
	findings := c.findings(inferences)
	if c.Limit == 0 {
		return trace(ctx, findings, mostListed)
	}
	for _, ofProperties := range []bool{false, true} {
		some, more := trace(ctx, slices.DeleteFunc(slices.Clone(findings), func(f *finding) bool {
			return isAboutProperties(f.axiom) != ofProperties
		}), c.Limit)
		witnesses, unlisted = append(witnesses, some...), unlisted || more
	}
	return witnesses, unlisted
}

// isAboutProperties reports whether an axiom is a property axiom, or a domain or range written as an inclusion.
func isAboutProperties(axiom kb.Term) bool {
	if axiom.Kind() != kb.SubClassOf {
		return axiom.Kind() != kb.HasKey
	}
	sub := axiom.Arg(0)
	if role, filler := nnf.Restriction(sub); role != 0 {
		return filler == kb.Thing
	}
	return sub == kb.Thing && !axiom.Arg(1).Kind().IsLeaf() || sub.Kind() == kb.DataSomeValuesFrom && sub.Arg(1) == kb.RDFSLiteral
}

func trace(ctx context.Context, findings []*finding, limit int) (witnesses []Witness, unlisted bool) {
	var causes []*cause
	for i, f := range findings {
		if unlisted = i == limit*tracedPerListed || i > 0 && ctx.Err() != nil; unlisted {
			break
		}
		if !f.inferred {
			f.axiom = f.minimise(ctx, f.axiom)
			f.repeats = f.side.repeats(f.axiom)
		}
		causes = f.file(causes, f.justify(ctx, f.axiom))
	}
	slices.SortStableFunc(causes, func(a, b *cause) int {
		return cmp.Or(compareBools(a.best.repeats, b.best.repeats), simpler(a.best.axiom, b.best.axiom))
	})
	for _, cause := range causes[:min(len(causes), limit)] {
		witnesses = append(witnesses, cause.witness())
	}
	return witnesses, unlisted || len(causes) > limit
}

// file puts a finding under the cause that its justification shows.
func (f *finding) file(causes []*cause, justification []kb.Term) []*cause {
	edits := nnf.Sorted(slices.DeleteFunc(slices.Clone(justification), f.from.stated.Has))
	i := slices.IndexFunc(causes, func(c *cause) bool { return slices.Equal(c.edits, edits) })
	if i < 0 {
		i, causes = len(causes), append(causes, &cause{edits: edits, consequences: map[kb.Term]bool{}})
	}
	c := causes[i]
	if c.best == nil || better(f, c.best) < 0 {
		c.best, c.because = f, justification
	}
	c.consequences[f.axiom], c.followers = true, c.followers+len(f.followers)
	return causes
}

func (c *cause) witness() Witness {
	var because []kb.Term
	for _, line := range explain.Layout(c.best.axiom, c.because) {
		because = append(because, line.Axiom)
	}
	return Witness{
		Axiom: c.best.axiom, Lost: c.best.lost,
		Because: c.best.to.asStated(because), Similar: len(c.consequences) - 1 + c.followers,
	}
}

// justify returns a justification in to, or nil if there is no time to find one.
func (s *side) justify(ctx context.Context, axiom kb.Term) []kb.Term {
	found, _ := reason.New(s.to.modules.Bottom(kb.Signature(axiom))).Justify(ctx, axiom, 1)
	if len(found) == 0 {
		return nil
	}
	return found[0]
}
