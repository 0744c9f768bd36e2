package reason

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// ErrInconsistent is the error of a task that means nothing when the axioms have no model.
var ErrInconsistent = errors.New("the knowledge base is inconsistent")

// RequireConsistent returns [ErrInconsistent] if the axioms have no model.
func (r *Reasoner) RequireConsistent(ctx context.Context) error {
	consistent, err := r.Consistent(ctx)
	if err == nil && !consistent {
		return ErrInconsistent
	}
	return err
}

// Classify returns the hierarchy of the classes in the axioms and any others given.
func (r *Reasoner) Classify(ctx context.Context, others ...kb.Term) (*taxonomy.Taxonomy, error) {
	r.Progress("classifying", 0, 0)
	if bounds, err := r.bounds(ctx); bounds != nil || err != nil {
		if err := cmp.Or(err, r.RequireConsistent(ctx)); err != nil {
			return nil, err
		}
		if t, err := r.classifySchema(ctx, bounds, others); t != nil || err != nil {
			return t, err
		}
	}
	classes, subsumers, open, err := r.saturateClasses(ctx, others)
	if err == nil && len(open) > 0 {
		err = r.settle(ctx, classes, subsumers, open)
	}
	if err != nil {
		return nil, err
	}
	return taxonomy.Build(classes, subsumers), nil
}

// saturateClasses requires a model, and returns what saturation says of the classes. It lists them while
// the axioms are indexed, and saturates them while the tableau looks for the model.
func (r *Reasoner) saturateClasses(ctx context.Context, others []kb.Term) (classes []kb.Term, subsumers [][]int32, open []kb.Term, err error) {
	group, ctx := errgroup.WithContext(ctx)
	factsDone := make(chan struct{})
	group.Go(func() (err error) {
		classes = classesOf(r.axioms, others)
		<-factsDone
		subsumers, open, err = r.saturation().Subsumers(ctx, classes)
		return err
	})
	_, unfinished := r.saturation().Consistent(ctx)
	close(factsDone)
	group.Go(func() error { return cmp.Or(unfinished, r.RequireConsistent(ctx)) })
	err = group.Wait()
	return classes, subsumers, open, err
}

// classesOf returns Thing and then the other class names in the terms, but for Nothing.
func classesOf(terms ...[]kb.Term) []kb.Term {
	return slices.DeleteFunc(kb.Signature(slices.Concat([]kb.Term{kb.Thing}, slices.Concat(terms...))...),
		func(name kb.Term) bool { return name.Kind() != kb.Class || name == kb.Nothing })
}

// settle completes the subsumers of the open classes. The tableau gets only their ⊥-module,
// which holds all that they can be subsumed by.
func (r *Reasoner) settle(ctx context.Context, classes []kb.Term, subsumers [][]int32, open []kb.Term) error {
	engine, part := r.tableau, classes
	if len(open) < len(classes)/2 {
		axioms := r.modules().Bottom(open)
		engine, part = func() complete { return newComplete(axioms) }, classesOf(axioms, open)
	}
	position := make(map[kb.Term]int32, len(classes))
	for i, class := range classes {
		position[class] = int32(i)
	}
	inWhole, inPart := make([]int32, len(part)), make([]int32, len(classes))
	for i, class := range part {
		inWhole[i], inPart[position[class]] = position[class], int32(i)
	}
	known := make([][]int32, len(part))
	for _, class := range open {
		known[inPart[position[class]]] = renumber(subsumers[position[class]], inPart)
	}
	found, err := engine().Subsumers(ctx, part, known, func(done, total int) { r.Progress("classifying", done, total) })
	for i := range found {
		if known[i] != nil {
			subsumers[inWhole[i]] = renumber(found[i], inWhole)
		}
	}
	return err
}

func renumber(positions, to []int32) []int32 {
	renumbered := make([]int32, 0, len(positions))
	for _, p := range positions {
		renumbered = append(renumbered, to[p])
	}
	return renumbered
}

// Realize returns the most specific nodes of the hierarchy that each individual belongs to. The hierarchy may have only some of the classes.
func (r *Reasoner) Realize(ctx context.Context, t *taxonomy.Taxonomy, individuals []kb.Term) ([][]*taxonomy.Node, error) {
	r.Progress("finding the types of individuals", 0, 0)
	if bounds, _ := r.bounds(ctx); bounds != nil && bounds.Consistent {
		return r.realizeWithin(ctx, bounds, t, individuals)
	}
	return r.realize(ctx, t, individuals)
}

func (r *Reasoner) realize(ctx context.Context, t *taxonomy.Taxonomy, individuals []kb.Term) ([][]*taxonomy.Node, error) {
	types, exact, err := r.saturation().Types(ctx, individuals)
	if err == nil && !exact {
		types, err = r.tableau().Types(ctx, individuals, t)
	}
	if err != nil {
		return nil, err
	}
	direct := make([][]*taxonomy.Node, len(types))
	for i := range types {
		direct[i] = t.Direct(slices.DeleteFunc(types[i], func(class kb.Term) bool { return t.Node(class) == nil }))
	}
	return direct, nil
}

// Instances returns, in canonical order, those of the individuals that are entailed to be in the class.
func (r *Reasoner) Instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	if err := r.RequireConsistent(ctx); err != nil {
		return nil, err
	}
	found, open, err := r.sift(ctx, class, individuals)
	if err == nil && len(open) > 0 {
		open, err = r.instances(ctx, class, open)
	}
	if err != nil {
		return nil, err
	}
	return slices.SortedFunc(slices.Values(append(found, open...)), kb.Compare), nil
}

func (r *Reasoner) instances(ctx context.Context, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	verdicts, err := r.saturation().Instances(ctx, class, individuals)
	if err != nil {
		return nil, err
	}
	by := map[saturation.Verdict][]kb.Term{}
	for i, verdict := range verdicts {
		by[verdict] = append(by[verdict], individuals[i])
	}
	found := by[saturation.Yes]
	if open := by[saturation.Open]; len(open) > 0 {
		more, err := r.tableau().Instances(ctx, class, open)
		if err != nil {
			return nil, err
		}
		found = append(found, more...)
	}
	return found, nil
}
