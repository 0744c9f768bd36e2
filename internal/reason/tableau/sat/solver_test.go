package sat

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"
)

var problems = flag.Int("problems", 4000, "how many small random problems to try")

func newSolver() *Solver { return New(func(Var) {}, func() {}) }

func randomLits(random *rand.Rand, n, vars int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = Lit(random.IntN(2 * vars))
	}
	return lits
}

func satisfies(isTrue func(Var) bool, clauses [][]Lit, assumptions []Lit) bool {
	holds := func(l Lit) bool { return isTrue(l.Var()) == l.Positive() }
	return !slices.ContainsFunc(assumptions, func(l Lit) bool { return !holds(l) }) &&
		!slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, holds) })
}

func inTruthTable(vars int, clauses [][]Lit, assumptions []Lit) bool {
	for row := range 1 << vars {
		if satisfies(func(v Var) bool { return row>>v&1 == 1 }, clauses, assumptions) {
			return true
		}
	}
	return false
}

func TestIncrementalCallsAgreeWithTruthTables(t *testing.T) {
	const vars = 7
	for seed := range uint64(*problems) {
		random, s := rand.New(rand.NewPCG(seed, 0)), newSolver()
		var clauses [][]Lit
		var mirror [vars]bool
		for range 30 {
			clauses = append(clauses, randomLits(random, 1+(7+random.IntN(25))/8, vars))
			s.Add(clauses[len(clauses)-1]...)
			if random.IntN(3) == 0 {
				continue
			}
			if seed%2 == 0 && random.IntN(3) == 0 && s.Settle() != inTruthTable(vars, clauses, nil) {
				t.Fatalf("seed %d: settling went wrong", seed)
			}
			assumptions := randomLits(random, random.IntN(4), vars)
			if !s.Solve(assumptions) {
				if core := s.Core(); inTruthTable(vars, clauses, core) || slices.ContainsFunc(core, func(l Lit) bool { return !slices.Contains(assumptions, l) }) {
					t.Fatalf("seed %d: %v is no core of %v", seed, core, assumptions)
				}
				continue
			}
			for _, v := range s.Changes() {
				mirror[v] = s.True(v)
			}
			if !satisfies(func(v Var) bool { return mirror[v] }, clauses, assumptions) {
				t.Fatalf("seed %d: the changes do not lead to a model", seed)
			}
			for v := range Var(vars) {
				if s.True(v) && s.Forced(v) && inTruthTable(vars, clauses, append(assumptions, v.Neg())) {
					t.Fatalf("seed %d: %d is not forced", seed, v)
				}
				if s.True(v) && random.IntN(20) == 0 {
					s.Reconsider(v)
				}
			}
		}
	}
}

// Problems of this size bring in restarts, the order by activity, and forgetting.
func TestFindsPlantedModels(t *testing.T) {
	const vars = 180
	for seed := range uint64(10) {
		random, s := rand.New(rand.NewPCG(seed, 1)), newSolver()
		planted := randomLits(random, vars, 1)
		var clauses [][]Lit
		for len(clauses) < 5*vars {
			c := randomLits(random, 3, vars)
			if satisfies(func(v Var) bool { return planted[v] == 0 }, [][]Lit{c}, nil) && satisfies(func(v Var) bool { return planted[v] != 0 }, [][]Lit{c}, nil) {
				clauses = append(clauses, c)
				s.Add(c...)
			}
		}
		if !s.Solve(nil) || !satisfies(s.True, clauses, nil) {
			t.Errorf("seed %d: no model", seed)
		}
	}
}

// A ring of this size is settled window by window, and closing it undoes what earlier windows chose.
func TestSettlesLargeProblems(t *testing.T) {
	const vars = 3000
	for seed := range uint64(20) {
		random, s := rand.New(rand.NewPCG(seed, 2)), newSolver()
		planted := randomLits(random, vars, 1)
		var clauses [][]Lit
		for len(clauses) < 4*vars {
			c, near := randomLits(random, 3, 12), Lit(2*random.IntN(vars))
			for i := range c {
				c[i] = (c[i] + near) % (2 * vars)
			}
			if satisfies(func(v Var) bool { return planted[v] == 0 }, [][]Lit{c}, nil) {
				clauses = append(clauses, c)
				if s.Add(c...); random.IntN(vars) == 0 && (!s.Settle() || !satisfies(s.True, clauses, nil)) {
					t.Fatalf("seed %d: no model of %d clauses", seed, len(clauses))
				}
			}
		}
	}
}

// pigeonholes returns the clauses of a problem that applies only where variable zero is true.
func pigeonholes(pigeons, holes int) (clauses [][]Lit) {
	sits := func(pigeon, hole int) Var { return Var(1 + pigeon*holes + hole) }
	for pigeon := range pigeons {
		var somewhere []Lit
		for hole := range holes {
			somewhere = append(somewhere, sits(pigeon, hole).Pos())
			for other := range pigeon {
				clauses = append(clauses, []Lit{Var(0).Neg(), sits(pigeon, hole).Neg(), sits(other, hole).Neg()})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return clauses
}

func TestCountsPigeons(t *testing.T) {
	for _, holes := range []int{24, 25} {
		s, clauses := newSolver(), pigeonholes(25, holes)
		for _, c := range clauses {
			s.Add(c...)
		}
		if fit := s.Solve([]Lit{Var(0).Pos()}); fit != (holes == 25) || fit && !satisfies(s.True, clauses, nil) {
			t.Errorf("25 pigeons in %d holes: %v", holes, fit)
		}
		if !s.Solve(nil) {
			t.Errorf("the lemma for %d holes has lost its condition", holes)
		}
	}
}
