// Lint measures "kbctl run lint report" on the Gene Ontology beside converting it, and a small commit to it with the
// policy check=lint beside one without.
//
//	go run ./bench/lint
package main

import (
	"fmt"
	"log"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

func main() {
	measure.Main(func(b *measure.Bench) {
		file := b.Unpack("ontologies/go.obo")
		measure.Header("work", "target", "measured")
		report(b, file)
		commit(b, file)
	})
}

func report(b *measure.Bench, file string) {
	medians := measure.Medians(
		measure.Command(b.Kbctl, "convert", file, b.Path("go.ofn")),
		measure.Command(b.Kbctl, "run", "lint", "report", "--file", file),
		measure.CommandTo(b.Path("report.tsv"), b.Kbctl, "run", "lint", "report", "--file", file, "--format", "tsv"))
	measure.Row("`run lint report` on go.obo", "≤ 1× converting it to .ofn", measure.Times(medians[1], medians[0]))
	measure.Row("the same with `--format tsv`", "≤ 1×", measure.Times(medians[2], medians[0]))
}

// commit keeps two branches alike but for their policies.
func commit(b *measure.Bench, file string) {
	done(b, "commit", file)
	for _, branch := range []string{"plain", "checked"} {
		done(b, "branch", branch)
	}
	done(b, "policy", "check=lint", "--branch", "checked")
	for _, patch := range []struct{ work, file, text string }{
		{"a commit of three new terms with labels, definitions and synonyms", "terms.ofn", newTerms},
		{"a commit of ten axioms, whose new terms draw warnings", "axioms.ofn", bareTerms},
	} {
		on := func(branch string) func() measure.Sample {
			edits := 0
			return func() measure.Sample {
				edits++
				text := prefixes + "Ontology(\n" + strings.ReplaceAll(patch.text, "%", fmt.Sprint(branch, edits)) + ")\n"
				return done(b, "commit", "--branch", branch, "--add", b.Write(patch.file, text))
			}
		}
		medians := measure.Medians(on("checked"), on("plain"))
		measure.Row(patch.work+", under `check=lint`", "≤ 1.5× without", measure.Times(medians[0], medians[1]))
	}
}

// done runs kbctl, which must succeed.
func done(b *measure.Bench, args ...string) measure.Sample {
	run := measure.Run(append([]string{b.Kbctl}, args...)...)
	if run.Status != 0 {
		log.Panicf("kbctl %q: %s", args, run.Output)
	}
	return run
}

const prefixes = `Prefix(obo:=<http://purl.obolibrary.org/obo/>)
Prefix(oboInOwl:=<http://www.geneontology.org/formats/oboInOwl#>)
`

const newTerms = `
SubClassOf(obo:GO_a% obo:GO_0005634)
AnnotationAssertion(rdfs:label obo:GO_a% "nucleus %")
AnnotationAssertion(Annotation(oboInOwl:hasDbXref "GOC:bench") obo:IAO_0000115 obo:GO_a% "A nucleus of the sort %.")
AnnotationAssertion(oboInOwl:hasExactSynonym obo:GO_a% "% nucleus")
AnnotationAssertion(oboInOwl:inSubset obo:GO_a% <http://purl.obolibrary.org/obo/go#goslim_generic>)
SubClassOf(obo:GO_b% obo:GO_0006915)
SubClassOf(obo:GO_b% ObjectSomeValuesFrom(obo:BFO_0000050 obo:GO_0009790))
AnnotationAssertion(rdfs:label obo:GO_b% "apoptotic process %")
AnnotationAssertion(obo:IAO_0000115 obo:GO_b% "An apoptotic process of the sort %.")
SubClassOf(obo:GO_c% obo:GO_0016301)
AnnotationAssertion(rdfs:label obo:GO_c% "kinase activity %")
AnnotationAssertion(obo:IAO_0000115 obo:GO_c% "A kinase activity of the sort %.")
`

// bareTerms are leaves, a defined class and a class between two, with no definition in words.
const bareTerms = `
SubClassOf(obo:GO_d% obo:GO_0005634)
SubClassOf(obo:GO_d% ObjectSomeValuesFrom(obo:BFO_0000050 obo:GO_0005737))
SubClassOf(obo:GO_e% obo:GO_0006915)
SubClassOf(obo:GO_e% ObjectSomeValuesFrom(obo:BFO_0000050 obo:GO_0009790))
SubClassOf(obo:GO_f% obo:GO_0016301)
SubClassOf(obo:GO_g% obo:GO_f%)
SubClassOf(obo:GO_h% obo:GO_0005739)
EquivalentClasses(obo:GO_i% ObjectIntersectionOf(obo:GO_0016020 ObjectSomeValuesFrom(obo:BFO_0000050 obo:GO_h%)))
SubClassOf(obo:GO_0009507 obo:GO_j%)
SubClassOf(obo:GO_j% obo:GO_0009536)
AnnotationAssertion(rdfs:label obo:GO_d% "d %")
AnnotationAssertion(rdfs:label obo:GO_e% "e %")
AnnotationAssertion(rdfs:label obo:GO_f% "f %")
AnnotationAssertion(rdfs:label obo:GO_g% "g %")
AnnotationAssertion(rdfs:label obo:GO_h% "h %")
AnnotationAssertion(rdfs:label obo:GO_i% "i %")
AnnotationAssertion(rdfs:label obo:GO_j% "j %")
`
