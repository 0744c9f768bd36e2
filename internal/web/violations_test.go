package web

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/kb"
)

func TestARequestShowsItsViolations(t *testing.T) {
	r, ctx := zoo(t), t.Context()
	_, err := r.ChangePolicy(ctx, map[string][]string{"check": {"lint"}})
	check(t, err)
	head, err := r.Head(ctx, "main")
	check(t, err)
	twin := kbtest.Statements(`AnnotationAssertion(rdfs:label Sparrow "` + hostileLabel + `")`)
	_, err = r.Patch(ctx, head, kb.Change{Added: twin}, repo.Options{Request: true})
	check(t, err)
	body := get(New(r, "", Limits{}), "http://localhost/requests/2").Body.String()
	for _, want := range []string{"check (refused)", "duplicate_label: terms share a label", "#Sparrow &#34;&lt;script&gt;"} {
		if !strings.Contains(body, want) || strings.Contains(body, "<script") {
			t.Fatalf("%q is missing, or a label is not escaped, in\n%s", want, body)
		}
	}
}
