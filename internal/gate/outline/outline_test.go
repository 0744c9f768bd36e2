package outline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

// witness makes one from its text and its causes, of which those that start with + are added.
func witness(kind, text string, because ...string) verdict.Witness {
	return verdict.Witness{Kind: kind, Change: "gained", Axiom: text, OWL: text, Because: each(because, func(text string) verdict.Cause {
		if text, added := strings.CutPrefix(text, "+"); added {
			return verdict.Cause{Axiom: text, OWL: text, Edit: "added"}
		}
		return verdict.Cause{Axiom: text, OWL: text}
	})}
}

func lines(sections []Section) (all []string) {
	for _, s := range sections {
		heading, _, _ := strings.Cut(s.Heading, ":")
		all = append(all, "# "+heading)
		for _, row := range slices.Concat(s.Blocks...) {
			axioms := strings.Join(each(row.Axioms, func(c verdict.Cause) string { return c.Axiom }), ", ")
			all = append(all, strings.Join(strings.Fields(row.Label+" "+axioms+" "+row.Remark), " "))
		}
	}
	return all
}

func TestTheUnexpectedLeadsAndNoEditIsItsOwnWitness(t *testing.T) {
	empty, inherited := witness(gate.Unsatisfiable, "E<0", "+E<F", "F<0"), witness(gate.Own, "A<G", "+A<B", "B<G")
	empty.Similar, inherited.Similar = 1, 2
	v := verdict.Verdict{
		Witnesses: []verdict.Witness{witness(gate.Own, "A<B", "+A<B"), witness(gate.Own, "P<Q", "+P<Q"), witness(gate.Equivalence, "C=D", "+C<D", "D<C"), empty},
		Details: verdict.Details{
			RefusedKinds: []string{gate.Equivalence, gate.Own, gate.Unsatisfiable}, SideEffectCount: 6,
			SideEffects: []verdict.Witness{
				witness(gate.Own, "K<L", "+K<M", "M<L"), inherited, witness(gate.Own, "A<H", "+A<B", "B<H"), witness(gate.Equivalence, "C<D", "+C<D"),
			},
			FurtherClasses: map[string][]verdict.Term{"E<0": {{Text: "E2"}}},
			Cures:          []verdict.Cure{{Witness: "E<0", Remove: empty.Edits()}},
		},
	}
	want := []string{
		"# unsatisfiable (refused)", "gained E<0", "because E<F, F<0", "also unsatisfiable, for want of it: E2", "to cure it, drop the added axiom",
		"# equivalence (refused)", "gained C=D", "because C<D, D<C",
		"# 5 side effects", "edit A<B", "causes 4 side effects", "gained A<G and so 2 more along the hierarchy", "with B<G", "gained A<H",
		"edit K<M", "gained K<L", "with M<L",
		"# own (refused)", "edit P<Q",
	}
	if got := lines(Short(v)); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestAReviewerSeesAllThatIsCutForAnEditor(t *testing.T) {
	v := verdict.Verdict{Details: verdict.Details{RefusedKinds: []string{gate.Upstream}}}
	for i := range 20 {
		v.Witnesses = append(v.Witnesses, witness(gate.Upstream, fmt.Sprint("U", i, "<V"), fmt.Sprint("+U", i, "<A"), "A<V"))
	}
	if short := lines(Short(v)); !slices.Contains(short, "and 14 more; --json lists them") || slices.Contains(short, "gained U19<V") {
		t.Errorf("an editor sees %q", short)
	}
	if full := lines(Full(v)); !slices.Contains(full, "gained U19<V") {
		t.Errorf("a reviewer sees %q", full)
	}
}

func TestAMoveToAnotherNamespaceIsOneRow(t *testing.T) {
	pair := func(from, to string) verdict.Rename {
		return verdict.Rename{Old: verdict.Term{Text: from, IRI: from}, New: verdict.Term{Text: to, IRI: to}}
	}
	got := lines(Short(verdict.Verdict{Details: verdict.Details{Renamed: []verdict.Rename{pair("a/1", "b/1"), pair("a/tmp", "a/3"), pair("a/2", "b/2")}}}))
	if want := []string{"# rename (allowed)", "2 terms move from <a/> to <b/>", "a/tmp is now a/3"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
