package compare

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// base reads statements of the .kb language, separated by semicolons.
func base(t *testing.T, text string) *kb.Base {
	t.Helper()
	doc, err := kbl.Read(&source.File{Name: "test.kb", Text: strings.ReplaceAll(text, "; ", "\n")})
	if err != nil {
		t.Fatal(err)
	}
	return kb.NewBase(doc.Statements...)
}

// summary returns the first witness, or "" for a conservative change, or "unknown".
func summary(outcome *Outcome, b *kb.Base) string {
	switch {
	case len(outcome.Witnesses) > 0 && outcome.Witnesses[0].Lost:
		return "lost " + kbl.Show(outcome.Witnesses[0].Axiom, kbl.NewNames(b))
	case len(outcome.Witnesses) > 0:
		return kbl.Show(outcome.Witnesses[0].Axiom, kbl.NewNames(b))
	case len(outcome.Doubts) > 0:
		return "unknown"
	}
	return ""
}

// A scenario has the axioms that stay, those removed and those added.
type scenario struct{ name, kept, removed, added, want string }

func run(t *testing.T, options Options, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			old, next := base(t, s.kept+"; "+s.removed), base(t, s.kept+"; "+s.added)
			if got := summary(Versions(t.Context(), old, next, options), old); got != s.want {
				t.Errorf("got %q, want %q", got, s.want)
			}
		})
	}
}

const (
	plain    = "A SubClassOf r some B; C SubClassOf D"
	counted  = plain + "; D SubClassOf s max 3"
	listed   = plain + "; D SubClassOf s value a"
	twoKinds = "A SubClassOf r some X; A SubClassOf r some Y; X DisjointWith Y"
	colours  = "X SubClassOf r only (not X); not X SubClassOf r only X"
)

func TestEdits(t *testing.T) {
	run(t, Options{}, []scenario{
		{"leaf", plain, "", "X SubClassOf A and r some C", ""},
		{"class between two", "", "C SubClassOf D", "C SubClassOf X; X SubClassOf D", ""},
		{"bridge", plain, "", "A SubClassOf X; X SubClassOf C", "A SubClassOf C"},
		{"definition with a parent", plain, "", "X EquivalentTo r some B; X SubClassOf D", "r some B SubClassOf D"},
		{"redundant removal", plain, "A SubClassOf r some Thing", "", ""},
		{"removal", "C SubClassOf D", "A SubClassOf B and C", "A SubClassOf B", "lost A SubClassOf C"},
		{"a class named in a refactoring", "", "A EquivalentTo B and r some C", "X EquivalentTo r some C; A EquivalentTo B and X", ""},
		{"a longer list of disjoint classes", "", "DisjointClasses(A B C)", "DisjointClasses(A B C X)", ""},
		{"a name in facts only is free", plain + "; a Type X; Class: Y", "", "A SubClassOf X; Y SubClassOf A", ""},
		{"needs a universal", plain, "", "A SubClassOf r some X; X and D SubClassOf C", "A and r only D SubClassOf r some C"},
		{"no larger than it must be", plain, "", "B SubClassOf C and X; X SubClassOf C", "B SubClassOf C"},
		{"cyclic", plain, "", "A SubClassOf X; X SubClassOf r some X", "A SubClassOf r some (r some Thing)"},
	})
}

func TestProperties(t *testing.T) {
	run(t, Options{}, []scenario{
		{"gained transitivity", plain, "", "Transitive: r", "Transitive: r"},
		{"lost subproperty", plain, "r SubPropertyOf s", "", "lost r SubPropertyOf s"},
		{"functional through an inverse", plain, "", "p InverseOf r; Functional: p", "InverseFunctional: r"},
		{"new superproperty", counted, "", "r SubPropertyOf p; s SubPropertyOf p; Transitive: p", ""},
		{"new superproperty with a domain", counted, "", "r SubPropertyOf p; p Domain C", "r some Thing SubClassOf C"},
		{"new property in use", counted, "", "A SubClassOf p some C; p Range D; p InverseOf q; Functional: p", ""},
		{"new property with too narrow a domain", counted, "", "A SubClassOf p some C; p Domain D", "A SubClassOf D"},
		{"new subproperty in use", counted, "", "A SubClassOf p some B; p SubPropertyOf r", ""},
		{"new subproperty that says more", counted, "", "A SubClassOf p some C; p SubPropertyOf r", "A SubClassOf r some C"},
		{"new functional subproperty in use", counted, "", "A SubClassOf p some B; p SubPropertyOf r; Functional: p", ""},
		{"new functional subproperty that says more", counted, "", "A SubClassOf p some C; p SubPropertyOf r; Functional: p", "A SubClassOf r some C"},
		{"values that clash", counted, "", "A SubClassOf p some X; C SubClassOf p only (not X)", "A and C SubClassOf Nothing"},
		{"new data property", listed, "", "A SubClassOf e some xsd:integer; e Range xsd:decimal; Functional: e", ""},
		{"data that clash", plain, "", "A SubClassOf e value 1; C SubClassOf e value 2; Functional: e", "A and C SubClassOf Nothing"},
		{"new property beside individuals", listed, "", "A SubClassOf p some B", ""},
		{"values that are linked to an individual", listed, "", "A SubClassOf p some D; Functional: p", ""},
		{"values that are individuals", "B EquivalentTo {a, b}; C SubClassOf D", "", "C SubClassOf p some B; Functional: p", ""},
		{"values that put an individual in a range", listed + "; s Range B", "", "A SubClassOf p some D", "A and {a} SubClassOf B"},
		{"values that an individual can see", listed + "; s InverseOf t", "", "A SubClassOf p some D", "A and {a} SubClassOf inverse s some Thing"},
		{"new individuals", listed, "", "X EquivalentTo {x, y}; X SubClassOf B", ""},
		{"values that see past an individual", listed + "; Transitive: s; D SubClassOf s only E; {a} SubClassOf E", "", "A SubClassOf p some D", "unknown"},
		{"new individuals that a key may merge", listed + "; HasKey(B () (e))", "", "{x} SubClassOf B and C and e value 1", "unknown"},
		{"a new individual with a unique name", listed + "; UniqueNames", "", "X SubClassOf s value x", ""},
		{"no room for a new individual", "Thing SubClassOf {a}; UniqueNames; C SubClassOf D", "", "X SubClassOf s value x", "Thing SubClassOf Nothing"},
		{"an individual that is no longer named", listed + "; UniqueNames", "Nothing SubClassOf s value b", "", ""},
		{"unique names", listed + "; C SubClassOf s value b", "", "UniqueNames", "{a} and {b} SubClassOf Nothing"},
	})
}

// Every A is linked to an individual that can tell, so no A can be added to a model.
const coloured = counted + "; A SubClassOf colour some {red, white}; Red EquivalentTo colour value red; colours InverseOf colour"

func TestOrdinaryEditsBeyondALC(t *testing.T) {
	const part = "q InverseOf p; A SubClassOf p min 2 X; X DisjointWith A; "
	run(t, Options{}, []scenario{
		{"parts of its own", coloured, "", part + "X SubClassOf q exactly 1 A", ""},
		{"parts that say more of the whole", coloured, "", part + "X SubClassOf q exactly 1 Thing; X SubClassOf q some C", "A SubClassOf C"},
		{"a partner", coloured, "", "Symmetric: p; Irreflexive: p; Functional: p; A SubClassOf p some X; X DisjointWith A", ""},
		{"a record as a key", coloured, "", "A SubClassOf p exactly 1 X; InverseFunctional: p; A HasKey p; X DisjointWith A", ""},
		{"a key under a functional property", coloured, "", "e SubPropertyOf f; Functional: f; A SubClassOf e some xsd:string; A HasKey f", ""},
		{"a list of values with codes", coloured, "", "X EquivalentTo {x, y}; X SubClassOf e exactly 1 xsd:string; X HasKey e; A SubClassOf p some X; X DisjointWith A", ""},
		{"measurements with units", coloured, "", part + "Functional: q; X SubClassOf unit exactly 1 Y; Y EquivalentTo {x, y}; X HasKey q, unit", ""},
	})
	protected := func(name kb.Term) bool { return !strings.HasSuffix(name.Text(), "own") }
	run(t, Options{Protected: protected}, []scenario{
		{"a chain of loops under an unprotected property", plain + "; own Range D; own o r SubPropertyOf own; own SubPropertyOf s", "",
			"A EquivalentTo p Self; B EquivalentTo q Self; p o r o q SubPropertyOf own", "A SubClassOf r only (D or not B)"},
	})
}

// What counts as a witness depends on what either version can say.
func TestTheLanguageMatters(t *testing.T) {
	run(t, Options{}, []scenario{
		{"two values, in ALC", plain, "", twoKinds, ""},
		{"two values, with transitivity", plain + "; Transitive: r; s SubPropertyOf r", "", twoKinds, ""},
		{"two values, with counting", counted, "", twoKinds, "A SubClassOf r min 2"},
		{"no loops, in ALC", plain, "", colours, ""},
		{"no loops, with transitivity", plain + "; Transitive: r", "", colours, "r some (r some Thing) SubClassOf Nothing"},
		{"no loops, with irreflexivity", plain + "; Irreflexive: s", "", colours, "Irreflexive: r"},
	})
}

func TestEL(t *testing.T) {
	run(t, Options{EL: true}, []scenario{
		{"needs a universal", plain, "", "A SubClassOf r some X; X and D SubClassOf C", ""},
		{"bridge", plain, "", "A SubClassOf X; X SubClassOf C", "A SubClassOf C"},
		{"through a cycle", plain, "", "B SubClassOf X; r some X SubClassOf X; X and C SubClassOf B", "C and r some B SubClassOf B"},
		{"subproperty", counted, "", "r SubPropertyOf s", "r some Thing SubClassOf s some Thing"},
		{"range", plain, "", "r Range C", "r some Thing SubClassOf r some C"},
		{"a union", plain, "", "A SubClassOf B or C", "unknown"},
	})
}

func TestProtected(t *testing.T) {
	own := []string{"C", "D", "s"}
	protected := func(name kb.Term) bool {
		return !slices.Contains(own, name.Text()[strings.LastIndexAny(name.Text(), "#/:")+1:])
	}
	run(t, Options{Protected: protected}, []scenario{
		{"own terms change freely", "A SubClassOf B", "C SubClassOf A; D SubClassOf s some B", "D SubClassOf C; C SubClassOf s only A", ""},
		{"injection", plain, "", "A SubClassOf B", "A SubClassOf B"},
		{"injection through an old term", plain + "; A SubClassOf C", "", "D SubClassOf B", "A SubClassOf B"},
		{"loss through an old term", "A SubClassOf C; D SubClassOf B", "C SubClassOf D", "", "lost A SubClassOf B"},
	})
}

func TestConsequencesAreCountedUnderTheirCause(t *testing.T) {
	const kept = "A1 SubClassOf A; A2 SubClassOf A; A3 SubClassOf A1; B SubClassOf C; D SubClassOf E"
	outcome := Versions(t.Context(), base(t, kept+"; E SubClassOf F"), base(t, kept+"; A SubClassOf B"), Options{})
	if w := outcome.Witnesses; len(w) != 2 || w[0].Similar != 7 || w[0].Lost || w[1].Similar != 1 || !w[1].Lost || len(w[0].Because) != 1 {
		t.Errorf("got %v", w)
	}
}

func TestNoTimeLeavesTheEditsInDoubt(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	outcome := Versions(ctx, base(t, plain), base(t, plain+"; X SubClassOf A; A SubClassOf r some Thing"), Options{})
	if want := base(t, "A SubClassOf r some Thing").Axioms(kb.TBox); !slices.Equal(outcome.Doubts, want) || outcome.Reason != "the time ran out" {
		t.Errorf("got %+v", outcome)
	}
}

func TestGainedOnly(t *testing.T) {
	run(t, Options{GainedOnly: true}, []scenario{
		{"removal", plain, "A SubClassOf B", "", ""},
		{"move", plain, "A SubClassOf B", "A SubClassOf D", "A SubClassOf D"},
	})
}

func TestWitnessesThatRepeatAnEditDoNotUseUpTheLimit(t *testing.T) {
	next := base(t, plain+"; A SubClassOf B; X EquivalentTo r some (r some D); X SubClassOf A")
	outcome := Versions(t.Context(), base(t, plain), next, Options{Limit: 1, RepeatsLast: true})
	if len(outcome.Witnesses) != 1 || len(outcome.Witnesses[0].Because) < 2 || !outcome.Unlisted {
		t.Errorf("got %+v", outcome)
	}
}

func TestPropertyAxiomsDoNotUseUpTheLimit(t *testing.T) {
	const kept = plain + "; D SubClassOf s some B"
	next := base(t, kept+"; Transitive: r; Transitive: s; s Range C; B SubClassOf r some (s some A)")
	outcome := Versions(t.Context(), base(t, kept), next, Options{Limit: 1})
	if w := outcome.Witnesses; len(w) != 2 || isAboutProperties(w[0].Axiom) || !isAboutProperties(w[1].Axiom) || !outcome.Unlisted {
		t.Errorf("got %+v", outcome)
	}
}
