package repo

import (
	"context"
	"fmt"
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
