package repo

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/kbctl/kbctl/internal/store"
)

// A memory is what the record keeps, to give a reply again.
type memory struct {
	Reply
	Details json.RawMessage `json:"details,omitempty"`
	// Traced says that the reply may name the origins of axioms, which the same content need not share.
	Traced bool `json:"traced"`
	// Summary is for the next classification to start from.
	Summary *keptSummary `json:"summary,omitempty"`
}

// bytes returns a line of JSON and then the report, which can be large.
func (m memory) bytes() []byte {
	line, _ := encode(m) // it holds only text, and JSON that was made here
	return append(line, m.Report...)
}

// memoryOf reads what [memory.bytes] wrote.
func memoryOf(output []byte) (m memory, err error) {
	line, report, _ := bytes.Cut(output, []byte{'\n'})
	m.Report = string(report)
	err = json.Unmarshal(line, &m)
	return m, err
}

// key names all that a reply depends on, or is empty if that is not known.
func (i Inquiry) key(revision store.Revision) string {
	if i.readsFiles() {
		return ""
	}
	return hashOf(program(), revision.Content, i.Plugin, i.Question.Task.Name, i.Question.Task.Version, i.Question.Texts, i.ForJSON)
}

func hashOf(parts ...any) string {
	hash := sha256.Sum256(fmt.Appendf(nil, "%#v", parts))
	return hex.EncodeToString(hash[:16])
}

// program tells builds apart, so that a reasoner that has been corrected does not repeat its old answers.
var program = sync.OnceValue(func() string {
	path, _ := os.Executable() // a failure shows below
	info, err := os.Stat(path)
	if err != nil {
		return rand.Text()
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
})

// recall returns nil if the record has no answer. One that was given for another revision with
// the same content is recorded for this one too, so that SQL finds it there.
func (r *Repo) recall(ctx context.Context, inquiry Inquiry, revision store.Revision) (*Finding, error) {
	start, key := time.Now(), inquiry.key(revision)
	if inquiry.Fresh || inquiry.Whole || inquiry.DryRun || key == "" {
		return nil, nil
	}
	receipt, output, err := r.Recall(ctx, key, revision.Number)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	m, err := memoryOf(output)
	if err != nil {
		return nil, fmt.Errorf("the record of run %d is damaged; ask again with --fresh: %w", receipt.Run, err)
	}
	switch {
	case receipt.Revision == revision.Number:
		return &Finding{Reply: m.Reply, Revision: revision, Receipt: receipt}, nil
	case m.Traced:
		return nil, nil
	case r.Role == store.Reader:
		return &Finding{Reply: m.Reply, Revision: revision}, nil
	}
	conclusions, err := r.Conclusions(ctx, receipt.Result)
	if err != nil {
		return nil, err
	}
	run := inquiry.record(m.Answer, time.Since(start))
	run.Details, run.Question, run.Output = m.Details, key, output
	receipt, err = r.RecordResult(ctx, revision, run, conclusions)
	return &Finding{Reply: m.Reply, Revision: revision, Receipt: receipt}, err
}
