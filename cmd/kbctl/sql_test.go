package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

var sqlExample = regexp.MustCompile("(?s)```sql\n(.*?)```\n```text\n(.*?)```")

// Each query in the manual prints what stands below it.
func TestDocumentedQueries(t *testing.T) {
	t.Parallel()
	const page = "../../docs/sql.md"
	text, err := os.ReadFile(page)
	dump, _ := filepath.Abs("../../internal/store/testdata/format1.dump") // a failure shows below
	if err != nil || !sqlExample.Match(text) {
		t.Fatalf("no examples: %v", err)
	}
	d := newDesk(t, pgtest.URL(t))
	d.run("restore", dump, "--kb", "zoo")
	d.run("run", "owl", "classify", "--rev", "..", "--kb", "zoo")
	d.run("run", "owl", "entails", "Sparrow SubClassOf Pet", "--rev", "..", "--kb", "zoo")
	text = sqlExample.ReplaceAllFunc(text, func(example []byte) []byte {
		parts := sqlExample.FindSubmatch(example)
		query, got := string(parts[1]), d.run("sql", string(parts[1]))
		if got != string(parts[2]) && !*update {
			t.Errorf("%s printed\n%s", query, got)
		}
		return []byte("```sql\n" + query + "```\n```text\n" + got + "```")
	})
	if *update {
		if err := os.WriteFile(page, text, 0o600); err != nil {
			t.Error(err)
		}
	}
}
