package fuzzy

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	proofs "github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/internal/reason/module"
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
		because, err := justify(ctx, axioms, q)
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

// proof lays out a justification. An axiom that came from an annotation has the origin of the statement that bore it.
func (j job) proof(goal kb.Term, because []kb.Term) answer.Proof {
	proof := answer.NewProof(j.Request, goal, because)
	for i, line := range proofs.Layout(goal, because) {
		proof[i].Origin = cmp.Or(proof[i].Origin, j.Origin(cmp.Or(j.annotated[line.Axiom], line.Axiom)))
	}
	return proof
}

// justify returns a minimal set of axioms from which an entailed statement follows.
func justify(ctx context.Context, axioms []kb.Term, q *cuts.Question) ([]kb.Term, error) {
	found, err := proofs.Justifications(proofs.Nearest(q.Statement, relevant(axioms, q.Statement)), 1, func(axioms []kb.Term) (bool, error) {
		entailed, err := follows(ctx, axioms, q)
		if undecided := (*reason.Undecided)(nil); errors.As(err, &undecided) {
			return false, nil // more axioms will do
		}
		return entailed, err
	})
	return slices.Concat(found...), err
}

// relevant returns the axioms that can matter to a statement. A name that a module leaves out is empty,
// or holds everything, at all levels alike, so the module can be taken with the cuts removed.
func relevant(all []kb.Term, statement kb.Term) (axioms []kb.Term) {
	sources := map[kb.Term][]kb.Term{}
	var uncut []kb.Term
	for _, source := range all {
		axiom := source
		if axiom.Kind() == kb.ForEvery {
			axiom = axiom.Arg(2).Bare()
		}
		if axiom = cuts.Map(axiom, cuts.NameOf); sources[axiom] == nil {
			uncut = append(uncut, axiom)
		}
		sources[axiom] = append(sources[axiom], source)
	}
	for _, axiom := range module.NewIndex(uncut).Star(kb.Signature(statement)) {
		axioms = append(axioms, sources[axiom]...)
	}
	return axioms
}
