// Check measures "kbctl check" under gate=editorial beside Konclude: on the git histories of real ontologies, and on
// one moved class in the Gene Ontology. Konclude classifies the new version, and is given only its logical axioms.
//
//	go run ./bench/check [-only REGEXP] [-v]
package main

import (
	"context"
	"flag"
	"log"
	"os"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

var (
	only    = flag.String("only", "", `run only the matching checks: "go", or a history and a commit's number, such as "ro 17"`)
	verbose = flag.Bool("v", false, "print the ratio of each commit")
)

func main() {
	measure.Main(func(b *measure.Bench) {
		wanted := regexp.MustCompile(*only).MatchString
		checks := histories(b, wanted)
		measure.Header("work", "target", "measured")
		if len(checks) > 0 {
			summarise(checks)
		}
		if wanted("go") {
			moveClass(b)
		}
		if len(checks) > 0 {
			detail(checks)
		}
	})
}

// check returns the work of checking a file in a git repository, which must end in a verdict.
func check(b *measure.Bench, repository, file, base string, settings ...string) func() measure.Sample {
	command := []string{b.Kbctl, "check", file, "--against", base, "--policy", "gate=editorial"}
	for _, setting := range settings {
		command = append(command, "--policy", setting)
	}
	return func() measure.Sample {
		defer os.Chdir(measure.Must(os.Getwd())) //nolint:errcheck // it was there a moment ago
		measure.Check(os.Chdir(repository))
		sample := measure.Run(command...)
		if strings.HasPrefix(sample.Output, "unknown") {
			log.Panicf("%q: %s", command, sample.Output)
		}
		return sample
	}
}

// logicalCopy writes the declarations and logical axioms of an ontology and its imports, and returns the path.
func logicalCopy(b *measure.Bench, path string) string {
	loaded := measure.Must(syntax.ReadFiles(context.Background(), []string{path}, syntax.Options{Skip: kb.AnnotationBox}))
	lines := []string{"Ontology("}
	for _, axiom := range loaded.Base.Axioms(kb.DeclarationBox | kb.LogicalBoxes) {
		if axiom.Kind() != kb.DLSafeRule && (axiom.Kind() != kb.Declaration || axiom.Arg(0).Kind() != kb.AnnotationProperty && axiom.Arg(0).Kind() != kb.Datatype) {
			lines = append(lines, axiom.String())
		}
	}
	return b.Write("logical.ofn", strings.Join(lines, "\n")+"\n)\n")
}

func git(repository string, args ...string) string {
	return measure.Run(append([]string{"git", "-C", repository, "-c", "user.name=bench", "-c", "user.email=bench@example.org"}, args...)...).Output
}
