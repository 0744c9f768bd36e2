package fuzzy

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

var more = flag.Int("more", 1, "run the property tests on this many times as many seeds")

const declarations = "Class: A\nClass: B\nClass: C\nObjectProperty: r\nIndividual: a\nIndividual: b\n"

var (
	constants = []string{"[0.25]", "[0.5]", "[0.75]", "", "[>0.5]"}
	functions = append([]string{"[n]", "[n]", "[0.5*n+0.5]", "[1-0.5*n]", "[0.9-0.8*n]", "[0.25*n+0.3]", "[>1-n]"}, constants...)
)

// A writer makes random classes and axioms.
type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return plugintest.Pick(w.Rand, choices...) }

func (w writer) class(depth int, levels []string) string {
	if depth == 0 {
		return w.pick("", "not ") + w.pick("A", "A", "B") + w.pick(levels...)
	}
	r, first := "r"+w.pick(levels...), "("+w.class(depth-1, levels)+")"
	return w.pick(first+" and ("+w.class(depth-1, levels)+")", first+" and ("+w.class(depth-1, levels)+")",
		first+" or ("+w.class(depth-1, levels)+")", r+" some "+first, r+" only "+first, r+w.pick(" min 2", " max 1", " exactly 1 "+first))
}

func (w writer) question() string {
	return fmt.Sprintf("(%s) and (%s) and (%s) and (%s)", w.class(2, functions), w.class(1, functions), w.class(1, functions), w.class(0, functions))
}

func (w writer) axioms() string {
	text := declarations
	for range w.IntN(4) {
		text += w.pick(w.class(w.IntN(2), constants)+" SubClassOf "+w.class(1, constants), w.class(0, constants)+" EquivalentTo "+w.class(1, constants),
			w.pick("a", "b")+" Type "+w.class(1, constants), "a r"+w.pick(constants...)+" b", "r"+w.pick(constants...)+" Range "+w.class(0, constants)) + "\n"
	}
	return text
}

func parseSet(t *testing.T, text string) (s cuts.Set) {
	for piece := range strings.SplitSeq(text, " ∪ ") {
		if parsed, err := cuts.ParseSpan(piece); err == nil {
			s = append(s, parsed)
		} else if piece != "empty" {
			t.Fatal(err)
		}
	}
	return s
}

// samples returns the ends of the pieces, points just beside them, and some others.
func samples(random *rand.Rand, s cuts.Set) (points []*big.Rat) {
	candidates := []*big.Rat{cuts.One, big.NewRat(1, 2), big.NewRat(1+random.Int64N(20), 20), big.NewRat(1+random.Int64N(997), 997)}
	for _, piece := range s {
		for _, end := range []*big.Rat{piece.From.Value, piece.To.Value} {
			for _, step := range []int64{-1, 0, 1} {
				candidates = append(candidates, new(big.Rat).Add(end, big.NewRat(step, 1e6)))
			}
		}
	}
	for _, n := range candidates {
		if cuts.Degrees.Contains(cuts.Point(n)) {
			points = append(points, n)
		}
	}
	return points
}

func at(text string, n *big.Rat) string {
	value := "(" + n.RatString() + ")"
	return strings.NewReplacer("[n", "["+value, "*n", "*"+value, "-n", "-"+value).Replace(text)
}

// naiveEntails orders all the cuts of each name, whatever their signs, and takes each "for n" axiom at every sixteenth, and just above every quarter.
func naiveEntails(t *testing.T, text, statement string) bool {
	goal := plugintest.Request(t, declarations+statement).Base.Axioms(boxes)[0]
	var axioms []kb.Term
	for _, axiom := range plugintest.Request(t, text).Base.Axioms(boxes) {
		if axiom.Kind() != kb.ForEvery {
			axioms = append(axioms, axiom)
			continue
		}
		for i := range int64(17) {
			for side := range 2 {
				if n := big.NewRat(i, 16); (side == 0 || i%4 == 0) && cuts.RangeOf(axiom).Approached(side).Contains(cuts.Point(n)) {
					axioms = append(axioms, cuts.SubstituteBeside(axiom.Arg(2), cuts.Constant(n), side))
				}
			}
		}
	}
	found := map[kb.Term]bool{}
	for _, axiom := range append(axioms, goal) {
		cuts.Map(axiom, func(cut kb.Term) kb.Term { found[cut], found[cuts.NameOf(cut)] = true, true; return cut })
	}
	for high := range found {
		for low := range found {
			if kind := kb.SubClassOf; cuts.NameOf(high) == cuts.NameOf(low) && cuts.ThresholdOf(high).Edge().Compare(cuts.ThresholdOf(low).Edge()) >= 0 {
				if cuts.NameOf(high).Kind() == kb.ObjectProperty {
					kind = kb.SubObjectPropertyOf
				}
				axioms = append(axioms, kb.New(kind, high, low))
			}
		}
	}
	for i, axiom := range axioms {
		axioms[i] = cuts.Crisp(axiom)
	}
	entailed, err := reason.New(axioms).Entails(t.Context(), cuts.Crisp(goal))
	if err != nil {
		t.Fatal(err)
	}
	return entailed
}

func isConsistent(t *testing.T, text string) bool {
	return plugintest.Ask(t, New(), text, "consistent").Answer == plugins.Yes
}

func TestIntervalAgreesWithSatisfiable(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w := writer{random}
		text, class := w.axioms(), w.question()
		if !isConsistent(t, text) {
			return
		}
		s := parseSet(t, plugintest.Ask(t, New(), text, "interval", class).Answer)
		for _, n := range samples(random, s) {
			got := plugintest.Ask(t, New(), text, "satisfiable", at(class, n)).Answer == plugins.Yes
			if want := !naiveEntails(t, text, at(class, n)+" SubClassOf Nothing"); got != want || s.Has(n) != want {
				t.Errorf("%s at %v: interval is %v, satisfiable %v, and the truth %v, on\n%s", class, n, s, got, want, text)
			}
		}
	})
}

// schemas writes acyclic axioms of the kind that is answered exactly and, if asked, others.
func (w writer) schemas(others bool) (text string) {
	rising, ranges := []string{"[n]", "[0.5*n+0.5]"}, []string{"(0, 1]", "(0, 1]", "[0.25, 0.75]", "(0.5, 1]"}
	pairs := [][2]string{{"C", "A"}, {"A", "B"}}
	if others {
		rising, ranges, pairs = append(rising, "[1-0.5*n]"), append(ranges, "(0, 1)", "[0.25, 0.5)"), append(pairs, [2]string{"B", "A"})
	}
	for _, pair := range pairs {
		sub, super := pair[0]+w.pick(rising...), pair[1]+w.pick(rising...)
		text += w.pick(sub+" SubClassOf "+super, sub+" SubClassOf r[n] some "+super, "r[n] some "+sub+" SubClassOf "+super,
			sub+" SubClassOf not "+pair[1]+"[1-0.5*n]", "a Type "+super) + " for n in " + w.pick(ranges...) + "\n"
	}
	return text
}

func TestDegreeAgreesWithInstancesOfTheAxioms(t *testing.T) {
	levels := append([]string{"[n]", "[n]"}, constants...)
	plugintest.Seeds(t, *more*60, func(random *rand.Rand) {
		w, exact := writer{random}, random.IntN(3) > 0
		text := declarations + w.schemas(!exact) + "a r" + w.pick(constants...) + " b\n" +
			w.pick("a", "b") + " Type C" + w.pick(constants...) + "\n" + w.pick("a", "b") + " Type " + w.class(0, constants) + "\n"
		if !isConsistent(t, text) {
			return
		}
		class := w.pick("A[n]", "B[n]", "r[n] some B[n]", "("+w.class(1, levels)+") or B[n]")
		statement := w.pick("a Type ", "C[n] SubClassOf ") + class
		answer := plugintest.Ask(t, New(), text, "degree", statement).Answer
		if answer == plugins.Unknown && !exact {
			return
		}
		s := parseSet(t, answer)
		for i := range int64(4) {
			// The oracle has only some instances, so beyond the exact kind it may prove less.
			n := big.NewRat(i+1, 4)
			if want := naiveEntails(t, text, at(statement, n)); s.Has(n) != want && (exact || want) {
				t.Errorf("%s at %v: degree is %v, and the truth %v, on\n%s", statement, n, s, want, text)
			}
		}
		if ranked := plugintest.Ask(t, New(), text, "instances", class); strings.HasPrefix(statement, "a") && ranked.Answer == plugins.Done {
			if report := strings.Join(strings.Fields(ranked.Report()), " "); strings.Contains(report, rank(s)+" a") != (len(s) > 0) {
				t.Errorf("%s: degree is %v, but instances gives\n%s, on\n%s", statement, s, ranked.Report(), text)
			}
		}
	})
}

func TestOrderAndNamesChangeNoAnswer(t *testing.T) {
	plugintest.Seeds(t, *more*80, func(random *rand.Rand) {
		w := writer{random}
		text := w.axioms() + w.pick("", w.schemas(false), w.schemas(true))
		disguised, rename := plugintest.Disguise(random, text, strings.Fields("A B C r a b"))
		if consistent := isConsistent(t, text); consistent != isConsistent(t, disguised) {
			t.Errorf("consistency changes in disguise, on\n%s", text)
		} else if !consistent {
			return
		}
		for task, q := range map[string]string{"interval": w.question(), "degree": "a Type " + w.class(1, functions)} {
			if want, got := plugintest.Ask(t, New(), text, task, q), plugintest.Ask(t, New(), disguised, task, rename(q)); got.Answer != want.Answer {
				t.Errorf("%s %s: %s, but %s in disguise, on\n%s", task, q, want.Answer, got.Answer, text)
			}
		}
	})
}
