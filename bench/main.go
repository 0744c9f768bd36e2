// Bench measures kbctl against its speed targets, beside Konclude and plain PostgreSQL, and prints a table.
// The folders next to it hold the benchmarks of single parts.
//
//	go run ./bench [-only REGEXP] [-runs N] [-data FOLDER]
package main

import (
	"flag"
	"regexp"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

var only = flag.String("only", "", "run only the matching parts: go, others, copies, lwb, commit, worker, aboxes, saturation, large")

type bench struct {
	*measure.Bench
	// details are printed under the table.
	details [][]string
}

func main() {
	measure.Main(func(m *measure.Bench) {
		b := &bench{Bench: m}
		measure.Header("work", "target", "measured")
		for _, part := range []struct {
			name string
			run  func()
		}{
			{"go", b.classifyGO}, {"others", b.classifyOthers}, {"copies", b.classifyCopies}, {"lwb", b.decideLWB},
			{"commit", b.commitGO}, {"worker", b.workLong}, {"aboxes", b.reasonOverFacts},
			{"saturation", b.saturate}, {"large", b.commitToCopies}, // last, since they make this process large
		} {
			if regexp.MustCompile(*only).MatchString(part.name) {
				part.run()
			}
		}
		if len(b.details) > 0 {
			measure.Header("ontology", "time against Konclude", "memory against Konclude")
			for _, row := range b.details {
				measure.Row(row...)
			}
		}
	})
}
