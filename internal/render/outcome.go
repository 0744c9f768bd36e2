package render

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/plugins"
)

// A Outcome is what came of a commit, a merge, a revert or an approval, with all that its wording depends on.
type Outcome struct {
	*repo.Outcome
	// Verb is the command that made the change, and Only the kinds that it would override.
	Verb, Branch string
	Role         store.Role
	DryRun       bool
	Only         []string
	// Warnings are for JSON; a person has seen them already. Hint, if any, ends the text.
	Warnings []string
	Hint     string
}

// mintedShown is how many new terms a person is shown.
const mintedShown = 50

// Proposed says that a change awaits a worker.
func Proposed(branch string, job int) string {
	return fmt.Sprintf(`%s is protected, so this is proposed as job %d; waiting for "kbctl worker"`, branch, job)
}

// MarshalJSON returns the object that --json prints.
func (o Outcome) MarshalJSON() ([]byte, error) { return marshal(o.members()) }

func (o Outcome) members() Object {
	members := Object{
		"answer": o.Answer, "revision": OrNull(o.Revision.Number), "head": OrNull(o.Head.Number), "branch": o.Branch, "request": OrNull(o.Request),
		"dry_run": o.DryRun, "added": len(o.Change.Added), "removed": len(o.Change.Removed),
		"verdict": OrNull(o.Verdict.Verdict), "conflicts": List(o.Conflicts), "warnings": List(o.Warnings), "minted": List(o.Minted),
	}
	maps.Copy(members, FindingsJSON(o.Verdict))
	return members
}

func (o Outcome) String() string {
	w, verdict := new(strings.Builder), o.Verdict
	counts := fmt.Sprintf("%d added, %d removed", len(o.Change.Added), len(o.Change.Removed))
	switch {
	case o.Answer == repo.Unchanged:
		fmt.Fprintf(w, "unchanged: %s stays at revision %d\n", o.Branch, o.Head.Number)
	case o.Answer == repo.Refused:
		fmt.Fprintln(w, "refused:", verdict.Reason)
	case o.DryRun:
		fmt.Fprintf(w, "would be committed to %s: %s\n", o.Branch, counts)
	default:
		fmt.Fprintf(w, "committed revision %d to %s: %s\n", o.Revision.Number, o.Branch, counts)
	}
	for _, term := range o.Minted[:min(len(o.Minted), mintedShown)] {
		fmt.Fprintf(w, "  new  %s  %s\n", term.ID, term.Label)
	}
	if rest := len(o.Minted) - mintedShown; rest > 0 {
		fmt.Fprintf(w, "  and %d more, up to %s; --json lists them all\n", rest, o.Minted[len(o.Minted)-1].ID)
	}
	if verdict.Verdict == store.Overridden {
		fmt.Fprintf(w, "the gate's answer, %s, is overridden: %s\n", verdict.Objection, verdict.Reason)
	}
	PrintFindings(w, verdict)
	PrintConflicts(w, o.Conflicts)
	if o.Answer == repo.Refused {
		fmt.Fprintf(w, "\n%s\n", cmp.Or(o.reviewAdvice(), o.advice()))
	}
	if o.Hint != "" {
		fmt.Fprintln(w, o.Hint)
	}
	return w.String()
}

// PrintConflicts shows both sides of each.
func PrintConflicts(w io.Writer, conflicts []repo.Conflict) {
	side := func(name repo.Side, statements []string) {
		if len(statements) == 0 {
			statements = []string{"(removed)"}
		}
		printCauses(w, fmt.Sprintf("%-8s", name), Each(statements, func(s string) store.Cause { return store.Cause{Axiom: s} }))
	}
	for _, conflict := range conflicts {
		fmt.Fprintln(w)
		side(repo.Current, conflict.Current)
		side(repo.Incoming, conflict.Incoming)
	}
}

// advice says what the user can do about a refusal.
func (o Outcome) advice() string {
	verb := o.Verb
	uncovered := slices.DeleteFunc(slices.Concat(o.Verdict.Details.RefusedKinds, o.Verdict.Details.UndecidedKinds), func(kind string) bool {
		return slices.Contains(o.Only, kind)
	})
	switch {
	case o.Verdict.Objection == repo.Conflicting:
		return fmt.Sprintf("Make the two sides agree, or %s again with --prefer current (keep what %s has) or --prefer incoming.", verb, o.Branch)
	case o.Verdict.Objection == repo.Baseless:
		return fmt.Sprintf("Commit again with --base and the revision that you started from.\n"+
			"With --base %d the files replace all that %s has now; \"kbctl diff FILE\" shows how they differ.", o.Head.Number, o.Branch)
	case o.Final:
		return "This cannot be overridden."
	case o.Role != store.Maintainer:
		return fmt.Sprintf("Only a maintainer may override the gate, with --allow-change; you are a %s.\nTo ask one to review it, %s again with --request.", o.Role, verb)
	case len(o.Only) > 0 && len(uncovered) > 0:
		return fmt.Sprintf("The override does not cover %s. If that is intended too, add --only %s.", strings.Join(uncovered, ", "), strings.Join(uncovered, " --only "))
	case len(o.Only) > 0:
		return "This objection is no kind of change, so only an override without --only lands it."
	case o.Verdict.Objection == plugins.Unknown:
		return fmt.Sprintf(`Allow more time with --timeout or, to go ahead without a proof, %s again with --allow-change "reason".`, verb)
	case len(uncovered) > 0 && !slices.Equal(uncovered, []string{gate.Own}) && len(o.Verdict.Details.Objections) == 0:
		return fmt.Sprintf(`If that is intended, %s again with --allow-change "reason" --only %s.`, verb, strings.Join(uncovered, " --only "))
	}
	return fmt.Sprintf(`If that is intended, %s again with --allow-change "reason".`, verb)
}

// ExitStatus returns that of the command.
func (o Outcome) ExitStatus() int { return int(o.status()) }

func (o Outcome) status() Status {
	switch objection := o.Verdict.Objection; {
	case o.Answer != repo.Refused:
		return StatusDone
	case o.Stale || objection == repo.Conflicting || objection == repo.Baseless:
		return StatusConflict
	case objection == plugins.Unknown:
		return StatusUnknown
	}
	return StatusRefused
}

// reviewAdvice says what to do about a refusal that concerns a request, or "" if it concerns none.
func (o Outcome) reviewAdvice() string {
	switch {
	case o.Stale && o.Final:
		return fmt.Sprintf("This cannot be overridden, so request %d cannot land as it is.", o.Request)
	case o.Stale && o.DryRun:
		return fmt.Sprintf("An approval would land nothing, and bring request %d up to date.", o.Request)
	case o.Stale:
		return fmt.Sprintf("That is more than the request showed, so nothing has landed, and request %d now shows these findings.\nIf they are intended, approve it again.", o.Request)
	case o.Request != 0:
		return fmt.Sprintf("It is kept as request %d. A maintainer reads it with \"kbctl review show %[1]d\", and can approve it.", o.Request)
	case o.Verb == "approve":
		return "The request no longer fits the branch. Its author can withdraw it, and make the change again."
	}
	return ""
}
