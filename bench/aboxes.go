package main

import (
	"fmt"
	"log"
	"os/exec"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// workloadLine is what run-aboxes prints for a workload.
var workloadLine = regexp.MustCompile(`(?m)^(ok|FAIL) +(\S+): (.*)$`)

// reasonOverFacts realizes each workload of run-aboxes, and commits ten facts to it.
// That tool generates the data, runs Konclude once on each workload, and compares the types of every individual.
func (b *bench) reasonOverFacts() {
	report, err := exec.Command(measure.Data("../tools/run-aboxes"), b.Kbctl, "--keep", b.Path("aboxes")).CombinedOutput()
	workloads := workloadLine.FindAllStringSubmatch(string(report), -1)
	if len(workloads) == 0 {
		log.Panicf("run-aboxes: %v\n%s", err, report)
	}
	for _, w := range workloads {
		if w[1] == "FAIL" && !strings.HasPrefix(w[3], "Konclude") { // which now and then finds no answer in time
			log.Panicf("run-aboxes:\n%s", report)
		}
		measure.Row("`realize` on "+w[2], "≤ 0.3× Konclude's time, CPU and memory", strings.ReplaceAll(w[3], "x (", "× ("))
	}
	url := strings.TrimSpace(b.done("db", "url").Output)
	for _, w := range workloads {
		name, file := w[2], b.Path("aboxes/"+w[2]+".ofn")
		b.done("commit", "--kb", name, file)
		measure.Run(psql(url, "vacuum analyze", "checkpoint")...)
		realize := measure.CommandTo(b.Path("types.tsv"), b.Kbctl, "run", "owl", "realize", "--format", "tsv", "--file", file)
		medians := measure.Medians(b.factCommits(name, file), realize)
		measure.Row("committing ten facts to "+name, "≤ 0.1× its `realize`", measure.Times(medians[0], medians[1]))
	}
}

// factCommits returns the work of committing ten facts like those of the first students or wines, each time about new ones.
func (b *bench) factCommits(name, file string) func() measure.Sample {
	model := regexp.MustCompile(`U0D0student|_1\b`)
	var prefixes, facts []string
	eachLine(file, func(line string) {
		if strings.HasPrefix(line, "Prefix(") {
			prefixes = append(prefixes, line)
		} else if len(facts) < 10 && strings.Contains(line, "Assertion(") && model.MatchString(line) {
			facts = append(facts, line)
		}
	})
	edits := 0
	return func() measure.Sample {
		edits++
		renamed := model.ReplaceAllString(strings.Join(facts, "\n"), fmt.Sprintf("${0}new%dx", edits))
		patch := b.Write("facts.ofn", strings.Join(prefixes, "\n")+"\nOntology(\n"+renamed+"\n)\n")
		b.done("convert", patch, b.Path("facts.kb"))
		return b.done("commit", "--kb", name, "--add", b.Path("facts.kb"), "-m", "Add facts")
	}
}
