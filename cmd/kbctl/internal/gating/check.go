// Package gating has the commands about the gate: checking files, setting its policy, and reviewing what it refused.
package gating

import (
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/project"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/plugins"
)

func CheckCommand(all []plugins.Plugin) *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "put the working files to the gate, with no database",
		ArgsUsage: "[FILE...]",
		Description: "The files are compared with the same paths at a git commit, or in another folder. They and the policy\n" +
			"default to those of kbctl.yaml as it is there, so that a change cannot loosen its own gate.",
		UsageText: "kbctl check --against HEAD\nkbctl check ro-edit.owl --against origin/main --policy gate=editorial --format markdown\n" +
			"kbctl check zoo.kb --against ../last-release",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "against", Usage: "the `BASE` to compare with: a git commit, or else a folder"},
			&cli.BoolFlag{Name: "staged", Usage: "check the files as git has them staged"},
			&cli.StringSliceFlag{Name: "policy", KeepSpace: true, Usage: "use this `SETTING=VALUE` in place of that in kbctl.yaml; may be repeated"},
			&cli.StringFlag{Name: "format", Value: "text", Usage: "the `LAYOUT`: text, markdown for a pull request, or github for annotations"},
		}, verb.ReadingFlags()),
		Action: func(c *cli.Context) error { return check(c, all) },
	}
}

func check(c *cli.Context, all []plugins.Plugin) error {
	format := c.String("format")
	switch {
	case c.String("against") == "":
		return verb.Usagef("missing --against, such as --against HEAD")
	case !slices.Contains([]string{"text", "markdown", "github"}, format):
		return verb.Usagef("--format must be text, markdown or github")
	}
	settings, err := settingsIn(c.StringSlice("policy"))
	if err != nil {
		return err
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	report, err := project.Check(c.Context, project.Options{
		Files: c.Args().Slice(), Against: c.String("against"), Staged: c.Bool("staged"),
		Settings: settings, Reading: files.Options, Plugins: all, Progress: terminal.Progress,
	})
	if err != nil {
		if format == "github" && !c.Bool("json") {
			annotateError(err)
		}
		return err
	}
	answer, exit := answerOfCheck(report.Verdict)
	if format != "github" || c.Bool("json") {
		terminal.Warn(report.Warnings)
	}
	switch {
	case c.Bool("json"):
		members := render.Object{"answer": answer, "files": report.Files, "added": report.Added, "removed": report.Removed, "warnings": render.List(report.Warnings)}
		maps.Copy(members, render.FindingsJSON(report.Verdict))
		if err := terminal.PrintJSON(members); err != nil {
			return err
		}
	case format == "markdown":
		terminal.PrintData(markdownOf(report))
	case format == "github":
		annotate(report)
	default:
		fmt.Fprintln(terminal.Stdout, headline(report))
		render.PrintFindings(terminal.Stdout, report.Verdict)
		if isEditorial(report.Verdict) {
			fmt.Fprintln(terminal.Stdout, "\nA team that edits its own terms allows these kinds of change with the policy gate=editorial.")
		}
	}
	return exit
}

func answerOfCheck(v verdict.Verdict) (string, render.Status) {
	switch {
	case v.Verdict == verdict.Accepted:
		return verdict.Accepted, render.StatusDone
	case v.Objection == plugins.Unknown:
		return plugins.Unknown, render.StatusUnknown
	}
	return verdict.Refused, render.StatusRefused
}

// isEditorial reports whether a change is refused only for kinds that gate=editorial allows.
func isEditorial(v verdict.Verdict) bool {
	editorial := gate.Policy{gate.GateSetting: "editorial"}
	return len(v.Details.RefusedKinds) > 0 && len(v.Details.Objections) == 0 && !slices.ContainsFunc(v.Kinds, func(kind string) bool { return !editorial.Allows(kind) })
}

func headline(report *project.Report) string {
	answer, exit := answerOfCheck(report.Verdict)
	if exit != render.StatusDone {
		return answer + ": " + report.Verdict.Reason
	}
	if report.Added+report.Removed == 0 {
		return answer + ": no logical axiom differs"
	}
	return fmt.Sprintf("%s: %s added, %d removed", answer, render.Count(report.Added, "logical axiom"), report.Removed)
}
