package store

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
)

const classes = 7

func randomStatement(random *rand.Rand) kb.Term {
	a, b := random.IntN(classes), random.IntN(classes)
	forms := []string{
		"SubClassOf(C%d C%d)", `SubClassOf(Annotation(rdfs:comment "a <b>") C%d C%d)`, "SubClassOf(C%d ObjectSomeValuesFrom(r C%d))",
		"EquivalentClasses(C%d ObjectSomeValuesFrom(r C%d))", "ClassAssertion(C%d i%d)", "ObjectPropertyAssertion(r i%d i%d)",
		`AnnotationAssertion(rdfs:label C%d "name %d"@de)`, `AnnotationAssertion(rdfs:label C%d "english"@en-x%d)`,
		`AnnotationAssertion(rdfs:comment C%d "<http://example.org/t#C%d>")`, "ClassAssertion(C%d C%d)",
	}
	return kbtest.Statement(fmt.Sprintf(forms[random.IntN(len(forms))], a, b))
}

// randomBranches makes revisions on branches that fork from one another, each with a random hierarchy, cycles and all.
func randomBranches(t *testing.T, k *KB) map[int]*kb.Base {
	random := rand.New(rand.NewPCG(3, 4))
	contents, branches := map[int]*kb.Base{0: kb.NewBase()}, []string{"main"}
	for i := range 24 {
		branch := branches[random.IntN(len(branches))]
		old := contents[must(k.Head(t.Context(), branch))(t).Number]
		var change kb.Change
		for range 5 {
			change.Added = append(change.Added, randomStatement(random))
		}
		change.Removed = slices.DeleteFunc(slices.SortedFunc(slices.Values(old.Statements(kb.AllBoxes)), kb.Compare), func(kb.Term) bool { return random.IntN(3) > 0 })
		r := commit(t, k, branch, old.Diff(old.Apply(change)))
		contents[r.Number] = old.Apply(change)
		hierarchy := slices.DeleteFunc(contents[r.Number].Axioms(kb.TBox), func(s kb.Term) bool {
			return s.Kind() != kb.SubClassOf || s.Arg(1).Kind() != kb.Class || s.Arg(0) == s.Arg(1)
		})
		must(k.RecordResult(t.Context(), r, Run{Plugin: "owl", Task: "classify", Answer: "done", Series: "s"}, hierarchy))(t)
		if i%6 == 2 {
			branches = append(branches, fmt.Sprint("b", i))
			if err := k.CreateRef(t.Context(), Branch, branches[len(branches)-1], r.Number); err != nil {
				t.Fatal(err)
			}
		}
	}
	delete(contents, 0)
	return contents
}

func TestLookupsAgreeWithTheContent(t *testing.T) {
	k, url := newKB(t)
	contents := randomBranches(t, k)
	const compared = `WITH t AS MATERIALIZED (SELECT DISTINCT iri FROM kb.revisions, kb.terms_at('zoo', revision) WHERE revisions.kind = 'edit'),
		r AS MATERIALIZED (SELECT run, revision AS n FROM kb.runs),
		held AS MATERIALIZED (SELECT n, box, statement FROM r, kb.statements_at('zoo', n)),
		closure AS MATERIALIZED (SELECT n, sub, super, direct FROM r, kb.subclasses_at('zoo', n)),
		got AS MATERIALIZED (%s), want AS MATERIALIZED (%s)
		(TABLE got EXCEPT ALL TABLE want) UNION ALL (TABLE want EXCEPT ALL TABLE got)`
	same := func(got, want string) {
		t.Helper()
		if extra := rows(t, k.store, fmt.Sprintf(compared, got, want)); extra != "" {
			t.Fatalf("%s\ndiffers from %s\nin %s", got, want, extra)
		}
	}
	same("SELECT n, iri, box, statement FROM r, t, kb.axioms_at('zoo', n, iri)", "SELECT n, iri, box, statement FROM held, t WHERE kb.mentions(statement, iri)")
	same("SELECT iri, revision, op, statement FROM t, kb.term_history('zoo', iri)",
		"SELECT iri, revision, op, statement FROM t, kb.changes WHERE box <> 'inferred' AND kb.mentions(statement, iri)")
	same("SELECT n, t.iri, d.iri, direct FROM r, t, kb.descendants_at('zoo', n, t.iri) d", "SELECT n, super, sub, direct FROM closure")
	same("SELECT n, t.iri, d.iri, direct FROM r, t, kb.ancestors_at('zoo', n, t.iri) d", "TABLE closure")
	const pairs = "FROM r, (SELECT n AS m FROM r WHERE run % 5 = 0 OFFSET 0) o, "
	const lacking = "SELECT sub, super FROM closure c WHERE c.n = %s EXCEPT SELECT sub, super FROM closure c WHERE c.n = %s"
	same("SELECT n, m, change, sub, super "+pairs+"kb.hierarchy_diff('zoo', n, m)", "SELECT n, m, d.* "+pairs+
		"LATERAL (SELECT 'gained', * FROM ("+fmt.Sprintf(lacking, "m", "r.n")+") g UNION ALL SELECT 'lost', * FROM ("+fmt.Sprintf(lacking, "r.n", "m")+") l) d")

	for number, content := range contents {
		check := func(query string, want []string) {
			t.Helper()
			got := strings.Fields(strings.NewReplacer(kbtest.Namespace, "", kb.RDFS, "", kb.RDF, "").Replace(rows(t, k.store, fmt.Sprintf(query, number))))
			if slices.Sort(got); !slices.Equal(got, slices.Compact(slices.Sorted(slices.Values(want)))) {
				t.Fatalf("%s of %d: got %q, want %q", query, number, got, want)
			}
		}
		terms, edges := naiveTermsAndEdges(content)
		check("SELECT concat_ws('/', iri, left(kind, 1), left(label, 4)) FROM kb.terms_at('zoo', %d)", terms)
		check("SELECT concat_ws('/', subject, predicate, object) FROM kb.edges_at('zoo', %d)", edges)
	}

	// An older store has no index, and gets the same one when it is opened.
	const all = `SELECT md5(string_agg(line, '' ORDER BY line)) FROM (
		SELECT l::text FROM kb_private.lines l UNION ALL SELECT t::text FROM kb_private.terms t UNION ALL SELECT e::text FROM kb_private.edges e
		UNION ALL SELECT concat(bucket, place) FROM kb_private.spellings
		UNION ALL SELECT concat(term, place, uses, added_triggered, removed_triggered, ARRAY(SELECT unnest(added || removed) ORDER BY 1)) FROM kb_private.mentions) t (line)`
	want := rows(t, k.store, all)
	if err := execute(t, url, "SET session_replication_role = replica; SET search_path = kb_private; TRUNCATE lines, terms, edges, spellings, mentions"); err != nil {
		t.Fatal(err)
	}
	if got := rows(t, open(t, url), all); got != want {
		t.Error("the index of the old revisions differs")
	}
}

func naiveTermsAndEdges(content *kb.Base) (terms, edges []string) {
	name := func(t kb.Term) string { return strings.TrimPrefix(t.Text(), kbtest.Namespace) }
	labels := map[string]string{}
	for _, s := range content.Axioms(kb.AllBoxes) {
		switch args := s.Args(); {
		case s.Box() == kb.LabelBox && labels[name(args[1])] != "/engl":
			labels[name(args[1])] = "/" + args[2].Arg(0).Text()[:4]
		case s.Kind() == kb.SubClassOf && args[1].Kind() == kb.Class:
			edges = append(edges, name(args[0])+"/subClassOf/"+name(args[1]))
		case s.Kind() == kb.SubClassOf:
			edges = append(edges, name(args[0])+"/r/"+name(args[1].Arg(1)))
		case s.Kind() == kb.ClassAssertion:
			edges = append(edges, name(args[1])+"/type/"+name(args[0]))
		case s.Kind() == kb.ObjectPropertyAssertion:
			edges = append(edges, name(args[1])+"/r/"+name(args[2]))
		}
	}
	for _, entity := range kb.Signature(content.Statements(kb.AllBoxes)...) {
		if !entity.IsBuiltIn() {
			terms = append(terms, name(entity)+map[kb.Kind]string{kb.Class: "/c", kb.ObjectProperty: "/o", kb.NamedIndividual: "/i"}[entity.Kind()]+labels[name(entity)])
		}
	}
	return terms, edges
}

func TestSpellingsFindSlips(t *testing.T) {
	k, _ := newKB(t)
	commit(t, k, "main", adding(`SubClassOf(Penguin Bird) AnnotationAssertion(rdfs:label Bird "winged animal 2"@de)`))
	for word, want := range map[string]string{
		"Penguin": "Penguin", "penguin": "Penguin", "Pengiun": "Penguin", "enguin": "Penguin", "Penguins": "Penguin", "ePnguin": "Penguin",
		"WingedAnimal2": "Bird", "singed_animal_2": "Bird", "Ostrich": "",
	} {
		got := must(k.SpeltLike(t.Context(), []string{word}, func(string) bool { return true }))(t)
		if strings.ReplaceAll(strings.Join(got, " "), kbtest.Namespace, "") != want {
			t.Errorf("%s finds %q", word, got)
		}
	}
}
