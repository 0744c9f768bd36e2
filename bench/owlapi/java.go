package main

import (
	_ "embed" // for the Java source
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed Compare.java
var compareSource []byte

// libraries are named one by one, because the folder also holds jars that clash with them.
var libraries = strings.Fields(`owlapi-api owlapi-apibinding owlapi-impl owlapi-parsers owlapi-rio owlapi-oboformat owlapi-tools
	rdf4j-model rdf4j-model-api rdf4j-model-vocabulary rdf4j-util rdf4j-rio-api rdf4j-rio-binary rdf4j-rio-datatypes
	rdf4j-rio-hdt rdf4j-rio-jsonld rdf4j-rio-languages rdf4j-rio-nquads rdf4j-rio-ntriples rdf4j-rio-rdfjson rdf4j-rio-rdfxml
	rdf4j-rio-trig rdf4j-rio-trix rdf4j-rio-turtle guava caffeine hppcrt slf4j-api slf4j-nop commons-io commons-codec
	commons-text commons-rdf-api atinject-jsr330-api xz jsonld-java jackson-core jackson-databind jackson-annotations jaxb-api`)

// compareInJava has the OWL API load the reference and each export, and returns an outcome for each export.
func compareInJava(jars, scratch, reference string, exports, puns []string) ([]outcome, error) {
	program := filepath.Join(scratch, "Compare.java")
	if err := os.WriteFile(program, compareSource, 0o600); err != nil {
		return nil, err
	}
	var path []string
	for _, library := range libraries {
		path = append(path, filepath.Join(jars, library+".jar"))
	}
	arguments := []string{"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dskip=" + strings.Join(puns, " "),
		"-cp", strings.Join(path, string(os.PathListSeparator)), program, reference}
	java := exec.Command("java", append(arguments, exports...)...)
	java.Stderr = os.Stderr
	output, err := java.Output()
	if err != nil {
		return nil, fmt.Errorf("java: %w", err)
	}
	var outcomes []outcome
	for line := range strings.Lines(string(output)) {
		if fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); len(fields) == 3 {
			outcomes = append(outcomes, outcome{fields[0], fields[1], fields[2]})
		}
	}
	if len(outcomes) != len(exports) {
		return nil, fmt.Errorf("java gave %d results for %d files:\n%s", len(outcomes), len(exports), output)
	}
	return outcomes, nil
}
