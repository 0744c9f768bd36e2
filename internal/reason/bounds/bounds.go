// Package bounds finds the types of very many individuals, at a cost of a few numbers for each fact.
//
// What follows from the axioms without a choice is a lower bound on the types of an individual, and what it has in
// each of a few models is an upper bound. Most often the two meet. docs/facts.md explains the method.
package bounds

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// Bounds are what is known of the types of all individuals. They are safe for concurrent use.
type Bounds struct {
	// Consistent says that the axioms have a model. If they have none, there are no types to ask for.
	Consistent bool

	numbers map[kb.Term]int32
	// types ends with those of an individual that no axiom mentions.
	types []*Types

	mutex  sync.Mutex
	labels *labels
}

// Types are the class names of an individual, but for Thing. Individuals of one kind share them.
type Types struct {
	// Certain are entailed, Possible may be, and no others are.
	Certain, Possible []kb.Term
}

// Types returns those of any individual.
func (b *Bounds) Types(individual kb.Term) *Types {
	if n, ok := b.numbers[individual]; ok {
		return b.types[n]
	}
	return b.types[len(b.types)-1]
}

// Of returns the bounds for some bare axioms. It returns nil if it finds neither a model nor a contradiction.
func Of(ctx context.Context, axioms []kb.Term) (*Bounds, error) {
	p := compile(axioms)
	if p.unsupported {
		return nil, nil
	}
	l := newLabels(p)
	if l.isVoid() {
		return &Bounds{}, nil
	}
	return l.solve(ctx)
}

// WithMembers returns the types that a new member of each class would have, given one of each at once.
// It returns nil if it finds no model for that.
func (b *Bounds) WithMembers(ctx context.Context, classes []kb.Term) ([]*Types, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	l, first := b.labels, len(b.labels.individuals)
	defer func(stated facts) { l.facts = stated }(l.facts)
	for _, class := range classes {
		// A class that no axiom mentions has no atom, and top will do for it.
		l.types = append(l.types, membership{int32(len(l.individuals)), l.subs[class]})
		l.individuals = append(l.individuals, kb.Leaf(kb.AnonymousIndividual, "member"))
	}
	extended, err := l.solve(ctx)
	if extended == nil || !extended.Consistent {
		return nil, err
	}
	return extended.types[first:], nil
}

func (l *labels) solve(ctx context.Context) (*Bounds, error) {
	l.work = 0
	g := complete(ctx, l, l.statedEqualities(), nil)
	switch {
	case g.stopped:
		return nil, ctx.Err()
	case g.clashed:
		return &Bounds{}, nil
	}
	lower := g.ofIndividuals()
	upper := lower
	if g.doubtful {
		if upper = l.upperBound(ctx, g.same, lower); upper == nil {
			return nil, ctx.Err()
		}
	}
	return l.bounds(lower, upper), nil
}

func (f *facts) statedEqualities() partition {
	same := make(partition, len(f.individuals))
	for i := range same {
		same[i] = int32(i)
	}
	for _, group := range f.same {
		for _, i := range group {
			same.unite(i, group[0])
		}
	}
	return same
}

// complete builds graphs until one finds no new equality. It makes choices only if it is told what to avoid.
func complete(ctx context.Context, l *labels, same partition, avoid func(x int32) label) *graph {
	const mostRounds = 16
	for round := 1; ; round++ {
		g := newGraph(ctx, l, same)
		if g.propagate(); avoid != nil {
			g.choosing = true
			g.choose(avoid)
		}
		if !g.clashed && !g.stopped {
			g.check()
		}
		if g.stopped = g.stopped || g.merged && round == mostRounds || ctx.Err() != nil; g.clashed || g.stopped || !g.merged {
			return g
		}
	}
}

// ofIndividuals returns the label of each individual, and then that of the blank node.
func (g *graph) ofIndividuals() []label {
	found := make([]label, 0, len(g.root)+1)
	for _, x := range g.root {
		found = append(found, g.label[x])
	}
	return append(found, g.label[g.blank()])
}

// upperBound returns the atoms that each individual has in all of a few models, or nil if it finds none.
// Each model tries to do without the classes that all before it had.
func (l *labels) upperBound(ctx context.Context, same partition, lower []label) []label {
	const mostModels = 6
	upper, open := make([]label, len(lower)), make([]bool, len(lower))
	avoid := func(x int32) label {
		if int(x) < len(open) && open[x] {
			return upper[x]
		}
		return clash
	}
	for range mostModels {
		g := complete(ctx, l, slices.Clone(same), avoid)
		if g.clashed || g.stopped || g.doubtful {
			break
		}
		narrowed := false
		for i, x := range g.ofIndividuals() {
			x = l.meet(upper[i], x)
			narrowed = narrowed || x != upper[i]
			upper[i], open[i] = x, l.all[x].classes > l.all[lower[i]].classes
		}
		if !narrowed || !slices.Contains(open, true) {
			break
		}
	}
	if upper[0] == clash {
		return nil
	}
	return upper
}

func (l *labels) bounds(lower, upper []label) *Bounds {
	b, kinds := &Bounds{Consistent: true, labels: l, numbers: l.numbers, types: make([]*Types, len(lower))}, map[[2]label]*Types{}
	for i := range lower {
		kind := [2]label{lower[i], upper[i]}
		if kinds[kind] == nil {
			kinds[kind] = l.between(lower[i], upper[i])
		}
		b.types[i] = kinds[kind]
	}
	return b
}

func (l *labels) between(lower, upper label) *Types {
	t := &Types{}
	for _, a := range l.all[upper].atoms {
		switch class := l.atoms[a].class; {
		case class == 0:
		case l.has(lower, a):
			t.Certain = append(t.Certain, class)
		default:
			t.Possible = append(t.Possible, class)
		}
	}
	return t
}
