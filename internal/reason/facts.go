package reason

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason/bounds"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// manyFacts is the number from which materialization is tried before the other engines, if most axioms are facts.
const manyFacts = 2000

func isFact(axiom kb.Term) bool { return axiom.Box() == kb.ABox }

func isMostlyFacts(axioms []kb.Term) bool {
	facts := 0
	for _, axiom := range axioms {
		if isFact(axiom) {
			facts++
		}
	}
	return facts >= max(manyFacts, len(axioms)/2)
}

// A materialization keeps the bounds on the types of individuals, once they have been looked for.
type materialization struct {
	mutex          sync.Mutex
	wanted, isDone bool
	bounds         *bounds.Bounds
}

// bounds returns nil if the other engines have to do without.
func (r *Reasoner) bounds(ctx context.Context) (_ *bounds.Bounds, err error) {
	m := &r.materialization
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.wanted && !m.isDone {
		m.bounds, err = bounds.Of(ctx, r.axioms)
		m.isDone = err == nil
	}
	return m.bounds, err
}

// classifySchema returns the hierarchy of consistent axioms without reasoning about each fact again, or nil.
//
// Facts bear on classes only through the individuals that classes name. So the schema is classified with just the
// types of those. That finds no subsumption too many, and models with a member of each class show that none is missing.
func (r *Reasoner) classifySchema(ctx context.Context, known *bounds.Bounds, others []kb.Term) (*taxonomy.Taxonomy, error) {
	var schema, nominals []kb.Term
	for _, axiom := range r.axioms {
		if !isFact(axiom) {
			schema = append(schema, axiom)
		}
	}
	var seen kb.Set
	for _, axiom := range schema {
		axiom.Walk(func(t kb.Term) bool {
			isNew := seen.Add(t)
			if isNew && t.Is(kb.Individuals) {
				nominals = append(nominals, t)
			}
			return isNew
		})
	}
	for _, individual := range nominals {
		for _, class := range known.Types(individual).Certain {
			schema = append(schema, kb.New(kb.ClassAssertion, class, individual))
		}
	}
	plain := New(schema)
	plain.Progress, plain.materialization.wanted = r.Progress, false
	t, err := plain.Classify(ctx, classesOf(r.axioms, others)...)
	if err != nil || len(nominals) == 0 {
		return t, err
	}
	if complete, err := confirms(ctx, known, t); !complete {
		return nil, err
	}
	return t, nil
}

// confirms reports whether models show that no class has more superclasses than a hierarchy gives it.
func confirms(ctx context.Context, known *bounds.Bounds, t *taxonomy.Taxonomy) (bool, error) {
	classes := make([]kb.Term, len(t.Nodes))
	for i, node := range t.Nodes {
		classes[i] = node.Members[0]
	}
	members, err := known.WithMembers(ctx, classes)
	if members == nil {
		return false, err
	}
	for i, node := range t.Nodes {
		types, above := members[i], append(node.Ancestors(), node)
		for _, class := range slices.Concat(types.Certain, types.Possible) {
			if !slices.Contains(above, t.Node(class)) {
				return false, nil
			}
		}
	}
	return true, nil
}

// realizeWithin leaves to the other engines only the individuals whose bounds do not meet.
func (r *Reasoner) realizeWithin(ctx context.Context, known *bounds.Bounds, t *taxonomy.Taxonomy, individuals []kb.Term) ([][]*taxonomy.Node, error) {
	direct, byKind := make([][]*taxonomy.Node, len(individuals)), map[*bounds.Types][]*taxonomy.Node{}
	var open []kb.Term
	for i, individual := range individuals {
		types := known.Types(individual)
		if len(types.Possible) > 0 {
			open = append(open, individual)
		} else if direct[i] = byKind[types]; direct[i] == nil {
			direct[i] = t.Direct(types.Certain)
			byKind[types] = direct[i]
		}
	}
	if len(open) == 0 {
		return direct, nil
	}
	rest, err := r.realize(ctx, t, open)
	if err != nil {
		return nil, err
	}
	for i := range direct {
		if direct[i] == nil {
			direct[i], rest = rest[0], rest[1:]
		}
	}
	return direct, nil
}

// sift returns the individuals that bounds show to be in a class, and those that they leave open.
func (r *Reasoner) sift(ctx context.Context, class kb.Term, individuals []kb.Term) (found, open []kb.Term, err error) {
	known, err := r.bounds(ctx)
	// A class expression needs a name, and so bounds of its own, which are not worth making for a few individuals.
	if known != nil && (class.Kind() != kb.Class || class == kb.Thing) {
		const axiomsForEach = 100
		if len(individuals) < len(r.axioms)/axiomsForEach {
			return nil, individuals, nil
		}
		name := fresh(kb.Class, 1)
		known, err = bounds.Of(ctx, append(slices.Clip(r.axioms), kb.New(kb.SubClassOf, class, name)))
		class = name
	}
	if known == nil || !known.Consistent {
		return nil, individuals, err
	}
	for _, individual := range individuals {
		if types := known.Types(individual); slices.Contains(types.Certain, class) {
			found = append(found, individual)
		} else if slices.Contains(types.Possible, class) {
			open = append(open, individual)
		}
	}
	return found, open, nil
}
