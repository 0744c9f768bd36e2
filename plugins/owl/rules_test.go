package owl_test

import (
	"testing"

	"github.com/kbctl/kbctl/plugins/internal/plugintest"
	"github.com/kbctl/kbctl/plugins/owl"
)

func TestRulesApplyToNamedIndividuals(t *testing.T) {
	plugintest.Expect(t, owl.New(), parents+"cy Type Person and hasChild some Thing", `
		entails | ann Type Adult | yes
		entails | bob Type Parent | no
		entails | cy Type Parent | no
		entails | Person and hasChild some Thing SubClassOf Parent | no
		satisfiable | {ann} and not Parent | no
		consistent | yes`)
	plugintest.Expect(t, owl.New(), parents+"ann Type not Adult", `consistent | no`)
	plugintest.Expect(t, owl.New(), parents+"Heir EquivalentTo {ann}", `
		entails | Heir SubClassOf Adult | yes
		entails | Adult SubClassOf Parent | no`)
}

func TestRulesHoldInEveryCase(t *testing.T) {
	plugintest.Expect(t, owl.New(), `
		tom Type Cat or Dog
		Rule: Cat(?x) -> Pet(?x)
		Rule: Dog(?x) -> Pet(?x)
		rex Type not Pet
		a parent p
		b parent p
		Rule: parent(?x, ?p), parent(?y, ?p), DifferentFrom(?x, ?y) -> sibling(?x, ?y)`, `
		entails | tom Type Pet | yes
		entails | rex Type not Dog | yes
		entails | a sibling b | no
		entails | a Type {b} or sibling value b | yes`)
	plugintest.Expect(t, owl.New(), `
		Transitive: within
		a Type within some (within value c)
		Rule: within(?x, ?y) -> near(?y, ?x)`, `entails | c near a | yes`)
}

func TestRulesReadValuesThatAreNotStated(t *testing.T) {
	const ages = `
		Person SubClassOf age exactly 1 xsd:integer[>= 0]
		ann Type Person and age some xsd:integer[> 20]
		bob Type Person
		cy age 9
		dee age 30.5e0
		Rule: age(?x, ?n), swrlb:greaterThan(?n, 17) -> Adult(?x)
		`
	plugintest.Expect(t, owl.New(), ages, `
		entails | ann Type Adult | yes
		entails | dee Type Adult | yes
		entails | bob Type Adult | no
		entails | cy Type Adult | no`)
	plugintest.Expect(t, owl.New(), ages+"Rule: age(?x, ?m), age(?y, ?n), swrlb:greaterThan(?m, ?n) -> older(?x, ?y)", `
		consistent | yes
		realize | done
		entails | dee older cy | yes
		entails | bob older cy | no
		entails | cy older bob | no
		entails | ann older cy | unknown`)
	plugintest.Expect(t, owl.New(), ages+`{bob} SubClassOf Twin or {cy}
		Rule: age(?x, ?n) -> years(?x, ?n)
		DataProperty: years`, `entails | bob Type Twin | no`)
	plugintest.Expect(t, owl.New(), `
		DataProperty: scores
		die Type shows some xsd:integer[>= 1, <= 6]
		Rule: shows(?x, ?n), swrlb:multiply(?m, ?n, 2) -> scores(?x, ?m)`, `
		entails | die Type scores some xsd:integer[<= 12] | yes
		entails | die Type scores some xsd:integer[<= 11] | no`)
}

func TestWhatCannotBeEvaluatedLeavesOpenOnlyWhatItCouldChange(t *testing.T) {
	plugintest.Expect(t, owl.New(), `
		box pounds 7
		Class: Heavy
		DataProperty: kilos
		Rule: pounds(?p, ?v), <http://www.w3.org/2003/11/swrlb#isPrime>(?v) -> Lucky(?p)
		Rule: pounds(?p, ?v), <http://www.w3.org/2003/11/swrlb#toKilos>(?w, ?v) -> kilos(?p, ?w)`, `
		consistent | yes
		classify | done
		entails | box Type Heavy | no
		entails | box Type Lucky | unknown
		entails | box kilos 3 | unknown`)
	const counter = "c count 0\nRule: count(?x, ?n), swrlb:add(?m, ?n, 1)"
	plugintest.Expect(t, owl.New(), counter+" -> count(?x, ?m)", `
		entails | c count 1000 | yes
		entails | c count 1001 | unknown`)
	plugintest.Expect(t, owl.New(), counter+", swrlb:lessThan(?n, 50) -> count(?x, ?m)", `
		entails | c count 50 | yes
		entails | c count 51 | no`)
	plugintest.Expect(t, owl.New(), "c count 2\nRule: count(?x, ?n), swrlb:multiply(?m, ?n, ?n) -> count(?x, ?m)", `
		entails | c count 65536 | yes
		entails | c count 3 | unknown`)
	plugintest.Expect(t, owl.New(), `
		a lasts "P1D"^^xsd:duration
		b lasts "PT24H"^^xsd:duration
		Rule: lasts(?x, ?t), lasts(?y, ?t) -> asLongAs(?x, ?y)`, `entails | a asLongAs b | unknown`)
}

func TestTheGuardAppliesRules(t *testing.T) {
	for added, want := range map[string]string{
		"ann Type not Adult":                     "inconsistent",
		"Rule: Parent(?x) -> Stone(?x)":          "inconsistent",
		"Adult SubClassOf Stone":                 "inconsistent",
		"Minor EquivalentTo {ann} and not Adult": "unsatisfiable",
		"bob Type not Adult":                     "consistent",
		"Pebble SubClassOf Stone":                "consistent",
		"Rule: Stone(?x) -> Nothing(?x)":         "consistent",
	} {
		if result := plugintest.Check(t, owl.New(), parents, parents+added); result.Answer != want {
			t.Errorf("%s: got %s (%s), want %s", added, result.Answer, result.Reason, want)
		}
	}
}
