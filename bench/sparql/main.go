// Sparql times ten typical checks of the Gene Ontology against Oxigraph, and compares the answers.
// It needs a Python that has pyoxigraph.
package main

import (
	"context"
	"embed"
	"encoding/csv"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/syntax"
)

var (
	//go:embed checks oxigraph.py
	files  embed.FS
	python = flag.String("python", "python3", "the Python that has pyoxigraph")
)

func main() {
	if len(os.Args) > 3 && os.Args[1] == "engine" {
		engine(os.Args[2], os.Args[3], os.Args[4:])
		return
	}
	measure.Main(compare)
}

// engine does what oxigraph.py does, in a process of its own like that.
func engine(path, suffix string, queries []string) {
	heap.TuneCollector()
	ctx, start := context.Background(), time.Now()
	quads, _, err := syntax.ReadQuads(ctx, path, "", syntax.Options{})
	measure.Check(err)
	data := index.New(quads)
	fmt.Println(time.Since(start).Seconds())
	format, _ := results.Named("w3c-csv")
	for _, query := range queries {
		start = time.Now()
		q, out := measure.Must(sparql.Parse(query, string(measure.Must(os.ReadFile(query))), nil, "")), measure.Must(os.Create(query+suffix))
		measure.Check(format.Write(out, q.Result(ctx, data)))
		measure.Check(out.Close())
		fmt.Println(time.Since(start).Seconds())
	}
}

func compare(b *measure.Bench) {
	unpack := func(name string) string {
		return b.Write(filepath.Base(name), string(measure.Must(files.ReadFile(name))))
	}
	var queries []string
	for _, entry := range measure.Must(files.ReadDir("checks")) {
		queries = append(queries, unpack("checks/"+entry.Name()))
	}
	triples := b.Path("go.nt")
	measure.Run(b.Kbctl, "commit", b.Unpack("ontologies/go.obo"))
	measure.Run(b.Kbctl, "export", "-o", triples)
	work := []func() measure.Sample{
		measure.Command(slices.Concat([]string{*python, "-I", unpack("oxigraph.py"), triples, ".peer"}, queries)...),
		measure.Command(slices.Concat([]string{measure.Must(os.Executable()), "engine", triples, ".engine"}, queries)...),
	}
	for _, query := range queries {
		work = append(work, measure.CommandTo(query+".command", b.Kbctl, "query", query, "--format", "w3c-csv"))
	}
	samples := measure.Medians(work...)
	peer, ours, commands := samples[0], samples[1], samples[2:]
	theirSteps, ourSteps := steps(peer), steps(ours)

	var allCommands measure.Sample
	measure.Header("check of go", "rows", "the query alone / Oxigraph", "`kbctl query` on a revision / Oxigraph's load and query")
	for i, query := range queries {
		want := rows(query + ".peer")
		if !slices.Equal(rows(query+".engine"), want) || !slices.Equal(rows(query+".command"), want) {
			log.Panicf("%s: the answers differ", filepath.Base(query))
		}
		allCommands.Time += commands[i].Time
		measure.Row(strings.TrimSuffix(filepath.Base(query), ".rq"), strconv.Itoa(len(want)-1), measure.Times(ourSteps[i+1], theirSteps[i+1]),
			measure.Times(commands[i], measure.Sample{Time: theirSteps[0].Time + theirSteps[i+1].Time}))
	}
	measure.Header("all ten, with the same answers", "target", "time / Oxigraph", "memory / Oxigraph")
	measure.Row("one load of the same N-Triples on each side", "1×", measure.Times(ours, peer), measure.Memories(ours, peer))
	measure.Row("ten commands, each loading the revision, against one load", "", measure.Times(allCommands, peer), measure.Memories(commands[0], peer))
}

// steps reads the times that a run has printed.
func steps(run measure.Sample) (samples []measure.Sample) {
	for seconds := range strings.FieldsSeq(run.Output) {
		samples = append(samples, measure.Sample{Time: time.Duration(measure.Must(strconv.ParseFloat(seconds, 64)) * float64(time.Second))})
	}
	return samples
}

// rows returns the records of a file of CSV, in order and without the labels of blank nodes, which each side makes up.
func rows(path string) (lines []string) {
	for _, record := range measure.Must(csv.NewReader(strings.NewReader(string(measure.Must(os.ReadFile(path))))).ReadAll()) {
		for i, cell := range record {
			if strings.HasPrefix(cell, "_:") {
				record[i] = "_:"
			}
		}
		lines = append(lines, fmt.Sprintf("%q", record))
	}
	slices.Sort(lines)
	return lines
}
