package owl_test

import (
	"strings"
	"testing"

	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/defaults"
	"github.com/kbctl/kbctl/plugins/fuzzy"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
	"github.com/kbctl/kbctl/plugins/owl"
)

const parents = `
ann Type Person
ann hasChild bob
Person DisjointWith Stone
Parent SubClassOf Adult
Rule: Person(?x), hasChild(?x, ?y) -> Parent(?x)
`

func TestOpaqueDataLeavesOpenOnlyWhatItCouldChange(t *testing.T) {
	const ages = `
		stood Range xsd:duration
		tower stood "P1889Y"^^xsd:duration
		hall stood "P1920Y"^^xsd:duration
		Functional: stood
		Tower SubClassOf stood some xsd:duration
		Class: Hall
		`
	plugintest.Expect(t, owl.New(), ages, `
		consistent | yes
		classify | done
		entails | tower Type Hall | no
		entails | tower Type stood some xsd:duration | yes
		entails | tower DifferentFrom hall | unknown
		entails | tower Type stood some xsd:duration[< "P1900Y"^^xsd:duration] | unknown
		satisfiable | stood some xsd:integer | unknown`)
	plugintest.Expect(t, owl.New(), ages+`tower stood "P1890Y"^^xsd:duration`, `consistent | unknown`)
	plugintest.Expect(t, owl.New(), ages+`tower SameAs hall`, `consistent | unknown`)
	plugintest.Expect(t, owl.New(), ages+`villa stood 1900`, `consistent | unknown`)
	plugintest.Expect(t, owl.New(), "Large EquivalentTo litres some owl:real[>= \"500\"^^owl:real]\nCat SubClassOf Animal", `
		entails | litres value 900 SubClassOf Large | unknown
		entails | Animal SubClassOf Cat | no`)
	plugintest.Expect(t, owl.New(), "Age EquivalentTo xsd:integer[> 0]\nAge EquivalentTo xsd:integer[> 5]", `consistent | unknown`)
	plugintest.Expect(t, owl.New(), "Recent EquivalentTo stood some xsd:date[>= \"2000-01-01\"^^xsd:date]\ntower stood \"2012-07-05\"^^xsd:date\nhall stood \"1920-01-01\"^^xsd:date", `
		entails | tower Type Recent | yes
		entails | hall Type Recent | no`)
}

func TestAMissingImportLeavesOnlyProofs(t *testing.T) {
	const text = "Import: <urn:elsewhere>\nCat SubClassOf Animal\n"
	plugintest.Expect(t, owl.New(), text, `
		entails | Cat SubClassOf Animal | yes
		entails | Animal SubClassOf Cat | unknown
		satisfiable | Cat and not Animal | no
		consistent | unknown`)
	if result := plugintest.Ask(t, owl.New(), text, "classify"); result.Answer != plugins.Unknown || len(result.Inferred) > 0 || result.Report == nil {
		t.Errorf("a hierarchy that may be incomplete is to be shown and not recorded; got %+v", result)
	}
	plugintest.Expect(t, owl.New(), text+"Imported(<urn:elsewhere> SubClassOf(Dog Animal))", `consistent | yes`)
}

func TestOtherPluginsKnowWhatIsLeftOut(t *testing.T) {
	plugintest.Expect(t, defaults.New(), parents+"Default rests: Person unless Parent then Rested", `
		entails | ann Type Rested | no
		entails | ann Type Person | strict`)
	plugintest.Expect(t, defaults.New(), parents+"Default rests: Person then Rested", `entails | ann Type Rested | default`)
	plugintest.Expect(t, fuzzy.New(), parents+"ann Type Tall[0.8]", `
		entails | ann Type Parent | unknown
		entails | ann Type Tall[0.7] | yes
		entails | ann Type Tall[0.9] | no`)

	const old = "Old EquivalentTo stood some xsd:duration[< \"P1900Y\"^^xsd:duration]\nAncient EquivalentTo stood some xsd:duration[< \"P500Y\"^^xsd:duration]\nCat SubClassOf Pet\n"
	for added, want := range map[string]string{"Ancient SubClassOf Old": plugins.Unknown, "Pet SubClassOf Cat": "not-conservative", "Dog SubClassOf Pet": "conservative"} {
		request := plugintest.Request(t, old)
		request.Values["newfile"] = plugins.Value{Base: plugintest.Request(t, old+added).Base}
		if result, err := conservative.New().Tasks()[0].Run(t.Context(), &request); err != nil || result.Answer != want {
			t.Errorf("%s: got %+v, %v; want %s", added, result, err, want)
		}
	}
}

func TestTheGateKnowsWhatIsLeftOut(t *testing.T) {
	const old = "Functional: lasts\nfilm lasts \"PT2H\"^^xsd:duration\n"
	const doubtful = old + "film lasts \"PT120M\"^^xsd:duration\n"
	if result := plugintest.Check(t, owl.New(), old, doubtful); result.Answer != plugins.Unknown {
		t.Errorf("a change that may be a contradiction is %s", result.Answer)
	}
	if result := plugintest.Check(t, owl.New(), doubtful, doubtful+"Cat SubClassOf Pet"); result.Answer != "consistent" {
		t.Errorf("an old doubt stops an unrelated change: %s", result.Reason)
	}
	if result := plugintest.Check(t, owl.New(), "", doubtful); result.Answer != "consistent" || !strings.Contains(strings.Join(result.Warnings, ""), "not proved") {
		t.Errorf("a first commit is to land with a warning; got %+v", result)
	}
}
