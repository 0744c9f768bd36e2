package outline

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

// A Group holds the side effects that the same edits cause. Count includes those that are only counted as similar.
type Group struct {
	Edits   []verdict.Cause
	Effects []verdict.Witness
	Count   int
}

// Groups returns the listed side effects by cause, the largest group first, and how many side effects there are in all.
// Those that are half of an equivalence are left out, since that is explained by itself.
func Groups(d verdict.Details) (groups []Group, total int) {
	total = d.SideEffectCount
	for _, effect := range d.SideEffects {
		if effect.Kind == gate.Equivalence {
			total -= 1 + effect.Similar
			continue
		}
		edits := effect.Edits()
		at := slices.IndexFunc(groups, func(g Group) bool {
			return len(g.Edits) == len(edits) && !slices.ContainsFunc(edits, func(c verdict.Cause) bool { return !slices.Contains(g.Edits, c) })
		})
		if at < 0 {
			at, groups = len(groups), append(groups, Group{Edits: edits})
		}
		groups[at].Effects, groups[at].Count = append(groups[at].Effects, effect), groups[at].Count+1+effect.Similar
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return b.Count - a.Count })
	return groups, total
}

// Block gives the edits with their first few effects, and explains the first if that takes few axioms.
func (g Group) Block() Block { return g.block(false, false) }

func (g Group) block(full, counted bool) (rows Block) {
	const mostEffects, longestProof = 4, 6
	if len(g.Edits) > 0 {
		rows = Block{{Label: "edit", Axioms: g.Edits}}
	}
	if counted {
		rows = append(rows, Row{Label: "causes", Remark: count(g.Count, "side effect")})
	}
	rest := g.Count
	for i, effect := range g.Effects {
		if i == mostEffects && !full {
			return append(rows, remark("and %d more", rest))
		}
		row := claim(effect)
		if rest -= 1 + effect.Similar; effect.Similar > 0 {
			row.Remark = fmt.Sprintf("and so %d more along the hierarchy", effect.Similar)
		}
		rows = append(rows, row)
		switch others := effect.Unedited(); {
		case len(others) == 0 || i > 0:
		case len(others) > longestProof && !full:
			rows = append(rows, Row{Label: "   with", Remark: fmt.Sprintf("%d unchanged axioms; --json lists them", len(others))})
		default:
			rows = append(rows, Row{Label: "   with", Axioms: others})
		}
	}
	return rows
}

func (o *outliner) sideEffects() Section {
	groups, rest := Groups(o.Details)
	s := Section{Heading: count(rest, "side effect") + ": changes in the hierarchy that no edit states"}
	isOnly := len(groups) == 1 && groups[0].Count == rest
	if !o.full {
		groups = groups[:min(len(groups), toSkim)]
	}
	for _, g := range groups {
		s.Blocks, rest = append(s.Blocks, g.block(o.full, !isOnly && g.Count > 1)), rest-g.Count
	}
	if rest > 0 {
		s.Blocks = append(s.Blocks, Block{remark(`and %d more; "kbctl diff --semantic" lists all that is gained and lost`, rest)})
	}
	return s
}
