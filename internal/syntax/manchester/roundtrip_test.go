package manchester_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/syntax/formattest"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/omn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// awkward are names that a careless printer would let pass for something else.
var awkward = strings.Fields(`Thing Nothing true false o n and not some value min Self inverse Type Domain Range range type SubclassOf
	Default Action Procedure Operation add remove each UniqueNames test possibly after for in if then integer string 12 1f 1e3 5HT Class Test Not And
	SameAs sameAs length Annotation Prefix Rule Functional a.b a-b 鸟 a/b a#b`)

// A generator makes random terms from the model's own grammar, so that it also covers kinds added later.
type generator struct {
	*rand.Rand
	puns       bool
	parameters []kb.Term
	varying    bool // cuts may depend on n
	names      []string
}

func pick[T any](g *generator, among ...T) T { return among[g.IntN(len(among))] }

func (g *generator) leaf(kind kb.Kind) kb.Term {
	switch kind {
	case kb.Text:
		return kb.Leaf(kind, pick(g, g.names[0], "two words", "go")+pick(g, "", strconv.Itoa(g.IntN(1000))))
	case kb.Number:
		return kb.Int(g.IntN(3))
	case kb.AnonymousIndividual:
		return kb.Leaf(kind, pick(g, "x", "y"))
	case kb.Parameter:
		if len(g.parameters) == 0 {
			return 0
		}
		return pick(g, g.parameters...)
	}
	if g.IntN(6) == 0 {
		builtIn := map[kb.Kind]string{
			kb.Class: kb.OWL + "Thing", kb.Datatype: kb.XSD + pick(g, "integer", "double", "decimal", "string"),
			kb.AnnotationProperty: kb.RDFS + "label", kb.DataProperty: kb.OWL + "topDataProperty", kb.Variable: "urn:swrl:var#x",
			kb.IRI: pick(g, kb.XSD+"minInclusive", kb.XSD+"length", "http://www.w3.org/2003/11/swrlb#add"),
		}[kind]
		if builtIn != "" {
			return kb.Leaf(kind, builtIn)
		}
	}
	name := g.names[2*int(kind)+g.IntN(2)]
	if g.puns {
		name = pick(g, g.names[:5]...)
	}
	return kb.Leaf(kind, kbtest.Namespace+name)
}

func (g *generator) term(want kb.Category, depth int) kb.Term {
	for {
		kind := kb.Kind(g.IntN(256))
		if !kind.Is(want) || depth <= 0 && !kind.IsLeaf() && g.IntN(20) > 0 {
			continue
		}
		if t := g.ofKind(kind, want, depth); t != 0 {
			return t
		}
	}
}

func (g *generator) ofKind(kind kb.Kind, want kb.Category, depth int) kb.Term {
	switch {
	case kind.IsLeaf():
		return g.leaf(kind)
	case kind == kb.Literal:
		lexical := pick(g, "1", "-07", "2.50", "1e3", "1f", "true", "", "a \"b\" \\n 'c' # d", "two\n\tlines", g.names[0])
		return pick(g, kb.StringLiteral(lexical, pick(g, "", "en-gb")), kb.TypedLiteral(lexical, g.leaf(kb.Datatype)))
	case (kind == kb.Linear || kind == kb.Above) && g.varying:
		return kb.New(kind, kb.Rat(big.NewRat(pick[int64](g, -1, 1), 3)), kb.Rat(big.NewRat(1, 2)))
	case kind == kb.Above:
		return kb.New(kind, kb.Int(0), kb.Rat(big.NewRat(g.Int64N(4), 4)))
	case kind == kb.Linear:
		return kb.New(kind, kb.Int(0), kb.Rat(big.NewRat(1, 1+g.Int64N(4))))
	case kind == kb.Parameters:
		return kb.New(kind, g.parameters...)
	case kind == kb.ForEvery:
		g.varying = true
		defer func() { g.varying = false }()
		return kb.New(kind, kb.New(kb.Open, kb.Int(0)), kb.New(pick(g, kb.Open, kb.Closed), kb.Int(1)), g.statement(kb.LogicalBoxes))
	case kind == kb.Annotated:
		annotated := g.ofKind(kb.Annotation, 0, 0)
		if want == kb.Statements {
			annotated = g.statement(kb.AllBoxes &^ (kb.HeaderBox | kb.PrefixBox))
		}
		return kb.Annotate(annotated, g.term(kind.Operand(1), depth-1))
	case kind == kb.Each:
		variable := kb.Leaf(kb.Parameter, "i")
		defer func(outer []kb.Term) { g.parameters = outer }(g.parameters)
		g.parameters = append(slices.Clip(g.parameters), variable)
		return kb.New(kind, kb.New(kb.Parameters, variable), g.ofKind(kb.Clause, 0, depth))
	case kind == kb.Action || kind == kb.Procedure || kind == kb.Operation:
		g.parameters = []kb.Term{kb.Leaf(kb.Parameter, "x"), kb.Leaf(kb.Parameter, "y")}[:g.IntN(3)]
		defer func() { g.parameters = nil }()
	case kind == kb.Prefix || kind == kb.Imported || kind == kb.Inferred:
		return 0
	}
	var args []kb.Term
	for {
		t, err := kb.Make(kind, args...)
		next := kind.Operand(len(args))
		if next == 0 || err == nil && g.IntN(2+len(args)) > 0 {
			return t
		}
		args = append(args, g.term(next, depth-1))
	}
}

func (g *generator) statement(boxes kb.Box) kb.Term {
	for {
		kind := kb.Kind(g.IntN(256))
		if !kind.Is(kb.Statements) || kind == kb.ForEvery && g.varying || (kind == kb.Action || kind == kb.Procedure || kind == kb.Operation) && boxes&kb.ActionBox == 0 {
			continue
		}
		if s := g.ofKind(kind, kb.Statements, g.IntN(4)); s != 0 && (s.Box()&boxes != 0 || s.HasCut() && s.Kind() < kb.DLSafeRule && s.Kind() > kb.Declaration) {
			return s
		}
	}
}

// randomBase returns a few statements, among which no two definitions share a name.
func randomBase(seed uint64) []kb.Term {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), puns: seed%4 == 0, names: slices.Clone(awkward)}
	g.Shuffle(len(g.names), func(i, j int) { g.names[i], g.names[j] = g.names[j], g.names[i] })
	statements := []kb.Term{kb.New(kb.Prefix, kb.Leaf(kb.Text, ""), kb.Leaf(kb.IRI, kbtest.Namespace))}
	var defined kb.Set
	for range 1 + g.IntN(8) {
		s := g.statement(kb.AllBoxes)
		if s.Box()&(kb.DefaultBox|kb.ActionBox) == 0 || defined.Add(s.Bare().Arg(0)) {
			statements = append(statements, s)
		}
	}
	if seed%2 == 0 {
		for _, entity := range kb.Signature(statements...) {
			statements = append(statements, kb.New(kb.Declaration, entity))
		}
	}
	return statements
}

const rounds = 1000

func TestRandomBasesSurviveKB(t *testing.T) {
	format := formattest.Format{Read: kbl.Read, Write: kbl.Write, Holds: func(kb.Term) bool { return true }}
	for seed := range uint64(rounds) {
		format.RoundTrip(t, randomBase(seed))
	}
}

// Declarations may come last, and any other order of the lines gives the same statements too.
func TestOrderOfLinesMeansNothing(t *testing.T) {
	format := formattest.Format{Read: kbl.Read, Write: kbl.Write}
	for seed := range uint64(rounds) {
		statements := randomBase(seed)
		text := strings.ReplaceAll(format.Text(t, statements), "\n    Annotations:", " Annotations:")
		if strings.Contains(text, "two\n") {
			continue
		}
		lines := strings.Split(text, "\n")
		slices.Reverse(lines[1:])
		if text = strings.Join(lines, "\n"); !formattest.Same(t, format.Statements(t, text), statements) {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
}

func TestRandomBasesSurviveManchester(t *testing.T) {
	format := formattest.Format{Read: omn.Read, Write: omn.Write, Holds: omn.Holds}
	refused := 0
	for seed := range uint64(rounds) {
		statements := slices.DeleteFunc(randomBase(seed), func(s kb.Term) bool { return !omn.Holds(s) })
		if err := omn.Write(&strings.Builder{}, statements); err != nil && strings.Contains(err.Error(), "cannot tell apart") {
			refused++
			continue
		}
		format.RoundTrip(t, statements)
	}
	if refused > rounds/4 {
		t.Errorf("%d bases were refused, though only a quarter have puns", refused)
	}
}

func TestWhatIsShownCanBeAsked(t *testing.T) {
	for seed := range uint64(rounds) {
		if seed%4 == 0 { // a line with puns is ambiguous by itself
			continue
		}
		statements := randomBase(seed)
		for i, entity := range kb.Signature(statements...) {
			if label := kb.StringLiteral(awkward[(int(seed)+i/2)%len(awkward)]+strings.Repeat(" it's", i%3/2), ""); i%4 != 0 {
				statements = append(statements, kb.New(kb.AnnotationAssertion, kb.Label, kb.Leaf(kb.IRI, entity.Text()), label))
			}
		}
		names := manchester.NewNames(kb.NewBase(statements...))
		for _, s := range statements[1:] {
			text := kbl.Show(s, names)
			if got, err := kbl.ParseQuestion(&source.File{Text: text}, kb.Statements, names); got != s {
				t.Fatalf("seed %d: %s\n got %v, %v\nwant %v", seed, text, got, err, s)
			}
		}
	}
}

func TestEveryConstruct(t *testing.T) {
	statements := formattest.Format{Read: ofn.Read}.Statements(t, kbtest.EveryConstruct)
	formattest.Format{Read: kbl.Read, Write: kbl.Write, Holds: func(kb.Term) bool { return true }}.RoundTrip(t, statements)
	formattest.Format{Read: omn.Read, Write: omn.Write, Holds: omn.Holds}.RoundTrip(t, statements)
	for _, s := range statements {
		if s.Box()&kb.LogicalBoxes != 0 && !omn.Holds(s) {
			t.Errorf("omn does not hold %v", s)
		}
	}
}
