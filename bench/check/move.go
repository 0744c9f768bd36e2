package main

import (
	"log"
	"os"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// moves each give a class of the Gene Ontology another parent.
var moves = []struct{ what, class, parent string }{
	{"nucleolus, with few classes below it", "GO:0005730", "GO:0043231"},
	{"apoptotic process, with many", "GO:0006915", "GO:0008219"},
}

// moveClass commits go.obo to a repository, and checks a working file in which one is_a line differs.
func moveClass(b *measure.Bench) {
	repository := b.Path("go")
	text := string(measure.Must(os.ReadFile(b.Unpack("ontologies/go.obo"))))
	git(b.Dir, "init", "--quiet", repository)
	b.Write("go/go.obo", text)
	git(repository, "add", "go.obo")
	git(repository, "commit", "--quiet", "-m", "Start")
	for _, move := range moves {
		before, frame, _ := strings.Cut(text, "\nid: "+move.class+"\n")
		start, rest, _ := strings.Cut(frame, "\nis_a: ")
		_, rest, _ = strings.Cut(rest, "\n")
		file := b.Write("go/go.obo", before+"\nid: "+move.class+"\n"+start+"\nis_a: "+move.parent+"\n"+rest)
		medians := measure.Medians(check(b, repository, "go.obo", "HEAD"), measure.Command(b.Konclude(logicalCopy(b, file))...))
		if !strings.HasPrefix(medians[0].Output, "accepted: 1 logical axiom added, 1 removed") || !strings.Contains(medians[0].Output, "own (allowed)") {
			log.Panicf("moving %s: %s", move.class, medians[0].Output)
		}
		measure.Row("one moved class in go.obo: "+move.what, "≤ 0.3× Konclude", measure.Times(medians[0], medians[1]))
	}
}
