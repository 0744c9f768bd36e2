package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/actions"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/owl"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const hostileLabel = "<script>document.title=1</script> wing"

func check(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

// zoo has two revisions, a refusal between them that is kept as a request, and a run.
func zoo(t *testing.T) *repo.Repo {
	ctx := t.Context()
	s, err := store.Open(ctx, pgtest.URL(t))
	check(t, err)
	t.Cleanup(s.Close)
	r := &repo.Repo{KB: s.Blank("zoo"), Branch: "main", Plugins: []plugins.Plugin{owl.New(), conservative.New()}}
	for _, commit := range [][2]string{
		{"Open the zoo", `SubClassOf(Bird ObjectSomeValuesFrom(has Wing)) SubClassOf(Sparrow Bird) SubClassOf(Hen Chicken) SubClassOf(Chicken Hen)
			EquivalentClasses(Winged ObjectSomeValuesFrom(has Wing)) AnnotationAssertion(rdfs:label Wing "` + hostileLabel + `")`},
		{"Add <b>flyers</b>", "EquivalentClasses(Flyer ObjectSomeValuesFrom(has Wing)) SubClassOf(Flyer Bird)"},
		{"Add bats", "SubClassOf(Bat ObjectSomeValuesFrom(has Wing))"},
	} {
		head, err := r.Head(ctx, "main")
		check(t, err)
		_, err = r.Patch(ctx, head, kb.Change{Added: kbtest.Statements(commit[1])}, repo.Options{Message: commit[0], Request: true})
		check(t, err)
	}
	question, err := ask.New(owl.New().Tasks()[3], nil, nil)
	check(t, err)
	_, err = r.Run(ctx, repo.Inquiry{Plugin: "owl", Question: question})
	check(t, err)
	return r
}

func get(handler http.Handler, target string, header ...string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodGet, target, nil), httptest.NewRecorder()
	for i := 0; i < len(header); i += 2 {
		request.Header.Set(header[i], header[i+1])
	}
	handler.ServeHTTP(response, request)
	return response
}

func TestPages(t *testing.T) {
	handler := New(zoo(t), "", Limits{})
	term := "&iri=" + strings.ReplaceAll(kbtest.Namespace, "#", "%23")
	for _, c := range []struct {
		path   string
		status int
		has    string
	}{
		{"/revisions/1", 200, "Sparrow"},
		{"/revisions/main", 200, "Add bats"},
		{"/revisions/3", 200, "Winged"},
		{"/revisions/1?from=999", 200, "Open the zoo"},
		{"/attempts", 200, "alters the meaning"},
		{"/attempts/2", 200, "Flyer"},
		{"/terms?q=WING", 200, "Winged"},
		{"/terms?rev=1" + term + "Sparrow", 200, "Sparrow"},
		{"/terms?rev=1" + term + "Bat", 200, "Bat"},
		{"/terms?rev=2&view=inferred" + term + "Winged", 200, "Bat"},
		{"/terms?rev=1&view=inferred" + term + "Winged", 200, "Bird"},
		{"/terms", 200, "Chicken"}, // in a cycle
		{"/runs", 200, "classify"},
		{"/runs/1", 200, "direct subsumptions"},
		{"/revisions/9", 404, "9"},
		{"/attempts/9", 404, "no attempt"},
		{"/runs/9", 404, "no run"},
		{"/runs/x", 400, "whole number"},
		{"/terms?view=x", 400, "asserted or inferred"},
		{"/nothing", 404, "no such page"},
	} {
		for _, prefix := range []string{"http://localhost:8787", "http://[::1]/api"} {
			response := get(handler, prefix+c.path)
			body := response.Body.String()
			if response.Code != c.status || !strings.Contains(body, c.has) || strings.Contains(body, "<script") ||
				json.Valid(response.Body.Bytes()) != strings.HasSuffix(prefix, "/api") {
				t.Errorf("%s%s: %d\n%s", prefix, c.path, response.Code, body)
			}
		}
	}
	response := httptest.NewRecorder()
	if handler.ServeHTTP(response, httptest.NewRequest(http.MethodPost, "http://localhost/", nil)); response.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST: %d", response.Code)
	}
}

func TestARevisionShowsTheOperationThatMadeIt(t *testing.T) {
	r, ctx := zoo(t), t.Context()
	r.Plugins = append(r.Plugins, actions.New())
	doc, err := kbl.Read(&source.File{Name: "ringing.kb", Text: "Prefix: : <" + kbtest.Namespace + `>
DataProperty: ring
tweety Type Sparrow
Operation tag(?b, ?code): if ?b Type Bird add ?b ring ?code each ?old if ?b ring ?old remove ?b ring ?old`})
	check(t, err)
	head, err := r.Head(ctx, "main")
	check(t, err)
	_, err = r.Patch(ctx, head, kb.Change{Added: doc.Statements}, repo.Options{Message: "Ring birds"})
	check(t, err)
	tasks := actions.New().Tasks()
	execute := tasks[slices.IndexFunc(tasks, func(task plugins.Task) bool { return task.Name == "execute" })]
	question, err := ask.New(execute, []string{`tag(tweety, "<script>A7")`}, nil)
	check(t, err)
	_, err = r.Run(ctx, repo.Inquiry{Plugin: "actions", Question: question})
	check(t, err)
	body := get(New(r, "", Limits{}), "http://localhost/revisions/main").Body.String()
	for _, want := range []string{"What was called", "Operation tag(?b, ?code): if ?b Type ", ">Bird</a>", "each ?old", "&lt;script&gt;A7"} {
		if !strings.Contains(body, want) || strings.Contains(body, "<script") {
			t.Fatalf("%q is missing, or a value is not escaped, in\n%s", want, body)
		}
	}
}

func TestAccess(t *testing.T) {
	served := http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})
	open, closed := protect(served, ""), protect(served, "s3;cret")
	exchanged := get(closed, "http://team.example//other.example/?token=s3%3Bcret&from=2")
	cookie, _, _ := strings.Cut(exchanged.Header().Get("Set-Cookie"), ";")
	if to := exchanged.Header().Get("Location"); to != "/other.example/?from=2" {
		t.Errorf("a token in the address leads to %q", to)
	}
	for what, c := range map[string]struct{ got, want int }{
		"loopback":        {get(open, "http://127.0.0.1:1/").Code, 200},
		"a foreign name":  {get(open, "http://localhost.example/").Code, 403},
		"no token":        {get(closed, "http://localhost/").Code, 401},
		"a wrong token":   {get(closed, "http://localhost/?token=s3").Code, 401},
		"a bearer token":  {get(closed, "http://team.example/", "Authorization", "Bearer s3;cret").Code, 200},
		"the cookie":      {get(closed, "http://team.example/", "Cookie", cookie).Code, 200},
		"an empty cookie": {get(closed, "http://team.example/", "Cookie", tokenCookie+"=").Code, 401},
	} {
		if c.got != c.want {
			t.Errorf("%s: %d", what, c.got)
		}
	}
}

func TestGraphKeepsMainStraight(t *testing.T) {
	rows := []row{
		{Revision: store.Revision{Number: 5, Branch: "birds", Parents: []int{2}}},
		{Revision: store.Revision{Number: 4, Branch: "main", Parents: []int{3, 2}}},
		{Revision: store.Revision{Number: 3, Branch: "main", Parents: []int{1}}},
		{Objection: store.Judgement{Head: 1}},
		{Revision: store.Revision{Number: 2, Branch: "birds", Parents: []int{1}}},
		{Revision: store.Revision{Number: 1, Branch: "main"}},
	}
	draw(rows)
	for i, lane := range []int{1, 0, 0, 2, 1, 0} {
		if rows[i].Drawing.X != xOf(lane) {
			t.Errorf("row %d is at %d, not in lane %d", i, rows[i].Drawing.X, lane)
		}
	}
}

func TestDrawings(t *testing.T) {
	var run runListItem
	run.Answer, run.Details = "(0, 0.5) ∪ [3/4, 1]", []byte(`{"plan": ["pay(o)", "ship(o)"]}`)
	got := run.Intervals()
	if len(got) != 2 || got[0] != (interval{end{"0", 0, true}, end{"0.5", 50, true}}) || got[1] != (interval{end{"3/4", 75, false}, end{"1", 100, false}}) {
		t.Errorf("the intervals are %v", got)
	}
	if plan := run.Plan(); len(plan) != 2 {
		t.Errorf("the plan is %v", plan)
	}
}
