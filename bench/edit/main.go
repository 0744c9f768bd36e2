// Edit times templates of two sizes, to show that their cost follows the number of rows.
package main

import (
	"fmt"
	"log"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

const ontology = `Prefix: XO: <http://purl.obolibrary.org/obo/XO_>
XO:0000001 rdfs:label "term 0"
XO:0000001 SubClassOf XO:0000002 some XO:0000001
XO:0000002 rdfs:label "part of"
`

func main() {
	measure.Main(func(b *measure.Bench) {
		base, copies := b.Write("base.kb", ontology), 0
		onFile := func(rows int) func() measure.Sample {
			table := b.Write(fmt.Sprint("ids", rows, ".csv"), template(rows, true))
			return func() measure.Sample {
				return succeed(b.Kbctl, "run", "edit", "template", table, "--file", base, "--output", b.Path("out.ofn"))
			}
		}
		onBranch := func(rows int) func() measure.Sample {
			table := b.Write(fmt.Sprint("labels", rows, ".csv"), template(rows, false))
			return func() measure.Sample {
				copies++
				name := fmt.Sprint("--kb=copy", copies)
				succeed(b.Kbctl, "commit", "--add", base, name)
				succeed(b.Kbctl, "policy", "mint=XO:0000001", name)
				return succeed(b.Kbctl, "run", "edit", "template", table, name)
			}
		}
		measure.Header("template", "10,000 rows / 1,000 rows, target 12×")
		m := measure.Medians(onFile(10_000), onFile(1000))
		measure.Row("with IDs, from file to file", measure.Times(m[0], m[1]))
		m = measure.Medians(onBranch(10_000), onBranch(1000))
		measure.Row("minted, through the gate", measure.Times(m[0], m[1]))
	})
}

func succeed(command ...string) measure.Sample {
	sample := measure.Run(command...)
	if sample.Status != 0 {
		log.Panicf("%q: %s", command, sample.Output)
	}
	return sample
}

// template has a tree of terms that name each other by label.
func template(rows int, withIDs bool) string {
	var table strings.Builder
	table.WriteString("ID,LABEL,A definition,>A oboInOwl:hasDbXref,A has_exact_synonym SPLIT=|,SC %,SC 'part of' some %\n")
	for i := 1; i <= rows; i++ {
		if withIDs {
			fmt.Fprintf(&table, "XO:%07d", i+2)
		}
		fmt.Fprintf(&table, ",term %d,The term number %[1]d.,PMID:%[1]d,name %[1]d|word %[1]d,term %d,term %d\n", i, i/5, i/7)
	}
	return table.String()
}
