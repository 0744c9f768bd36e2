package kbl

import (
	"os"
	"strings"
	"testing"
)

func TestExamplesInTheManual(t *testing.T) {
	page, err := os.ReadFile("../../../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := strings.Split(string(page), "```kb\n")[1:]
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, example := range examples {
		text, _, _ := strings.Cut(example, "```")
		format.RoundTrip(t, format.Statements(t, text))
	}
}
