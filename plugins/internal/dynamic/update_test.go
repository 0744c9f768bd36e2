package dynamic_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
)

// revise applies lists of effects in turn, with " ; " between the lists.
func revise(t *testing.T, base *kb.Base, revisions string, maxSize int) (*kb.Base, error) {
	t.Helper()
	state := must(dynamic.Open(t.Context(), base, show))
	for text := range strings.SplitSeq(revisions, " ; ") {
		effects := must(kbl.ParseEffects(&source.File{Name: "effects", Text: text}, kbl.NewNames(state.Base())))
		if _, obstacle, err := state.Resolve(t.Context(), effects); err != nil {
			return nil, err
		} else if obstacle != nil {
			t.Fatalf("%s is blocked by %s", text, show(obstacle.Condition))
		}
		outcome, err := state.Do(t.Context(), effects, maxSize)
		if err != nil {
			return nil, err
		}
		state = state.After(outcome.Change)
	}
	return state.Base(), nil
}

// The property tests show that updates are exact. These show that they are also fit to read.
func TestUpdatesReadWell(t *testing.T) {
	for _, c := range []struct{ name, base, revisions, want string }{
		{"the paper's example", "John Type Father and hasChild only Student ; John hasChild Peter", "Peter Type not Student",
			"John Type Father and hasChild only (Student or {Peter}) ; John hasChild Peter ; Peter Type not Student"},
		{"there and back", "John Type hasChild only Student ; John hasChild Peter", "Peter Type not Student ; Peter Type Student",
			"John Type hasChild only Student ; John hasChild Peter ; Peter Type Student"},
		{"several exceptions", "j Type r only S ; j r a ; j r b ; j r c", "a Type not S ; b Type not S ; c Type not S ; b Type S",
			"a Type not S ; b Type S ; c Type not S ; j Type r only (S or {a, c}) ; j r a ; j r b ; j r c"},
		{"an unknown old value", "John Type hasChild some Student ; Individual: Peter", "Peter Type not Student",
			"John Type hasChild some (Student or {Peter}) ; Peter Type not Student"},
		{"a superclass persists", "Student SubClassOf Person ; a Type Student", "a Type not Student",
			"a Type Person ; a Type not Student"},
		{"a constraint at a distance persists", "hasChild some Student SubClassOf PaysFees ; a Type Student", "a Type not Student",
			"a Type inverse hasChild only PaysFees ; a Type not Student"},
		{"domain and range persist", "r Domain A ; r Range B ; a r b", "a not r b",
			"a Type A ; a not r b ; b Type B"},
		{"a super-property persists", "r SubPropertyOf s ; a r b", "a not r b",
			"a not r b ; a s b"},
		{"a sub-property goes too", "r SubPropertyOf s ; a r b", "a not s b",
			"a not s b"},
		{"an inverse goes too", "r InverseOf s ; a r b", "b not s a",
			"b not s a"},
		{"a synonym goes too", "A EquivalentTo B ; a Type A", "a Type not B",
			"a Type not B"},
		{"what is entailed is left out", "Functional: on ; a on b ; Individual: c", "a not on b, a on c",
			"a on c"},
		{"counting", "a Type owns max 1 ; a owns b ; Individual: c", "a owns c",
			"a Type owns max 1 (not {c}) ; a owns b ; a owns c"},
		{"a definition is unfolded where it is reached", "D EquivalentTo A and B ; a Type D ; b Type D", "a Type not A",
			"a Type B ; a Type not A ; b Type D"},
		{"a disjunction is resolved", "a Type A or B ; a Type not A or C", "a Type A",
			"a Type A ; a Type B or C"},
		{"a link to what is known of another", "a Type r only B or C ; b Type not B ; a not r b", "a r b",
			"a Type C or r only (B or {b}) ; a r b ; b Type not B"},
		{"an anonymous individual might be the one", "_:x Type A ; a r _:x ; Individual: b", "b Type not A",
			"_:x Type A or {b} ; a r _:x ; b Type not A"},
		{"a transitive super-property is no obstacle to a removal", "r SubPropertyOf t ; Transitive: t ; a r b", "a not r b",
			"a not r b ; a t b"},
		{"data stay", "a age 5 ; a Type A and height some xsd:integer", "a Type not A",
			"a Type height some xsd:integer ; a Type not A ; a age 5"},
		{"annotations stay", `a Type r only A Annotations: rdfs:comment "told" ; a r b`, "b Type not A",
			`a Type r only (A or {b}) Annotations: rdfs:comment "told" ; a r b ; b Type not A`},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := showABox(must(revise(t, read(c.base), c.revisions, roomy))); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestANameOutlivesItsLastUse(t *testing.T) {
	after := must(revise(t, read("a Type A or r some B"), "a Type A", roomy))
	if got, want := showAll(after.Statements(kb.DeclarationBox), " ; "), "Class: B ; ObjectProperty: r"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLimitsOfAnUpdate(t *testing.T) {
	var crowd []string
	for i := range 50 {
		crowd = append(crowd, fmt.Sprintf("p%d Type r only A", i))
	}
	for _, c := range []struct{ base, want string }{
		{strings.Join(crowd, " ; ") + " ; a Type A", "more than 100 symbols"},
		{"HasKey(:A () (:id)) ; a Type A", "what becomes of a key"},
	} {
		_, err := revise(t, read(c.base), "a Type not A", 100)
		if _, undecided := errors.AsType[*reason.Undecided](err); !undecided || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want it undecided for %s", err, c.want)
		}
	}
}

func TestAnImportedFactIsNotChanged(t *testing.T) {
	fact := read("a Type A").Statements(kb.ABox)
	for i, statement := range fact {
		fact[i] = kb.New(kb.Imported, kb.Leaf(kb.IRI, "http://example.org/other"), statement)
	}
	_, err := revise(t, read("").Apply(kb.Change{Added: fact}), "a Type not A", roomy)
	if err == nil || !strings.Contains(err.Error(), `"a Type A", which is imported from http://example.org/other`) {
		t.Errorf("got %v", err)
	}
}
