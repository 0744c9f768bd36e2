// Owlapi checks kbctl against the OWL API, the library inside Protégé and ROBOT. For each ontology of a
// corpus it compares kbctl's reading of the published file with the OWL API's, and then has the OWL API
// load an export in every format. It prints how many axioms differ, and fails if any logical one does.
//
//	go run ./bench/owlapi [-only REGEX] FOLDER
//
// FOLDER has a manifest.tsv with the columns name, file and benchmark_file; the last names a functional-syntax
// file that the OWL API wrote. Debian's libowlapi-java and default-jdk-headless must be installed.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// The first format is the one that the rules and annotations of the others are compared with.
var formats = []string{"ofn", "nt", "obo", "omn", "owx", "rdf", "ttl"}

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "check only the ontologies whose name matches this `regex`")
	jars := flag.String("jars", "/usr/share/java", "the `folder` with the OWL API and what it needs")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: owlapi [-only REGEX] [-jars FOLDER] FOLDER")
	}
	if err := run(flag.Arg(0), *only, *jars); err != nil {
		log.Fatal(err)
	}
}

func run(folder, only, jars string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	ontologies, err := readManifest(folder)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "owlapi")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	fmt.Printf("Logical axioms that differ; in brackets, rules and annotations that differ from the %s export.\n\n", formats[0])
	fmt.Printf("| ontology | read | %s |\n|%s\n", strings.Join(formats, " | "), strings.Repeat("---|", len(formats)+2))
	var examples []string
	failed := 0
	for _, o := range ontologies {
		if !wanted.MatchString(o.name) {
			continue
		}
		outcomes, err := check(o, jars, scratch)
		if err != nil {
			return fmt.Errorf("%s: %w", o.name, err)
		}
		fmt.Print("| ", o.name)
		for i, result := range outcomes {
			fmt.Print(" | ", result)
			if result.example != "" {
				examples = append(examples, fmt.Sprintf("\n- %s, %s: %s", o.name, append([]string{"read"}, formats...)[i], result.example))
			}
			if result.logical != "0" {
				failed++
			}
		}
		fmt.Println(" |")
	}
	fmt.Println(strings.Join(examples, ""))
	if failed > 0 {
		return fmt.Errorf("%d checks failed", failed)
	}
	return nil
}

type ontology struct{ name, published, reference string }

func readManifest(folder string) ([]ontology, error) {
	text, err := os.ReadFile(filepath.Join(folder, "manifest.tsv"))
	if err != nil {
		return nil, err
	}
	var ontologies []ontology
	for line := range strings.Lines(string(text)) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) >= 3 && fields[0] != "name" {
			ontologies = append(ontologies, ontology{fields[0], filepath.Join(folder, fields[1]), filepath.Join(folder, fields[2])})
		}
	}
	return ontologies, nil
}

// An outcome has the numbers of logical axioms and of other statements that differ, or why there are none.
type outcome struct{ logical, other, example string }

func (o outcome) String() string {
	if o.other == "0" || o.other == "" {
		return o.logical
	}
	return fmt.Sprintf("%s (%s)", o.logical, o.other)
}

// check returns the outcome of reading, and then that of each format.
func check(o ontology, jars, scratch string) ([]outcome, error) {
	published, err := syntax.ReadFiles(context.Background(), []string{o.published}, syntax.Options{})
	if err != nil {
		return nil, err
	}
	reference, err := syntax.ReadFiles(context.Background(), []string{o.reference}, syntax.Options{})
	if err != nil {
		return nil, err
	}
	var exports []string
	for _, format := range formats {
		path := filepath.Join(scratch, "export."+format)
		if _, err := syntax.WriteFile(path, published.Base, format, syntax.WriteOptions{MergeImports: true}); err != nil {
			return nil, err
		}
		exports = append(exports, path)
	}
	puns := punned(published.Base)
	loaded, err := compareInJava(jars, scratch, o.reference, exports, puns)
	return slices.Insert(loaded, 0, compare(reference.Base, published.Base, puns)), err
}

// punned returns the names that are declared as both an annotation property and an object property.
// OWL 2 DL forbids that, so no reading of their axioms is the right one, and those are not compared.
func punned(base *kb.Base) (names []string) {
	for _, declaration := range base.Axioms(kb.DeclarationBox) {
		entity := declaration.Arg(0)
		if entity.Kind() == kb.AnnotationProperty && base.Has(kb.New(kb.Declaration, kb.Leaf(kb.ObjectProperty, entity.Text()))) {
			names = append(names, entity.Text())
		}
	}
	return names
}

func compare(want, got *kb.Base, puns []string) outcome {
	isPunned := func(entity kb.Term) bool { return slices.Contains(puns, entity.Text()) }
	logical := func(base *kb.Base) *kb.Base {
		usesPun := func(axiom kb.Term) bool { return slices.ContainsFunc(kb.Signature(axiom), isPunned) }
		return kb.NewBase(slices.DeleteFunc(base.Axioms(kb.LogicalBoxes), usesPun)...)
	}
	change := logical(want).Diff(logical(got))
	result := outcome{logical: fmt.Sprint(len(change.Removed) + len(change.Added))}
	switch {
	case len(change.Removed) > 0:
		result.example = fmt.Sprint("missing ", change.Removed[0])
	case len(change.Added) > 0:
		result.example = fmt.Sprint("extra ", change.Added[0])
	case len(puns) > 0:
		result.example = "not compared, since they are of two kinds: " + strings.Join(puns, " ")
	}
	return result
}
