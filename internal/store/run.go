package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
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
	if len(conclusions) == 0 {
		return k.recordInSeries(ctx, run, read, Revision{}, kb.Change{})
	}
	previous, err := k.lastResult(ctx, run.Series)
	if err != nil {
		return Receipt{}, err
	}
	before, err := k.loadOwn(ctx, previous.Number, kb.InferredBox)
	if err != nil {
		return Receipt{}, err
	}
	inferred, err := asInferred(conclusions)
	if err != nil {
		return Receipt{}, err
	}
	return k.recordInSeries(ctx, run, read, previous, before.Diff(kb.NewBase(inferred...)))
}

// RecordUpdate is [KB.RecordResult] for conclusions that are those of an earlier result with a change, which
// must add only what that lacks, and remove only what it has.
func (k *KB) RecordUpdate(ctx context.Context, read Revision, run Run, earlier int, change kb.Change) (Receipt, error) {
	previous, err := k.lastResult(ctx, run.Series)
	if err != nil {
		return Receipt{}, err
	}
	var back kb.Change
	if previous.Number != earlier { // without their kind, results stand for their own conclusions alone
		if back, err = k.DifferenceIn(ctx, Revision{Number: previous.Number}, Revision{Number: earlier}, kb.InferredBox); err != nil {
			return Receipt{}, err
		}
	}
	if change.Added, err = asInferred(change.Added); err != nil {
		return Receipt{}, err
	}
	if change.Removed, err = asInferred(change.Removed); err != nil {
		return Receipt{}, err
	}
	return k.recordInSeries(ctx, run, read, previous, compose(back, change))
}

func (k *KB) recordInSeries(ctx context.Context, run Run, read, previous Revision, change kb.Change) (receipt Receipt, err error) {
	if previous.Size+len(change.Added) == len(change.Removed) {
		run.Series, previous, change = "", Revision{}, kb.Change{} // so that the next result is not a difference from nothing
	}
	err = k.transact(ctx, func(tx pgx.Tx) (err error) {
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

// lastResult returns the zero Revision if the series has none.
func (k *KB) lastResult(ctx context.Context, series string) (Revision, error) {
	number, err := k.queries.RunLastResult(ctx, k.id, series)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return Revision{}, err
	}
	return k.Revision(ctx, number)
}

func asInferred(conclusions []kb.Term) (inferred []kb.Term, err error) {
	inferred = make([]kb.Term, len(conclusions))
	for i := 0; i < len(conclusions) && err == nil; i++ {
		inferred[i], err = kb.Make(kb.Inferred, conclusions[i])
	}
	return inferred, err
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
	return outputOf(row, err)
}

// NearestRun is [KB.Recall] for a recent run of a series, on the nearest ancestor of the revision if there is such a run.
func (k *KB) NearestRun(ctx context.Context, series string, revision int) (Receipt, []byte, error) {
	row, err := k.queries.RunNearest(ctx, k.id, series, revision)
	return outputOf(dbsqlc.RunFindRow(row), err)
}

func outputOf(row dbsqlc.RunFindRow, err error) (Receipt, []byte, error) {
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
