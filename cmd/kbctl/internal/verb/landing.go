package verb

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
)

// LandingFlags are for every command that goes through the gate.
func LandingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "message", Aliases: []string{"m"}, Usage: "say in this `TEXT` why the change is made"},
		&cli.BoolFlag{Name: "dry-run", Usage: "give the verdict, and change nothing"},
		&cli.StringFlag{Name: "allow-change", Usage: "land a change of meaning, or an undecided one, and record this `REASON`"},
		&cli.StringSliceFlag{Name: "only", Usage: "with --allow-change, override this `KIND` of change alone; may be repeated"},
		&cli.BoolFlag{Name: "request", Usage: "if the gate refuses the change, keep it for a maintainer to review"},
		&cli.StringFlag{Name: "prefer", Usage: "settle conflicts for this `SIDE`: current (the branch) or incoming"},
	}
}

// LandingOptions reads the [LandingFlags].
func LandingOptions(c *cli.Context) (repo.Options, error) {
	options := repo.Options{
		Message: c.String("message"), DryRun: c.Bool("dry-run"), Request: c.Bool("request"), Only: c.StringSlice("only"),
		AllowChange: strings.TrimSpace(c.String("allow-change")), Prefer: repo.Side(c.String("prefer")),
		Proposed: func(job int) { terminal.Notify(render.Proposed(c.String("branch"), job)) },
	}
	switch {
	case c.IsSet("allow-change") && options.AllowChange == "":
		return options, Usagef("--allow-change needs a reason")
	case c.IsSet("prefer") && options.Prefer == "":
		return options, Usagef("--prefer must be %s or %s", repo.Current, repo.Incoming)
	}
	return options, options.Check()
}

// PrintOutcome says what came of a merge, a revert or an approval.
func PrintOutcome(c *cli.Context, r *repo.Repo, o *repo.Outcome) error {
	terminal.Warn(o.Verdict.Details.Warnings)
	return PrintShown(c, render.Outcome{
		Outcome: o, Verb: c.Command.Name, Branch: r.Branch, Role: r.Role, DryRun: c.Bool("dry-run"), Only: c.StringSlice("only"), Warnings: o.Verdict.Details.Warnings,
	})
}

// PrintShown prints an answer as text or as JSON, and returns its status.
func PrintShown(c *cli.Context, answer render.Shown) error {
	if !c.Bool("json") {
		fmt.Fprint(terminal.Stdout, answer)
	} else if err := terminal.PrintJSON(answer); err != nil {
		return err
	}
	return render.Status(answer.ExitStatus())
}

// PrintReply is [PrintShown] for a task's answer, whose report may be raw data that takes standard output for itself.
func PrintReply(c *cli.Context, answer render.Shown, raw bool, report string) error {
	if !raw || c.Bool("json") {
		return PrintShown(c, answer)
	}
	terminal.PrintData(report)
	fmt.Fprint(terminal.Stderr, answer)
	return render.Status(answer.ExitStatus())
}
