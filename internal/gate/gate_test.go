package gate

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/owl"
)

var upper = kb.Leaf(kb.IRI, "urn:upper")

// statements reads the .kb language, with semicolons between statements. One that starts with ^ is in the upstream file.
func statements(text string) (all []kb.Term) {
	for line := range strings.SplitSeq(text, "; ") {
		line, imported := strings.CutPrefix(line, "^")
		doc, err := kbl.Read(&source.File{Name: "test.kb", Text: line})
		if err != nil {
			panic(err)
		}
		for _, s := range doc.Statements {
			if s.Kind() == kb.Declaration {
				continue
			} else if imported {
				s = kb.New(kb.Imported, upper, s)
			}
			all = append(all, s)
		}
	}
	return all
}

func policyOf(settings string) Policy {
	policy := Policy{}
	for setting := range strings.FieldsSeq(settings) {
		name, values, _ := strings.Cut(setting, "=")
		if err := policy.Set(name, strings.Split(values, ",")...); err != nil {
			panic(err)
		}
	}
	return policy
}

func versionOf(base *kb.Base) Version {
	return VersionOf(base, map[string]string{upper.Text(): "imports/upper.owl"})
}

func propose(old, next *kb.Base, policy Policy) *Proposal {
	both := old.Apply(kb.Change{Added: next.Statements(kb.AllBoxes)})
	return &Proposal{
		Old: versionOf(old), New: versionOf(next), Touched: kb.LogicalBoxes, Policy: policy,
		Plugins: []plugins.Plugin{owl.New(), conservative.New()}, Host: ask.NewHost(func() (*kb.Base, error) { return both, nil }, nil, nil),
	}
}

func judge(t *testing.T, p *Proposal) verdict.Verdict {
	t.Helper()
	v, err := Judge(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// summary gives the verdict and the kinds, with ! before those that are refused.
func summary(v verdict.Verdict) string {
	words := []string{v.Verdict}
	for _, kind := range v.Kinds {
		if slices.Contains(v.Details.RefusedKinds, kind) {
			kind = "!" + kind
		}
		words = append(words, kind)
	}
	if v.Objection == plugins.Unknown || v.Details.Final {
		words = append(words, v.Objection)
	}
	return strings.Join(words, " ")
}

const zoo = "^Organism SubClassOf Object; ^Limb SubClassOf Object; ^Organism SubClassOf hasPart some Object; ^Object DisjointWith Process; " +
	"Animal SubClassOf Organism; Bird SubClassOf Animal; Bat SubClassOf Animal; Wing SubClassOf Limb; " +
	"Flyer EquivalentTo Animal and hasPart some Wing"

// edit proposes to remove and add some statements, where the old version has the zoo and what is removed.
func edit(removed, added, settings string) *Proposal {
	kept := statements(zoo)
	return propose(kb.NewBase(slices.Concat(kept, statements(removed))...), kb.NewBase(slices.Concat(kept, statements(added))...), policyOf(settings))
}

func annotation(subject, property, value string) string {
	return fmt.Sprintf("AnnotationAssertion(%s <urn:kbctl:local#%s> %s)", property, subject, value)
}

func TestKinds(t *testing.T) {
	label := func(name string) string { return annotation(name, "rdfs:label", `"dodo"`) }
	deprecate := func(name string) string { return annotation(name, "owl:deprecated", `"true"^^xsd:boolean`) }
	const editorial = "gate=editorial"
	for _, c := range []struct{ name, removed, added, settings, want string }{
		{"a leaf", "", "Robin SubClassOf Bird", "", "accepted"},
		{"an edit of own terms", "", "Bat SubClassOf Flyer", "", "refused !own"},
		{"the same, editorial", "", "Bat SubClassOf Flyer", editorial, "accepted own"},
		{"an injection", "", "Limb SubClassOf hasPart some Object", editorial, "refused !upstream"},
		{"an injection through a new class", "", "X EquivalentTo hasPart some Limb; X SubClassOf Animal", editorial, "refused own !upstream"},
		{"an injection taken back", "Limb DisjointWith Organism", "", editorial, "accepted own"},
		{"own says whose a term is", "", "Bat SubClassOf Flyer", editorial + " own=urn:kbctl:local#W*", "refused !upstream"},
		{"upstream says whose a file is", "", "Limb DisjointWith Organism", editorial + " upstream=mirror/*", "accepted own"},
		{"a refreshed import", "", "^Limb DisjointWith Organism", "allow=imports", "accepted imports"},
		{"an import with an edit", "", "^Limb DisjointWith Organism; Bat SubClassOf Bird", "allow=imports", "refused imports !own"},
		{"an import that empties a class", "", "^Limb SubClassOf Process", editorial, "refused imports !unsatisfiable"},
		{"an axiom that moves out of an import", "^Limb DisjointWith Organism", "Limb DisjointWith Organism", "", "accepted"},
		{"a rename by label", "Dodo SubClassOf Bird; " + label("Dodo"), "Z1 SubClassOf Bird; " + label("Z1"), "allow=rename", "accepted rename"},
		{"a rename by axioms", "Dodo SubClassOf Bird", "Z1 SubClassOf Bird", "allow=rename", "accepted rename"},
		{
			"a rename by replacement, with a move", "Dodo SubClassOf Bird",
			"Z1 SubClassOf Bat; " + annotation("Dodo", "<"+replacedBy.Text()+">", "<urn:kbctl:local#Z1>"), "allow=rename", "refused !own rename",
		},
		{"no rename", "Dodo SubClassOf Bird", "Z1 SubClassOf Bat", "allow=rename", "refused !own"},
		{
			"a rename to an upstream term does not make that the team's", "Dodo SubClassOf Object; " + label("Dodo"),
			"Z1 SubClassOf Limb; " + label("Z1"), editorial + " own=urn:kbctl:local#D*", "refused rename !upstream",
		},
		{"an obsolete term", "Dodo SubClassOf Bird", deprecate("Dodo"), "allow=obsolete", "accepted obsolete"},
		{"one that others needed", "Dodo SubClassOf Bird; Chick SubClassOf Dodo; Chick SubClassOf Object", "Chick SubClassOf Object; " + deprecate("Dodo"), "allow=obsolete", "refused obsolete !own"},
		{"one that is still in use", "Dodo SubClassOf Bird", "Dodo SubClassOf Bat; " + deprecate("Dodo"), "allow=obsolete", "refused !own"},
		{"a repair", "Bat SubClassOf Process", "", "allow=repair", "accepted repair"},
		{"a repair that gains", "Bat SubClassOf Process", "Bird SubClassOf Flyer", "allow=repair", "refused !own"},
		{
			"a repair that gains in a roundabout way", "Bat SubClassOf Process",
			"Bird SubClassOf hasPart some X; X and Limb SubClassOf Wing", "allow=repair", "refused !own",
		},
		{"an injection and an edit in one axiom", "", "Limb SubClassOf Organism and hasPart some Bird", "allow=upstream", "refused !own upstream"},
		{"a new class that is empty", "", "X SubClassOf Bird and Process", editorial, "refused !unsatisfiable"},
		{"an accidental equivalence", "", "Glider EquivalentTo Organism and Animal and hasPart some Wing", editorial, "refused !equivalence"},
		{"the same, by default", "", "Glider EquivalentTo Organism and Animal and hasPart some Wing", "", "accepted equivalence"},
		{"a stated equivalence", "", "Glider EquivalentTo Flyer", editorial, "accepted"},
		{"a contradiction", "", "tom Type Bat; tom Type Process", editorial + " allow=unsatisfiable", "refused inconsistent"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := summary(judge(t, edit(c.removed, c.added, c.settings))); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestOnlyOverridesTheKindsNamed(t *testing.T) {
	for only, want := range map[string]string{"": verdict.Overridden, "own": verdict.Refused, "own unsatisfiable": verdict.Overridden} {
		p := edit("", "Bat SubClassOf Process; Bird SubClassOf Flyer", "")
		if p.Override, p.Only = "meant", strings.Fields(only); judge(t, p).Verdict != want {
			t.Errorf("only %q is not %s", only, want)
		}
	}
}

func TestAnUnvettedVersionIsTestedThoughNothingChanges(t *testing.T) {
	const facts = "tom Type Bat; tom Type Process"
	p := edit(facts, facts, "")
	if p.Unvetted = true; summary(judge(t, p)) != "refused inconsistent" {
		t.Error("it is not refused")
	}
}

func TestNoTimeIsNoAcceptance(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	v, err := Judge(ctx, edit("", "Limb SubClassOf hasPart some Object", "gate=editorial"))
	if err != nil || summary(v) != "refused unknown" {
		t.Errorf("got %q, %v", summary(v), err)
	}
}

func TestMerges(t *testing.T) {
	const editorial = "gate=editorial"
	for _, c := range []struct {
		name, ours string
		commits    []string // a reviewed one starts with !
		settings   string
		want       string
	}{
		{"reviewed, by default", "", []string{"!Bat SubClassOf Bird"}, "", "refused !reviewed"},
		{"reviewed, if allowed", "", []string{"!Bat SubClassOf Bird"}, "allow=reviewed", "accepted reviewed"},
		{"with an edit that no one saw", "", []string{"!Bat SubClassOf Bird", "Bird SubClassOf Flyer"}, "allow=reviewed", "refused !own reviewed"},
		{"an injection", "", []string{"!Limb DisjointWith Organism"}, editorial, "accepted reviewed"},
		{"an empty class", "", []string{"!Bat SubClassOf Process"}, editorial, "accepted reviewed"},
		{"an equivalence", "", []string{"!Glider EquivalentTo Organism and Flyer"}, editorial, "accepted reviewed"},
		{"on top of a new class", "", []string{"Bat SubClassOf X", "!X SubClassOf Bird"}, "allow=reviewed", "accepted reviewed"},
		{"on top of an edit of own terms", "Odd SubClassOf Object", []string{"Limb SubClassOf Odd", "!Odd DisjointWith Organism"}, editorial, "accepted own reviewed"},
		{"completed by a later edit", "Odd SubClassOf Object", []string{"Bat SubClassOf Bird", "!Odd DisjointWith Organism", "Limb SubClassOf Odd"}, editorial, "refused own reviewed !upstream"},
		{"after an injection that no one saw", "", []string{"Limb DisjointWith Organism", "!Bat SubClassOf Bird"}, editorial, "refused reviewed !upstream"},
		{"empty only together", "Bat DisjointWith Bird", []string{"!Bat SubClassOf Bird"}, editorial, "refused reviewed !unsatisfiable"},
		{"catching up", "", []string{"Limb DisjointWith Organism", "Bat SubClassOf Process"}, "", "accepted reviewed"},
		{"catching up, and empty only together", "Bat DisjointWith Bird", []string{"Bat SubClassOf Bird"}, "", "refused reviewed !unsatisfiable"},
	} {
		t.Run(c.name, func(t *testing.T) {
			merge, other := &Merge{CatchUp: strings.HasPrefix(c.name, "catching up")}, kb.NewBase(statements(zoo)...)
			old := other.Apply(kb.Change{Added: statements(c.ours)})
			for _, text := range c.commits {
				text, reviewed := strings.CutPrefix(text, "!")
				merge.Commits = append(merge.Commits, Commit{kb.Change{Added: statements(text)}, reviewed})
			}
			p := propose(old, replay(old, merge.Commits), policyOf(c.settings))
			p.Merge, merge.Other = merge, versionOf(replay(other, merge.Commits))
			if got := summary(judge(t, p)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestClassesThatWereReviewedAsEmptyAreNotSoAsEquivalent(t *testing.T) {
	p := edit("Bird SubClassOf Bat; Bat SubClassOf Process", "Bird SubClassOf Bat; Bat SubClassOf Bird", "gate=editorial")
	p.Merge = &Merge{Other: p.New, Commits: []Commit{{kb.Change{Added: statements("Bat SubClassOf Bird")}, true}}}
	if v := judge(t, p); !slices.Contains(v.Details.RefusedKinds, Equivalence) {
		t.Errorf("got %q", summary(v))
	}
}

func TestCuresAreTheSmallestSetsOfOwnEdits(t *testing.T) {
	for _, c := range []struct{ name, added, want string }{
		{"either of two", "X SubClassOf Bird; X SubClassOf Process", "X SubClassOf Bird | X SubClassOf Process"},
		{"one that two proofs share", "X SubClassOf Bird; X SubClassOf Wing; X SubClassOf Process", "X SubClassOf Process"},
		{"one for each proof", "Bat SubClassOf Process; Bat DisjointWith Animal", "Bat DisjointWith Animal & Bat SubClassOf Process"},
		{"not an upstream axiom", "^Limb DisjointWith Organism; Bat SubClassOf Wing", "Bat SubClassOf Wing"},
		{"none, if an import is at fault", "^Limb SubClassOf Process; Bat SubClassOf Bird", ""},
		{"of an injection", "X EquivalentTo hasPart some Limb; X SubClassOf Organism", "X EquivalentTo hasPart some Limb | X SubClassOf Organism"},
	} {
		t.Run(c.name, func(t *testing.T) {
			v := judge(t, edit("", c.added, "gate=editorial"))
			var got []string
			for _, cure := range v.Details.CuresOf(v.Witnesses[0]) {
				var axioms []string
				for _, axiom := range cure.Remove {
					axioms = append(axioms, strings.Replace(axiom.Axiom, "Animal DisjointWith Bat", "Bat DisjointWith Animal", 1))
				}
				got = append(got, strings.Join(slices.Sorted(slices.Values(axioms)), " & "))
			}
			if slices.Sort(got); strings.Join(got, " | ") != c.want {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestPropertyAxiomsDoNotCrowdOutTheRest(t *testing.T) {
	var old, added []string
	for i := range 2 * mostListed {
		old, added = append(old, fmt.Sprintf("Bat SubClassOf p%d some Wing", i)), append(added, fmt.Sprintf("Transitive: p%d", i))
	}
	kept := strings.Join(old, "; ")
	v := judge(t, edit(kept, kept+"; "+strings.Join(added, "; ")+"; X EquivalentTo hasPart some (hasPart some Wing); X SubClassOf Bird", ""))
	if first := v.Witnesses[0].Axiom; first != "hasPart some (hasPart some Wing) SubClassOf Bird" || !slices.Contains(v.Details.Unlisted, Own) {
		t.Errorf("the first witness is %q, and %v have more", first, v.Details.Unlisted)
	}
}

func TestARenamedAxiomIsNoEdit(t *testing.T) {
	label := func(name string) string { return annotation(name, "rdfs:label", `"dodo"`) }
	v := judge(t, edit("Dodo SubClassOf Bird; "+label("Dodo"), "Z1 SubClassOf Bird; Z1 SubClassOf Process; "+label("Z1"), "gate=editorial"))
	if edits := v.Witnesses[0].Edits(); len(edits) != 1 || len(v.Details.Cures) != 1 || !strings.HasSuffix(edits[0].Axiom, "SubClassOf Process") {
		t.Errorf("the edits are %v, and the cures %v", edits, v.Details.Cures)
	}
}
