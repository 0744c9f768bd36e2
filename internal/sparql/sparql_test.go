package sparql_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const family = `@prefix : <x:> .
:ann :child :bob, :cat ; :age 60 ; :name "Ann"@en .
:bob :child :dan ; :age 35 ; :name "Bob" .
:cat :age 30.5 ; :pet [ :name "Rex" ] .
:g { :ann :likes :bob } :h { :bob :likes :cat }`

func fileWith(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func datasetOf(t testing.TB, trig string) *sparql.Dataset {
	t.Helper()
	quads, _, err := syntax.ReadQuads(t.Context(), fileWith(t, "data.trig", trig), "", syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return index.New(quads)
}

func parse(t *testing.T, text string) *sparql.Query {
	t.Helper()
	q, err := sparql.Parse("q", text, source.Prefixes{"": "x:", "xsd": kb.XSD}, "")
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return q
}

// brief writes terms without namespaces, labels and the usual datatypes.
func brief(terms []term.Term) string {
	var words []string
	for _, t := range terms {
		switch {
		case !t.IsBound():
			words = append(words, "-")
		case t.Kind == term.Blank:
			words = append(words, "_")
		case t.IsText():
			words = append(words, t.String())
		default:
			words = append(words, strings.NewReplacer("x:", "", kb.XSD, "xsd:").Replace(t.Value))
		}
	}
	return strings.Join(words, " ")
}

func answer(ctx context.Context, q *sparql.Query, data *sparql.Dataset) (string, error) {
	var rows []string
	if q.Form == algebra.SelectForm {
		for row, err := range q.Rows(ctx, data) {
			if err != nil {
				return "", err
			}
			rows = append(rows, brief(row))
		}
	} else {
		for triple, err := range q.Triples(ctx, data) {
			if err != nil {
				return "", err
			}
			rows = append(rows, brief(triple[:]))
		}
	}
	if q.Select == nil || q.Select.OrderBy == nil {
		slices.Sort(rows)
	}
	return strings.Join(rows, "; "), nil
}

func TestAnswers(t *testing.T) {
	for text, want := range map[string]string{
		`SELECT ?x { :ann :child+ ?x }`:                                                    "bob; cat; dan",
		`SELECT ?x { :nobody :child* ?x }`:                                                 "nobody",
		`SELECT ?y { VALUES ?x { :nobody } ?x :child* ?y }`:                                "",
		`SELECT ?x { :dan ^:child/^:child/!(:child|:name) ?x }`:                            "60",
		`SELECT ?x ?n { :ann :child ?x OPTIONAL { ?x :name ?n } }`:                         `bob "Bob"; cat -`,
		`SELECT ?x { ?x :age ?a MINUS { ?x :child [] } }`:                                  "cat",
		`SELECT ?x { ?x :age 60 MINUS { ?y :child [] } }`:                                  "ann",
		`SELECT ?x { ?x :age ?a FILTER NOT EXISTS { ?y :age ?b FILTER(?b > ?a) } }`:        "ann",
		`SELECT ?x { ?x :age ?a { ?x :child ?c FILTER(?a > 1) } }`:                         "",
		`SELECT ?x { ?x :age ?a } ORDER BY DESC(?a) OFFSET 1 LIMIT 5`:                      "bob; cat",
		`SELECT ?x (COUNT(*) AS ?n) { ?x :child ?c } GROUP BY ?x HAVING (COUNT(*) > 1)`:    "ann 2",
		`SELECT (SUM(?a) AS ?s) (MIN(?a) AS ?l) (MAX(?a) AS ?h) { ?x :age ?a }`:            "125.5 30.5 60",
		`SELECT (COUNT(DISTINCT ?x) AS ?n) (AVG(?a) AS ?m) { ?x :child [] ; :age ?a }`:     "2 51.666666666666666667",
		`SELECT (COUNT(*) AS ?n) (SUM(?x) AS ?s) (SAMPLE(?x) AS ?o) { ?x :none [] }`:       "0 0 -",
		`SELECT (GROUP_CONCAT(?a; SEPARATOR="|") AS ?s) { VALUES ?a { 1 "b" :c } }`:        `"1|b|x:c"`,
		`SELECT ?c { ?x :child ?c { SELECT ?x { ?x :age ?c } ORDER BY DESC(?c) LIMIT 1 }}`: "bob; cat",
		`SELECT ?g ?x { GRAPH ?g { ?x :likes [] } ?x :age [] }`:                            "g ann; h bob",
		`SELECT ?x FROM :g FROM :h FROM :none { :ann :likes+ ?x }`:                         "bob; cat",
		`SELECT ?g FROM NAMED :h { GRAPH ?g {} }`:                                          "h",
		`SELECT ?x { ?x ?p [] FILTER(?p IN (:pet, :pet, :none)) }`:                         "cat",
		`CONSTRUCT { ?x :is :parent . ?a :is :wrong } { ?x :child [] ; :age ?a }`:          "ann is parent; bob is parent",
		`DESCRIBE :cat`: `_ name "Rex"; cat age 30.5; cat pet _`,
		`DELETE { ?s ?p ?o } INSERT { ?o :of ?s } WHERE { ?s ?p ?o FILTER isIRI(?o) } ; DELETE WHERE { ?s :age ?a ; ?p ?o } ;
		 DELETE WHERE { ?s :name ?n }`: "dan of bob",
		`MOVE :g TO DEFAULT ; ADD :h TO DEFAULT ; INSERT { ?g :is :left } WHERE { GRAPH ?g {} }`:                   "ann likes bob; bob likes cat; h is left",
		`WITH :g INSERT { ?o :likes ?s } WHERE { ?s :likes ?o } ; COPY :g TO DEFAULT`:                              "ann likes bob; bob likes ann",
		`DROP ALL ; DROP SILENT GRAPH :g ; INSERT DATA { :a :b "new" } ; INSERT { ?s :c 1 } WHERE { ?s :b "new" }`: `a b "new"; a c 1`,
	} {
		if got, err := answer(t.Context(), parse(t, text), datasetOf(t, family)); got != want || err != nil {
			t.Errorf("%s\ngave %s, %v\nwant %s", text, got, err, want)
		}
	}
}

func TestExpressions(t *testing.T) {
	data := datasetOf(t, "")
	for text, want := range map[string]string{
		`1 -2*3`: "-5", `7/2`: "3.5", `1/0`: "-", `1e0/0`: "INF", `0.1+0.2`: "0.3", `9007199254740993 * 3`: "27021597764222979",
		`DATATYPE("1"^^xsd:byte + 1)`: "xsd:integer", `isNumeric("300"^^xsd:byte)`: "false", `1 = 1.0e0`: "true", `sameTerm(1, 01)`: "false",
		`ROUND(-2.5)`: "-2.0", `CEIL(1.2)`: "2.0", `FLOOR(-1.2e0)`: "-2.0E0", `ABS(-3)`: "3", `xsd:integer(-1.9)`: "-1", `xsd:integer("1.5")`: "-",
		`xsd:string(1.50)`: `"1.5"`, `xsd:boolean("0")`: "false", `xsd:double("NaN") = xsd:double("NaN")`: "false",
		`1/0 || true`: "true", `1/0 && true`: "-", `2 IN (1/0, 2)`: "true", `2 NOT IN (1/0)`: "-", `COALESCE(?u, 1/0, 3)`: "3",
		`"a"^^:t = "b"^^:t`: "-", `"a"@en = "a"`: "false", `"a" < 1`: "-", `IF("", 1, 2)`: "2",
		`SUBSTR("naïve"@fr, 3, 2)`: `"ïv"@fr`, `STRLEN("𝄞")`: "1", `UCASE("straße")`: `"STRASSE"`, `CONCAT("a"@en, "b"@en)`: `"ab"@en`,
		`STRAFTER("abc"@en, "z")`: `""`, `CONTAINS("a"@en, "a"@fr)`: "-", `ENCODE_FOR_URI("a b~é")`: `"a%20b~%C3%A9"`,
		`REGEX("É", "^\\w$")`: "true", `REGEX("A.", "a.", "iq")`: "true", `REPLACE("abc", "(b)", "[$1\\$]")`: `"a[b$]c"`,
		`LANGMATCHES("en-GB", "EN")`: "true", `STRLANG("a", "not a tag")`: "-", `IRI("no scheme")`: "-", `MD5("")`: `"d41d8cd98f00b204e9800998ecf8427e"`,
		`"2020-01-01T23:00:00-02:00"^^xsd:dateTime = "2020-01-02T01:00:00Z"^^xsd:dateTime`: "true",
		`"2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T01:00:00Z"^^xsd:dateTime`:       "-",
		`"2019-12-31"^^xsd:date < xsd:date("2020-01-01")`:                                  "true",
		`YEAR("2021-02-29"^^xsd:date)`:                                                     "-", `TIMEZONE("2020-01-01T00:00:00-03:30"^^xsd:dateTime)`: "-PT3H30M",
		`BNODE("a") = BNODE("a") && BNODE() != BNODE() && NOW() = NOW()`: "true",
	} {
		if got, err := answer(t.Context(), parse(t, "SELECT ("+text+" AS ?v) {}"), data); got != want || err != nil {
			t.Errorf("%s gave %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestWhatCannotBeComputedIsAnError(t *testing.T) {
	doubling := `SELECT * { BIND("0123456789abcdef" AS ?v)`
	for name := "?v"; len(name) < 40; name += "v" {
		doubling += " BIND(CONCAT(" + name + "," + name + ") AS " + name + "v)"
	}
	for text, want := range map[string]string{
		`SELECT * { ?s ?p ?o FILTER :odd(?o) }`:                    "q:1:28: the function <x:odd> is unknown",
		`SELECT * { BIND("(a)\\1" AS ?r) FILTER REGEX("aa", ?r) }`: "q:1:40: the regular expression",
		`CLEAR GRAPH :none`: "q:1:1: there is no graph <x:none>",
		doubling + "}":      "more than 16 MB",
	} {
		if _, err := answer(t.Context(), parse(t, text), datasetOf(t, family)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	data, endless := datasetOf(t, family), strings.Repeat("[] ?p [] . [] ?q [] . [] !:no [] . ", 12)
	if got, err := answer(t.Context(), parse(t, "SELECT (1 AS ?one) {"+endless+"} LIMIT 2"), data); got != "1; 1" || err != nil {
		t.Errorf("rows do not stream: %s, %v", got, err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if got, err := answer(ctx, parse(t, "SELECT * { FILTER NOT EXISTS {"+endless+"FILTER(RAND() > 1) } }"), data); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a search that ran out of time gave %q, %v", got, err)
	}
	q := parse(t, "SELECT * {"+endless+"} ORDER BY ?p")
	q.MaxMemory = 1 << 20
	if _, err := answer(t.Context(), q, data); !errors.As(err, new(*eval.MemoryError)) {
		t.Errorf("an endless sort gave %v", err)
	}
}
