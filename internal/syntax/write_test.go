package syntax_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/kb"
)

const extras = `Ontology(<urn:a>) Ontology(<urn:b>) SubClassOf(A B) UniqueNames() Triple(_:n owl:onProperty "v")
Inferred(SubClassOf(Annotation(p "x") A C)) Default("flies" Bird Unless(Penguin) Fly)
ClassAssertion(ClassCut(Tall Linear(0 4/5)) tom) Action("go" Parameters(?x) Preconditions() Effects(ClassAssertion(A ?x)))
DataPropertyAssertion(d tom "100%` + "\r\n\x01" + `")`

// checkTrip writes statements and reads them again. A format may refuse, but OBO, functional syntax and kb never do.
func checkTrip(t *testing.T, format string, statements []kb.Term) {
	t.Helper()
	statements = slices.DeleteFunc(slices.Clone(statements), func(s kb.Term) bool { return s.Kind() == kb.Imported })
	var text strings.Builder
	_, err := syntax.Write(&text, kb.NewBase(statements...), format, syntax.WriteOptions{})
	if err != nil && (!strings.Contains(err.Error(), "--lossy") || format == "obo" || format == "ofn" || format == "kb") {
		t.Fatalf("%s: %v", format, err)
	}
	if err == nil && len(statements) > 0 && !formattest.Same(t, content(t, text.String(), syntax.Options{}), statements) {
		t.Fatalf("in %s:\n%.5000s", format, &text)
	}
}

func TestEveryFormatCarriesEverything(t *testing.T) {
	for _, format := range syntax.LosslessFormats() {
		for _, want := range [][]kb.Term{content(t, kbtest.EveryConstruct, syntax.Options{}), kbtest.Statements(extras), kbtest.Statements("Annotation(p \"a\r\nb\")")} {
			if !formattest.Same(t, content(t, written(t, format, want), syntax.Options{}), want) {
				t.Error("in", format)
			}
		}
	}
}

func TestOtherToolsSeeOnlyOWL(t *testing.T) {
	text := written(t, "ofn", kbtest.Statements(`Default("d" A Unless() B) Inferred(SubClassOf(<urn:a> <urn:b>))`))
	for _, line := range []string{
		`Annotation(<urn:kbctl:statement> "Default(\"d\" `,
		`SubClassOf(Annotation(<urn:kbctl:inferred> "true") <urn:a> <urn:b>)`,
	} {
		if !strings.Contains(text, "\n"+line) {
			t.Errorf("no line %s in\n%s", line, text)
		}
	}
	_, err := load(t, strings.Replace(text, "Unless", "Except", 1), syntax.Options{})
	wantError(t, err, `annotation carries is damaged: unknown keyword "Except"`)
}

func TestAnAxiomIsNeverHidden(t *testing.T) {
	// No XML name can spell this property.
	base := kb.NewBase(kbtest.Statements("SubClassOf(A B) ObjectPropertyAssertion(<urn:p/1> a b)")...)
	var text strings.Builder
	_, err := syntax.Write(&text, base, "rdf", syntax.WriteOptions{})
	if wantError(t, err, "rdf cannot hold 1 statement:\n  ObjectPropertyAssertion(<urn:p/1> "); text.Len() > 0 {
		t.Error("wrote before refusing")
	}
	warnings, err := syntax.Write(&text, base, "rdf", syntax.WriteOptions{Lossy: true})
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(t, warnings, "left out as --lossy allows:\n  ObjectPropertyAssertion(<urn:p/1> ")
	formattest.Same(t, content(t, text.String(), syntax.Options{}), kbtest.Statements("SubClassOf(A B)"))
}

func TestWriteFileReplacesWholeOrNotAtAll(t *testing.T) {
	inFolder(t, map[string]string{"real.rdf": "old"})
	if err := errors.Join(os.Chmod("real.rdf", 0o640), os.Symlink("real.rdf", "link.rdf")); err != nil {
		t.Fatal(err)
	}
	full := errors.New("the disk is full")
	err := syntax.ReplaceFile("link.rdf", func(w io.Writer) error {
		_, _ = io.WriteString(w, "half")
		return full
	})
	if text, _ := os.ReadFile("real.rdf"); !errors.Is(err, full) || string(text) != "old" {
		t.Errorf("got %v and %q", err, text)
	}

	want := kbtest.Statements("SubClassOf(A B)")
	if _, err := syntax.WriteFile("new.rdf", kb.NewBase(want...), "", syntax.WriteOptions{Stopped: func() error { return full }}); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	if _, err := syntax.WriteFile("link.rdf", kb.NewBase(want...), "", syntax.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile("real.rdf")
	formattest.Same(t, content(t, string(text), syntax.Options{}), want)
	if info, _ := os.Stat("real.rdf"); info.Mode().Perm() != 0o640 {
		t.Errorf("the permissions are now %v", info.Mode())
	}
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

// A generator makes statements of any kind from the model's grammar, with the names and texts that OBO treats specially.
type generator struct{ *rand.Rand }

const obo, oboInOwl = "http://purl.obolibrary.org/obo/", "http://www.geneontology.org/formats/oboInOwl#"

var (
	someIRIs       = []string{obo + "X_1", obo + "X_2", obo + "X_3", obo + "BFO_0000050", obo + "x#near", obo + "x.owl", "urn:a", "tag:a%20b", "http://example.org/a!b"}
	someProperties = []string{
		kb.RDFS + "label", kb.RDFS + "comment", kb.OWL + "deprecated", obo + "IAO_0000115", obo + "X_9", oboInOwl + "hasDbXref", oboInOwl + "id",
		oboInOwl + "hasExactSynonym", oboInOwl + "hasAlternativeId", oboInOwl + "shorthand", oboInOwl + "is_metadata_tag", oboInOwl + "inSubset",
		oboInOwl + "hasOBONamespace", oboInOwl + "default-namespace", oboInOwl + "is_transitive", oboInOwl + "SubsetProperty", oboInOwl + "is_class_level",
	}
	someTexts = []string{"", "a", "near", "X:1", "BFO:0000050", "true", " a {b=\"c\"} ! d ", "a\\:\nb\t", "[a, b]", "鸟\r"}
)

func pick[T any](g generator, from ...T) T { return from[g.IntN(len(from))] }

func (g generator) term(want kb.Category, depth int) kb.Term {
	if depth > 3 && want == kb.Programs {
		return kb.New(kb.Test, kb.New(kb.True))
	}
	for {
		kind := kb.Kind(g.IntN(int(kb.Repeat) + 1))
		if named := want.Named(); named != 0 && g.IntN(4) > 0 && want&kb.Literals == 0 {
			kind = named
		} else if want == kb.Statements && g.IntN(2) == 0 {
			kind = pick(g, kb.AnnotationAssertion, kb.AnnotationAssertion, kb.SubClassOf, kb.Annotated)
		}
		if !kind.Is(want) || kind == kb.Parameter || depth > 4 && kind.Operand(0)&want != 0 {
			continue
		}
		if t := g.ofKind(kind, depth); t != 0 && t.Is(want) {
			return t
		}
	}
}

func (g generator) ofKind(kind kb.Kind, depth int) kb.Term {
	switch {
	case kind == kb.AnnotationProperty:
		return kb.Leaf(kind, pick(g, someProperties...))
	case kind <= kb.IRI || kind == kb.Variable:
		return kb.Leaf(kind, pick(g, someIRIs...))
	case kind == kb.Parameters:
		return kb.New(kind)
	case kind == kb.Number:
		return kb.Int(g.IntN(3))
	case kind.IsLeaf():
		return kb.Leaf(kind, pick(g, "a", "b"))
	case kind == kb.Literal && g.IntN(4) == 0:
		return kb.TypedLiteral("true", kb.Leaf(kb.Datatype, kb.XSD+"boolean"))
	case kind == kb.Literal:
		return kb.StringLiteral(pick(g, someTexts...), pick(g, "", "", "", "en"))
	case kind == kb.Annotated:
		t, _ := kb.Make(kind, g.term(kb.Statements, depth+1), g.ofKind(kb.Annotation, depth+1))
		return t
	}
	var args []kb.Term
	for len(args) < 4 && kind.Operand(len(args)) != 0 && (len(args) < 2 || kind.Operand(4) == 0 || g.IntN(4) == 0) {
		args = append(args, g.term(kind.Operand(len(args)), depth+1))
	}
	t, _ := kb.Make(kind, args...)
	return t
}

func TestAnyBaseSurvivesOBOAndFunctionalSyntax(t *testing.T) {
	for seed := range uint64(1500) {
		g := generator{rand.New(rand.NewPCG(seed, 0))}
		var statements []kb.Term
		for range 1 + g.IntN(25) {
			statements = append(statements, g.term(kb.Statements, 0))
		}
		checkTrip(t, "obo", statements)
		checkTrip(t, "ofn", statements)
	}
}
