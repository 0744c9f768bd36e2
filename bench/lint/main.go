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
	url := strings.TrimSpace(done(b, "db", "url").Output)
	measure.Run("psql", "-X", url, "-c", "vacuum analyze", "-c", "checkpoint") // or the server would do these in the middle
	for _, branch := range []string{"plain", "checked"} {
		done(b, "branch", branch)
	}
	done(b, "policy", "check=lint", "--branch", "checked")
	for _, patch := range []struct{ work, text string }{
		{"a commit of three new terms with labels and definitions", newTerms},
		{"a commit of three new terms that each draw a warning", undefinedTerms},
	} {
		on := func(branch string) func() measure.Sample {
			edits := 0
			return func() measure.Sample {
				edits++
				text := strings.ReplaceAll(patch.text, "%", fmt.Sprint(branch, edits))
				return done(b, "commit", "--branch", branch, "--add", b.Write("patch.kb", text))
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

const newTerms = `
Class: <http://purl.obolibrary.org/obo/GO_a%>
    Annotations: rdfs:label "nucleus %", definition "A nucleus of the sort %.", has_exact_synonym "% nucleus"
    SubClassOf: nucleus
Class: <http://purl.obolibrary.org/obo/GO_b%>
    Annotations: rdfs:label "apoptotic process %", definition "An apoptotic process of the sort %."
    SubClassOf: 'apoptotic process', part_of some 'embryo development'
Class: <http://purl.obolibrary.org/obo/GO_c%>
    Annotations: rdfs:label "kinase activity %", definition "A kinase activity of the sort %."
    SubClassOf: 'kinase activity'
`

// undefinedTerms are a leaf, a defined class and a class between two, with no definition in words.
const undefinedTerms = `
Class: Leaf%
    Annotations: rdfs:label "the leaf %"
    SubClassOf: mitochondrion
Class: Defined%
    Annotations: rdfs:label "the defined %"
    EquivalentTo: membrane and part_of some Leaf%
Class: Between%
    Annotations: rdfs:label "the one between %"
    SubClassOf: plastid
chloroplast SubClassOf Between%
`
