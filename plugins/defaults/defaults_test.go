package defaults

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

const birds = `
Sparrow SubClassOf Bird
Penguin SubClassOf Bird and not Fly
Default flies: Bird unless Penguin then Fly
`

const nixon = `
Default a: Quaker unless Soldier then Pacifist
Default b: Republican unless Monk then not Pacifist
`

// repeat writes a line for each i below count, which stands in it as %[1]d.
func repeat(count int, format string) (text string) {
	for i := range count {
		text += fmt.Sprintf(format+"\n", i)
	}
	return text
}

func TestTheTableOfAnswers(t *testing.T) {
	plugintest.Expect(t, New(), birds+nixon+"EmperorPenguin SubClassOf Penguin\ndick Type Quaker and Republican\ntweety Type Sparrow", `
		entails | Penguin SubClassOf not Fly | strict
		entails | Sparrow SubClassOf Fly | default
		entails | EmperorPenguin SubClassOf Fly | no
		entails | not Fly SubClassOf not Bird | default
		entails | dick Type Fly | conflict
		entails | tweety Type Fly | default
		satisfiable | Penguin | satisfiable
		satisfiable | Sparrow and not Fly | default-unsatisfiable
		satisfiable | Penguin and Fly | unsatisfiable`)
}

func TestUnnamedSubjects(t *testing.T) {
	plugintest.Expect(t, New(), birds+`
Owner SubClassOf hasPet some Sparrow
Breeder SubClassOf hasPet min 2 Sparrow
Keeper SubClassOf hasPet some Penguin
Fancier EquivalentTo hasPet some Bird
Default keeps: Child then hasPet some Sparrow
Default buys: Tourist then hasPet some Penguin
Default relaxes: Child unless hasPet some Fly then Relaxed
bob hasPet pingu
pingu Type Penguin`, `
		entails | Owner SubClassOf hasPet some Fly | default
		entails | Breeder SubClassOf hasPet some Fly | default
		entails | Child SubClassOf hasPet some Fly | default
		entails | Child SubClassOf Relaxed | no
		entails | Owner SubClassOf hasPet only Fly | no
		entails | hasPet only Bird SubClassOf hasPet only Fly | default
		satisfiable | hasPet some (Sparrow and not Fly) | default-unsatisfiable
		entails | Fancier SubClassOf hasPet some Fly | default
		entails | Keeper SubClassOf hasPet some Fly | no
		entails | Tourist SubClassOf hasPet some Fly | no
		entails | bob Type hasPet some Fly | no`)
}

// c is a or b, and by default not b, so a is what c is.
func TestConclusionsThatTellIndividualsApart(t *testing.T) {
	plugintest.Expect(t, New(), "c Type A and {a, b}\nb Type D\nDefault d: A unless D then not D", "entails | a Type A | default")
}

// Whichever of d and e goes first blocks the other, and either is one transitive step from a.
func TestConclusionsTravelAlongDerivedLinks(t *testing.T) {
	plugintest.Expect(t, New(), `
Transitive: r
A SubClassOf inverse r only B
A SubClassOf r only X and inverse r only X
Default d: P unless X then A
a r b
b r c
c r d
d r e
d Type P
e Type P`, "entails | a Type B | default")
}

func TestCyclesEnd(t *testing.T) {
	for _, parents := range []string{"Bird SubClassOf hasParent some Bird", "Default born: Bird then hasParent some Bird"} {
		plugintest.Expect(t, New(), birds+parents, `
			satisfiable | Sparrow | satisfiable
			entails | Sparrow SubClassOf hasParent some (hasParent some (hasParent some (hasParent some Fly))) | default
			entails | Sparrow SubClassOf hasParent only Fly | no`)
	}
}

// Each of these has 2^40 runs or more, so any answer at all shows that they were not tried one by one.
func TestIndependentRulesDoNotMultiply(t *testing.T) {
	diamonds := repeat(40, "Default p%[1]d: A unless not B%[1]d then B%[1]d\nDefault q%[1]d: C unless B%[1]d then not B%[1]d")
	conjunction := "B" + strings.Join(strings.Fields(repeat(40, "%d")), " and B")
	for _, glue := range []string{"", repeat(40, "B%d SubClassOf Trait") + "Trait DisjointWith Stone\nDefault after: B1 unless B2 then Z"} {
		plugintest.Expect(t, New(), diamonds+glue+"\nx Type A and C", `
			entails | A and C SubClassOf B0 or not B0 | strict
			entails | x Type B7 | no
			entails | A SubClassOf `+conjunction+` | default
			entails | x Type `+conjunction+` | no
			entails | x Type `+strings.ReplaceAll(conjunction, "and", "or")+` | no
			satisfiable | A and C | satisfiable
			realize | done
			classify | done`)
	}
	// A functional property could merge any two things, so the connection graph sees a contest among all of these.
	overrides := repeat(40, "Default p%[1]d: A unless not B%[1]d then B%[1]d\nDefault q%[1]d: C unless B%[1]d then not B%[1]d\nB%[1]d SubClassOf r some D%[1]d")
	plugintest.Expect(t, New(), overrides+"C SubClassOf A\nFunctional: r", `
		entails | C SubClassOf not B3 | default
		entails | A SubClassOf B3 | default`)
	plugintest.Expect(t, New(), repeat(40, "Default d%[1]d: A unless X%[1]d then B%[1]d")+"Default last: "+conjunction+" then Z", `
		entails | A SubClassOf Z | default
		entails | A and X3 SubClassOf Z | no`)
}

func TestLargeIslands(t *testing.T) {
	text := birds + `
keeps some Fly SubClassOf NeedsCage
Default pays: NeedsCage unless Poor then Pays
Default p: Pet unless not Tame then Tame
Default q: Wild unless Tame then not Tame
town knows ann
ann keeps tweety
tweety Type Sparrow
town knows bob
bob keeps pingu
pingu Type Penguin
` + repeat(100, "town keeps b%[1]d\nb%[1]d Type Sparrow and Pet and Wild")
	plugintest.Expect(t, New(), text, `
		entails | ann Type Pays | default
		entails | bob Type Pays | no
		entails | b5 Type Tame | no
		entails | town Type keeps some Tame | no`)
	if report := plugintest.Ask(t, New(), text, "realize").Report(); !strings.HasPrefix(report, "ann Type NeedsCage, Pays\nb0 Type Fly\n") || strings.Contains(report, "bob") {
		t.Error(report)
	}
	report := plugintest.Ask(t, New(), text, "entails", "ann Type Pays").Report()
	if flies, pays := strings.Index(report, "flies: tweety"), strings.Index(report, "pays: ann"); flies < 0 || pays < flies {
		t.Error(report)
	}
	report = plugintest.Ask(t, New(), text+"b50 Type not Fly", "entails", "ann Type Pays").Report()
	if !strings.Contains(report, "the clash is from\n  flies: b50 Type Fly\nbecause\n  b50 Type not Fly\n") {
		t.Error(report)
	}
}

// Each keeper races its own bird, and cannot be affected by the birds of the others.
func TestContestsBetweenNeighboursStayLocal(t *testing.T) {
	text := birds + "Default relaxes: Keeper unless keeps some Fly then Relaxed\nRelaxed or keeps some Fly SubClassOf Content\n" +
		repeat(60, "town keeps k%[1]d\nk%[1]d Type Keeper\nk%[1]d keeps b%[1]d\nb%[1]d Type Sparrow") + "town keeps idle\nidle Type Keeper"
	plugintest.Expect(t, New(), text, `
		entails | k7 Type Relaxed | no
		entails | k7 Type Content | default
		entails | idle Type Relaxed | default`)
	if report := plugintest.Ask(t, New(), text, "realize").Report(); !strings.Contains(report, "idle Type Relaxed\nk0 Type Content\n") {
		t.Error(report)
	}
}

func TestRunsAreToldInOrder(t *testing.T) {
	const text = `
Penguin SubClassOf Bird
Default sings: Bird then Sings
Default flies: Bird unless not Fly then Fly
Default walks: Penguin unless Fly then not Fly`
	const want = `
this run does not conclude it
  given    ?x Type Penguin
  fired    walks: ?x Type not Fly
  blocked  flies, since ?x Type not Fly
  fired    sings: ?x Type Sings
`
	if got := plugintest.Ask(t, New(), text, "entails", "Penguin SubClassOf Fly").Report(); got != want {
		t.Error(got)
	}
}

func TestConclusionsAreMarkedDefeasible(t *testing.T) {
	for task, want := range map[string]int{"classify": 2, "realize": 1} {
		inferred := plugintest.Ask(t, New(), birds+"tweety Type Sparrow\npingu Type Penguin", task).Inferred
		if len(inferred) != want || inferred[0].Annotations()[0] != defeasible {
			t.Errorf("%s: %v", task, inferred)
		}
	}
}

// Either denial makes every run clash, so each class holds by default. Both cannot.
func TestRealizeIsConsistentAsAWhole(t *testing.T) {
	const text = birds + "A DisjointWith B\nDefault a: not A then Nothing\nDefault b: not B then Nothing\nx Type Sparrow"
	plugintest.Expect(t, New(), text, "entails | x Type A | default\nentails | x Type B | default")
	if result := plugintest.Ask(t, New(), text, "realize"); result.Report() != "x Type Fly\n" || len(result.Warnings) != 1 {
		t.Error(result.Report(), result.Warnings)
	}
}

func TestIndependentSuccessorsDoNotMultiply(t *testing.T) {
	plugintest.Expect(t, New(), repeat(24, "Car SubClassOf hasPart some Part%[1]d\nPart%[1]d SubClassOf Part")+`
Steel DisjointWith Plastic
Solid EquivalentTo hasPart some (Steel or Plastic)
Heavy EquivalentTo hasPart some Steel
Default steel: Part unless not Steel then Steel
Default plastic: Part unless not Plastic then Plastic`, `
		entails | Car SubClassOf Solid | default
		entails | Car SubClassOf Heavy | no`)
}

func TestLateExceptionsArePointedOut(t *testing.T) {
	const text = "Default flies: Bird unless Grounded then Fly\nDefault sick: Sick then Grounded\nx Type Bird and Sick\n"
	if report := plugintest.Ask(t, New(), text+"Priority: flies > sick", "entails", "x Type Fly").Report(); !strings.Contains(report, "flies fired before its exception x Type Grounded") {
		t.Error(report)
	}
	if report := plugintest.Ask(t, New(), text+"Priority: sick > flies", "entails", "x Type Fly").Report(); strings.Contains(report, "fired before") {
		t.Error(report)
	}
}

func TestGuardAllowsForRulesThatAreLeftOut(t *testing.T) {
	const old = nixon + "Rule: Quaker(?x), knows(?x, ?y), age(?y, ?n), swrlb:greaterThan(?n, 3) -> Republican(?x)\nann knows bob\nbob age 5\n"
	if result := plugintest.Check(t, New(), old, old+"ann Type Quaker"); result.Answer != plugins.Unknown && !result.Refused {
		t.Errorf("%+v", result)
	}
}

func TestBadInput(t *testing.T) {
	if _, err := plugintest.Run(t, New(), birds+"x Type Nothing", "realize"); !errors.Is(err, reason.ErrInconsistent) {
		t.Errorf("inconsistent: %v", err)
	}
	for question, want := range map[string]string{"Bird DisjointWith Fly": "of the form", "Bird SubClassOf Fly[0.5]": "fuzzy plugin"} {
		if _, err := plugintest.Run(t, New(), birds, "entails", question); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", question, err)
		}
	}
	// Two files can each bring a rule of one name.
	twins := kb.NewBase(kbtest.Statements(`Default("d" A Unless() B) Default("d" A Unless() C)`)...)
	if _, err := (plugin{}).Check(t.Context(), &plugins.Proposal{Request: plugins.Request{Base: twins}}); err == nil || !strings.Contains(err.Error(), `named "d"`) {
		t.Errorf("one name: %v", err)
	}
}

func TestGuard(t *testing.T) {
	const old = nixon + "dick Type Quaker and Republican\npat Type Quaker\nann knows pat\n"
	for added, want := range map[string]string{
		"bob Type Quaker":                     "",
		"dick Type Tall":                      "",
		"pat Type Republican and Monk":        "",
		"pat Type Nothing":                    "",
		"pat Type Republican":                 "ann, pat",
		"bob knows dick":                      "bob",
		"Default c: Pacifist then not Quaker": "ann, pat",
		"Pacifist SubClassOf knows only Quaker\npat knows eve\neve Type not Quaker": "ann, eve, pat",
	} {
		result := plugintest.Check(t, New(), old, old+added)
		if result.Refused != (want != "") || result.Final || result.Refused && !strings.Contains(result.Reason, "of "+want+" in") {
			t.Errorf("%s: %+v", added, result)
		}
	}
}
