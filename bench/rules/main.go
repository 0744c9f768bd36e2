// Rules times reasoning with SWRL rules: against the same facts without them, and as the facts grow.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

const schema = `Person DisjointUnionOf Man, Woman
Adult DisjointWith Child
hasChild InverseOf parent
Functional: age
UniqueNames
`

const (
	kinship = `Rule: parent(?x, ?p), parent(?y, ?p), DifferentFrom(?x, ?y) -> sibling(?x, ?y)
Rule: parent(?x, ?p), sibling(?p, ?u), Man(?u) -> uncle(?x, ?u)
Rule: parent(?x, ?y) -> ancestor(?x, ?y)
Rule: ancestor(?x, ?y), parent(?y, ?z) -> ancestor(?x, ?z)
Nephew EquivalentTo Man and uncle some Thing
`
	builtIns = `Rule: age(?x, ?a), swrlb:greaterThanOrEqual(?a, 18) -> Adult(?x)
Rule: age(?x, ?a), swrlb:lessThan(?a, 18) -> Child(?x)
Rule: weight(?x, ?w), height(?x, ?h), swrlb:multiply(?s, ?h, ?h), swrlb:divide(?b, ?w, ?s) -> bmi(?x, ?b)
Heavy EquivalentTo bmi some xsd:decimal[> 30]
`
	cases = `Rule: Man(?x), hasChild(?x, ?y) -> Father(?x)
Rule: Woman(?x), hasChild(?x, ?y) -> Mother(?x)
Parent EquivalentTo Father or Mother
`
)

func main() {
	measure.Main(func(b *measure.Bench) {
		realize := func(name, text string) func() measure.Sample {
			file := b.Write(name+".kb", schema+text)
			return func() measure.Sample {
				sample := measure.Run(b.Kbctl, "run", "owl", "realize", "--file", file)
				if sample.Status != 0 {
					log.Panicf("%s: %s", file, sample.Output)
				}
				return sample
			}
		}
		few, many := people(1000), people(10_000)
		measure.Header("`owl realize`", "with rules / without, 10,000 people", "10,000 / 1,000 people")
		for _, w := range [][2]string{{"kinship, with recursion", kinship}, {"comparison and arithmetic", builtIns}, {"reasoning by cases", cases}} {
			m := measure.Medians(realize("many", w[1]+many), realize("plain", many), realize("few", w[1]+few))
			measure.Row(w[0], measure.Times(m[0], m[1]), measure.Times(m[0], m[2]))
		}
	})
}

// people returns a family tree, in which the sex of one in three is not stated.
func people(n int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "p%d Type %s\n", i, []string{"Man", "Woman", "Person"}[random.IntN(3)])
		fmt.Fprintf(&text, "p%[1]d age %[2]d\np%[1]d weight %[3]d\np%[1]d height 1.%[4]d\n", i, random.IntN(90), 40+random.IntN(80), 50+random.IntN(50))
		if i > 20 {
			fmt.Fprintf(&text, "p%d parent p%d\n", i, i/3+random.IntN(i/6))
		}
	}
	return text.String()
}
