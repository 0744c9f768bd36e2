package repo

import (
	"bytes"
	"encoding/json"
	"slices"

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

// A comparison puts results into the words of two versions.
type comparison struct {
	host      plugins.Host
	old, next *kb.Base // next is nil if there is only one version
}

// reply makes only what will be shown: the report for a person, or else the members of the JSON object.
func (c comparison) reply(result *plugins.Result, forJSON bool) (Reply, error) {
	reply := Reply{
		Answer: result.Answer, Refused: result.Refused, Reason: result.Reason, Warnings: result.Warnings, Raw: result.Raw,
		Doubts: c.doubts(result.Doubts), Witnesses: c.witnesses(result.Witnesses),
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

// doubtsTraced is how many axioms in doubt are given an origin, which may take a query each.
const doubtsTraced = 20

func (c comparison) doubts(axioms []kb.Term) []store.Cause {
	causes := make([]store.Cause, len(axioms))
	for i, axiom := range axioms {
		if causes[i] = (store.Cause{Axiom: c.host.Show(axiom), OWL: axiom.String()}); i < doubtsTraced {
			causes[i].Origin = c.host.Origin(axiom.Bare())
		}
	}
	return causes
}

func (c comparison) witnesses(witnesses []plugins.Witness) []store.Witness {
	shown := make([]store.Witness, len(witnesses))
	if len(witnesses) == 0 {
		return shown
	}
	edits := c.edits()
	for i, w := range witnesses {
		because := make([]store.Cause, len(w.Because))
		for j, axiom := range w.Because {
			because[j] = store.Cause{Axiom: c.host.Show(axiom), OWL: axiom.String(), Edit: edits[axiom.Bare()], Origin: c.host.Origin(axiom.Bare())}
		}
		shown[i] = store.Witness{Change: "gained", Axiom: c.host.Show(w.Axiom), OWL: w.Axiom.String(), Because: because, Similar: w.Similar}
		if w.Lost {
			shown[i].Change = "lost"
		}
	}
	return shown
}

// edits compares bare axioms, since one whose annotations changed was neither added nor removed.
func (c comparison) edits() map[kb.Term]string {
	if c.next == nil {
		return nil
	}
	const boxes = kb.LogicalBoxes | kb.DefaultBox | kb.FuzzyBox | kb.ActionBox | kb.AgentBox
	change := kb.NewBase(c.old.Axioms(boxes)...).Diff(kb.NewBase(c.next.Axioms(boxes)...))
	edits := map[kb.Term]string{}
	for _, axiom := range change.Added {
		edits[axiom] = "added"
	}
	for _, axiom := range change.Removed {
		edits[axiom] = "removed"
	}
	return edits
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
