package release

import (
	"testing"

	"github.com/kbctl/kbctl/kb"
)

func TestStamp(t *testing.T) {
	for _, c := range []struct{ from, name, variant, iri, version string }{
		{purl + "cl.owl", "cl", "", purl + "cl.owl", purl + "cl/releases/v1/cl.owl"},
		{purl + "ro/ro-edit.owl", "ro", "", purl + "ro.owl", purl + "ro/releases/v1/ro.owl"},
		{purl + "cl.owl", "cl", "-base", purl + "cl/cl-base.owl", purl + "cl/releases/v1/cl-base.owl"},
		{"http://example.org/zoo#", "zoo", "", "http://example.org/zoo#", "http://example.org/zoo/releases/v1/zoo.owl"},
		{"http://example.org/zoo.ttl", "zoo", "-base", "http://example.org/zoo/zoo-base.owl", "http://example.org/zoo/releases/v1/zoo-base.owl"},
	} {
		old := kb.NewBase(kb.New(kb.Ontology, kb.Leaf(kb.IRI, c.from), kb.Leaf(kb.IRI, "urn:old")), kb.New(kb.Annotation, versionInfo, kb.StringLiteral("old", "")))
		stamped := Stamp(old, c.name, c.variant, "v1")
		if iri, version := IRIsOf(stamped); iri != c.iri || version != c.version || stamped.Len() != 2 || NameOf(old) != c.name {
			t.Errorf("%s is called %s, and becomes %v", c.from, NameOf(old), stamped.Statements(kb.AllBoxes))
		}
	}
}

func TestEscape(t *testing.T) {
	for text, want := range map[string]string{
		"T-cell (5'), CD4+":            "T-cell (5'), CD4+",
		"<b>a</b> &amp; *b* _c_ `d`":   "&lt;b&gt;a&lt;/b&gt; &amp;amp; \\*b\\* \\_c\\_ \\`d\\`",
		"![x](http://example.org) a@b": `!\[x\](http\://example.org) a\@b`,
		"one\n\n# two\x1b":             `one \# two`,
		"1. first":                     `1\. first`,
		"- dash":                       `\- dash`,
	} {
		if got := escape(text); got != want {
			t.Errorf("%q becomes %q", text, got)
		}
	}
}
