package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/kb"
)

// A Run is a task that was run on a revision.
type Run struct {
	Plugin    string        `json:"plugin"`
	Task      string        `json:"task"`
	Arguments []string      `json:"arguments"`
	Answer    string        `json:"answer"`
	Duration  time.Duration `json:"-"`
	// Details, if any, are for SQL: the rest of the answer, as a JSON object.
	Details json.RawMessage `json:"details,omitempty"`
	// Series is shared by runs whose conclusions are stored as differences from one another.
	Series string `json:"series,omitempty"`
	// Question, if not empty, is the key under which [KB.Recall] finds Output.
	Question string `json:"question,omitempty"`
	Output   []byte `json:"-"`
}

// A Receipt says where a run is recorded.
type Receipt struct {
	Run      int
	Revision int // that it read
	Result   int // its result revision, or its last action revision
}

// RecordResult writes a run, and a result revision that holds its conclusions, which are plain statements.
func (k *KB) RecordResult(ctx context.Context, read Revision, run Run, conclusions []kb.Term) (Receipt, error) {
	var previous Revision
	var change kb.Change
	if len(conclusions) == 0 {
		run.Series = "" // so that the next result is not a difference from nothing
	} else {
		var err error
		if previous, change, err = k.sinceLastResult(ctx, run.Series, conclusions); err != nil {
			return Receipt{}, err
		}
	}
	var receipt Receipt
	err := k.transact(ctx, func(tx pgx.Tx) (err error) {
		receipt, err = k.within(tx).recordResult(ctx, run, read, previous, change)
		return err
	})
	return receipt, err
}

// unrepeatable returns a run that changes the branch, or tries to, as it is recorded: with nothing to be given again.
func (r Run) unrepeatable() Run {
	r.Series, r.Question, r.Output = "", "", nil
	return r
}

// Title returns the run as a command line.
func (r Run) Title() string {
	return strings.Join(append([]string{r.Plugin, r.Task}, r.Arguments...), " ")
}

func (k *KB) sinceLastResult(ctx context.Context, series string, conclusions []kb.Term) (previous Revision, change kb.Change, err error) {
	number, err := k.queries.RunLastResult(ctx, k.id, series)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return previous, change, err
	}
	if previous, err = k.Revision(ctx, number); err != nil {
		return previous, change, err
	}
	before, err := k.loadOwn(ctx, number, kb.InferredBox)
	if err != nil {
		return previous, change, err
	}
	inferred := make([]kb.Term, len(conclusions))
	for i, conclusion := range conclusions {
		if inferred[i], err = kb.Make(kb.Inferred, conclusion); err != nil {
			return previous, change, err
		}
	}
	return previous, before.Diff(kb.NewBase(inferred...)), nil
}

// recordResult writes a run whose conclusions are those of a previous result, with a change. The receiver must be within a transaction.
func (k *KB) recordResult(ctx context.Context, run Run, read, previous Revision, change kb.Change) (Receipt, error) {
	result := Revision{Kind: Result, Branch: read.Branch, Parents: []int{read.Number}, Message: run.Title()}
	result, err := k.append(ctx, k.queries.RevisionAppend, result, previous, change, nil)
	if err != nil {
		return Receipt{}, err
	}
	return k.recordRun(ctx, run, read, result)
}

func (k *KB) recordRun(ctx context.Context, run Run, read, last Revision) (Receipt, error) {
	if len(run.Details) > 0 && !json.Valid(run.Details) {
		return Receipt{}, errors.New("the details of a run are not JSON")
	}
	if run.Arguments == nil {
		run.Arguments = []string{}
	}
	var output []byte
	if run.Question != "" {
		output = compressor().EncodeAll(run.Output, nil)
	}
	number, err := k.queries.RunRecord(ctx, k.id, toJSON(struct {
		Run
		Revision int    `json:"revision"`
		Result   int    `json:"result_revision"`
		Duration string `json:"duration"`
	}{run, read.Number, last.Number, fmt.Sprintf("%f seconds", run.Duration.Seconds())}), output)
	return Receipt{Run: number, Revision: read.Number, Result: last.Number}, err
}

// Recall returns the Output of a run with the given Question, on the given revision if there is such a run.
// The error is [ErrNotFound] if there is none at all.
func (k *KB) Recall(ctx context.Context, question string, revision int) (Receipt, []byte, error) {
	row, err := k.queries.RunFind(ctx, k.id, question, revision)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNotFound
	}
	if err != nil {
		return Receipt{}, nil, err
	}
	output, err := decompressor().DecodeAll(row.Output, nil)
	return Receipt{row.Run, row.Revision, row.ResultRevision}, output, err
}

// Conclusions returns what a result revision concluded, as plain statements.
func (k *KB) Conclusions(ctx context.Context, result int) ([]kb.Term, error) {
	own, err := k.loadOwn(ctx, result, kb.InferredBox)
	if err != nil {
		return nil, err
	}
	conclusions := own.Statements(kb.AllBoxes)
	for i, s := range conclusions {
		if s.Kind() == kb.Inferred {
			conclusions[i] = s.Arg(0)
		}
	}
	return conclusions, nil
}
