package sparql_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

var refusals = map[string]string{
	"SELECT ?x\n{ ?x a }":                              `q:2:8: expected an object, but found "}"`,
	"ASK { 'é' zoo:p 1 }":                              `q:1:11: the prefix "zoo:" is not declared`,
	"ASK { <s> ?p ?o }":                                "q:1:7: \"s\" is a relative IRI",
	"ASK { ?s ?p 'open }":                              "q:1:13: this string has no closing '",
	`ASK { ?s ?p "\d" }`:                               `q:1:14: \d is not an escape`,
	"ASK { ?s\u00a0?p ?o }":                            "q:1:9: this is a no-break space",
	"ASK { \xff }":                                     "q:1:7: this is not UTF-8",
	"ASK { SERVICE SILENT ?s {} }":                     "q:1:7: SERVICE is refused",
	"CLEAR ALL ; LOAD <x:a>":                           "q:1:13: LOAD is refused",
	"SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }":          "q:1:8: ?s is not in GROUP BY",
	"ASK { FILTER(COUNT(*) > 1) }":                     "q:1:14: COUNT can stand only in SELECT",
	"ASK { ?s ?p ?o BIND(1 AS ?o) }":                   "q:1:16: ?o is in use already",
	"ASK { _:a ?p ?o OPTIONAL { _:a ?q ?r } }":         "q:1:28: _:a is used in another block",
	"ASK { FILTER STRLEN(1, 2) }":                      "q:1:14: STRLEN takes 1",
	`ASK { FILTER REGEX("a", "(?=a)") }`:               "q:1:14: the regular expression",
	"INSERT DATA { ?s :p 1 }":                          "q:1:15: data can have no variables",
	"DELETE { [] :p 1 } WHERE {}":                      "q:1:10: a blank node cannot be deleted",
	"ASK " + strings.Repeat("{", 300):                  "nested more than 200 deep",
	"ASK { FILTER" + strings.Repeat("(", 300):          "nested more than 200 deep",
	"ASK { FILTER(" + strings.Repeat("1 + ", 300):      "nested more than 200 deep",
	"ASK { ?s " + strings.Repeat("(", 300):             "nested more than 200 deep",
	"ASK { ?s :p " + strings.Repeat("[ :p (", 300):     "nested more than 200 deep",
	"ASK { ?s :p 1" + strings.Repeat(",1", 10_000):     "more than 10000 patterns",
	"ASK { [] :p 1" + strings.Repeat(";:p([])", 5_000): "more than 10000",
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range refusals {
		if _, err := sparql.Parse("q", text, source.Prefixes{"": "x:"}, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %s", text, err, want)
		}
	}
	if _, err := sparql.Parse("q", strings.Repeat(" ", sparql.MaxSize+1), nil, ""); err == nil {
		t.Error("a request of any size is read")
	}
}

// FuzzRequest checks that any text is refused with its place, or else can be run and written.
func FuzzRequest(f *testing.F) {
	for text := range refusals {
		f.Add(text[:min(len(text), 400)])
	}
	for _, text := range []string{
		`BASE <x:/> PREFIX e: <e#> SELECT DISTINCT ?s (GROUP_CONCAT(DISTINCT ?o; SEPARATOR='''\t''') AS ?all) FROM :g FROM NAMED :h
		 { ?s e:a\.b%20|^:child*/!(a|^:p) ?o, (1 -2.5 3e0 [ :p "x"@en ]) } GROUP BY ?s HAVING (SUM(?o) >= 1) ORDER BY DESC(?s) LIMIT 3 OFFSET 1`,
		`CONSTRUCT { _:n :of ?s } { { ?s :age ?a } UNION { GRAPH ?g { ?s ?p [] } } MINUS { ?s :pet ?r } } VALUES (?a) { (UNDEF) (60) }`,
		`SELECT * { ?s :name ?n OPTIONAL { ?s :age ?a FILTER(?a * 2 -1 NOT IN (1/3, xsd:float("INF"))) } BIND(REPLACE(?n, "(.)", "$1\\$", "i") AS ?r) }`,
		`ASK { FILTER(NOT EXISTS { { SELECT (AVG(?a) AS ?m) { ?x :age ?a } } } || SUBSTR("\u00e9", 1e0) < TZ("2020-01-01Z"^^xsd:date)) }`,
		`DESCRIBE ?x :ann { ?x :child+ :dan }`,
		`WITH :g DELETE { ?s ?p ?o } INSERT { GRAPH ?s { [] ?p ?o } } USING :h WHERE { ?s ?p ?o } ; MOVE SILENT DEFAULT TO :k ; DROP NAMED`,
	} {
		f.Add(text)
	}
	triples := datasetOf(f, family).Triples()
	f.Fuzz(func(t *testing.T, text string) {
		q, err := sparql.Parse("q", text, source.Prefixes{"": "x:", "xsd": kb.XSD}, "")
		if err != nil {
			if fault, ok := errors.AsType[*source.Error](err); !ok || fault.Line == 0 {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		q.MaxMemory = 1 << 24
		for _, format := range results.Formats {
			if !format.OnlyGraphs || q.Kind() == results.Graph {
				_ = format.Write(io.Discard, q.Result(ctx, index.New(triples))) // it may fail, but not panic
			}
		}
	})
}
