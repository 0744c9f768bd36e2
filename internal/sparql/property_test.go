package sparql_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

var seeds = flag.Int("seeds", 3000, "how many random queries to try")

// A generator makes queries with so few variables and terms that scopes clash all the time.
type generator struct{ *rand.Rand }

func (g generator) pick(words ...string) string { return words[g.IntN(len(words))] }
func (g generator) variable() string            { return g.pick("?a", "?b", "?c", "?d") }
func (g generator) constant() string            { return g.pick(":0", ":1", ":2", ":3", ":p", ":g") }

func (g generator) node() string {
	if g.IntN(6) == 0 {
		return g.constant()
	}
	return g.variable()
}

func (g generator) path(depth int) string {
	if depth == 0 {
		return g.pick(":p", ":q", ":p", "^:q", "!:p")
	}
	a, b := "("+g.path(depth-1)+")", "("+g.path(g.IntN(depth))+")"
	return g.pick(a+"*", a+"+", a+"?", "^"+a, a+"/"+b, a+"|"+b)
}

func (g generator) condition(depth int) string {
	switch choice := g.IntN(8); {
	case choice < 2 && depth > 0:
		return g.pick("", "NOT ") + "EXISTS " + g.group(depth-1, true)
	case choice < 4 && depth > 0:
		return "(" + g.condition(depth-1) + g.pick(" || ", " && ") + g.condition(depth-1) + ")"
	case choice < 6:
		return g.variable() + g.pick(" = ", " != ", " != ") + g.pick(g.variable(), g.constant())
	}
	return g.pick("", "!") + "BOUND(" + g.variable() + ")"
}

// group leaves MINUS out of EXISTS, where the specification does not say what substitution does to it.
func (g generator) group(depth int, inExists bool) string {
	var parts []string
	inner := func() string { return g.group(depth-1, inExists) }
	for range 1 + g.IntN(3) {
		var part string
		switch choice := g.IntN(7 + 9*min(depth, 1)); {
		case choice < 3:
			part = fmt.Sprintf("%s %s %s .", g.node(), g.pick(":p", ":q", ":p", g.variable()), g.node())
		case choice == 3:
			part = fmt.Sprintf("%s %s %s .", g.node(), g.path(1+g.IntN(2)), g.node())
		case choice == 4:
			part = "FILTER(" + g.condition(depth) + ")"
		case choice == 5:
			part = "BIND(" + g.node() + " AS " + g.pick(g.variable(), "?e") + ")"
		case choice == 6:
			part = "VALUES (?a ?c) {"
			for range g.IntN(11) {
				part += "(" + g.pick("UNDEF", g.constant(), g.constant()) + " " + g.pick("UNDEF", g.constant()) + ")"
			}
			part += "}"
		case choice < 10:
			part = "OPTIONAL " + inner()
		case choice == 10 && !inExists:
			part = "MINUS " + inner()
		case choice == 11:
			part = inner() + " UNION " + inner()
		case choice == 12:
			part = "GRAPH " + g.pick(":g", "?g", g.variable()) + inner()
		case choice == 13:
			part = "{" + g.query(depth-1) + "}"
		default:
			part = inner()
		}
		parts = append(parts, part)
	}
	return "{ " + strings.Join(parts, " ") + " }"
}

func (g generator) query(depth int) string {
	if key := g.variable(); g.IntN(5) == 0 {
		return fmt.Sprintf("SELECT %s (COUNT(%s) AS ?n) %s GROUP BY %[1]s", key, g.variable(), g.group(depth, false))
	}
	return "SELECT " + g.pick("", "DISTINCT ") + g.pick("*", "*", "?a ?b", "?c") + g.group(depth, false) + g.pick("", "", " ORDER BY ?b")
}

func (g generator) dataset() (map[term.Term][]term.Triple, *sparql.Dataset) {
	name := func(names ...string) term.Term { return term.NewIRI("x:" + g.pick(names...)) }
	graphs := map[term.Term][]term.Triple{}
	var quads []rdf.Quad
	for _, graph := range []term.Term{{}, name("g"), name("0")} {
		for range 3 + g.IntN(6) {
			t := term.Triple{name("0", "1", "2", "3"), name("p", "q"), name("0", "1", "2", "3")}
			quads = append(quads, rdf.Quad{Subject: t[0].Intern(), Predicate: t[1].Intern(), Object: t[2].Intern(), Graph: graph.Intern()})
			if !slices.Contains(graphs[graph], t) {
				graphs[graph] = append(graphs[graph], t)
			}
		}
	}
	return graphs, index.New(slices.Values(quads))
}

func TestAgreesWithNaiveEvaluation(t *testing.T) {
	answered := 0
	for seed := range *seeds {
		g := generator{rand.New(rand.NewPCG(uint64(seed), 1))}
		graphs, data := g.dataset()
		text := g.query(2)
		q, err := sparql.Parse("q", text, source.Prefixes{"": "x:"}, "")
		if err != nil && strings.Contains(err.Error(), "in use already") {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %s: %v", seed, text, err)
		}
		var got, want []string
		for row, err := range q.Rows(t.Context(), data) {
			if err != nil {
				t.Fatalf("seed %d: %s: %v", seed, text, err)
			}
			got = append(got, brief(row))
		}
		for _, row := range (naive{graphs: graphs}).rows(q.Select) {
			want = append(want, brief(row))
		}
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %s\nover %v\ngave %q\nwant %q", seed, text, graphs, got, want)
		}
		answered += min(len(want), 1)
	}
	if answered < *seeds/4 {
		t.Errorf("only %d queries had a solution", answered)
	}
}
