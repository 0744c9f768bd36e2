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

// A Step is one change that a task makes, and what made it, such as the [kb.Call] of an action.
type Step struct {
	Change  kb.Change
	Cause   kb.Term
	Message string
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
	result := Revision{Kind: Result, Branch: read.Branch, Parents: []int{read.Number}, Message: run.Title()}
	return k.record(ctx, read, run, func(k *KB, tx pgx.Tx) (Revision, error) {
		return k.append(ctx, tx, k.queries.RevisionAppend, result, previous, change)
	})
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

// RecordActions writes a run and an action revision for each of its steps, all or nothing. Each step must add only
// what is absent and remove only what is present. The error is [ErrMoved] if head is no longer that of the branch.
func (k *KB) RecordActions(ctx context.Context, branch string, head Revision, run Run, steps []Step) (Receipt, error) {
	run.Series, run.Question, run.Output = "", "", nil
	return k.record(ctx, head, run, func(k *KB, tx pgx.Tx) (last Revision, err error) {
		last = head
		for _, step := range steps {
			r := Revision{Kind: Action, Branch: branch, Parents: []int{last.Number}, Message: step.Message}
			if step.Cause.Kind() == kb.Call {
				r.Action = step.Cause.Arg(0).Text()
				for _, argument := range step.Cause.Args()[1:] {
					r.Arguments = append(r.Arguments, argument.Text())
				}
			}
			if last, err = k.append(ctx, tx, k.queries.RevisionAppend, r, last, step.Change); err != nil {
				break
			}
		}
		return last, err
	})
}

func (k *KB) record(ctx context.Context, read Revision, run Run, write func(*KB, pgx.Tx) (Revision, error)) (Receipt, error) {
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
	receipt := Receipt{Revision: read.Number}
	err := k.transact(ctx, func(tx pgx.Tx) error {
		k := k.within(tx)
		result, err := write(k, tx)
		if err != nil {
			return err
		}
		receipt.Result = result.Number
		receipt.Run, err = k.queries.RunRecord(ctx, k.id, toJSON(struct {
			Run
			Revision int    `json:"revision"`
			Result   int    `json:"result_revision"`
			Duration string `json:"duration"`
		}{run, read.Number, result.Number, fmt.Sprintf("%f seconds", run.Duration.Seconds())}), output)
		return err
	})
	return receipt, err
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
