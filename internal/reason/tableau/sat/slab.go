package sat

// A slab hands out parts of larger blocks, for what lives as long as the solver.
type slab[T any] struct {
	free  []T
	block int
}

func (s *slab[T]) take(n int) []T {
	if len(s.free) < n {
		s.block = min(2*s.block+8, 512)
		s.free = make([]T, max(n, s.block))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

type slabs struct {
	clauses slab[clause]
	lits    slab[Lit]
	lists   slab[lists]
	entries slab[entry]
}
