package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check that the history is whole, and recompute the content hash of every revision",
		UsageText: "kbctl verify",
		Action:    withRepo(verify),
	}
}

func verify(c *cli.Context, r *repo.Repo) error {
	revisions, faults, err := r.Verify(c.Context, func(done, total int) { progress("verifying", done, total) })
	if err != nil {
		return err
	}
	if len(faults) == 0 {
		if faults, err = r.VerifyFiles(c.Context); err != nil {
			return err
		}
	}
	answer, exit := "intact", statusDone
	if len(faults) > 0 {
		answer, exit = "damaged", statusFailed
	}
	if c.Bool("json") {
		if err := printJSON(object{"answer": answer, "revisions": revisions, "faults": list(faults)}); err != nil {
			return err
		}
		return exit
	}
	fmt.Fprintf(stdout, "%s: %s checked\n", answer, count(revisions, "revision"))
	for _, fault := range faults {
		if fault.Revision != 0 {
			fault.Problem = fmt.Sprintf("revision %d: %s", fault.Revision, fault.Problem)
		}
		fmt.Fprintln(stdout, " ", fault.Problem)
	}
	return exit
}
