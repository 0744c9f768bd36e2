package repo

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/internal/reason/oracle"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/owl"
)

// renamed gives some names of an axiom a suffix.
func renamed(t kb.Term, suffix func(name kb.Term) string) kb.Term {
	if t.Kind().IsEntity() && !t.IsBuiltIn() {
		return kb.Leaf(t.Kind(), t.Text()+suffix(t))
	}
	return t.Map(func(arg kb.Term) kb.Term { return renamed(arg, suffix) })
}

func TestAnExcerptAcceptsOnlyWhatTheWholeWould(t *testing.T) {
	r := newRepo(t, "SubClassOf(Start Thing)")
	g, accepted, declined := oracle.NewGenerator(5, oracle.Booleans|oracle.Inverses|oracle.Counting|oracle.Hierarchy|oracle.Chains|oracle.Assertions|oracle.Nominals), 0, 0
	for step := range 40 {
		// The walk has three parts with names of their own, so that a module is not the whole.
		at := head(t, r)
		old := must(r.Load(t.Context(), at, kb.AllBoxes))(t)
		part := func(kb.Term) string { return fmt.Sprint(step % 3) }
		for range 4 {
			var added []kb.Term
			for _, axiom := range g.Axioms(1 + step%2) {
				fresh := kb.Signature(axiom)
				added = append(added, renamed(axiom, func(name kb.Term) string {
					if name == fresh[step%len(fresh)] {
						return "new"
					}
					return part(name)
				}))
			}
			change := old.Diff(old.Apply(kb.Change{Added: added}))
			excerpt := must(r.excerpt(t.Context(), candidate{old: Version{Revision: at}, change: change}))(t)
			if excerpt == nil {
				continue
			}
			for _, axiom := range module.NewIndex(old.Axioms(kb.LogicalBoxes)).Bottom(kb.Signature(change.Added...)) {
				if !slices.Contains(excerpt.Module, axiom) && len(change.Added) > 0 {
					t.Fatalf("the excerpt for %s lacks %s", kbtest.Show(added...), kbtest.Show(axiom))
				}
			}
			proposal := &gate.Proposal{
				Old: gate.VersionOf(old, nil), New: gate.VersionOf(old.Apply(change), nil), Touched: touched(change),
				Plugins: []plugins.Plugin{owl.New(), conservative.New()}, Host: r.Host(t.Context(), at),
			}
			if !excerpt.Accepts(t.Context(), proposal) {
				declined++
				continue
			}
			accepted++
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
			v := must(gate.Judge(ctx, proposal))(t)
			if cancel(); v.Objection != plugins.Unknown && (v.Verdict != store.Accepted || len(v.Kinds) > 0) {
				t.Fatalf("the excerpt accepts\n%s\nbut with\n%s\nthe verdict is %+v", kbtest.Show(added...), kbtest.Show(old.Statements(kb.AllBoxes)...), v)
			}
		}
		edit := kb.Change{Added: []kb.Term{renamed(g.Axiom(), part)}}
		if statements := slices.SortedFunc(slices.Values(old.Statements(kb.AllBoxes)), kb.Compare); len(statements) > 14 {
			edit.Removed = statements[step%len(statements):][:1]
		}
		if next := old.Apply(edit); reason.New(next.Axioms(kb.LogicalBoxes)).RequireConsistent(t.Context()) == nil {
			must(r.Commit(t.Context(), store.Attempt{Branch: "main", Head: at, Change: old.Diff(next)}, store.Verdict{Verdict: store.Accepted}))(t)
		}
	}
	if accepted < 10 || declined < 10 {
		t.Errorf("%d changes were accepted and %d were not, which tests too little", accepted, declined)
	}
}

func TestAnExcerptAcceptsOnlyConsistentFacts(t *testing.T) {
	const features = oracle.Booleans | oracle.Inverses | oracle.Hierarchy | oracle.Chains | oracle.Loops | oracle.Data
	r, accepted, refused, partial := newRepo(t, "SubClassOf(Start Thing)"), 0, 0, 0
	isConsistent := func(base *kb.Base) bool {
		return must(reason.New(base.Axioms(kb.LogicalBoxes)).Consistent(t.Context()))(t)
	}
	for seed := range uint64(25) {
		g, random := oracle.NewGenerator(seed, features|oracle.Counting*oracle.Features(seed%2)), rand.New(rand.NewPCG(seed, 0))
		fact := func() kb.Term {
			for {
				// Most facts are plain, since the others are always fetched.
				if a := g.Assertion(); a.Arg(0).Kind().IsEntity() && !a.Arg(0).Is(kb.Individuals) || random.IntN(8) == 0 {
					return renamed(a, func(name kb.Term) string {
						if name.Kind() != kb.NamedIndividual {
							return ""
						}
						return fmt.Sprint(random.IntN(2))
					})
				}
			}
		}
		old := kb.NewBase(kb.New(kb.DisjointClasses, oracle.Classes[:2]...),
			kb.New(kb.SubClassOf, oracle.Classes[2], kb.New(kb.ObjectAllValuesFrom, oracle.Properties[0], oracle.Classes[0])))
		for i := range 16 {
			axiom := g.Axiom()
			if i >= 4 {
				axiom = fact()
			}
			if next := old.Apply(kb.Change{Added: []kb.Term{axiom}}); isConsistent(next) {
				old = next
			}
		}
		at := head(t, r)
		change := must(r.Load(t.Context(), at, kb.AllBoxes))(t).Diff(old)
		must(r.Commit(t.Context(), store.Attempt{Branch: "main", Head: at, Change: change}, store.Verdict{Verdict: store.Accepted}))(t)
		at = head(t, r)
		for range 8 {
			next := old.Apply(kb.Change{Added: []kb.Term{fact(), fact()}})
			change := old.Diff(next)
			excerpt := must(r.excerpt(t.Context(), candidate{old: Version{Revision: at}, change: change}))(t)
			if excerpt == nil || change.IsEmpty() {
				continue
			}
			if kb.NewBase(excerpt.Module...).Len() < old.Len() {
				partial++
			}
			accepts := excerpt.Accepts(t.Context(), &gate.Proposal{Touched: kb.ABox, Plugins: []plugins.Plugin{owl.New(), conservative.New()}})
			switch consistent := isConsistent(next); {
			case accepts && !consistent:
				t.Fatalf("the excerpt accepts\n%s\nwhich contradicts\n%s", kbtest.Show(change.Added...), kbtest.Show(old.Statements(kb.AllBoxes)...))
			case accepts:
				accepted++
			case !consistent:
				refused++
			}
		}
	}
	if accepted < 10 || refused < 5 || partial < 10 {
		t.Errorf("%d changes were accepted, %d refused and %d judged by a part, which tests too little", accepted, refused, partial)
	}
}
