package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// TestTheOrderExample makes a script of the transcript in the example's README, so that it shows what kbctl prints.
func TestTheOrderExample(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join("../../examples/order", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	var script, files strings.Builder
	for i, match := range regexp.MustCompile("(?m)^\\$ (kbctl .*)\n((?:[^$`\n].*\n|\n)*)").FindAllStringSubmatch(read("README.md"), -1) {
		fmt.Fprintf(&script, "exec %s\ncmp stdout %d.txt\n", strings.ReplaceAll(match[1], `"`, "'"), i)
		fmt.Fprintf(&files, "-- %d.txt --\n%s", i, match[2])
	}
	if !strings.Contains(script.String(), "agent run") {
		t.Fatal("the README has no transcript")
	}
	d := newDesk(t, pgtest.URL(t))
	testscript.Run(t, testscript.Params{
		Files: []string{filepath.Join(d.folder, d.write("order.txtar", script.String()+files.String()+"-- shop.kb --\n"+read("shop.kb")))},
		Setup: func(env *testscript.Env) error { env.Setenv("KBCTL_DB", d.database); return nil },
	})
}
