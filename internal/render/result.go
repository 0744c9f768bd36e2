package render

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/plugins"
)

// doubtsShown is how many axioms in doubt a person is shown. JSON has them all.
const doubtsShown = 5

// A Reply is a task's answer, with all that its wording depends on.
type Reply struct {
	*repo.Finding
	Branch string
	DryRun bool
	// Only has the kinds of change that an edit would override.
	Only []string
	// Warned is for JSON; a person has seen those already.
	Warned []string
}

// String leaves out a report that is data for another program, and then the answer too, unless that is unknown.
func (r Reply) String() string {
	if r.Edit != nil {
		return r.editText()
	}
	w := new(strings.Builder)
	if !r.Raw || r.Answer == plugins.Unknown {
		printAnswer(w, r.Reply)
	}
	if r.Raw {
		return w.String()
	}
	if r.Report != "" {
		fmt.Fprintln(w, strings.TrimSuffix(r.Report, "\n"))
	}
	printWitnesses(w, r.Witnesses)
	for _, step := range r.Steps {
		if step.Revision != 0 {
			fmt.Fprintf(w, "committed revision %d to %s: %s\n", step.Revision, r.Branch, step.Cause)
		} else if r.DryRun {
			fmt.Fprintf(w, "\n%s\n", step.Cause)
			PrintLines(w, step.Changes)
		}
	}
	return w.String()
}

// PrintLines prints a difference.
func PrintLines(out io.Writer, lines []repo.Line) {
	w := bufio.NewWriter(out)
	for _, line := range lines {
		sign := "+ "
		if line.Op == "remove" {
			sign = "- "
		}
		fmt.Fprintln(w, sign+strings.ReplaceAll(line.Statement, "\n", "\n"+sign))
	}
	_ = w.Flush() // the screen remembers a failure
}

// RecordJSON returns the members that say what a run read and wrote.
func RecordJSON(finding *repo.Finding) Object {
	members := Object{}
	if len(finding.Steps) > 0 {
		members["revisions"] = finding.Steps
	}
	if finding.Revision.Number != 0 {
		members["revision"], members["recalled"] = finding.Revision.Number, finding.Result == nil
		members["run"], members["result_revision"] = OrNull(finding.Receipt.Run), OrNull(finding.Receipt.Result)
	}
	return members
}

// printAnswer keeps the answer on a line of its own, for scripts.
func printAnswer(w io.Writer, reply repo.Reply) {
	fmt.Fprintln(w, reply.Answer)
	if reply.Reason != "" {
		fmt.Fprintln(w, reply.Reason)
	}
	printDoubts(w, reply.Doubts)
}

func printDoubts(w io.Writer, doubts []store.Cause) {
	shown := doubts[:min(len(doubts), doubtsShown)]
	printCauses(w, "in doubt", shown)
	if rest := len(doubts) - len(shown); rest > 0 {
		fmt.Fprintf(w, "  and %d more; --json lists them all\n", rest)
	}
}

// MarshalJSON returns the object that --json prints.
func (r Reply) MarshalJSON() ([]byte, error) {
	reply, members := r.Reply, Object{}
	for name, value := range reply.Fields {
		members[name] = value
	}
	if reply.Report != "" || reply.Raw {
		members["report"] = reply.Report
	}
	maps.Copy(members, RecordJSON(r.Finding))
	maps.Copy(members, Object{
		"answer": reply.Answer, "reason": reply.Reason, "doubts": List(reply.Doubts),
		"warnings": List(r.Warned), "witnesses": List(reply.Witnesses),
	})
	if r.Edit != nil {
		maps.Copy(members, r.editJSON())
	}
	return marshal(members)
}

// ExitStatus returns that of the command.
func (r Reply) ExitStatus() int {
	switch {
	case r.Edit != nil && r.Edit.Outcome != nil:
		return r.Outcome().ExitStatus()
	case r.Answer == plugins.Unknown:
		return int(StatusUnknown)
	case r.Refused:
		return int(StatusRefused)
	}
	return int(StatusDone)
}
