package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// The answers.
const (
	passed = "passed"
	failed = "failed"
)

// rowsShown is how many violations of a rule a person is shown.
const rowsShown = 10

func resultOf(request *plugins.Request, found *lint.Report) *plugins.Result {
	result := &plugins.Result{
		Answer: passed,
		Report: func() string { return text(request, found) },
		Fields: func() map[string]any { return fields(request, found) },
	}
	mildest := lint.LevelNamed(cmp.Or(request.Values["fail-on"].Text, "error"))
	if mildest != 0 && slices.ContainsFunc(found.Violations, func(v lint.Violation) bool { return v.Level >= mildest }) {
		result.Answer, result.Refused = failed, true
	}
	if request.Values["format"].Text == "tsv" {
		result.Raw, result.Report = true, func() string { return tsv(request, found) }
	}
	return result
}

func counts(found *lint.Report) map[string]int {
	counts := map[string]int{lint.Error.String(): 0, lint.Warn.String(): 0, lint.Info.String(): 0}
	for _, v := range found.Violations {
		counts[v.Level.String()]++
	}
	return counts
}

func text(request *plugins.Request, found *lint.Report) string {
	w, n := new(strings.Builder), counts(found)
	fmt.Fprintf(w, "%d ERROR, %d WARN, %d INFO\n", n["ERROR"], n["WARN"], n["INFO"])
	for rest := found.Violations; len(rest) > 0; {
		first, count := rest[0], 1
		for count < len(rest) && rest[count].Rule == first.Rule {
			count++
		}
		fmt.Fprintf(w, "\n%s %s (%d)%s\n", first.Level, first.Rule, count, strings.TrimSuffix(": "+lint.Problem(first.Rule), ": "))
		for _, v := range rest[:min(count, rowsShown)] {
			fmt.Fprint(w, "  ", found.Row(v, request.Show).Text)
			if origin := originOf(request, v.Statement); origin != "" {
				fmt.Fprintf(w, "    (%s)", origin)
			}
			fmt.Fprintln(w)
		}
		if rest = rest[count:]; count > rowsShown {
			fmt.Fprintf(w, "  and %d more; --format tsv lists them all\n", count-rowsShown)
		}
	}
	if request.Has("fail-on") && !request.Has("imports") && slices.ContainsFunc(request.Base.Statements(kb.HeaderBox), isImported) {
		fmt.Fprintln(w, "\nImported files are not reported on; --imports adds them.")
	}
	return w.String()
}

func originOf(request *plugins.Request, statement kb.Term) string {
	if statement == 0 {
		return ""
	}
	return request.Origin(statement.Bare())
}

func tsv(request *plugins.Request, found *lint.Report) string {
	w := new(strings.Builder)
	w.WriteString("Level\tRule Name\tSubject\tProperty\tValue\n")
	for _, v := range found.Violations {
		row := found.Row(v, request.Show)
		w.WriteString(strings.Join([]string{row.Level, cell(row.Rule), cell(row.Subject), cell(row.Property), cell(row.Value)}, "\t") + "\n")
	}
	return w.String()
}

var escapes = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

// cell keeps a text within its cell, and keeps it text. A spreadsheet reads one that starts with = + - or @ as
// a formula, and one that starts with a quote as running on to the next quote. An apostrophe prevents both.
func cell(text string) string {
	text = escapes.Replace(text)
	if start := strings.TrimSpace(text); start != "" && strings.ContainsRune(`=+-@"`, rune(start[0])) {
		return "'" + text
	}
	return text
}

func fields(request *plugins.Request, found *lint.Report) map[string]any {
	type violation struct {
		Level    string `json:"level"`
		Rule     string `json:"rule"`
		Subject  string `json:"subject"`
		Label    string `json:"label"`
		Property string `json:"property"`
		Value    string `json:"value"`
	}
	violations := make([]violation, len(found.Violations))
	for i, v := range found.Violations {
		row := found.Row(v, request.Show)
		violations[i] = violation{row.Level, row.Rule, cmp.Or(v.Subject.Text(), row.Subject), row.Label, cmp.Or(v.Property.Text(), row.Property), row.Value}
	}
	return map[string]any{"counts": counts(found), "violations": violations}
}
