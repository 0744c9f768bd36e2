package fuzzy

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

// Where all stated degrees are quarters, nothing is lost if degrees are eighths. The oracle has a crisp name for each eighth.
const eighths = 8

// An expression is written in functional syntax: as it is stated, and as the set of what has k eighths or more in it.
type expression struct {
	text string
	at   func(k int) string
}

func named(name string) expression {
	return expression{name, func(k int) string { return fmt.Sprint(name, k) }}
}

// above returns the eighths that x reaches just when 1 − x does not reach k.
func above(k int) int { return eighths + 1 - k }

func (w writer) property() expression {
	r := named(w.pick("r", "r", "s"))
	if w.IntN(6) > 0 {
		return r
	}
	return expression{"ObjectInverseOf(" + r.text + ")", func(k int) string { return "ObjectInverseOf(" + r.at(k) + ")" }}
}

func (w writer) expression(depth int, horn bool) expression {
	if depth == 0 {
		return named(w.pick("A", "B", "C"))
	}
	c, d, r := w.expression(w.IntN(depth), horn), w.expression(w.IntN(depth), horn), w.property()
	same := func(k int) int { return k }
	apply := func(form string, x expression, xAt func(int) int, y expression, yAt func(int) int) expression {
		return expression{fmt.Sprintf(form, x.text, y.text), func(k int) string { return fmt.Sprintf(form, x.at(xAt(k)), y.at(yAt(k))) }}
	}
	choices := []expression{
		apply("ObjectIntersectionOf(%s %s)", c, same, d, same), apply("ObjectSomeValuesFrom(%s %s)", r, same, c, same),
		apply("ObjectAllValuesFrom(%s %s)", r, above, c, same), apply("ObjectUnionOf(%s %s)", c, same, d, same),
		apply("ObjectComplementOf(%[1]s)", c, above, d, same), apply("ObjectComplementOf(%[1]s)", d, above, c, same),
		apply("ObjectMaxCardinality(1 %s %s)", named("s"), above, c, above),
	}
	if horn {
		choices = choices[:2]
	}
	return plugintest.Pick(w.Rand, choices...)
}

// ontology returns a random one, and its reduction to eighths.
func (w writer) ontology(horn bool) (text, crisp string) {
	everywhere := func(form string, x, y expression) {
		text += fmt.Sprintf(form+"\n", x.text, y.text)
		for k := 1; k <= eighths; k++ {
			crisp += fmt.Sprintf(form+"\n", x.at(k), y.at(k))
		}
	}
	for k := 2; k <= eighths; k++ {
		crisp += fmt.Sprintf("SubClassOf(A%d A%d) SubClassOf(B%[1]d B%[2]d) SubClassOf(C%[1]d C%[2]d) ", k, k-1) +
			fmt.Sprintf("SubObjectPropertyOf(r%d r%d) SubObjectPropertyOf(s%[1]d s%[2]d)\n", k, k-1)
	}
	for i := range 5 + w.IntN(3) {
		c, d, r, k := w.expression(w.IntN(3), horn), w.expression(w.IntN(2), horn && w.IntN(3) > 0), w.property(), 2+2*w.IntN(4)
		graded := func(stated, reduced string) {
			text, crisp = text+labelled(fmt.Sprint(float64(k)/eighths), stated), crisp+reduced+"\n"
		}
		switch x, y := w.pick("a", "a", "b"), w.pick("a", "b", "b"); {
		case i < 2:
			graded("ClassAssertion("+c.text+" "+x+")", "ClassAssertion("+c.at(k)+" "+x+")")
		case i == 2:
			graded("ObjectPropertyAssertion("+r.text+" "+x+" "+y+")", "ObjectPropertyAssertion("+r.at(k)+" "+x+" "+y+")")
		case i == 3 || w.IntN(4) == 0:
			everywhere("SubClassOf(%s %s)", c, d)
		case w.IntN(4) == 0:
			everywhere("EquivalentClasses(%s %s)", w.expression(0, horn), c)
		case w.IntN(4) == 0 && k < eighths:
			graded("SubClassOf("+c.text+" "+d.text+")", "SubClassOf("+c.at(above(k))+" "+d.at(k)+")")
		case w.IntN(3) == 0:
			graded("ObjectPropertyRange("+r.text+" "+d.text+")", "ObjectPropertyRange("+r.at(above(k))+" "+d.at(k)+")")
		case w.IntN(8) < 2:
			text, crisp = text+"DisjointClasses(A B)\n", crisp+"DisjointClasses(A1 B1)\n"
		default:
			everywhere(w.pick("SubObjectPropertyOf(%[2]s %[1]s)", "TransitiveObjectProperty(%[1]s)"), named("r"), named("s"))
		}
	}
	return declarations + "ObjectProperty: s\n" + text, crisp
}

func TestZadehDegreesAgreeWithEighths(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w, horn := writer{random}, random.IntN(2) == 0
		text, crisp := w.ontology(horn)
		oracle := reason.New(kbtest.Statements(crisp))
		entails := func(statement string) bool {
			entailed, err := oracle.Entails(t.Context(), kbtest.Statements(statement)[0])
			if err != nil {
				t.Fatal(err)
			}
			return entailed
		}
		want := !entails("SubClassOf(owl:Thing owl:Nothing)")
		if got := plugintest.Ask(t, New(), text, "consistent").Answer; got == plugins.Unknown || (got == plugins.Yes) != want {
			t.Errorf("consistent is %s, on\n%s", got, text)
		} else if !want {
			return
		}
		c, d := w.expression(w.IntN(3), horn), w.expression(0, horn)
		degree, included := "empty", plugins.Yes
		for k := 1; k <= eighths; k++ {
			if k%2 == 0 && entails("ClassAssertion("+c.at(k)+" a)") {
				degree = fmt.Sprintf("(0, %v]", float64(k)/eighths)
			}
			if !entails("SubClassOf(" + c.at(k) + " " + d.text + fmt.Sprint(k) + ")") {
				included = plugins.No
			}
		}
		plugintest.Expect(t, New(), text, fmt.Sprintf("degree | ClassAssertion(%s a) | %s\nentails | SubClassOf(%[1]s %[3]s) | %[4]s", c.text, degree, d.text, included))
		ranked := plugintest.Ask(t, New(), text+"EquivalentClasses(Q "+c.text+")", "instances", "Q")
		if line := strings.Trim(degree[4:], "]") + " a"; ranked.Answer != plugins.Done ||
			degree != "empty" != strings.Contains(" "+strings.Join(strings.Fields(ranked.Report()), " "), " "+strings.TrimPrefix(line, "y ")) {
			t.Errorf("%s has the degree %s, but instances gives %+v, on\n%s", c.text, degree, ranked, text)
		}
	})
}

// Ranking shares its work among individuals, by a least model or by the shapes of their islands.
func TestRanksAgreeWithDegrees(t *testing.T) {
	plugintest.Seeds(t, *more*25, func(random *rand.Rand) {
		w := writer{random}
		class, stated := w.expression(w.IntN(2), false).text, []string{"A", "B", w.expression(1, false).text}
		text := declarations + "ObjectProperty: s\nSubClassOf(" + w.pick("A", "B") + " " + w.expression(1, false).text + ")\n" + labelled("0.6", "SubClassOf(B C)")
		for i := range 16 {
			text += labelled(fmt.Sprintf("0.%d", 1+w.IntN(9)), fmt.Sprintf("ClassAssertion(%s x%d)", w.pick(stated...), i%12))
		}
		if !isConsistent(t, text) {
			return
		}
		report := " " + strings.Join(strings.Fields(plugintest.Ask(t, New(), text, "instances", class).Report()), " ") + " "
		for i := range 12 {
			// A double negation is beyond the chase.
			s := parseSet(t, plugintest.Ask(t, New(), text, "degree", fmt.Sprintf("ClassAssertion(ObjectComplementOf(ObjectComplementOf(%s)) x%d)", class, i)).Answer)
			if name := fmt.Sprintf(" x%d ", i); len(s) == 0 && strings.Contains(report, name) || len(s) > 0 && !strings.Contains(report, " "+rank(s)+name) {
				t.Errorf("%s has the degree %v in %s, but the ranks are%s, on\n%s", name, s, class, report, text)
			}
		}
	})
}

// A formula is a class of one individual, whose degree in A and whose price are all there is to know.
type formula struct {
	text string
	of   func(a, price float64) float64
}

func ramp(x, from, to float64) float64 { return min(1, max(0, (x-from)/(to-from))) }
func very(x float64) float64           { return max(x/2, 2*x-1) }

var (
	shapes = defines("modifier", "very", `<Modifier type="linear" c="2"/>`) + defines("modifier", "fairly", `<Modifier type="triangular" a="0" b="0.5" c="1"/>`) +
		defines("concept", "VeryA", `<Concept type="modified" modifier="very" base="A"/>`) +
		defines("concept", "FairlyA", `<Concept type="modified" modifier="fairly" base="A"/>`) +
		defines("datatype", "cheap", `<Datatype type="leftshoulder" a="0" b="60"/>`) +
		defines("datatype", "fair", `<Datatype type="triangular" a="30" b="60" c="120"/>`) +
		defines("datatype", "veryCheap", `<Datatype type="modified" modifier="very" base="cheap"/>`) +
		"FunctionalDataProperty(price)\nClassAssertion(DataSomeValuesFrom(price xsd:decimal) a)\n"
	atoms = []formula{
		{"A", func(a, _ float64) float64 { return a }},
		{"VeryA", func(a, _ float64) float64 { return very(a) }},
		{"FairlyA", func(a, _ float64) float64 { return min(2*a, 2-2*a) }},
		{"DataSomeValuesFrom(price cheap)", func(_, price float64) float64 { return ramp(price, 60, 0) }},
		{"DataSomeValuesFrom(price veryCheap)", func(_, price float64) float64 { return very(ramp(price, 60, 0)) }},
		{"DataAllValuesFrom(price fair)", func(_, price float64) float64 { return min(ramp(price, 30, 60), ramp(price, 120, 60)) }},
	}
)

func (w writer) formula(depth int) formula {
	if depth == 0 {
		return plugintest.Pick(w.Rand, atoms...)
	}
	f, g := w.formula(w.IntN(depth)), w.formula(w.IntN(depth))
	return plugintest.Pick(w.Rand,
		formula{"ObjectComplementOf(" + f.text + ")", func(a, p float64) float64 { return 1 - f.of(a, p) }},
		formula{"ObjectUnionOf(" + f.text + " " + g.text + ")", func(a, p float64) float64 { return max(f.of(a, p), g.of(a, p)) }},
		formula{"ObjectIntersectionOf(" + f.text + " " + g.text + ")", func(a, p float64) float64 { return min(f.of(a, p), g.of(a, p)) }})
}

// The oracle tries every 120th as the degree of A, and every half as the price. All the crossings of these lines lie there or close by.
func TestModifiersAndDatatypesAgreeWithEnumeration(t *testing.T) {
	plugintest.Seeds(t, *more*60, func(random *rand.Rand) {
		w := writer{random}
		first, second, question := w.formula(w.IntN(2)), w.formula(w.IntN(3)), w.formula(w.IntN(3))
		d, e := float64(1+w.IntN(4))/4, float64(1+w.IntN(3))/4
		text := declarations + shapes + labelled(fmt.Sprint(d), "ClassAssertion("+first.text+" a)") + labelled(fmt.Sprint(e), "ClassAssertion("+second.text+" a)")
		least := math.Inf(1)
		for i := range 121 * 241 {
			if a, price := float64(i%121)/120, float64(i/121)/2; first.of(a, price) > d-1e-9 && second.of(a, price) > e-1e-9 {
				least = min(least, question.of(a, price))
			}
		}
		if got := plugintest.Ask(t, New(), text, "consistent").Answer; got == plugins.Unknown || (got == plugins.Yes) != (least <= 1) {
			t.Errorf("consistent is %s, on\n%s", got, text)
		} else if got == plugins.No {
			return
		}
		result, degree := plugintest.Ask(t, New(), text, "degree", "ClassAssertion("+question.text+" a)"), new(big.Rat)
		if result.Answer == plugins.Unknown {
			t.Fatalf("%s: %s, on\n%s", question.text, result.Reason, text)
		}
		for _, piece := range parseSet(t, result.Answer) {
			degree = piece.To.Value
		}
		if got, _ := degree.Float64(); got > least+1e-9 || got < least-0.02 {
			t.Errorf("%s has the degree %s, but the least is %v, on\n%s", question.text, result.Answer, least, text)
		}
	})
}
