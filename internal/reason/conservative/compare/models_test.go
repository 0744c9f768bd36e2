package compare

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/kb"
)

// A grammar gives the choices for each $symbol. The names A, B, r, s, d and a are old, and the others new.
type grammar map[string]string

var symbol = regexp.MustCompile(`\$\w+`)

func (g grammar) expand(random *rand.Rand, text string) string {
	return symbol.ReplaceAllStringFunc(text, func(name string) string {
		choices := strings.Split(g[name[1:]], "|")
		return g.expand(random, choices[random.IntN(len(choices))])
	})
}

var ordinary = grammar{
	"old": `SubClassOf($A $oldClass)|SubClassOf($A $oldClass)|SubClassOf($oldClass $A)|DisjointClasses(A B)|SubObjectPropertyOf(r s)|
		TransitiveObjectProperty(s)|FunctionalObjectProperty($r)|HasKey($A () (d))|HasKey($A ($r) ())|SubClassOf(owl:Thing $oldClass)|
		SubClassOf(A ObjectSomeValuesFrom(owl:topObjectProperty B))`,
	"oldClass": `$A|ObjectSomeValuesFrom($r $A)|ObjectSomeValuesFrom($r $A)|ObjectAllValuesFrom($r $A)|ObjectHasValue($r a)|ObjectOneOf(a)|
		ObjectComplementOf($A)|ObjectMinCardinality(2 r $A)|ObjectMaxCardinality(1 r $A)|ObjectHasSelf(r)|DataHasValue(d $value)`,
	"A": "A|B", "r": "r|r|s|ObjectInverseOf(r)", "p": "p|p|p|p|ObjectInverseOf(p)|q", "step": "$p|$r",
	"name": "$A|$A|X|X|Y", "filler": "$name|$name|$name|owl:Thing|$oldClass|ObjectComplementOf($name)|$onP",
	"onP": `ObjectSomeValuesFrom($p $filler)|ObjectSomeValuesFrom(p $filler)|ObjectAllValuesFrom($p $filler)|
		ObjectExactCardinality(1 $p $filler)|ObjectMaxCardinality(1 $p $filler)|ObjectMinCardinality(2 $p $filler)`,
	"value": `"0"^^xsd:integer|"1"^^xsd:integer`, "range": "xsd:integer|DataOneOf($value)|DataComplementOf(DataOneOf($value))",
	"common": `SubClassOf($name $onP)|SubClassOf($name $onP)|SubClassOf($onP $name)|SubClassOf(X $filler)|DisjointClasses(X $name)|
		ObjectPropertyRange($p $filler)|ObjectPropertyDomain($p $name)|SubClassOf($name ObjectSomeValuesFrom($r $onP))`,

	"part": `$common|SubClassOf(X ObjectExactCardinality(1 ObjectInverseOf(p) $filler))|SubClassOf($A ObjectSomeValuesFrom(p X))|
		SubClassOf(X ObjectAllValuesFrom(ObjectInverseOf(p) $filler))|InverseFunctionalObjectProperty(p)|SubObjectPropertyOf(p q)|
		HasKey($name (p) ())|AsymmetricObjectProperty(p)|SymmetricObjectProperty(p)|SubClassOf($A ObjectSomeValuesFrom(p X))`,
	"choice": "$common|$common|SubObjectPropertyOf(p $r)|FunctionalObjectProperty($p)|SubClassOf($A ObjectExactCardinality(1 p $name))",
	"chain": `SubObjectPropertyOf(ObjectPropertyChain($step $step) $p)|SubObjectPropertyOf($step $p)|TransitiveObjectProperty(p)|
		SubClassOf($name ObjectSomeValuesFrom($p $name))|ObjectPropertyRange($p $name)|SubClassOf($name ObjectAllValuesFrom($p $name))|
		DisjointClasses(X $name) SubClassOf($A ObjectSomeValuesFrom(p X))|SubClassOf(X $A)|
		SubClassOf($A ObjectSomeValuesFrom(p X)) ObjectPropertyRange(p $filler) SubObjectPropertyOf(ObjectPropertyChain($r p) p)`,
	"loop": `SubClassOf($name ObjectHasSelf($p))|EquivalentClasses($name ObjectHasSelf($p))|SubClassOf($A ObjectHasSelf(p))|$common|
		SubObjectPropertyOf(ObjectPropertyChain($p $r) $step)|SubObjectPropertyOf(ObjectPropertyChain(p r) s)|SubObjectPropertyOf($p $step)`,
	"list": `$common|EquivalentClasses(X ObjectOneOf(x y))|SubClassOf($name ObjectHasValue($step x))|SubClassOf(ObjectOneOf(y) $filler)|
		FunctionalObjectProperty($p)|SubClassOf($A ObjectSomeValuesFrom(p X))|DisjointClasses(ObjectOneOf(x) ObjectOneOf(y))|
		SubClassOf(ObjectOneOf(x) DataHasValue(d $value))`,
	"record": `SubClassOf($A ObjectSomeValuesFrom(p X)) SubClassOf(X ObjectExactCardinality(1 ObjectInverseOf(p) $filler))|$part|$list|
		SubClassOf(X ObjectExactCardinality(1 q Y)) EquivalentClasses(Y ObjectOneOf(x y))|HasKey(X ($p $step) ())|SubClassOf(X $oldClass)`,
	"key": `HasKey($name () (e))|HasKey($A () (e))|HasKey($name ($r) (e))|SubClassOf($name DataSomeValuesFrom(e $range))|FunctionalDataProperty(e)|
		SubClassOf($A DataSomeValuesFrom(e $range))|DataPropertyRange(e $range)|SubClassOf(DataHasValue(e $value) $name)|SubDataPropertyOf(e d)|
		SubDataPropertyOf(e f) FunctionalDataProperty(f)|SubClassOf($name DataHasValue(f $value))|HasKey($A () (f))`,
}

func (g grammar) axioms(random *rand.Rand, start string, n int) []kb.Term {
	return kbtest.Statements(g.expand(random, strings.Repeat(start+" ", n)))
}

// The cheap steps accept a change only if every model of the old version is, as far as the old names can tell,
// a separate part of a model of the new. The oracle draws small models and looks for the larger ones.
// Where those must be infinite, the tableau is asked instead.
func TestAcceptedEditsKeepEveryModel(t *testing.T) {
	for _, kind := range []string{"$part", "$choice", "$chain", "$loop", "$list", "$record", "$key"} {
		t.Run(kind[1:], func(t *testing.T) {
			accepted, cases := 0, 150**times
			for seed := range cases {
				random := rand.New(rand.NewPCG(uint64(seed), uint64(kind[2])))
				old := ordinary.axioms(random, "$old", 2+random.IntN(2))
				options := Options{GainedOnly: true}
				if seed%4 == 0 {
					old = append(old, ordinary.axioms(random, kind, 2)...)
					options.Protected = func(name kb.Term) bool { return strings.ContainsAny(name.Text()[len(name.Text())-1:], "ABrsda") }
				}
				next := append(ordinary.axioms(random, kind, 2+random.IntN(4)), old...)
				ctx, cancel := context.WithTimeout(t.Context(), time.Second)
				c := newComparison(kb.NewBase(old...), kb.NewBase(next...), options)
				c.sides[0].split()
				if c.sides[0].screen(ctx, false); c.some(refuted) || c.some(open) || len(c.groups()) == 0 {
					cancel()
					continue
				}
				accepted++
				for _, size := range []int{1, 2, 2, 3} {
					if facts := c.drawModel(random, size); facts != nil && !isConsistent(ctx, slices.Concat(next, facts), size+2) {
						t.Fatalf("seed %d: the change from\n%s\nto\n%s\nloses the model\n%s", seed, kbtest.Show(old...), kbtest.Show(next...), kbtest.Show(facts...))
					}
				}
				cancel()
			}
			if t.Logf("%d of %d are accepted, and not by locality", accepted, cases); accepted < cases/12 {
				t.Error("that is too few")
			}
		})
	}
}

func isConsistent(ctx context.Context, axioms []kb.Term, size int) bool {
	if found, _ := oracle.HasModel(axioms, size); found {
		return true
	}
	consistent, err := reason.New(axioms).Consistent(ctx)
	return consistent || err != nil
}

// drawModel returns all that the visible names say in a random model of the old version with so many things, or nil if there is none.
// Its things are anonymous, so that keys pass them over.
func (c *comparison) drawModel(random *rand.Rand, size int) (facts []kb.Term) {
	axioms := c.old.axioms
	var things, atoms []kb.Term
	for i := range size {
		thing := kb.New(kb.ObjectOneOf, kb.Leaf(kb.AnonymousIndividual, fmt.Sprint("thing", i)))
		for _, other := range things {
			facts = append(facts, kb.New(kb.DisjointClasses, thing, other))
		}
		things = append(things, thing)
	}
	facts = append(facts, kb.New(kb.ClassAssertion, kb.Thing, things[0].Arg(0)))
	if c.language().has(universal) {
		facts = append(facts, nnf.Clause(nnf.Or(things...)))
	}
	for _, name := range slices.DeleteFunc(c.hidden.Outside(axioms...), kb.Term.IsBuiltIn) {
		switch name.Kind() {
		case kb.Class:
			atoms = append(atoms, name)
		case kb.NamedIndividual:
			atoms = append(atoms, kb.New(kb.ObjectOneOf, name))
		case kb.DataProperty:
			for _, value := range []string{"0", "1"} {
				atoms = append(atoms, kb.New(kb.DataHasValue, name, kb.TypedLiteral(value, kb.Leaf(kb.Datatype, kb.XSD+"integer"))))
			}
		case kb.ObjectProperty:
			all := nnf.Or(things...)
			facts = append(facts, kb.New(kb.SubClassOf, all, nnf.All(name, all)))
			if c.canInvert(name) {
				facts = append(facts, kb.New(kb.SubClassOf, all, nnf.All(nnf.Inverse(name), all)))
			}
			for _, thing := range things {
				atoms = append(atoms, nnf.Some(name, thing))
			}
		}
	}
	hasModel := func(more ...kb.Term) bool {
		found, _ := oracle.HasModel(slices.Concat(axioms, facts, more), size)
		return found
	}
	if !hasModel() {
		return nil
	}
	for _, i := range random.Perm(len(atoms) * size) {
		thing, atom := things[i%size], atoms[i/size]
		if random.IntN(2) == 0 {
			atom = nnf.Not(atom)
		}
		if !hasModel(kb.New(kb.SubClassOf, thing, atom)) {
			atom = nnf.Not(atom)
		}
		facts = append(facts, kb.New(kb.SubClassOf, thing, atom))
	}
	return facts
}
