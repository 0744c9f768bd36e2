package outside

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// runLimit is how long a task may take when the user sets no limit.
const runLimit = 10 * time.Minute

type question struct {
	Protocol   int              `json:"protocol"`
	Task       string           `json:"task"`
	Values     map[string]value `json:"values"`
	Statements []string         `json:"statements"`
}

type value struct {
	Text       string   `json:"text"`
	Terms      []string `json:"terms,omitempty"`
	Statements []string `json:"statements,omitempty"`
}

type reply struct {
	Error    string                     `json:"error"`
	Answer   string                     `json:"answer"`
	Refused  bool                       `json:"refused"`
	Reason   string                     `json:"reason"`
	Warnings []string                   `json:"warnings"`
	Inferred []string                   `json:"inferred"`
	Report   string                     `json:"report"`
	Fields   map[string]json.RawMessage `json:"fields"`
}

func (p program) run(ctx context.Context, task plugins.Task, request *plugins.Request) (*plugins.Result, error) {
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, runLimit)
		defer cancel()
	}
	q := question{protocol, task.Name, map[string]value{}, axiomsOf(request.Base, task.Boxes)}
	for name, v := range request.Values {
		q.Values[name] = value{v.Text, texts(v.Terms), axiomsOf(v.Base, task.Boxes)}
	}
	var r reply
	if err := p.call(ctx, "run", q, &r); err != nil {
		return nil, err
	}
	if r.Error != "" {
		return nil, p.errorf("says: %s", r.Error)
	}
	result, err := r.result()
	if err != nil {
		return nil, p.errorf("answered wrongly: %v", err)
	}
	return result, nil
}

func axiomsOf(base *kb.Base, boxes kb.Box) []string {
	if base == nil {
		return nil
	}
	return texts(slices.SortedFunc(slices.Values(base.Axioms(boxes)), kb.Compare))
}

func texts(terms []kb.Term) []string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = t.String()
	}
	return texts
}

func (r reply) result() (*plugins.Result, error) {
	if strings.TrimSpace(r.Answer) == "" || strings.ContainsAny(r.Answer, "\n\x00") {
		return nil, errors.New(`"answer" must be one line of text`)
	}
	result := &plugins.Result{Answer: r.Answer, Refused: r.Refused, Reason: r.Reason, Warnings: r.Warnings}
	for _, text := range r.Inferred {
		statement, err := ofn.ReadStatement(&source.File{Name: source.Excerpt(text), Text: text})
		if err != nil {
			return nil, err
		} else if kind := statement.Kind(); kind == kb.Inferred || kind == kb.Imported {
			return nil, errors.New("conclusions must be plain statements, not " + kind.String())
		}
		result.Inferred = append(result.Inferred, statement)
	}
	if r.Report != "" {
		result.Report = func() string { return r.Report }
	}
	if r.Fields != nil {
		fields := map[string]any{}
		for name, field := range r.Fields {
			fields[name] = field
		}
		result.Fields = func() map[string]any { return fields }
	}
	return result, nil
}
