package gating

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/project"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/verdict"
)

// longestSection keeps a report within the 65,536 characters that a comment on GitHub may have.
const longestSection = 4500

// markdownOf sets out a report for a pull request. All that may hold the user's text is in code blocks.
func markdownOf(report *project.Report) string {
	answer, why, _ := strings.Cut(headline(report), ": ")
	text := "## kbctl check: " + answer + "\n\n" + fenced(why+"\n")
	for _, s := range outline.Short(report.Verdict) {
		switch body := fenced(render.TextOf(s.Blocks...)); {
		case s.Allowed:
			text += "\n<details><summary>" + s.Heading + "</summary>\n\n" + body + "\n</details>\n"
		case s.Heading != "":
			text += "\n### " + s.Heading + "\n\n" + body
		default:
			text += "\n" + body
		}
	}
	if len(report.Warnings) > 0 {
		text += "\n### Warnings\n\n" + fenced(strings.Join(report.Warnings, "\n")+"\n")
	}
	return text
}

// fenced returns a code block that nothing in the lines can end.
func fenced(lines string) string {
	if len(lines) > longestSection {
		lines = lines[:strings.LastIndex(lines[:longestSection], "\n")+1] + "  and more; run the check yourself to see all\n"
	}
	fence := "```"
	for strings.Contains(lines, fence) {
		fence += "`"
	}
	return fence + "text\n" + terminal.Escaped(lines) + fence + "\n"
}

// annotate prints a report as GitHub's workflow commands: an error for each refused finding, at the line of the edit at fault.
func annotate(report *project.Report) {
	v := report.Verdict
	for _, w := range v.Witnesses {
		meaning := outline.Meanings[w.Kind]
		if meaning != "" && !slices.Contains(v.Details.RefusedKinds, w.Kind) {
			continue
		}
		suspects := w.Edits()
		if cures := v.Details.CuresOf(w); len(cures) > 0 {
			suspects = cures[0].Remove
		}
		workflowCommand("error", report.Place(suspects), w.Kind+": "+cmp.Or(meaning, v.Reason), render.TextOf(outline.Witness(v, w)))
	}
	annotateViolations(report)
	const mostDoubts = 20
	for _, doubt := range v.Details.Doubts[:min(len(v.Details.Doubts), mostDoubts)] {
		workflowCommand("error", report.Place([]verdict.Cause{doubt}), "undecided", doubt.Axiom+"\n"+v.Reason)
	}
	groups, _ := outline.Groups(v.Details)
	for _, group := range groups {
		workflowCommand("notice", report.Place(group.Edits), render.Count(group.Count, "side effect"), render.TextOf(group.Block()))
	}
	for _, warning := range report.Warnings {
		workflowCommand("warning", project.Place{}, "kbctl check", warning)
	}
	level := "notice"
	if v.Verdict != verdict.Accepted {
		level = "error"
	}
	summary := headline(report)
	if allowed := slices.DeleteFunc(slices.Clone(v.Kinds), func(kind string) bool {
		return kind == gate.Equivalence || slices.Contains(v.Details.RefusedKinds, kind)
	}); len(allowed) > 0 {
		summary += "\nallowed: " + strings.Join(allowed, ", ")
	}
	workflowCommand(level, project.Place{}, "kbctl check", summary)
}

func annotateViolations(report *project.Report) {
	const most = 50 // GitHub shows no more
	d := report.Verdict.Details
	for _, v := range d.Violations[:min(len(d.Violations), most)] {
		level := "warning"
		if v.IsError() && slices.Contains(d.RefusedKinds, gate.Check) {
			level = "error"
		}
		workflowCommand(level, report.Place([]verdict.Cause{{Edit: "added", Origin: v.Origin}}), outline.RuleTitle(v.Rule), v.Text)
	}
}

// annotateError marks the place of a fault in a working file.
func annotateError(err error) {
	if fault, ok := errors.AsType[*source.Error](err); ok {
		workflowCommand("error", project.Place{File: fault.File, Line: fault.Line}, "kbctl cannot read this", fault.Cause)
	}
}

var (
	escapeMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	escapeProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// workflowCommand prints one line, so that no label can start a command of its own.
func workflowCommand(level string, place project.Place, title, message string) {
	properties := ""
	if place.File != "" {
		properties = "file=" + escapeProperty.Replace(place.File) + ","
	}
	if place.Line > 0 {
		properties += fmt.Sprintf("line=%d,", place.Line)
	}
	message = strings.ReplaceAll(strings.TrimSpace(message), "\n  ", "\n")
	fmt.Fprintf(terminal.Stdout, "::%s %stitle=%s::%s\n", level, properties, escapeProperty.Replace(title), escapeMessage.Replace(message))
}
