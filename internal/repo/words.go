package repo

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Reply is a task's result in words. It needs no knowledge base to be printed, and so can be given again.
type Reply struct {
	Answer    string          `json:"answer"`
	Refused   bool            `json:"refused"`
	Reason    string          `json:"reason"`
	Doubts    []store.Cause   `json:"doubts"`
	Warnings  []string        `json:"warnings"`
	Witnesses []store.Witness `json:"witnesses"`
	Raw       bool            `json:"raw"`
	// Fields are the task's own members of the JSON object, if that was asked for.
	Fields map[string]json.RawMessage `json:"fields"`
	Report string                     `json:"-"`
}

// replyOf makes only what will be shown: the report for a person, or else the members of the JSON object.
func replyOf(words gate.Wording, result *plugins.Result, forJSON bool) (Reply, error) {
	reply := Reply{
		Answer: result.Answer, Refused: result.Refused, Reason: result.Reason, Warnings: result.Warnings, Raw: result.Raw,
		Doubts: words.Doubts(result.Doubts), Witnesses: make([]store.Witness, len(result.Witnesses)),
	}
	for i, witness := range result.Witnesses {
		reply.Witnesses[i] = words.Witness(witness)
	}
	if result.Report != nil && (!forJSON || result.Raw || result.Fields == nil) {
		reply.Report = result.Report()
	}
	if !forJSON || result.Fields == nil {
		return reply, nil
	}
	fields, err := encode(result.Fields())
	if err == nil {
		err = json.Unmarshal(fields, &reply.Fields)
	}
	return reply, err
}

// encode returns one line of JSON, in which IRIs keep their angle brackets.
func encode(value any) ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return line.Bytes(), err
}

// A Line is one line of a difference.
type Line struct {
	Op        string `json:"op"` // "add" or "remove"
	Box       string `json:"box"`
	Statement string `json:"statement"` // in the .kb language, with labels
	OWL       string `json:"owl"`       // in functional syntax, with full IRIs
}

// Lines puts a change into words, with all that it does to one term together and the removals first.
func Lines(host plugins.Host, change kb.Change) []Line {
	statements, removed := slices.Concat(change.Removed, change.Added), kb.NewBase(change.Removed...)
	source.Sort(statements)
	lines := make([]Line, 0, len(statements))
	var added []Line
	for i, s := range statements {
		if i > 0 && source.Subject(s).Text() != source.Subject(statements[i-1]).Text() {
			lines, added = append(lines, added...), added[:0]
		}
		if removed.Has(s) {
			lines = append(lines, Line{"remove", s.Box().String(), Show(host, s), s.String()})
		} else {
			added = append(added, Line{"add", s.Box().String(), Show(host, s), s.String()})
		}
	}
	return append(lines, added...)
}

// Show returns a statement in the .kb language, with a comment on one that is not the knowledge base's own.
func Show(host plugins.Host, statement kb.Term) string {
	switch statement.Kind() {
	case kb.Imported:
		return host.Show(statement) + "  # imported from " + statement.Arg(0).String()
	case kb.Inferred:
		return host.Show(statement) + "  # inferred"
	}
	return host.Show(statement)
}
