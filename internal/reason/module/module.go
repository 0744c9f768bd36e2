// Package module extracts syntactic locality modules from sets of OWL 2 axioms.
//
// A module for a signature is a subset of the axioms such that every model of it becomes a model of
// them all once the names outside the signature and the module are reinterpreted, the domain staying as
// it is. So it has all their consequences over the signature, and holds every justification of each.
package module

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

// An Index finds the modules of one set of axioms, each in time that is about the size of
// the module. It is safe for concurrent use.
type Index struct {
	bottom, top func() *watchlist
}

// NewIndex indexes bare logical axioms, which it keeps. The work is done at first use, in linear time.
func NewIndex(axioms []kb.Term) *Index {
	return &Index{
		bottom: sync.OnceValue(func() *watchlist { return newWatchlist(axioms, empty) }),
		top:    sync.OnceValue(func() *watchlist { return newWatchlist(axioms, full) }),
	}
}

// Bottom returns the ⊥-module of the signature, in the order of the axioms. The other axioms hold when
// all other names are empty, so it also has every superclass of a class in the signature.
func (x *Index) Bottom(signature []kb.Term) []kb.Term { return x.bottom().extract(signature) }

// Top returns the ⊤-module of the signature. The other axioms hold when all other names are
// universal, so it also has every subclass of a class in the signature.
func (x *Index) Top(signature []kb.Term) []kb.Term { return x.top().extract(signature) }

// Star returns the ⊥⊤*-module of the signature, which lies within both others.
func (x *Index) Star(signature []kb.Term) []kb.Term {
	axioms := x.Bottom(signature)
	for outside := full; ; outside = !outside {
		smaller := newWatchlist(axioms, outside).extract(signature)
		if len(smaller) == len(axioms) {
			return axioms
		}
		axioms = smaller
	}
}

// A watchlist files each axiom under a few names, such that it is local while none of those is in the signature.
type watchlist struct {
	axioms  []kb.Term
	outside extent
	global  []int32 // the axioms that are local for no signature
	watches watches
}

func newWatchlist(axioms []kb.Term, outside extent) *watchlist {
	w := &watchlist{axioms: axioms, outside: outside}
	w.watches = watches{links: make([]link, 0, len(axioms)*5/4)}
	if len(axioms) >= manyAxioms {
		w.watches.dense = make([]int32, slices.Max(axioms)) // a term is numbered after its parts
	} else {
		w.watches.sparse = make(map[kb.Term]int32, len(axioms)/2)
	}
	test := locality{outside: outside}
	// Rules apply to whatever is named, so no fact is without effect.
	hasRules := slices.ContainsFunc(axioms, func(axiom kb.Term) bool { return axiom.Kind() == kb.DLSafeRule })
	for i, axiom := range axioms {
		if (!hasRules || axiom.Box() != kb.ABox) && test.isLocal(axiom) {
			w.watches.add(int32(i), test.relied)
		} else {
			w.global = append(w.global, int32(i))
		}
	}
	return w
}

// manyAxioms is the number from which a table of all terms is cheaper than a map of the names.
const manyAxioms = 10_000

// watches is a linked list of axioms for each name.
type watches struct {
	// One of these has the start of each list: one more than a position in links.
	sparse map[kb.Term]int32
	dense  []int32
	links  []link
}

func (w *watches) first(name kb.Term) int32 {
	if int(name) < len(w.dense) {
		return w.dense[name]
	}
	return w.sparse[name]
}

type link struct{ axiom, next int32 }

func (w *watches) add(axiom int32, names []kb.Term) {
	for _, name := range names {
		w.links = append(w.links, link{axiom, w.first(name)})
		if w.dense != nil {
			w.dense[name] = int32(len(w.links))
		} else {
			w.sparse[name] = int32(len(w.links))
		}
	}
}

func (w *watches) each(name kb.Term, visit func(axiom int32)) {
	for at := w.first(name); at != 0; at = w.links[at-1].next {
		visit(w.links[at-1].axiom)
	}
}

// An extraction is a module in the making.
type extraction struct {
	*watchlist
	test    locality
	names   []kb.Term     // the signature so far, in order of arrival
	module  []int32       // the axioms taken
	checked map[int32]int // how many names there were when an axiom was last found local; -1 once taken
	moved   watches       // where the axioms that stayed local are filed now
}

func (w *watchlist) extract(signature []kb.Term) []kb.Term {
	e := extraction{watchlist: w, test: locality{outside: w.outside}, checked: map[int32]int{}}
	e.moved.sparse = map[kb.Term]int32{}
	for _, name := range signature {
		name.Walk(e.note)
	}
	for _, axiom := range w.global {
		e.take(axiom)
	}
	for i := 0; i < len(e.names); i++ {
		visit := func(axiom int32) { e.check(axiom, i) }
		w.watches.each(e.names[i], visit)
		e.moved.each(e.names[i], visit)
	}
	slices.Sort(e.module)
	module := make([]kb.Term, len(e.module))
	for i, axiom := range e.module {
		module[i] = w.axioms[axiom]
	}
	return module
}

// check looks at an axiom again, unless it has done so since the name at the given position arrived.
func (e *extraction) check(axiom int32, position int) {
	if known := e.checked[axiom]; known < 0 || known > position {
		return
	}
	if !e.test.isLocal(e.axioms[axiom]) {
		e.take(axiom)
		return
	}
	e.checked[axiom] = len(e.names)
	e.moved.add(axiom, e.test.relied)
}

func (e *extraction) take(axiom int32) {
	e.checked[axiom] = -1
	e.module = append(e.module, axiom)
	e.axioms[axiom].Walk(e.note)
}

// note adds a term to the signature, and reports whether its operands are still to be seen.
func (e *extraction) note(t kb.Term) bool {
	isNew := e.test.signature.Add(t)
	if isNew && t.Kind().IsEntity() {
		e.names = append(e.names, t)
	}
	return isNew
}
