package store

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/kb"
)

// Every later kbctl must open this dump, and find the same content hashes. Never rewrite it; add another beside it.
func TestFirstDumpFormat(t *testing.T) {
	dump := must(os.ReadFile("testdata/format1.dump"))(t)
	s := open(t, pgtest.URL(t))
	k, revisions, err := s.Restore(t.Context(), "", bytes.NewReader(dump))
	if err != nil || revisions != 7 {
		t.Fatalf("%d revisions, %v", revisions, err)
	}
	checkVerifies(t, k, revisions)
	for sql, want := range map[string]string{
		"SELECT string_agg(kind, ' ' ORDER BY revision) FROM kb.revisions":                                 "edit edit edit merge result action edit",
		"SELECT readable FROM kb.statements_at('zoo', 6) WHERE box = 'abox'":                               "ClassAssertion(Awake tweety)\nClassAssertion(Sparrow tweety)\nUniqueNames()",
		"SELECT verdict, reason FROM kb.verdicts WHERE revision = 3":                                       "overridden agreed",
		"SELECT axiom FROM kb.witnesses WHERE verdict = 'refused' AND witness = 1":                         "Bird SubClassOf Pet",
		"SELECT count(*) FROM kb.subclasses_at('zoo', 4) WHERE sub LIKE '%Robin' AND super LIKE '%Animal'": "1",
		"SELECT action, arguments FROM kb.revisions WHERE kind = 'action'":                                 "wake {http://example.org/zoo#tweety}",
		"SELECT tag, revision FROM kb.tags":                                                                "v1 4",
		"SELECT settings FROM kb.policies":                                                                 `{"gate": "consistent"}`,
	} {
		if got := rows(t, s, sql+" ORDER BY 1"); got != want {
			t.Errorf("%s: %q, want %q", sql, got, want)
		}
	}

	text := string(dump)
	for name, damaged := range map[string]string{
		"cut":        text[:len(text)/2],
		"unended":    strings.TrimSuffix(text, `{"end":7}`+"\n"),
		"altered":    strings.Replace(text, "Sparrow", "Spirrow", 1),
		"newer":      strings.Replace(text, `"format":1`, `"format":99`, 1),
		"not-a-dump": "Cat SubClassOf Animal\n",
	} {
		if _, _, err := s.Restore(t.Context(), name, strings.NewReader(damaged)); err == nil {
			t.Errorf("a dump that is %s was restored", name)
		}
	}
	if got := rows(t, s, "SELECT kb FROM kb.knowledge_bases"); got != "zoo" {
		t.Errorf("damaged dumps left %q", got)
	}
	resaved := "\uFEFF" + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\r\n")
	if _, revisions, err := s.Restore(t.Context(), "resaved", strings.NewReader(resaved)); revisions != 7 || err != nil {
		t.Errorf("a dump that an editor saved again: %d revisions, %v", revisions, err)
	}
}

// Likewise for the packs in a database.
func TestFirstPackFormat(t *testing.T) {
	change := must(decodePack(must(os.ReadFile("testdata/format1.pack"))(t)))(t)
	want := "SubClassOf(Cat ObjectSomeValuesFrom(eats Fish))\nAnnotationAssertion(rdfs:label Cat \"chat\"@fr)"
	if got := kbtest.Show(append(change.Added, change.Removed...)...); got != want || len(change.Removed) != 1 {
		t.Errorf("got %s", got)
	}
}

func TestDamagedPacksAreErrors(t *testing.T) {
	body := must(decompressor().DecodeAll(must(os.ReadFile("testdata/format1.pack"))(t)[1:], nil))(t)
	for i := range body {
		if _, err := decodePack(compressor().EncodeAll(body[:i], []byte{packFormat})); err == nil {
			t.Errorf("a pack that is cut at %d was read", i)
		}
		for _, b := range []byte{0, 1, 13, 16, 0x7f, 0xff} {
			altered := bytes.Clone(body)
			altered[i] = b
			if change, err := decodePack(compressor().EncodeAll(altered, []byte{packFormat})); err == nil {
				kb.NewBase(append(change.Added, change.Removed...)...) // which panics on what is no statement
			}
		}
	}
}

func TestVerifyFindsDamage(t *testing.T) {
	url := pgtest.URL(t)
	s := open(t, url)
	for i, damage := range []string{
		"UPDATE statements SET owl = replace(owl, 'Dog', 'Hog') WHERE kb_id = %d",
		"DELETE FROM statements WHERE kb_id = %d AND since = 2",
		"DELETE FROM changes WHERE kb_id = %d AND revision = 2",
		"UPDATE packs SET data = substr(data, 1, 20) WHERE kb_id = %d AND revision = 2",
		"DELETE FROM packs WHERE kb_id = %d AND revision = 2",
		"UPDATE revisions SET content = repeat('0', 64) WHERE kb_id = %d AND revision = 2",
	} {
		k := must(s.CreateKB(t.Context(), fmt.Sprint("zoo", i)))(t)
		commit(t, k, "main", adding("SubClassOf(Cat Animal)"))
		commit(t, k, "main", adding("SubClassOf(Dog Animal)"))
		// A superuser can switch the triggers off.
		if err := execute(t, url, "SET session_replication_role = replica; SET search_path = kb_private; "+fmt.Sprintf(damage, k.id)); err != nil {
			t.Fatal(err)
		}
		if _, faults, err := k.Verify(t.Context(), nil); err != nil || len(faults) != 1 || faults[0].Revision != 2 {
			t.Errorf("%s: %v, %v", damage, faults, err)
		}
	}
}
