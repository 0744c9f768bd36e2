package render

import (
	"fmt"
	"strings"
)

// Outcome returns what came of a task's edit, which is told as a commit is.
func (r Reply) Outcome() Outcome {
	return Outcome{Outcome: r.Edit.Outcome, Verb: "run it", Branch: r.Branch, Role: r.Edit.Role, DryRun: r.DryRun, Only: r.Only, Warnings: r.Warned}
}

func (r Reply) editText() string {
	w, e := new(strings.Builder), r.Edit
	if e.Outcome != nil {
		w.WriteString(r.Outcome().String())
	} else {
		fmt.Fprintf(w, "%s\n%d added, %d removed\n", r.Answer, len(e.Change.Added), len(e.Change.Removed))
	}
	if r.Report != "" {
		fmt.Fprintln(w, strings.TrimSuffix(r.Report, "\n"))
	}
	if len(e.Lines) > 0 {
		fmt.Fprintln(w)
		PrintLines(w, e.Lines)
	}
	return w.String()
}

func (r Reply) editJSON() Object {
	members := Object{"added": len(r.Edit.Change.Added), "removed": len(r.Edit.Change.Removed)}
	if r.Edit.Outcome != nil {
		members = r.Outcome().members()
	}
	members["changes"] = List(r.Edit.Lines)
	return members
}
