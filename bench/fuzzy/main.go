// Fuzzy times the ranking of graded individuals against the plain question on the same facts without degrees.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

const individuals = 10_000

// A workload is a knowledge base with degrees, and the class to rank by.
type workload struct {
	name, extension, text, class string
}

func main() {
	measure.Main(func(b *measure.Bench) {
		measure.Header("10,000 individuals", "ranked", "`fuzzy instances` / `owl instances`, target 3×")
		for _, w := range []workload{
			{"cuts: a hierarchy", "kb", cutHierarchy(), "C0"},
			{"cuts: hotels near sights, with shifted levels", "kb", cutHotels(), "GoodChoice"},
			{"Fuzzy OWL 2: a hierarchy", "ofn", labelledHierarchy(), "C0"},
			{"Fuzzy OWL 2: hotels near sights, all linked", "ofn", labelledHotels(), "GoodChoice"},
			{"Fuzzy OWL 2: prices, a fuzzy datatype and a modifier", "ofn", labelledPrices(), "Bargain"},
		} {
			graded, plain := b.Write("graded."+w.extension, w.text), b.Write("plain."+w.extension, degrees.ReplaceAllString(w.text, ""))
			m := measure.Medians(instances(b, "fuzzy", w.class, graded), instances(b, "owl", w.class, plain))
			measure.Row(w.name, fmt.Sprint(strings.Count(m[0].Output, "\n")-1), measure.Times(m[0], m[1]))
		}
	})
}

func instances(b *measure.Bench, plugin, class, file string) func() measure.Sample {
	return func() measure.Sample {
		sample := measure.Run(b.Kbctl, "run", plugin, "instances", class, "--file", file)
		if sample.Status != 0 {
			log.Panicf("%s on %s: %s", plugin, file, sample.Output)
		}
		return sample
	}
}

// degrees matches cuts, ranges of n and labels.
var degrees = regexp.MustCompile(`\[[^]]*]| for n in \(0, 1]|Annotation(Assertion)?\(:fuzzyLabel .*?</fuzzyOwl2>"\)`)

type writer struct {
	*rand.Rand
	strings.Builder
}

func newWriter() *writer { return &writer{Rand: rand.New(rand.NewPCG(7, 7))} }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// degree returns one of a million, so that nearly all differ.
func (w *writer) degree() string { return fmt.Sprintf("0.%06d", 1+w.IntN(999_999)) }

func label(sort, content string) string {
	return fmt.Sprintf("%q", `<fuzzyOwl2 fuzzyType="`+sort+`">`+content+`</fuzzyOwl2>`)
}

func (w *writer) label() string {
	return "Annotation(:fuzzyLabel " + label("axiom", `<Degree value="`+w.degree()+`"/>`) + ")"
}

func (w *writer) ontology() string {
	return "Prefix(:=<http://example.org/bench#>)\nOntology(\n" + w.String() + ")\n"
}

const classes = 120

func cutHierarchy() string {
	w := newWriter()
	for i := 1; i < classes; i++ {
		w.line("C%d[n] SubClassOf C%d[n] for n in (0, 1]", i, (i-1)/3)
	}
	for i := range individuals {
		w.line("a%d Type C%d[%s]", i, w.IntN(classes), w.degree())
	}
	return w.String()
}

func cutHotels() string {
	w := newWriter()
	w.line("near[n] some Sight SubClassOf Central[n] for n in (0, 1]")
	w.line("Luxurious[n] SubClassOf Comfortable[0.5*n+0.5] for n in (0, 1]")
	w.line("Central[n] and Quiet[n] and Comfortable[n] SubClassOf GoodChoice[n] for n in (0, 1]")
	for i := range individuals {
		if i%10 == 0 {
			w.line("a%d Type Sight", i)
			continue
		}
		w.line("a%d Type Quiet[%s] and Luxurious[%s]\na%[1]d near[%[4]s] a%d", i, w.degree(), w.degree(), w.degree(), i-i%10)
	}
	return w.String()
}

func labelledHierarchy() string {
	w := newWriter()
	for i := 1; i < classes; i++ {
		w.line("SubClassOf(:C%d :C%d)", i, (i-1)/3)
	}
	for i := range individuals {
		w.line("ClassAssertion(%s :C%d :a%d)", w.label(), w.IntN(classes), i)
	}
	return w.ontology()
}

func labelledHotels() string {
	w := newWriter()
	w.line("EquivalentClasses(:Central ObjectSomeValuesFrom(:near :Sight)) DisjointClasses(:Sight :Quiet)")
	w.line("SubClassOf(ObjectIntersectionOf(:Central :Quiet) :GoodChoice)")
	for i := range individuals {
		if i%10 == 0 {
			w.line("ClassAssertion(%s :Sight :a%d)", w.label(), i)
			continue
		}
		w.line("ClassAssertion(%s :Quiet :a%d)", w.label(), i)
		for range 2 {
			w.line("ObjectPropertyAssertion(%s :near :a%d :a%d)", w.label(), i, 10*w.IntN(individuals/10))
		}
	}
	return w.ontology()
}

func labelledPrices() string {
	w := newWriter()
	w.line("AnnotationAssertion(:fuzzyLabel :cheap %s)", label("datatype", `<Datatype type="leftshoulder" a="50" b="900"/>`))
	w.line("AnnotationAssertion(:fuzzyLabel :very %s)", label("modifier", `<Modifier type="linear" c="4"/>`))
	w.line("AnnotationAssertion(:fuzzyLabel :VeryQuiet %s)", label("concept", `<Concept type="modified" modifier="very" base="Quiet"/>`))
	w.line(`DatatypeDefinition(:cheap DatatypeRestriction(xsd:decimal xsd:minInclusive "0"^^xsd:decimal xsd:maxInclusive "1000"^^xsd:decimal))`)
	w.line("FunctionalDataProperty(:price) DataPropertyRange(:price xsd:decimal) SubClassOf(:VeryQuiet :Restful)")
	w.line("EquivalentClasses(:Bargain ObjectIntersectionOf(:Restful DataSomeValuesFrom(:price :cheap)))")
	for i := range individuals {
		w.line(`ClassAssertion(%s :Quiet :a%d) DataPropertyAssertion(:price :a%[2]d "%d.%02d"^^xsd:decimal)`, w.label(), i, w.IntN(1000), w.IntN(100))
	}
	return w.ontology()
}
