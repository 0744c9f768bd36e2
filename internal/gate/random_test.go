package gate

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/naive"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
)

var times = flag.Int("times", 1, "run this many times as many random cases")

// A mix is a random commit with edits of several kinds. The classes U, V and W and the property r
// are upstream. A, B, C and D are the team's, X is new, C may become Y, and D may be made obsolete.
type mix struct {
	*naive.Generator
	role string
	// The axioms of the upstream file and of the team's, before and after. Reviewed ones are among the team's new ones.
	oldUpstream, oldOwn, upstream, own, reviewed []kb.Term
	deprecated                                   bool
}

var (
	isOurs   = naive.Among("ABCDXY")
	labelled = naive.Names("CY")
	dodo     = naive.Names("D")[0]
)

// inclusion returns one over the given classes. Most are simple, as in an ontology.
func (m *mix) inclusion(subjects, others string) kb.Term {
	m.Names = subjects + m.role
	sub := m.Class(m.IntN(5) / 4)
	m.Names = others + m.role
	super := m.Class(m.IntN(2))
	if sub == super || sub == kb.Thing {
		return m.inclusion(subjects, others)
	}
	return kb.New(kb.SubClassOf, sub, super)
}

func newMix(seed int) *mix {
	m := &mix{Generator: naive.NewGenerator(seed, []kb.Kind{kb.ObjectIntersectionOf, kb.ObjectUnionOf, kb.ObjectComplementOf}, "")}
	if seed%3 == 0 {
		m.Kinds, m.role = naive.ALC, "r"
	}
	m.oldUpstream = []kb.Term{m.inclusion("UV", "VW")}
	for _, class := range "ABCD" {
		m.oldOwn = append(m.oldOwn, m.inclusion(string(class), "ABCUVW"))
	}
	sometimes := func() bool { return m.IntN(4) == 0 }
	if sometimes() {
		m.oldOwn = append(m.oldOwn, m.inclusion("ABU", "ABDV"), kbtest.Statement("SubClassOf(B ObjectComplementOf(B))"))[:5+m.IntN(2)]
	}
	m.upstream, m.own = slices.Clone(m.oldUpstream), slices.Clone(m.oldOwn)
	if sometimes() {
		m.upstream = append(m.upstream, m.inclusion("UVW", "UVW"))[m.IntN(2):]
	}
	if at := len(m.own) - 1; at == 5 || sometimes() {
		at -= m.IntN(2) * m.IntN(at+1)
		m.own = slices.Delete(m.own, at, at+1)
	}
	for _, edit := range [][]string{{"AB", "ABCUV"}, {"UVW", "ABUVW"}, {"AUV", "X", "X", "BVW"}} {
		for i, wanted := 0, sometimes(); wanted && i < len(edit); i += 2 {
			m.own = append(m.own, m.inclusion(edit[i], edit[i+1]))
		}
	}
	if m.deprecated = sometimes(); m.deprecated && !sometimes() {
		m.own = keep(m.own, func(axiom kb.Term) bool { return !slices.Contains(kb.Signature(axiom), dodo) })
	}
	if sometimes() {
		m.own = renamed(m.own, renaming{labelled[0]: labelled[1]})
	}
	if sometimes() {
		m.reviewed = keep([]kb.Term{m.inclusion("ABU", "ABVW")}, func(axiom kb.Term) bool { return !slices.Contains(m.oldOwn, axiom) })
		m.own = append(m.own, m.reviewed...)
	}
	return m
}

func renamed(axioms []kb.Term, r renaming) (result []kb.Term) {
	for _, axiom := range axioms {
		result = append(result, r.apply(axiom))
	}
	return result
}

func (m *mix) String() string {
	show := func(axioms []kb.Term) string { return strings.ReplaceAll(kbtest.Show(axioms...), "\n", " ") }
	return fmt.Sprintf("\nupstream: %s\n      to: %s\n     own: %s\n      to: %s\nreviewed: %s\nD is deprecated: %v",
		show(m.oldUpstream), show(m.upstream), show(m.oldOwn), show(m.own), show(m.reviewed), m.deprecated)
}

func (m *mix) old() []kb.Term  { return slices.Concat(m.oldUpstream, m.oldOwn) }
func (m *mix) next() []kb.Term { return slices.Concat(m.upstream, m.own) }

func (m *mix) proposal(policy Policy) *Proposal {
	base := func(upstream, own []kb.Term, annotations string) *kb.Base {
		all := slices.Concat(own, kbtest.Statements(annotations))
		for _, axiom := range upstream {
			all = append(all, kb.New(kb.Imported, upper, axiom))
		}
		return kb.NewBase(all...)
	}
	annotations := `AnnotationAssertion(rdfs:label Y "c")`
	if m.deprecated {
		annotations += ` AnnotationAssertion(owl:deprecated D "true"^^xsd:boolean)`
	}
	for _, name := range naive.Names("ABCDXY") {
		policy[OwnSetting] += name.Text() + "\n"
	}
	p := propose(base(m.oldUpstream, m.oldOwn, `AnnotationAssertion(rdfs:label C "c")`), base(m.upstream, m.own, annotations), policy)
	if len(m.reviewed) > 0 {
		p.Merge = &Merge{Other: p.New, Commits: []Commit{{kb.Change{Added: m.reviewed}, true}}}
	}
	return p
}

// An oracle follows the definition of the kinds to the letter, on whole versions, by listing all types.
// Where that leaves room, a kind is possible without being certain.
type oracle struct {
	t                 *testing.T
	certain, possible map[string]bool
	// conservative says that the change as a whole has no witness, and gaveUp that the input is too large.
	conservative, gaveUp bool
}

func (o *oracle) gains(from, to, names []kb.Term) bool {
	if o.gaveUp || !slices.ContainsFunc(to, func(axiom kb.Term) bool { return !slices.Contains(from, axiom) }) {
		return false
	}
	has, ok := naive.HasALCWitness(from, to, names)
	o.gaveUp = !ok
	return has
}

func (o *oracle) differ(a, b, names []kb.Term) bool {
	return o.gains(a, b, names) || o.gains(b, a, names)
}

func (o *oracle) prove(kind string, holds bool) { o.certain[kind], o.possible[kind] = holds, holds }

func (o *oracle) entailment(axioms []kb.Term) func(sub, super kb.Term) bool {
	r := reason.New(axioms)
	return func(sub, super kb.Term) bool {
		entailed, err := r.Entails(o.t.Context(), kb.New(kb.SubClassOf, sub, super))
		if err != nil {
			o.t.Fatal(err)
		}
		return entailed
	}
}

// ends compares the named classes of two versions.
func (o *oracle) ends(old, next []kb.Term) (emptied, merged, repaired bool) {
	was, is, balance := o.entailment(old), o.entailment(next), 0
	classes := keep(namesOf(slices.Concat(old, next)), func(name kb.Term) bool { return name.Kind() == kb.Class })
	for i, a := range classes {
		wasEmpty, isEmpty := was(a, kb.Nothing), is(a, kb.Nothing)
		if isEmpty && !wasEmpty {
			emptied, balance = true, balance+1
		} else if wasEmpty && !isEmpty {
			balance--
		}
		for _, b := range append(slices.Clone(classes[:i]), kb.Thing) {
			merged = merged || !isEmpty && is(a, b) && is(b, a) && (wasEmpty || !was(a, b) || !was(b, a))
		}
	}
	return emptied, merged, balance < 0
}

// consult takes the pairs that the gate gives for a claim to be checked, since axioms may match in several ways.
func consult(t *testing.T, m *mix, pairs renaming) *oracle {
	o := &oracle{t: t, certain: map[string]bool{}, possible: map[string]bool{}}
	old, next := m.old(), m.next()
	names := namesOf(old)
	o.conservative = !o.differ(old, next, names)
	emptied, merged, repaired := o.ends(old, next)
	o.prove(Unsatisfiable, emptied)
	o.prove(Equivalence, merged)

	own := slices.Concat(m.oldOwn, m.reviewed)
	at := slices.Concat(m.oldUpstream, own)
	o.prove(Reviewed, o.differ(old, at, names))
	if len(m.reviewed) > 0 {
		o.certain[Unsatisfiable], o.certain[Equivalence], _ = o.ends(at, next)
		o.certain[Unsatisfiable], o.certain[Equivalence] = o.certain[Unsatisfiable] && emptied, o.certain[Equivalence] && merged
		o.possible[Reviewed] = o.possible[Reviewed] || emptied || merged
	}
	o.prove(Imports, o.differ(at, slices.Concat(m.upstream, own), names))
	at = slices.Concat(m.upstream, own)

	for former, name := range pairs {
		if slices.Contains(namesOf(next), former) || slices.Contains(namesOf(slices.Concat(old, at)), name) || len(pairs.inverse()) < len(pairs) {
			t.Fatalf("%v is no rename: %v", pairs, m)
		}
	}
	o.prove(Rename, len(pairs) > 0)
	at, names = renamed(at, pairs), renamed(names, pairs)

	if m.deprecated && slices.Contains(names, dodo) && !slices.ContainsFunc(next, func(axiom kb.Term) bool {
		return slices.Contains(kb.Signature(axiom), dodo) && axiom != kb.New(kb.SubClassOf, dodo, kb.Thing)
	}) {
		all := names
		names = keep(names, func(name kb.Term) bool { return name != dodo })
		o.possible[Obsolete] = o.differ(at, next, all)
		o.certain[Obsolete] = o.possible[Obsolete] && !o.differ(at, next, names)
	}

	gained, lost := o.gains(at, next, names), o.gains(next, at, names)
	if repaired && lost && !gained {
		o.prove(Repair, true)
		return o
	}
	foreign := keep(names, func(name kb.Term) bool { return !isOurs(name) })
	o.prove(Upstream, o.gains(at, next, foreign))
	o.prove(Own, gained || lost)
	// Any injection can be padded with an own term, so beside one it takes more than that to be sure of the kind own.
	if o.certain[Upstream] && !lost {
		o.certain[Own] = m.role == "" && o.gains(slices.Concat(at, o.consequences(next, foreign)), next, names)
	}
	return o
}

// consequences returns all that axioms without properties say of some classes.
func (o *oracle) consequences(axioms, classes []kb.Term) (found []kb.Term) {
	entails := o.entailment(axioms)
	for members := range 1 << len(classes) {
		parts := slices.Clone(classes)
		for i, class := range parts {
			if members>>i&1 == 0 {
				parts[i] = kb.New(kb.ObjectComplementOf, class)
			}
		}
		if kind := kb.New(kb.ObjectIntersectionOf, parts...); entails(kind, kb.Nothing) {
			found = append(found, kb.New(kb.SubClassOf, kind, kb.Nothing))
		}
	}
	return found
}

func pairsOf(v verdict.Verdict) renaming {
	pairs := renaming{}
	for _, r := range v.Details.Renamed {
		pairs[kb.Leaf(kb.Class, r.Old.IRI)] = kb.Leaf(kb.Class, r.New.IRI)
	}
	return pairs
}

// Each kind that a mixed commit holds is barred in turn, with all the others allowed: by the policy, and by an override.
func TestNoAllowedKindSmugglesInAnother(t *testing.T) {
	caught, landed := map[string]int{}, 0
	for seed := range 400 * *times {
		m := newMix(seed)
		if slices.ContainsFunc([][]kb.Term{m.old(), m.next(), slices.Concat(m.old(), m.reviewed), slices.Concat(m.upstream, m.oldOwn, m.reviewed)}, func(axioms []kb.Term) bool {
			return reason.New(axioms).RequireConsistent(t.Context()) != nil
		}) {
			continue
		}
		allowing := func(kinds []string) *Proposal { return m.proposal(Policy{AllowSetting: strings.Join(kinds, "\n")}) }
		free := judge(t, allowing(Kinds))
		o := consult(t, m, pairsOf(free))
		if o.gaveUp {
			continue
		}
		for _, kind := range free.Kinds {
			if !o.possible[kind] {
				t.Fatalf("seed %d is not of the kind %s: %v", seed, kind, m)
			}
		}
		held := keep(Kinds, func(kind string) bool { return o.possible[kind] })
		if v := judge(t, allowing(held)); v.Verdict != verdict.Accepted {
			t.Fatalf("seed %d is %s, though %v are allowed: %v", seed, summary(v), held, m)
		}
		landed++
		for _, barred := range keep(held, func(kind string) bool { return o.certain[kind] && (!o.conservative || !isStep(kind)) }) {
			others := keep(Kinds, func(kind string) bool { return kind != barred })
			overriding := allowing(nil)
			overriding.Override, overriding.Only = "meant", others
			proposals := []*Proposal{allowing(others), overriding}
			if barred == Equivalence {
				proposals = []*Proposal{m.proposal(Policy{GateSetting: "editorial", AllowSetting: Unsatisfiable + "\n" + Upstream})}
			}
			for _, p := range proposals {
				v := judge(t, p)
				if v.Verdict != verdict.Refused || !slices.Contains(v.Details.RefusedKinds, barred) {
					t.Fatalf("seed %d is %s, though it holds %s (override: %q): %v", seed, summary(v), barred, p.Override, m)
				}
				checkCures(t, m, v)
			}
			caught[barred] += min(len(held)-1, 1)
		}
	}
	if len(caught) < len(Kinds)-1 || slices.Min(slices.Collect(maps.Values(caught))) < 3 || landed < 200 {
		t.Errorf("of %d commits, too few mix each kind with another: %v", landed, caught)
	}
}

// checkCures tries every set of the team's added axioms that is no larger than a cure.
func checkCures(t *testing.T, m *mix, v verdict.Verdict) {
	added := kb.NewBase(renamed(m.old(), pairsOf(v))...).Apply(kb.Change{Added: m.upstream}).Diff(kb.NewBase(m.own...)).Added
	added = keep(added, func(axiom kb.Term) bool { return !slices.Contains(m.old(), axiom) })
	for _, w := range v.Witnesses {
		if w.Kind != Unsatisfiable && w.Kind != Upstream || !slices.Contains(v.Details.RefusedKinds, w.Kind) {
			continue
		}
		heals := func(removed []kb.Term) bool {
			entailed, err := reason.New(keep(m.next(), func(axiom kb.Term) bool { return !slices.Contains(removed, axiom) })).Entails(t.Context(), kbtest.Statement(w.OWL))
			return !entailed && err == nil
		}
		least := 0
		for set := range 1 << len(added) {
			removed := keep(added, func(axiom kb.Term) bool { return set>>slices.Index(added, axiom)&1 == 1 })
			if (least == 0 || len(removed) < least) && heals(removed) {
				least = len(removed)
			}
		}
		cures := v.Details.CuresOf(w)
		if least > 0 && len(cures) == 0 {
			t.Fatalf("%s has a cure that is not given: %v", w.Axiom, m)
		}
		for _, cure := range cures {
			var removed []kb.Term
			for _, axiom := range cure.Remove {
				removed = append(removed, kbtest.Statement(axiom.OWL))
			}
			if len(removed) != least || !heals(removed) {
				t.Fatalf("%v is no smallest cure of %s: %v", cure.Remove, w.Axiom, m)
			}
		}
	}
}
