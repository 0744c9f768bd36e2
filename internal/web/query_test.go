package web

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/kbctl/kbctl/internal/kbtest"
)

const zooPrefix = "PREFIX : <" + kbtest.Namespace + "> "

func TestEndpoint(t *testing.T) {
	r := zoo(t)
	handler := New(r, "", Limits{Rows: 10})
	const form, direct = "application/x-www-form-urlencoded", "application/sparql-query"
	encoded := func(query string) string { return "query=" + url.QueryEscape(zooPrefix+query) }
	bat, winged, formula := encoded("ASK { :Bat ?p ?o }"), encoded("ASK { :Bat rdfs:subClassOf :Winged }"), encoded(`SELECT ("=1" AS ?v) {}`)
	graph := encoded("CONSTRUCT WHERE { :Sparrow rdfs:subClassOf ?c }")
	for _, c := range []struct {
		target, contentType, body, accept string
		status                            int
		has                               string // in the content type or the body
	}{
		{"?" + bat, "", "", "", 200, `"boolean":true`},
		{"?rev=1&" + bat, "", "", "*/*", 200, `"boolean":false`},
		{"/main~1", form, bat, "application/sparql-results+xml", 200, "<boolean>false"},
		{"", direct + "; charset=utf-8", zooPrefix + "SELECT ?l { :Wing rdfs:label ?l }", "text/xml", 200, "&lt;script&gt;"},
		{"?" + winged, "", "", "", 200, "false"},
		{"?inferred=true&" + winged, "", "", "", 200, "true"},
		{"/3?" + winged, "", "", "", 200, "true"}, // a result
		{"?default-graph-uri=x:none&" + bat, "", "", "", 200, "false"},
		{"?" + formula, "", "", "application/json;q=0.5, text/csv", 200, "v\r\n=1\r\n"},
		{"?" + formula, "", "", "text/*, text/csv;q=0", 200, "?v\n\"=1\"\n"},
		{"?download=csv&" + formula, "", "", "", 200, "v\r\n'=1\r\n"},
		{"?" + graph, "", "", "", 200, ":Sparrow rdfs:subClassOf :Bird ."},
		{"?" + graph, "", "", "*/*, application/rdf+xml", 200, "<rdf:Description"},
		{"?" + graph, "", "", "image/png", 406, "text/turtle"},
		{"?" + encoded("SELECT * { ?s ?p ?o } LIMIT 10"), "", "", "", 200, "bindings"},
		{"?" + encoded("SELECT * { ?s ?p ?o } LIMIT 11"), "", "", "", 422, "limit of 10 rows"},
		{"?query=ASK+%7B", "", "", "", 400, "query:1:6: expected"},
		{"?" + encoded("ASK { SERVICE <x:elsewhere> {} }"), "", "", "", 400, "SERVICE is refused"},
		{"", "", "", "", 400, "give one query"},
		{"?" + bat, form, bat, "", 400, "give one query"},
		{"/9?" + bat, "", "", "", 404, "9"},
		{"?" + encoded("CLEAR ALL"), "", "", "", 403, "only reads"},
		{"", form, "update=CLEAR+ALL", "", 403, "only reads"},
		{"", "application/sparql-update", "CLEAR ALL", "", 403, "only reads"},
		{"", "text/plain", "ASK {}", "", 415, "application/sparql-query"},
		{"", direct, "ASK {}" + strings.Repeat(" ", maxQuerySize), "", 413, "1 MB"},
	} {
		request, response := httptest.NewRequest(http.MethodGet, "http://localhost/sparql"+c.target, strings.NewReader(c.body)), httptest.NewRecorder()
		if request.Header.Set("Accept", c.accept); c.contentType != "" {
			request.Method = http.MethodPost
			request.Header.Set("Content-Type", c.contentType)
		}
		handler.ServeHTTP(response, request)
		if response.Code != c.status || !strings.Contains(response.Body.String(), c.has) || strings.Contains(response.Header().Get("Content-Type"), "html") {
			t.Errorf("%s %.80s: %d\n%s", c.target, c.body, response.Code, response.Body)
		}
	}
	endless := encoded("SELECT (COUNT(*) AS ?n) {" + strings.Repeat("[] !:none [] . ", 20) + "}")
	if response := get(New(r, "", Limits{Time: 200 * time.Millisecond}), "http://localhost/sparql?"+endless); response.Code != http.StatusServiceUnavailable {
		t.Errorf("an endless query: %d\n%s", response.Code, response.Body)
	}
	if response := get(New(r, "secret", Limits{}), "http://localhost/sparql?"+bat); response.Code != http.StatusUnauthorized {
		t.Errorf("without the token: %d", response.Code)
	}
}

func TestBrowserRunsAQuery(t *testing.T) {
	ctx := browser(t)
	server := httptest.NewServer(New(zoo(t), "", Limits{}))
	defer server.Close()
	run := func(query string) {
		t.Helper()
		_, err := chromedp.Run(ctx, chromedp.Evaluate[string]("document.querySelector('textarea').value = "+strconv.Quote(query)))
		check(t, err)
		check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(".query button"))))
	}
	check(t, chromedp.Do(ctx, chromedp.Navigate(server.URL), chromedp.Click(chromedp.CSS(`nav a[href="/query"]`))))
	expect(ctx, t, ".query", "with what is inferred")

	const broken = "ASK { '</textarea><script>document.title=1</script>' }"
	run(broken)
	expect(ctx, t, "[role=alert]", "query:1:54: expected a predicate")
	kept, err := chromedp.Run(ctx, chromedp.Evaluate[string]("document.querySelector('textarea').value"))
	if check(t, err); kept != broken {
		t.Errorf("the form now holds %q", kept)
	}

	run(zooPrefix + "SELECT ?term ?label (<javascript:alert(1)> AS ?link) { ?term rdfs:label ?label }")
	expect(ctx, t, ".result", hostileLabel)
	expect(ctx, t, `.result td:last-child a[href^="/terms?"]`, "javascript:")
	check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(".result a"))))
	expect(ctx, t, "h1", hostileLabel)
}
