package fuzzy

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	proofs "github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func explain(ctx context.Context, j job) (result *plugins.Result, err error) {
	q, goal, otherwise := contradiction, reason.Contradiction, "the knowledge base is consistent"
	if j.Has("statement") {
		if q, err = j.claim(); err != nil {
			return nil, err
		}
		goal, otherwise = j.Term("statement").Bare(), "that is not entailed"
	}
	axioms, entailed, err := j.grounds(ctx, q)
	if err != nil {
		return nil, err
	}
	explanations, report, outcome := []map[string]any{}, otherwise, plugins.No
	if entailed {
		outcome = plugins.Yes
		because, err := j.justify(ctx, axioms, q)
		if err != nil {
			return nil, err
		}
		proof, shown := j.proof(q.Statement, because), answer.Show(j.Request, goal)
		explanations = append(explanations, map[string]any{"axiom": shown.Text, "owl": shown.OWL, "justifications": []answer.Proof{proof}})
		if report = "\n" + shown.Text + "\n  because\n" + proof.Text("    "); len(proof) == 0 {
			report = "\n" + shown.Text + "\n  holds whatever the axioms say"
		}
	}
	return &plugins.Result{
		Answer: outcome,
		Report: func() string { return report },
		Fields: func() map[string]any { return map[string]any{"explanations": explanations} },
	}, nil
}

// proof lays out a justification, with the degree of each axiom that has one.
func (j job) proof(goal kb.Term, because []kb.Term) answer.Proof {
	proof := answer.NewProof(j.Request, goal, because)
	for i, line := range proofs.Layout(goal, because) {
		if degree := j.theory.Degrees[j.theory.WithReals(line.Axiom)]; degree != nil {
			proof[i].Text += ", to degree " + cuts.Number(degree)
		}
	}
	return proof
}

// justify returns a minimal set of axioms from which an entailed statement follows.
func (k *knowledge) justify(ctx context.Context, axioms []kb.Term, q *cuts.Question) ([]kb.Term, error) {
	found, err := proofs.Justifications(proofs.Nearest(q.Statement, k.theory.Module(axioms, q.Statement)), 1, func(axioms []kb.Term) (bool, error) {
		entailed, err := k.follows(ctx, axioms, q)
		if undecided := (*reason.Undecided)(nil); errors.As(err, &undecided) {
			return false, nil // more axioms will do
		}
		return entailed, err
	})
	because := slices.Concat(found...)
	for i, axiom := range because {
		because[i] = k.source(axiom)
	}
	return because, err
}
