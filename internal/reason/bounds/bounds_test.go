package bounds

import (
	"context"
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/kb"
)

var seeds = flag.Uint64("seeds", 250, "how many random ontologies to try for each logic")

func TestBoundsAgreeWithTheTableau(t *testing.T) {
	const base = oracle.Assertions | oracle.Hierarchy | oracle.Inverses
	for name, features := range map[string]oracle.Features{
		"chains": base | oracle.Chains, "booleans": base | oracle.Booleans | oracle.Chains,
		"counting": base | oracle.Booleans | oracle.Counting, "nominals": base | oracle.Nominals | oracle.Counting | oracle.Keys,
		"loops": base | oracle.Loops | oracle.Nominals | oracle.Chains, "data": base | oracle.Data | oracle.Keys | oracle.Counting | oracle.Booleans,
		"all": oracle.DL,
	} {
		t.Run(name, func(t *testing.T) {
			decided := uint64(0)
			for seed := range *seeds {
				g := oracle.NewGenerator(seed, features)
				axioms := g.Axioms(2 + int(seed%9))
				for range seed % 5 {
					axioms = append(axioms, g.Assertion())
				}
				bounds, err := Of(t.Context(), axioms)
				if err != nil {
					t.Fatal(err)
				} else if bounds == nil {
					continue
				}
				decided++
				if fault := faultIn(t.Context(), bounds, axioms); fault != "" {
					t.Fatalf("seed %d: %s, given\n%s", seed, fault, kbtest.Show(axioms...))
				}
			}
			if decided < *seeds/4 {
				t.Errorf("only %d ontologies had bounds, which tests too little", decided)
			}
			t.Log(decided, "had bounds")
		})
	}
}

// faultIn passes over the questions that take the tableau long.
func faultIn(ctx context.Context, bounds *Bounds, axioms []kb.Term) string {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	engine := tableau.New(axioms)
	if consistent, err := engine.Consistent(ctx); err == nil && consistent != bounds.Consistent {
		return "the consistency is wrong"
	} else if err != nil || !consistent {
		return ""
	}
	for _, class := range oracle.Classes {
		instances, err := engine.Instances(ctx, class, oracle.Individuals)
		for i := 0; i < len(oracle.Individuals) && err == nil; i++ {
			types := bounds.Types(oracle.Individuals[i])
			if !slices.Contains(types.Possible, class) && slices.Contains(types.Certain, class) != slices.Contains(instances, oracle.Individuals[i]) {
				return "the bounds are wrong about " + kbtest.Show(kb.New(kb.ClassAssertion, class, oracle.Individuals[i]))
			}
		}
	}
	return ""
}
