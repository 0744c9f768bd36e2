package web

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// patience is how long a page waits for a revision that has not been classified yet.
const patience = 20 * time.Second

// A hierarchy has every class under Thing, directly or not. It may have cycles.
type hierarchy struct {
	children map[kb.Term][]kb.Term // by name
	parent   map[kb.Term]kb.Term   // the one nearest to Thing
	parents  map[kb.Term][]kb.Term
	names    map[kb.Term]name
	notice   string
}

func (s *snapshot) hierarchy(ctx context.Context, view string) (*hierarchy, error) {
	switch view {
	case "asserted":
		return s.asserted.get(func() (*hierarchy, error) { return s.arrange(ctx, s.assertedPairs) })
	case "inferred":
		h, err := s.inferred.get(func() (*hierarchy, error) { return s.arrange(ctx, s.inferredPairs) })
		if err != nil {
			return &hierarchy{notice: `There is no inferred hierarchy: ` + err.Error() + `. "kbctl run owl classify" records one.`}, nil
		}
		return h, nil
	}
	return nil, problem{http.StatusBadRequest, "the view is asserted or inferred"}
}

// A pair is a class and one of its parents.
type pair struct{ sub, super kb.Term }

func (s *snapshot) assertedPairs(ctx context.Context) (pairs []pair, err error) {
	tbox, err := s.repo.Load(ctx, s.revision, kb.TBox)
	if err != nil {
		return nil, err
	}
	for sub, super := range taxonomy.Asserted(tbox.Axioms(kb.TBox)) {
		pairs = append(pairs, pair{sub, super})
	}
	return pairs, nil
}

func (s *snapshot) inferredPairs(ctx context.Context) (pairs []pair, err error) {
	result, err := s.repo.Classification(ctx, s.revision.Number)
	if err != nil {
		return nil, err
	} else if result == 0 {
		return s.classify(ctx)
	}
	conclusions, err := s.repo.Conclusions(ctx, result)
	for _, axiom := range conclusions {
		if axiom.Kind() == kb.SubClassOf {
			pairs = append(pairs, pair{axiom.Arg(0), axiom.Arg(1)})
		}
	}
	return pairs, err
}

func (s *snapshot) classify(ctx context.Context) (pairs []pair, err error) {
	base, err := s.repo.Load(ctx, s.revision, reason.Boxes)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	t, err := reason.New(base.Axioms(reason.Boxes)).Classify(ctx)
	if err != nil {
		return nil, err
	}
	for sub, super := range t.Pairs {
		pairs = append(pairs, pair{sub, super})
	}
	return pairs, nil
}

func (s *snapshot) arrange(ctx context.Context, pairsOf func(context.Context) ([]pair, error)) (*hierarchy, error) {
	names, err := s.allNames(ctx)
	if err != nil {
		return nil, err
	}
	pairs, err := pairsOf(ctx)
	if err != nil {
		return nil, err
	}
	parents := map[kb.Term][]kb.Term{}
	for _, p := range pairs {
		if p.super.Kind() == kb.Class && p.super != p.sub && !slices.Contains(parents[p.sub], p.super) {
			parents[p.sub] = append(parents[p.sub], p.super)
		}
	}
	h := &hierarchy{parents: parents, children: map[kb.Term][]kb.Term{}, parent: map[kb.Term]kb.Term{kb.Thing: 0}, names: map[kb.Term]name{}}
	var classes []kb.Term
	for _, n := range names {
		if h.names[n.term] = n; n.term.Kind() == kb.Class && n.term != kb.Thing {
			classes = append(classes, n.term)
			for _, parent := range parents[n.term] {
				h.children[parent] = append(h.children[parent], n.term)
			}
		}
	}
	h.root(classes)
	return h, nil
}

// root puts under Thing the classes without a parent, and one from each cycle that has none outside itself.
func (h *hierarchy) root(classes []kb.Term) {
	parents := h.parents
	h.descend(kb.Thing)
	for _, isCycle := range []bool{false, true} {
		for _, class := range classes {
			if _, reached := h.parent[class]; reached || !isCycle && len(parents[class]) > 0 || class == kb.Nothing && h.children[class] == nil {
				continue
			}
			var seen kb.Set
			for len(parents[class]) > 0 && seen.Add(class) {
				class = parents[class][0]
			}
			h.children[kb.Thing], h.parent[class] = append(h.children[kb.Thing], class), kb.Thing
			h.descend(class)
		}
	}
	// An ontology may have thousands of retired classes with no place, which would bury its real roots.
	slices.SortStableFunc(h.children[kb.Thing], func(a, b kb.Term) int { return min(1, len(h.children[b])) - min(1, len(h.children[a])) })
}

func (h *hierarchy) descend(from kb.Term) {
	for queue := []kb.Term{from}; len(queue) > 0; queue = queue[1:] {
		for _, child := range h.children[queue[0]] {
			if _, reached := h.parent[child]; !reached {
				h.parent[child], queue = queue[0], append(queue, child)
			}
		}
	}
}

// A branch is a class in the tree. Those on the way to the selected class are open, and list their children.
type branch struct {
	name
	Subclasses int       `json:"subclasses"`
	Children   []*branch `json:"children,omitempty"`
	Hidden     int       `json:"hidden,omitempty"` // children that are not listed
	Selected   bool      `json:"selected,omitempty"`
	Link       string    `json:"-"`
}

func (h *hierarchy) tree(selected kb.Term, link func(iri string) string) *branch {
	if h.names == nil {
		return nil
	}
	closed := func(class kb.Term) *branch {
		return &branch{name: h.names[class], Subclasses: len(h.children[class]), Link: link(class.Text())}
	}
	if _, isClass := h.parent[selected]; !isClass {
		selected = kb.Thing
	}
	var below *branch
	for class := selected; class != 0; class = h.parent[class] {
		open, most := closed(class), 10*pageSize
		if open.Selected = class == selected; !open.Selected {
			most = pageSize / 4
		}
		for i, child := range h.children[class] {
			switch {
			case below != nil && child == below.term:
				open.Children = append(open.Children, below)
			case i < most:
				open.Children = append(open.Children, closed(child))
			default:
				open.Hidden++
			}
		}
		below = open
	}
	return below
}
