package fuzzy

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/grid"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// Without cuts, modifiers and datatypes, Zadeh's logic sees only the order of the degrees and of 1 minus each. So islands
// that differ in nothing else, and in the names of their individuals, have one shape and need to be reasoned with once.

// A shaped island has the degrees that bear on it, in ascending order.
type shaped struct {
	*island.Island
	degrees []*big.Rat
}

// shapes returns the islands by their shapes, or nil if more than the order matters or there is little to be saved.
func (k *knowledge) shapes() (groups [][]shaped) {
	if !k.theory.IsFuzzyOWL() || len(k.theory.Definitions) > 0 || slices.ContainsFunc(k.axioms, kb.Term.HasCut) || k.islands().Tied {
		return nil
	}
	degreesIn := func(axioms []kb.Term) (degrees []*big.Rat) {
		for _, axiom := range axioms {
			if d := k.theory.Degrees[axiom]; d != nil {
				degrees = append(degrees, d, cuts.Negate(d))
			}
		}
		return degrees
	}
	common := append(degreesIn(k.islands().Schema), cuts.Zero, big.NewRat(1, 2), cuts.One)
	index := map[string]int{}
	for _, i := range k.islands().Islands {
		s := shaped{i, append(degreesIn(i.Facts), common...)}
		slices.SortFunc(s.degrees, cuts.Compare)
		s.degrees = slices.CompactFunc(s.degrees, func(a, b *big.Rat) bool { return cuts.Compare(a, b) == 0 })
		var facts, places []int
		for _, fact := range i.Facts {
			facts = append(facts, int(k.anonymous(fact))*len(s.degrees)+s.place(k.theory.Degree(fact)))
		}
		for _, d := range common {
			places = append(places, s.place(d))
		}
		slices.Sort(facts)
		key := fmt.Sprint(len(i.Individuals), facts, places)
		if _, ok := index[key]; !ok {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], s)
	}
	if len(groups) > max(partSize, len(k.islands().Islands)/2) {
		return nil
	}
	return groups
}

func (s shaped) place(degree *big.Rat) int {
	i, _ := slices.BinarySearchFunc(s.degrees, degree, cuts.Compare)
	return i
}

// anonymous returns a fact with each individual's position in its island for its name.
func (k *knowledge) anonymous(t kb.Term) kb.Term {
	if t.Is(kb.Individuals) {
		return kb.Leaf(t.Kind(), fmt.Sprint("urn:kbctl:fresh:", k.islands().Position(t)))
	}
	return t.Map(k.anonymous)
}

func (k *knowledge) partOf(s shaped) part {
	return part{slices.Concat(k.islands().Schema, s.Facts), island.Named(s.Individuals)}
}

// rankAlike ranks the first of some islands of one shape by a class without cuts, and carries its degrees over to the others.
func (k *knowledge) rankAlike(ctx context.Context, group []shaped, class kb.Term, over cuts.Span, degreesOf map[kb.Term]cuts.Set) error {
	first, found := k.partOf(group[0]), map[kb.Term]cuts.Set{}
	if err := grid.Rank(ctx, k.theory, first.axioms, class, cuts.Degrees, first.individuals, found); err != nil {
		return err
	}
	for individual, set := range found {
		top, position := set[0].To, k.islands().Position(individual)
		place := group[0].place(top.Value)
		for _, s := range group {
			top.Value = s.degrees[place]
			if span := over.Intersect(cuts.Span{From: over.From, To: top}); !span.IsEmpty() {
				degreesOf[s.Individuals[position]] = cuts.Set{span}
			}
		}
	}
	return nil
}
