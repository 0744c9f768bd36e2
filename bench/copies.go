package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// commitToCopies compares a small commit to go with the same commit to ten disjoint copies of it.
func (b *bench) commitToCopies() {
	ctx := context.Background()
	url := strings.TrimSpace(b.done("db", "url").Output)
	original, _, err := kbctl.ReadFile(ctx, measure.Data("ontologies/go.obo.gz"))
	measure.Check(err)
	s := measure.Must(store.Open(ctx, url))
	defer s.Close()
	var commits []func() measure.Sample
	for _, copies := range []int{10, 1} {
		name, statements := fmt.Sprint("copies", copies), original.Statements(kb.AllBoxes)
		for i := 1; i < copies; i++ {
			for _, statement := range original.Statements(kb.AllBoxes &^ (kb.PrefixBox | kb.HeaderBox)) {
				statements = append(statements, copyOf(statement, i))
			}
		}
		change := kb.Change{Added: kb.NewBase(statements...).Statements(kb.AllBoxes)}
		measure.Must(measure.Must(s.CreateKB(ctx, name)).Commit(ctx, store.Attempt{Branch: "main", Change: change}, store.Verdict{Verdict: store.Accepted}))
		commits = append(commits, b.smallCommits("--kb", name))
	}
	measure.Run(psql(url, "vacuum analyze", "checkpoint")...)
	medians := measure.Medians(commits...)
	measure.Row("the same commit on ten disjoint copies of go", "≤ 2× on one", measure.Times(medians[0], medians[1]))
}

// copyOf gives the terms of OBO other IRIs and labels.
func copyOf(t kb.Term, n int) kb.Term {
	switch {
	case t.Kind() <= kb.IRI && t.Kind() != kb.AnnotationProperty && strings.Contains(t.Text(), "/obo/"):
		return kb.Leaf(t.Kind(), t.Text()+strings.Repeat("x", n))
	case t.Kind() == kb.AnnotationAssertion && (t.Arg(0) == kb.Label || strings.HasSuffix(t.Arg(0).Text(), "#shorthand")):
		return kb.New(t.Kind(), t.Arg(0), copyOf(t.Arg(1), n), kb.StringLiteral(fmt.Sprint(t.Arg(2).Arg(0).Text(), " in copy ", n), ""))
	}
	return t.Map(func(arg kb.Term) kb.Term { return copyOf(arg, n) })
}
