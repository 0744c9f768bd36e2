// Gate measures the conservative plugin: on a real history beside Konclude, and on generated edits of real ontologies.
//
//	go run ./bench/gate [-edits N] [-seed N] [-v] [history] [pizza] [wine] [galen] [sio] [cl] [go]
package main

import (
	"flag"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

var (
	edits   = flag.Int("edits", 100, "edits for each ontology")
	seed    = flag.Uint64("seed", 1, "seed of the edits")
	verbose = flag.Bool("v", false, "print the edits that are undecided or slow")
)

var ontologies = []string{"pizza", "wine", "galen", "sio", "cl", "go"}

func main() {
	measure.Main(func(b *measure.Bench) {
		wanted := func(name string) bool { return flag.NArg() == 0 || slices.Contains(flag.Args(), name) }
		if wanted("history") {
			history(b)
			fmt.Println()
		}
		names := slices.DeleteFunc(ontologies, func(name string) bool { return !wanted(name) })
		if len(names) > 0 {
			measure.Header("ontology", "accepted", "refused", "unknown", "accepted, but the hierarchy changed", "median accepted", "median refused", "slowest")
		}
		for _, name := range names {
			ordinaryEdits(b, name)
		}
	})
}
