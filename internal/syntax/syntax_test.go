package syntax_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// load reads text from standard input, so that no extension tells its format.
func load(t testing.TB, text string, options syntax.Options) (*syntax.Loaded, error) {
	options.Stdin = strings.NewReader(text)
	return syntax.ReadFiles(t.Context(), []string{"-"}, options)
}

// content returns what a text says, prefixes aside.
func content(t testing.TB, text string, options syntax.Options) []kb.Term {
	t.Helper()
	options.Imports = syntax.KeepImports
	loaded, err := load(t, text, options)
	if err != nil {
		t.Fatalf("%v in\n%.3000s", err, text)
	}
	return loaded.Base.Statements(kb.AllBoxes &^ kb.PrefixBox)
}

func written(t testing.TB, format string, statements []kb.Term) string {
	t.Helper()
	var text strings.Builder
	if _, err := syntax.Write(&text, kb.NewBase(statements...), format, syntax.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// inFolder makes the files in a new folder, and goes there.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %s", err, want)
	}
}

func wantWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
		t.Errorf("got the warnings %q, want %s", warnings, want)
	}
}
