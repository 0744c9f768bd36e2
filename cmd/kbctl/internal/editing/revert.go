package editing

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
)

func RevertCommand() *cli.Command {
	return &cli.Command{
		Name:      "revert",
		Usage:     "commit the opposite of a revision's change, through the gate",
		ArgsUsage: "REVISION",
		UsageText: "kbctl revert 12\nkbctl revert main~2 --allow-change 'added by mistake'",
		Flags:     verb.LandingFlags(),
		Action:    verb.WithRepo(revert),
	}
}

func revert(c *cli.Context, r *repo.Repo) error {
	options, err := verb.LandingOptions(c)
	if err != nil {
		return err
	}
	revision, err := r.Resolve(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	options.Message = cmp.Or(options.Message, strings.TrimSuffix(fmt.Sprintf("Revert %d: %s", revision.Number, render.Subject(revision.Message)), ": "))
	outcome, err := r.Revert(c.Context, revision, options)
	if err != nil {
		return err
	}
	return verb.PrintOutcome(c, r, outcome)
}
