package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
)

func revertCommand() *cli.Command {
	return &cli.Command{
		Name:      "revert",
		Usage:     "commit the opposite of a revision's change, through the gate",
		ArgsUsage: "REVISION",
		UsageText: "kbctl revert 12\nkbctl revert main~2 --allow-change 'added by mistake'",
		Flags:     landingFlags(),
		Action:    withRepo(revert),
	}
}

func revert(c *cli.Context, r *repo.Repo) error {
	options, err := landingOptions(c)
	if err != nil {
		return err
	}
	revision, err := r.Resolve(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	options.Message = cmp.Or(options.Message, strings.TrimSuffix(fmt.Sprintf("Revert %d: %s", revision.Number, subject(revision.Message)), ": "))
	outcome, err := r.Revert(c.Context, revision, options)
	if err != nil {
		return err
	}
	return printOutcome(c, r, outcome, nil)
}
