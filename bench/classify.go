package main

import (
	"bufio"
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"os"
	"runtime"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/reason/saturation"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// manifest returns the rows of a folder's manifest, without the header.
func manifest(folder string) [][]string {
	reader := csv.NewReader(strings.NewReader(read(measure.Data(folder + "/manifest.tsv"))))
	reader.Comma, reader.LazyQuotes = '\t', true
	return measure.Must(reader.ReadAll())[1:]
}

func read(path string) string { return string(measure.Must(os.ReadFile(path))) }

// classify returns the work of classifying a file. Like Konclude, it writes the hierarchy to a file.
func (b *bench) classify(file string) func() measure.Sample {
	return measure.CommandTo(file+".tsv", b.Kbctl, "run", "owl", "classify", "--format", "tsv", "--file", file)
}

// race classifies an ontology with kbctl and with Konclude, and checks kbctl's answer.
func (b *bench) race(name, packed string) (ours, peer measure.Sample) {
	file := b.Unpack("ontologies/" + packed)
	medians := measure.Medians(b.classify(file), measure.Command(b.Konclude(file)...))
	if read(file+".tsv") != read(b.Unpack("ontologies/"+name+".expected.tsv")) {
		log.Panicf("the hierarchy of %s is wrong", name)
	}
	return medians[0], medians[1]
}

func (b *bench) classifyGO() {
	ours, peer := b.race("go", "go.ofn.gz")
	measure.Row("classify go: time", "≤ 0.08× Konclude", measure.Times(ours, peer))
	measure.Row("classify go: memory", "≤ 0.3× Konclude", measure.Memories(ours, peer))
}

func (b *bench) classifyOthers() {
	product, worst, worstName := 1.0, 0.0, ""
	for _, row := range manifest("ontologies") {
		if name := row[0]; name != "go" {
			ours, peer := b.race(name, row[2])
			b.details = append(b.details, []string{name, measure.Times(ours, peer), measure.Memories(ours, peer)})
			ratio := ours.Time.Seconds() / peer.Time.Seconds()
			if product *= ratio; ratio > worst {
				worst, worstName = ratio, name
			}
		}
	}
	measure.Row("classify the others: geometric mean", "≤ 0.15× Konclude", measure.Ratio(math.Pow(product, 1/float64(len(b.details)))))
	measure.Row("classify the others: the worst", "≤ 0.3× Konclude", fmt.Sprintf("%s (%s)", measure.Ratio(worst), worstName))
}

func (b *bench) classifyCopies() {
	one, ten := b.Unpack("ontologies/go.ofn"), b.Path("ten.ofn")
	writeCopies(ten, one, 10)
	medians := measure.Medians(b.classify(ten), b.classify(one))
	if countLines(ten+".tsv") != 10*countLines(one+".tsv") {
		log.Panic("the hierarchy of the copies is wrong")
	}
	measure.Row("classify ten disjoint copies of go: time", "≤ 12× one", measure.Times(medians[0], medians[1]))
	measure.Row("classify ten disjoint copies of go: memory", "≤ 12× one", measure.Memories(medians[0], medians[1]))
}

func eachLine(path string, visit func(line string)) {
	file := measure.Must(os.Open(path))
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, 1<<24)
	for lines.Scan() {
		visit(lines.Text())
	}
	measure.Check(lines.Err())
}

func countLines(path string) (n int) {
	eachLine(path, func(string) { n++ })
	return n
}

// writeCopies repeats an ontology that has an axiom a line, each time with other IRIs of the same length.
func writeCopies(to, from string, copies int) {
	file := measure.Must(os.Create(to))
	out := bufio.NewWriter(file)
	for i := range copies {
		eachLine(from, func(line string) {
			isHeader := strings.HasPrefix(line, "Prefix(") || strings.HasPrefix(line, "Ontology(")
			if line != ")" && (i == 0 || !isHeader) {
				fmt.Fprintln(out, strings.ReplaceAll(line, ".org/obo/", fmt.Sprintf(".org/%03d/", i)))
			}
		})
	}
	fmt.Fprintln(out, ")")
	measure.Check(out.Flush())
	measure.Check(file.Close())
}

func (b *bench) decideLWB() {
	rows, decided := manifest("lwb"), 0
	for _, row := range rows {
		file := b.Unpack("lwb/" + row[0])
		run := measure.Run(b.Kbctl, "run", "owl", "satisfiable", "<"+row[1]+">", "--file", file, "--timeout", "10s")
		measure.Check(os.Remove(file))
		switch answer, _, _ := strings.Cut(run.Output, "\n"); {
		case answer == "unknown" || run.Time.Seconds() > 10:
		case (answer == "yes") == (row[2] == "sat"):
			decided++
		default:
			log.Panicf("the answer for %s is wrong", row[0])
		}
	}
	measure.Row("LWB, 10 s each", "all decided", fmt.Sprintf("%d of %d", decided, len(rows)))
}

func (b *bench) saturate() {
	file := b.Unpack("ontologies/go.ofn")
	axioms := kb.NewBase(measure.Must(ofn.Read(&source.File{Name: file, Text: read(file)})).Statements...).Axioms(kb.LogicalBoxes)
	var classes []kb.Term
	for _, name := range kb.Signature(axioms...) {
		if name.Kind() == kb.Class {
			classes = append(classes, name)
		}
	}
	on := func(cores int) func() measure.Sample {
		return func() measure.Sample {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
			engine := saturation.New(axioms)
			runtime.GC()
			return measure.Func(func() {
				_, _, err := engine.Subsumers(context.Background(), classes)
				measure.Check(err)
			})()
		}
	}
	medians := measure.Medians(on(1), on(2))
	measure.Row("saturation of go: 1 core against 2", "≥ 1.6×", measure.Times(medians[0], medians[1]))
}
