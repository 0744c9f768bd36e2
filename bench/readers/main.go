// Readers measures how fast each format is read, on the Gene Ontology and on plain facts, and the RDF formats beside rapper.
// Each reading is a whole process, from the file to a knowledge base with all its annotations; rapper only counts triples.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/syntax"
)

// No command of kbctl reads and does nothing else, so the benchmark runs itself with this argument.
const onlyRead = "only-read"

var rapperSyntax = map[string]string{"rdf": "rdfxml", "ttl": "turtle", "nt": "ntriples", "trig": "trig", "nq": "nquads"}

func main() {
	if len(os.Args) == 3 && os.Args[1] == onlyRead {
		heap.PreferHugePages(8 * measure.Must(os.Stat(os.Args[2])).Size()) // as the command does
		_, _, err := kbctl.ReadFile(context.Background(), os.Args[2])
		measure.Check(err)
		return
	}
	measure.Main(func(b *measure.Bench) {
		published := b.Unpack("ontologies/go.obo")
		measure.Header("format", "size", "time", "MB/s", "peak memory", "time against rapper")
		for _, format := range syntax.Formats() {
			file := b.Path("gene-ontology." + format)
			measure.Run(b.Kbctl, "convert", published, file)
			row(format, format, file)
			measure.Check(os.Remove(file))
		}
		row("ttl, only facts", "ttl", b.Write("facts.ttl", facts(150_000)))
	})
}

// facts returns Turtle about so many students, with no declarations, in the manner of the university benchmarks.
func facts(students int) string {
	var text strings.Builder
	text.WriteString("@prefix : <http://example.org/campus#> .\n@prefix u: <http://example.org/people/> .\n")
	for i := range students {
		department := i / 500
		fmt.Fprintf(&text, `
u:Department%[1]dStudent%[2]d a :Student ;
    :memberOf u:Department%[1]d ;
    :advisor u:Department%[1]dProfessor%[3]d ;
    :takesCourse u:Department%[1]dCourse%[4]d, u:Department%[1]dCourse%[5]d ;
    :email "student%[2]d@department%[1]d.example.org" ;
    :age %[6]d .
`, department, i, i%31, i%53, 53+i%47, 18+i%13)
	}
	return text.String()
}

func row(title, format, file string) {
	work := []func() measure.Sample{measure.Command(measure.Must(os.Executable()), onlyRead, file)}
	if _, err := exec.LookPath("rapper"); err == nil && rapperSyntax[format] != "" {
		work = append(work, measure.Command("rapper", "--quiet", "--count", "--input", rapperSyntax[format], file))
	}
	samples, against := measure.Medians(work...), "–"
	if len(samples) > 1 {
		against = measure.Times(samples[0], samples[1])
	}
	ours, megabytes := samples[0], float64(measure.Must(os.Stat(file)).Size())/1e6
	measure.Row(title, fmt.Sprintf("%.0f MB", megabytes), measure.Duration(ours.Time),
		fmt.Sprintf("%.0f", megabytes/ours.Time.Seconds()), fmt.Sprintf("%d MB", ours.Memory/1e6), against)
}
