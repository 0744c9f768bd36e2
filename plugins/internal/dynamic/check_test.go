package dynamic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/dynamic"
)

func TestCheck(t *testing.T) {
	const setA = " ; Action go(?x): then ?x Type A"
	for _, c := range []struct{ base, want string }{
		{"A EquivalentTo r some B" + setA, `the action go has the effect "?x Type A", but A is defined, as r some B`},
		{"A EquivalentTo S ; S EquivalentTo r some B" + setA, "A is defined"},
		{"DisjointUnion(:A :B :C)" + setA, "A is defined"},
		{"A EquivalentTo r some C ; C EquivalentTo r some C" + setA, "A is defined"},
		{"A EquivalentTo r some A" + setA, ""},
		{"A EquivalentTo r some C ; C EquivalentTo s some A" + setA, ""},
		{"A EquivalentTo r some B ; A EquivalentTo s some B" + setA, ""},
		{"A EquivalentTo B" + setA, ""},
		{"Action go(?x): then ?x Type r some B", "but an effect is"},
		{"Action go(?x): then ?x Type Thing", "but an effect is"},
		{"Action go(?x): then ?x age 5", "but an effect is"},
		{"Action go(?x): if ?x Type A[0.5] then ?x Type B", "uses the fuzzy cut"},
		{"Action go(): then _:x Type B", "uses the anonymous individual"},
		{"Transitive: t ; r SubPropertyOf t ; Action go(?x): then ?x r ?x", "which reaches t, a transitive or chained property"},
		{"Transitive: t ; t SubPropertyOf r ; Action go(?x): then ?x not r ?x", "which reaches t"},
		{"r o s SubPropertyOf t ; q InverseOf s ; Action go(?x): then ?x q ?x", "which reaches s"},
		{"Transitive: t ; t SubPropertyOf r ; Action go(?x): then ?x r ?x", ""},
		{"Procedure p(): q() ; Procedure q(): p()*", "the procedure p calls itself"},
		{"Action go(): if possibly(go(), true) then a Type A", "the action go calls itself"},
		{"Procedure p(): goo(a)" + setA, `calls goo, which is neither an action nor a procedure; did you mean "go"?`},
		{"Procedure p(): go()" + setA, "it takes 1, not 0"},
		{"Action go(?x): then ?x Type A, ?x Type not A", "the action go can run in no state: its effects contradict each other"},
		{"r SubPropertyOf s ; Action go(?x): then ?x r ?x, ?x not s ?x", "its effects contradict each other"},
		{"A DisjointWith B ; Action go(?x): then ?x Type A, ?x Type B", `it would break the constraint "A DisjointWith B"`},
		{"Functional: r ; Action go(?x, ?y, ?z): then ?x r ?y, ?x r ?z", `it would break the constraint "Functional: r"`},
		{"A DisjointWith B ; Action go(?x): if ?x Type A, ?x Type B then ?x Type C", `its precondition "?x Type B" cannot hold`},
		{"Procedure p(?x): go(?x); test(?x Type not A)" + setA, "the procedure p can run in no state"},
		{"Colour EquivalentTo {red, green} ; Action paint(?x, ?c): if ?c Type Colour then ?x has ?c", ""},
		{"a Type not A ; Action go(): if a Type A then a Type B", ""},
	} {
		faults := must(dynamic.Check(t.Context(), read(c.base), show))
		if got := fmt.Sprint(faults); !strings.Contains(got, c.want) || c.want == "" && len(faults) > 0 {
			t.Errorf("%s\ngot  %s\nwant %s", c.base, got, c.want)
		}
	}
}

// Readers refuse these within a file, but a patch or a merge can bring them together.
func TestCheckOfWhatNoFileHolds(t *testing.T) {
	x := kb.Leaf(kb.Parameter, "x")
	action := func(parameters ...kb.Term) kb.Term {
		effect := kb.New(kb.ClassAssertion, kbtest.Class("A"), x)
		return kb.New(kb.Action, kb.Leaf(kb.Text, "go"), kb.New(kb.Parameters, parameters...), kb.New(kb.Preconditions), kb.New(kb.Effects, effect))
	}
	for want, definitions := range map[string][]kb.Term{
		"is defined more than once":                   {action(x), action(x, kb.Leaf(kb.Parameter, "y"))},
		"has two parameters of the same name":         {action(x, x)},
		"uses ?x, which is not one of its parameters": {action()},
	} {
		faults := must(dynamic.Check(t.Context(), read("").Apply(kb.Change{Added: definitions}), show))
		if got := fmt.Sprint(faults); got != "[the action go "+want+"]" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
