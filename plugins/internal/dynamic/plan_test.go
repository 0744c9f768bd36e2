package dynamic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/plugins/internal/dynamic"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/program"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/search"
)

// Nothing says that one cannot stand in several places, so these walks can lead to 3^12 deltas.
func TestIterationWhereLittleIsKnown(t *testing.T) {
	text, walks, places := "Action walk(?x, ?y): if me on ?x then me not on ?x, me on ?y ; me on p0", []string(nil), []string(nil)
	for i := range 12 {
		walks, places = append(walks, fmt.Sprintf("walk(p%d, p%d)", i, (i+1)%12)), append(places, fmt.Sprint("me on p", i))
	}
	base := read(text + " ; Class: Lost ; Procedure move(): " + strings.Join(walks, " | "))
	state := must(dynamic.Open(t.Context(), base, show))
	for formula, want := range map[string]bool{
		"after(move()*, " + strings.Join(places, " || ") + ")":     true,
		"after(move()*, " + strings.Join(places[1:], " || ") + ")": false,
		"possibly(move()*, me on p11)":                             true,
		"possibly(move()*, me Type Lost)":                          false,
	} {
		if got := must(state.Holds(t.Context(), parse(base, formula))); got != want {
			t.Errorf("%s: got %v", formula, got)
		}
	}
}

func TestPlan(t *testing.T) {
	// With 3,000 individuals, adopt has more instances than grounding allows.
	var crowd strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&crowd, "p%d next p%d ; ", i, i+1)
	}
	for _, c := range []struct{ name, base, goal, want string }{
		{"only what is relevant is grounded",
			crowd.String() + "Action adopt(?p, ?c): if ?p Type Vetted then ?p hasChild ?c ; Action vet(?p): then ?p Type Vetted",
			"p1 hasChild p2", "vet(p1); adopt(p1, p2)"},
		{"only what is reachable is grounded",
			crowd.String() + "me at p2997 ; Action walk(?w, ?x, ?y): if ?w at ?x, ?x next ?y then ?w not at ?x, ?w at ?y",
			"me Type at some (inverse next value p2998)", "walk(me, p2997, p2998); walk(me, p2998, p2999)"},
		{"a constraint orders the steps",
			"Student SubClassOf Person ; Individual: a ; Action enrol(?x): then ?x Type Student ; Action register(?x): then ?x Type Person",
			"a Type Student", "register(a); enrol(a)"},
		{"an inferred precondition",
			"Cat SubClassOf Animal ; a Type Cat ; Action feed(?x): if ?x Type Animal then ?x Type Fed", "a Type Fed", "feed(a)"},
		{"what is not known is not false",
			"Individual: a ; Action go(?x): if ?x Type not Busy then ?x Type Done", "a Type Done", "none"},
		{"a defined goal that holds at first must hold at last",
			"Home EquivalentTo at value h ; me at h ; Action shop(): then me not at h, me Type Fed ; Action return(): then me at h",
			"me Type Home && me Type Fed", "shop(); return()"},
		{"a program in a precondition",
			"Individual: a ; Action arm(?x): then ?x Type Armed ; Action fire(?x): if ?x Type Armed then ?x Type Fired ; " +
				"Action report(?x): if possibly(fire(?x), true) then ?x Type Ready", "a Type Ready", "arm(a); report(a)"},
		{"a program in the goal",
			"Individual: a ; Action arm(?x): then ?x Type Armed ; Action fire(?x): if ?x Type Armed then ?x Type Fired",
			"possibly(fire(a), true)", "arm(a)"},
		{"an operation makes room for another",
			"Functional: at ; me at h ; Individual: w ; Operation leave(?x): remove me at ?x ; Operation go(?x): add me at ?x", "me at w", "leave(h); go(w)"},
		{"only the relevant operations are grounded",
			crowd.String() + "Functional: hasMother ; Operation adopt(?p, ?c): if ?p Type Vetted add ?c hasMother ?p ; Operation vet(?p): add ?p Type Vetted ; " +
				"Operation part(?p, ?c): remove ?c hasMother ?p", "p2 hasMother p1", "vet(p1); adopt(p1, p2)"},
		{"a value from the goal",
			"DataProperty: status ; Individual: a ; Operation set(?x, ?s): add ?x status ?s", `a status "sent"`, `set(a, "sent")`},
		{"a variable for stated values",
			`DataProperty: tag ; a tag "x" ; a tag "y" ; Individual: b ; Operation copy(?from, ?to): each ?t if ?from tag ?t add ?to tag ?t remove ?from tag ?t`,
			`b tag "x" && b tag "y" && !(a tag "x")`, "copy(a, b)"},
		{"a variable for the members of a class",
			crowd.String() + "Cat SubClassOf Pet ; p7 Type Cat ; Operation feed(): each ?x if ?x Type Pet add ?x Type Fed", "p7 Type Fed && !(p8 Type Fed)", "feed()"},
	} {
		t.Run(c.name, func(t *testing.T) {
			base := read(c.base)
			state := must(dynamic.Open(t.Context(), base, show))
			plan, found, err := state.Plan(t.Context(), parse(base, c.goal), must(state.Abilities()), search.Options{Budget: roomy})
			got := "none"
			if found {
				got = show(program.Sequence(plan...))
			}
			if err != nil || got != c.want {
				t.Errorf("got %s, %v; want %s", got, err, c.want)
			}
		})
	}
}

// A blind search would go through 2^30 states for each of these.
func TestTheHeuristicSeesThroughDefinedClasses(t *testing.T) {
	text, parcels := "Action send(?p, ?d): if ?p Type Parcel, ?d Type Place then ?p at ?d ; north Type Place ; south Type Place ; lost Type Place", []string(nil)
	for i := range 30 {
		parcels = append(parcels, fmt.Sprint("p", i))
		text += fmt.Sprintf(" ; p%d Type Parcel ; job wants p%[1]d", i)
	}
	text += " ; job Type wants only {" + strings.Join(parcels, ", ") + "} ; north Type Depot ; south Type Depot ; Stored EquivalentTo at some Depot" +
		" ; Done EquivalentTo wants only (at value north) ; Action bill(?j): if ?j wants p0, ?j Type Done then ?j Type Billed"
	base := read(text)
	for goal, want := range map[string]int{
		strings.Join(parcels, " Type Stored && ") + " Type Stored": 30,
		"job Type Done":   30,
		"job Type Billed": 31,
	} {
		state := must(dynamic.Open(t.Context(), base, show))
		if plan, _, err := state.Plan(t.Context(), parse(base, goal), must(state.Abilities()), search.Options{Budget: 10_000}); err != nil || len(plan) != want {
			t.Errorf("%s: got %d steps, %v; want %d", goal, len(plan), err, want)
		}
	}
}

func TestTheHeuristicSeesWhatOperationsLetBeInferred(t *testing.T) {
	text, parcels := "Stored EquivalentTo at some Depot ; north Type Depot ; south Type Depot ; Depot SubClassOf Place ; lost Type Place ; "+
		"Operation send(?p, ?d): if ?p Type Parcel, ?d Type Place add ?p at ?d", []string(nil)
	for i := range 30 {
		text, parcels = text+fmt.Sprintf(" ; p%d Type Parcel", i), append(parcels, fmt.Sprintf("p%d Type Stored", i))
	}
	base := read(text)
	state := must(dynamic.Open(t.Context(), base, show))
	goal := parse(base, strings.Join(parcels, " && "))
	if plan, _, err := state.Plan(t.Context(), goal, must(state.Abilities()), search.Options{Budget: 10_000}); err != nil || len(plan) != 30 {
		t.Errorf("got %d steps, %v; want 30", len(plan), err)
	}
}
