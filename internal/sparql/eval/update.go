package eval

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

// Update applies the operations of a request in turn. After an error the store holds what was done until then.
func Update(ctx context.Context, store Store, update *algebra.Request, options Options) error {
	for _, operation := range update.Operations {
		// Each has an evaluator of its own, since a term that one computes is the store's for the next.
		err := evaluate(ctx, store, update, options, func(e *evaluator) {
			switch operation := operation.(type) {
			case *algebra.Modify:
				e.modify(store, operation)
			case *algebra.Manage:
				e.manage(store, operation)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *evaluator) modify(store Store, m *algebra.Modify) {
	type quad struct {
		Triple
		graph ID
	}
	with := e.id(m.With)
	var deleted, inserted []quad
	collect := func(template []algebra.Quad, into *[]quad) run {
		return e.instantiate(template, func(t Triple, graph ID) bool {
			if e.hold(32); graph == 0 {
				graph = with
			}
			*into = append(*into, quad{t, graph})
			return true
		})
	}
	deletions, insertions := collect(m.Delete, &deleted), collect(m.Insert, &inserted)
	both := func() bool { return deletions() && insertions() }
	if m.Where == nil {
		both()
	} else {
		if e.choose(m.Using); m.Using == nil && with != 0 {
			e.graph = store.Merge([]ID{with})
		}
		e.group(m.Where, nil, setting{graph: e.graph})(both)()
	}
	for _, q := range deleted {
		store.Delete(term.Quad{Triple: e.decode(q.Triple), Graph: e.term(q.graph)})
	}
	for _, q := range inserted {
		store.Insert(term.Quad{Triple: e.decode(q.Triple), Graph: e.term(q.graph)})
	}
}

func (e *evaluator) manage(store Store, m *algebra.Manage) {
	refuse := func(format string, name term.Term) {
		if !m.Silent {
			e.fail(m.Offset, format, name)
		}
	}
	switch source, exists := store.Graph(e.id(m.Source)), store.Graph(e.id(m.Target)) != nil; {
	case m.Verb == "CREATE" && exists:
		refuse("there is a graph %v already", m.Target)
	case m.Verb == "CREATE":
		store.Clear(m.Target)
	case (m.Verb == "CLEAR" || m.Verb == "DROP") && !exists:
		refuse("there is no graph %v", m.Target)
	case m.Verb == "CLEAR" || m.Verb == "DROP":
		targets := []ID{e.id(m.Target)}
		switch m.Every {
		case "NAMED":
			targets = store.Names()
		case "ALL":
			targets = slices.Concat(targets, store.Names())
		}
		for _, name := range targets {
			if store.Clear(e.term(name)); m.Verb == "DROP" {
				store.Drop(e.term(name))
			}
		}
	case source == nil:
		refuse("there is no graph %v", m.Source)
	case m.Source != m.Target:
		if m.Verb != "ADD" || !exists {
			store.Clear(m.Target)
		}
		for _, t := range source.Match(Triple{}) {
			e.check()
			store.Insert(term.Quad{Triple: e.decode(t), Graph: m.Target})
		}
		if m.Verb == "MOVE" {
			store.Drop(m.Source)
		}
	}
}
