package reason

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/kb"
)

// findings lists the hierarchy, the direct types and the instances of a class.
func findings(ctx context.Context, r *Reasoner, class kb.Term) (found []string, err error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	t, err := r.Classify(ctx, oracle.Classes...)
	if errors.Is(err, ErrInconsistent) {
		return []string{"inconsistent"}, nil
	} else if err != nil {
		return nil, err
	}
	for sub, super := range t.Pairs {
		found = append(found, fmt.Sprint(sub, " SubClassOf ", super))
	}
	types, err := r.Realize(ctx, t, oracle.Individuals)
	for i, nodes := range types {
		for _, node := range nodes {
			found = append(found, fmt.Sprint(oracle.Individuals[i], " Type ", node.Members))
		}
	}
	instances, errInstances := r.Instances(ctx, class, oracle.Individuals)
	slices.Sort(found)
	return append(found, fmt.Sprint(instances)), errors.Join(err, errInstances)
}

func TestMaterializationChangesNoAnswer(t *testing.T) {
	const horn = oracle.Assertions | oracle.Hierarchy | oracle.Inverses | oracle.Chains
	for _, features := range []oracle.Features{horn, horn | oracle.Nominals | oracle.Keys, horn | oracle.Booleans | oracle.Counting, oracle.DL} {
		for seed := range uint64(200) {
			g := oracle.NewGenerator(seed, features)
			axioms, class := append(g.Axioms(2+int(seed%7)), g.Assertion(), g.Assertion()), g.Class(int(seed%3))
			forced := New(axioms)
			forced.materialization.wanted = true
			got, err := findings(t.Context(), forced, class)
			want, errPlain := findings(t.Context(), New(axioms), class)
			if err == nil && errPlain == nil && !slices.Equal(got, want) {
				t.Fatalf("seed %d: got\n%q, want\n%q, for %v given\n%s", seed, got, want, class, kbtest.Show(axioms...))
			}
		}
	}
}
