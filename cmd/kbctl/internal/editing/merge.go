package editing

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/repo"
)

func MergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "bring another branch's changes into this one, through the gate",
		ArgsUsage: "REVISION",
		UsageText: "kbctl merge birds\nkbctl merge main --branch birds --prefer incoming",
		Flags:     verb.LandingFlags(),
		Action:    verb.WithRepo(merge),
	}
}

func merge(c *cli.Context, r *repo.Repo) error {
	options, err := verb.LandingOptions(c)
	if err != nil {
		return err
	}
	other, err := r.Stated(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	options.Message = cmp.Or(options.Message, fmt.Sprintf("Merge %s into %s", c.Args().First(), r.Branch))
	outcome, err := r.Merge(c.Context, other, options)
	if err != nil {
		return err
	}
	return verb.PrintOutcome(c, r, outcome)
}
