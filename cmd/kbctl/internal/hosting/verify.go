package hosting

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
)

func VerifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check that the history is whole, and recompute the content hash of every revision",
		UsageText: "kbctl verify",
		Action:    verb.WithRepo(verify),
	}
}

func verify(c *cli.Context, r *repo.Repo) error {
	revisions, faults, err := r.Verify(c.Context, func(done, total int) { terminal.Progress("verifying", done, total) })
	if err != nil {
		return err
	}
	if len(faults) == 0 {
		if faults, err = r.VerifyFiles(c.Context); err != nil {
			return err
		}
	}
	answer, exit := "intact", render.StatusDone
	if len(faults) > 0 {
		answer, exit = "damaged", render.StatusFailed
	}
	if c.Bool("json") {
		if err := terminal.PrintJSON(render.Object{"answer": answer, "revisions": revisions, "faults": render.List(faults)}); err != nil {
			return err
		}
		return exit
	}
	fmt.Fprintf(terminal.Stdout, "%s: %s checked\n", answer, render.Count(revisions, "revision"))
	for _, fault := range faults {
		if fault.Revision != 0 {
			fault.Problem = fmt.Sprintf("revision %d: %s", fault.Revision, fault.Problem)
		}
		fmt.Fprintln(terminal.Stdout, " ", fault.Problem)
	}
	return exit
}
