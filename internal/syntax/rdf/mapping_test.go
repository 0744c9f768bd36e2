package rdf_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

const prefixes = "@prefix : <" + kbtest.Namespace + "> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> . " +
	"@prefix owl: <" + kb.OWL + "> . @prefix rdf: <" + kb.RDF + "> . @prefix rdfs: <" + kb.RDFS + "> . @prefix xsd: <" + kb.XSD + "> .\n"

var known = kbtest.Terms(kb.Entities, "ObjectProperty(r) ObjectProperty(s) DataProperty(d) DataProperty(e) AnnotationProperty(note)")

func TestMapping(t *testing.T) {
	fixtures, err := os.ReadFile("testdata/mapping.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, fixture := range strings.Split(string(fixtures), "\n== ")[1:] {
		title, fixture, _ := strings.Cut(fixture, "\n")
		text, want, _ := strings.Cut(fixture, "\n=> ")
		want, warning, _ := strings.Cut(strings.TrimSpace(want), "\n! ")
		t.Run(title, func(t *testing.T) {
			graph, err := turtle.Parse(&source.File{Text: prefixes + text})
			if err != nil {
				t.Fatal(err)
			}
			doc, err := graph.Document(known)
			if err != nil {
				t.Fatal(err)
			}
			formattest.Same(t, doc.Base().Statements(kb.AllBoxes&^kb.PrefixBox), kbtest.Statements(want))
			if got := fmt.Sprint(doc.Warnings); len(doc.Warnings) != min(len(warning), 1) || !strings.Contains(got, warning) {
				t.Errorf("warnings %s, want %q", got, warning)
			}
			for _, entity := range known {
				doc.Add(kb.New(kb.Declaration, entity), 0)
			}
			inEachFormat(t, func(t *testing.T, f formattest.Format) {
				holdsAll(t, f, doc.Statements)
				f.RoundTrip(t, doc.Statements)
			})
		})
	}
}

func TestGraphTellsItsImportsAndDeclarations(t *testing.T) {
	graph, err := turtle.Parse(&source.File{Text: prefixes + ":o owl:imports :i, :i . :A a owl:Class . :p a owl:SymmetricProperty . [] a owl:Class ."})
	if err != nil {
		t.Fatal(err)
	}
	if got := graph.Imports(); !slices.Equal(got, []string{kbtest.Namespace + "i"}) {
		t.Errorf("imports %v", got)
	}
	if got := graph.Declarations(); !slices.Equal(got, kbtest.Terms(kb.Entities, "Class(A) ObjectProperty(p)")) {
		t.Errorf("declarations %v", got)
	}
}

func TestUnlabelledIndividualsDependOnContentAlone(t *testing.T) {
	const declared = prefixes + ":r a owl:ObjectProperty . "
	one := ttl.Statements(t, declared+":a :r [ a :A ; :r [] ], [ a :B ], [ a :B ] . :b :r [ a :B ] .")
	other := ttl.Statements(t, declared+":b :r [ a :B ] . :a :r [ a :B ], [ :r [] ; a :A ], [ a :B ] .")
	formattest.Same(t, one, other)
	resaved := ttl.Statements(t, declared+`_:genid2 :r _:genid1 ; a :A . _:genid3 a :B . _:genid4 a :B . _:genid5 a :B .
		:a :r _:genid3, _:genid2, _:genid5 . :b :r _:genid4 .`)
	formattest.Same(t, one, resaved)
	if cycle := ttl.Statements(t, declared+"_:genid1 :r _:genid2 . _:genid2 :r _:genid1 ."); len(cycle) != 3 {
		t.Errorf("a cycle was merged:\n%s", kbtest.Show(cycle...))
	}
	if facts := kb.NewBase(one...).Statements(kb.ABox); len(facts) != 9 {
		t.Errorf("twins were merged:\n%s", kbtest.Show(facts...))
	}
}

func TestSharedNodesCannotDefeatTheLimits(t *testing.T) {
	chain := func(length int, link string) string {
		var text strings.Builder
		text.WriteString(prefixes + ":A rdfs:subClassOf _:n0 .\n")
		for i := range length {
			fmt.Fprintf(&text, link+" .\n", i, i+1)
		}
		fmt.Fprintf(&text, "_:n%d owl:complementOf :B .", length)
		return text.String()
	}
	ttl.Rejects(t, map[string]string{
		chain(21, "_:n%d owl:complementOf _:n%d"):                           "f:2:1: nested more than 20 deep",
		chain(18, "_:n%d owl:unionOf ( _:n%[2]d _:n%[2]d _:n%[2]d :B :C )"): "f:2:1: blank nodes are shared so often",
	})
}
