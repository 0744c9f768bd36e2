package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

const ruleCount = 20

// An ontology is what rules are drawn from.
type ontology struct {
	*taxonomy.Taxonomy
	// below has each node and all its descendants.
	below map[*taxonomy.Node][]*taxonomy.Node
	// definitions are of the form "genus and property some filler".
	definitions []definition
}

type definition struct{ genus, property, filler kb.Term }

func readOntology(path string) *ontology {
	ctx := context.Background()
	axioms := measure.Must(syntax.ReadFiles(ctx, []string{path}, syntax.Options{})).Base.Axioms(kb.LogicalBoxes)
	slices.SortFunc(axioms, kb.Compare)
	o := &ontology{Taxonomy: measure.Must(reason.New(axioms).Classify(ctx)), below: map[*taxonomy.Node][]*taxonomy.Node{}}
	slices.SortFunc(o.Nodes, byName)
	for _, node := range o.Nodes {
		for _, above := range append(node.Ancestors(), node) {
			o.below[above] = append(o.below[above], node)
		}
	}
	for _, axiom := range axioms {
		if axiom.Kind() != kb.EquivalentClasses || axiom.Arg(1).Kind() != kb.ObjectIntersectionOf {
			continue
		}
		if parts := axiom.Arg(1).Args(); len(parts) == 2 && parts[0].Kind() == kb.Class &&
			parts[1].Kind() == kb.ObjectSomeValuesFrom && parts[1].Arg(1).Kind() == kb.Class {
			o.definitions = append(o.definitions, definition{parts[0], parts[1].Arg(0), parts[1].Arg(1)})
		}
	}
	return o
}

func byName(a, b *taxonomy.Node) int { return kb.Compare(a.Members[0], b.Members[0]) }

// A generator writes rules for an ontology.
type generator struct {
	*ontology
	*rand.Rand
	strings.Builder
}

func iri(name kb.Term) string { return "<" + name.Text() + ">" }

func (g *generator) under(node *taxonomy.Node) *taxonomy.Node {
	return g.below[node][g.IntN(len(g.below[node]))]
}

// within draws a class under a node and then one on the way up to it, which favours those with many subclasses.
func (g *generator) within(node *taxonomy.Node) *taxonomy.Node {
	low := g.under(node)
	between := slices.DeleteFunc(append(low.Ancestors(), low), func(n *taxonomy.Node) bool {
		return n == g.Top || n != node && !slices.Contains(n.Ancestors(), node)
	})
	if len(between) == 0 {
		return g.within(node)
	}
	slices.SortFunc(between, byName)
	return between[g.IntN(len(between))]
}

// rule writes a rule that has up to two subclasses of its prerequisite as exceptions.
func (g *generator) rule(i int, prerequisite *taxonomy.Node, also, conclusion string, normal bool) {
	var exceptions []string
	for range g.IntN(3) {
		if exception := g.within(prerequisite); exception != prerequisite {
			exceptions = append(exceptions, iri(exception.Members[0]))
		}
	}
	if normal {
		exceptions = append(exceptions, "not ("+conclusion+")")
	}
	unless := ""
	if len(exceptions) > 0 {
		unless = " unless " + strings.Join(exceptions, ", ")
	}
	fmt.Fprintf(g, "Default d%d: %s%s%s then %s\n", i, iri(prerequisite.Members[0]), also, unless, conclusion)
}

// newClasses writes rules that conclude classes of their own. Of each five, one builds on another's conclusion,
// and one contradicts a rule that is as wide or wider, half the time against a priority.
func newClasses(g *generator) {
	var last *taxonomy.Node
	for i := range ruleCount {
		switch conclusion := fmt.Sprint("New", i); i % 5 {
		case 1:
			g.rule(i, g.within(last), "", fmt.Sprint("not New", i-1), true)
			if g.IntN(2) == 0 {
				fmt.Fprintf(g, "Priority: d%d > d%d\n", i-1, i)
			}
		case 3:
			g.rule(i, g.within(last), fmt.Sprint(" and New", i-1), conclusion, g.IntN(2) == 0)
		default:
			last = g.within(g.Top)
			g.rule(i, last, "", conclusion, i%5 == 0 || g.IntN(2) == 0)
		}
	}
}

// feeding writes rules that each give some of a definition's genus the restriction that completes the definition.
func feeding(g *generator) {
	for i := range ruleCount {
		d := g.definitions[g.IntN(len(g.definitions))]
		g.rule(i, g.within(g.Node(d.genus)), "", iri(d.property)+" some "+iri(d.filler), g.IntN(2) == 0)
	}
}
