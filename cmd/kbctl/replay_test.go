package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// The versions of PATO are committed in turn, and each is exported again.
func TestRealHistoryReplays(t *testing.T) {
	history, _ := filepath.Abs("../../../shared/data/history/pato") // a failure shows below
	first, err := os.Open(filepath.Join(history, "000.obo.gz"))
	if err != nil || !*full {
		t.Skip("needs -full, and the public data")
	}
	defer first.Close()
	unpacked, err := gzip.NewReader(first)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	d := newDesk(t, pgtest.URL(t))
	d.write("pato.obo", string(text))
	steps, _ := filepath.Glob(filepath.Join(history, "*.diff")) // the pattern is sound
	overrides := 0
	for version := range len(steps) + 1 {
		if version > 0 {
			if out, err := exec.Command("patch", "-s", filepath.Join(d.folder, "pato.obo"), steps[version-1]).CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
		}
		overrides += strings.Count(d.run("commit", "pato.obo", "--ignore-imports", "--allow-change", "as released", "--json"), `"verdict":"overridden"`)
		d.run("tag", fmt.Sprint("v", version))
		d.run("convert", "pato.obo", fmt.Sprintf("v%d.ofn", version))
	}
	for version := range len(steps) + 1 {
		want, err := os.ReadFile(filepath.Join(d.folder, fmt.Sprintf("v%d.ofn", version)))
		if err != nil || d.run("export", "--rev", fmt.Sprint("v", version), "--format", "ofn") != string(want) {
			t.Errorf("version %d does not export as it was committed (%v)", version, err)
		}
	}
	t.Logf("%d versions, %d overridden; %s", len(steps)+1, overrides, d.run("verify"))
}
