package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// writeAnew converts files, and counts the lines that differ from what another tool made of them.
func writeAnew(b *measure.Bench) {
	measure.Run("git", "clone", "--quiet", "--branch", "main", measure.Data("repos/po.bundle"), b.Path("plants"))
	pato, po, gene := b.Unpack("history/pato/000.obo"), b.Path("plants/plant-ontology.obo"), b.Unpack("ontologies/go.obo")
	measure.Header("file", "written by", "lines", "added or removed", "share")
	for _, c := range []struct{ name, tool, source, published string }{
		{"pato-edit.obo", "the OWL API", pato, pato},
		{"plant-ontology.obo", "the OWL API", po, po},
		{"go.obo", "OBO-Edit", gene, gene},
		{"ro-base.json", "ROBOT", b.Unpack("robot/examples/ro-base.owl"), b.Unpack("robot/examples/ro-base.json")},
	} {
		ours := b.Path("anew" + filepath.Ext(c.name))
		measure.Run(b.Kbctl, "convert", c.source, ours)
		published := measure.Must(os.ReadFile(c.published))
		lines, changed := bytes.Count(published, []byte("\n")), changedLines(diff(b, published, measure.Must(os.ReadFile(ours))))
		measure.Row(c.name, c.tool, fmt.Sprint(lines), fmt.Sprint(changed), fmt.Sprintf("%.2f%%", 100*float64(changed)/float64(2*lines)))
	}
}
