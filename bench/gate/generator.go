package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A generator makes the edits that ontologists make every day, out of an ontology's own terms and habits.
type generator struct {
	*rand.Rand
	axioms, classes, properties []kb.Term
	// parents are the stated inclusions between names, and restrictions the existentials in use.
	parents, restrictions []kb.Term
}

func newGenerator(base *kb.Base, seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), axioms: base.Statements(kb.TBox | kb.RBox)}
	slices.SortFunc(g.axioms, kb.Compare)
	for _, name := range kb.Signature(g.axioms...) {
		if name.Kind() == kb.Class && !name.IsBuiltIn() {
			g.classes = append(g.classes, name)
		} else if name.Kind() == kb.ObjectProperty && !name.IsBuiltIn() {
			g.properties = append(g.properties, name)
		}
	}
	for _, axiom := range g.axioms {
		if axiom.Kind() == kb.SubClassOf && axiom.Arg(0).Kind() == kb.Class && axiom.Arg(1).Kind() == kb.Class {
			g.parents = append(g.parents, axiom)
		}
		axiom.Walk(func(t kb.Term) bool {
			if t.Kind() == kb.ObjectSomeValuesFrom || t.Kind() == kb.ObjectHasValue {
				g.restrictions = append(g.restrictions, t)
			}
			return true
		})
	}
	return g
}

func (g *generator) any(terms []kb.Term) kb.Term { return terms[g.IntN(len(terms))] }

func fresh(kind kb.Kind, n int) kb.Term {
	return kb.Leaf(kind, fmt.Sprintf("http://example.org/new#%v%d", kind, n))
}

func sub(a, b kb.Term) kb.Term { return kb.New(kb.SubClassOf, a, b) }

func adding(axioms ...kb.Term) kb.Change { return kb.Change{Added: axioms} }

// edit returns an edit of each kind in turn.
func (g *generator) edit(i int) (kind string, change kb.Change) {
	class := fresh(kb.Class, 1)
	switch i % 7 {
	case 0:
		return "new leaf", adding([]kb.Term{sub(class, g.any(g.classes)), sub(class, g.any(g.restrictions))}[:1+g.IntN(2)]...)
	case 1:
		return "new defined class", adding(g.definition(class))
	case 2:
		link := g.any(g.parents)
		change = adding(sub(link.Arg(0), class), sub(class, link.Arg(1)))
		change.Removed = []kb.Term{link}[:g.IntN(2)]
		return "class inserted between two", change
	case 3:
		return "new property", adding(g.property(fresh(kb.ObjectProperty, 1))...)
	case 4:
		return "new parent", adding(sub(g.any(g.classes), g.any(g.classes)))
	case 5:
		return "definition with an extra parent", adding(g.definition(class), sub(class, g.any(g.parents).Arg(1)))
	}
	return "removal", kb.Change{Removed: []kb.Term{g.any(g.axioms)}}
}

func (g *generator) definition(class kb.Term) kb.Term {
	return kb.New(kb.EquivalentClasses, class, kb.New(kb.ObjectIntersectionOf, g.any(g.parents).Arg(1), g.any(g.restrictions)))
}

// property gives a new property a domain and range, some of the usual further axioms, and perhaps a use on an old class.
func (g *generator) property(p kb.Term) []kb.Term {
	subject, value := g.any(g.parents), g.any(g.parents)
	axioms := []kb.Term{kb.New(kb.ObjectPropertyDomain, p, subject.Arg(1)), kb.New(kb.ObjectPropertyRange, p, value.Arg(1))}
	for _, axiom := range []kb.Term{
		kb.New(kb.SubObjectPropertyOf, p, g.any(g.properties)),
		kb.New(kb.InverseObjectProperties, p, fresh(kb.ObjectProperty, 2)),
		sub(subject.Arg(0), kb.New(kb.ObjectSomeValuesFrom, p, value.Arg(0))),
	} {
		if g.IntN(3) == 0 {
			axioms = append(axioms, axiom)
		}
	}
	// A transitive property may not be below a functional one.
	if trait := []kb.Kind{kb.FunctionalObjectProperty, kb.TransitiveObjectProperty}[g.IntN(2)]; g.IntN(2) == 0 &&
		(trait == kb.FunctionalObjectProperty || len(axioms) == 2 || axioms[2].Kind() != kb.SubObjectPropertyOf) {
		axioms = append(axioms, kb.New(trait, p))
	}
	return axioms
}
