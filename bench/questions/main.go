// Questions measures what one more question to the complete engine costs, beside the first.
package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/reason/tableau"
	"github.com/kbctl/kbctl/kb"
)

const questions = 1000

func main() {
	measure.Header("facts", "one more question about an individual / the first")
	for _, people := range []int{5, 250, 25_000} {
		axioms := society(people)
		var engine *tableau.Engine
		samples := measure.Medians(
			measure.Func(func() {
				engine = tableau.New(axioms)
				ask(engine, 0)
			}),
			measure.Func(func() {
				for i := range questions {
					ask(engine, i*7919%people)
				}
			}))
		samples[1].Time /= time.Duration(questions)
		measure.Row(fmt.Sprint(4*people), measure.Times(samples[1], samples[0]))
	}
}

func name(kind kb.Kind, local string) kb.Term { return kb.Leaf(kind, "http://example.org/"+local) }

func someone(i int) kb.Term { return name(kb.NamedIndividual, fmt.Sprint("p", i)) }

var (
	person, worker, retired = name(kb.Class, "Person"), name(kb.Class, "Worker"), name(kb.Class, "Retired")
	knows, mother, employer = name(kb.ObjectProperty, "knows"), name(kb.ObjectProperty, "mother"), name(kb.ObjectProperty, "employer")
)

// society returns a connected ABox in which every individual needs a choice.
func society(people int) []kb.Term {
	axioms := []kb.Term{
		kb.New(kb.DisjointUnion, person, worker, retired),
		kb.New(kb.SubClassOf, person, kb.New(kb.ObjectSomeValuesFrom, mother, person)),
		kb.New(kb.SubClassOf, worker, kb.New(kb.ObjectSomeValuesFrom, employer, kb.Thing)),
		kb.New(kb.FunctionalObjectProperty, mother),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range people {
		axioms = append(axioms, kb.New(kb.ClassAssertion, person, someone(i)))
		for _, property := range []kb.Term{knows, knows, mother} {
			axioms = append(axioms, kb.New(kb.ObjectPropertyAssertion, property, someone(i), someone(random.IntN(people))))
		}
	}
	return axioms
}

// ask supposes that everyone whom a person knows is a worker or, by turns, retired.
func ask(engine *tableau.Engine, i int) {
	class := kb.New(kb.ObjectAllValuesFrom, knows, []kb.Term{worker, retired}[i%2])
	if !measure.Must(engine.Consistent(context.Background(), kb.New(kb.ClassAssertion, class, someone(i)))) {
		panic("the answer is wrong")
	}
}
