package history

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

func ShowCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "show a revision, with its verdict and its change",
		ArgsUsage: "[REVISION]",
		UsageText: "kbctl show\nkbctl show 1 --stat",
		Flags:     []cli.Flag{verb.StatFlag()},
		Action:    verb.WithRepo(show),
	}
}

func show(c *cli.Context, r *repo.Repo) error {
	revision, err := r.Resolve(c.Context, cmp.Or(c.Args().First(), r.Branch))
	if err != nil {
		return err
	}
	verdict, err := r.Verdict(c.Context, revision.Number)
	if err != nil && !errors.Is(err, store.ErrNotFound) { // only edits and merges have one
		return err
	}
	var parent store.Revision
	if len(revision.Parents) > 0 {
		if parent, err = r.Revision(c.Context, revision.Parents[0]); err != nil {
			return err
		}
	}
	change, err := r.Difference(c.Context, parent, revision)
	if err != nil {
		return err
	}
	difference := verb.DescribeChange(c, r.Host(c.Context, parent, change.Added...), change)
	if c.Bool("json") {
		return terminal.PrintJSON(struct {
			store.Revision
			Verdict   any             `json:"verdict"`
			Objection any             `json:"objection"`
			Reason    string          `json:"reason"`
			Witnesses []store.Witness `json:"witnesses"`
			verb.ChangeInWords
		}{revision, render.OrNull(verdict.Verdict), render.OrNull(verdict.Objection), verdict.Reason, render.List(verdict.Witnesses), difference})
	}
	printRevision(revision, verdict)
	fmt.Fprintln(terminal.Stdout)
	difference.Print()
	return nil
}

func printRevision(r store.Revision, verdict store.Verdict) {
	rows := [][]string{{"revision", fmt.Sprintf("%d, %s on %s", r.Number, r.Kind, r.Branch)}}
	if len(r.Parents) > 0 {
		rows = append(rows, []string{"parents", strings.Join(render.Each(r.Parents, strconv.Itoa), ", ")})
	}
	rows = append(rows, []string{"author", r.Author}, []string{"date", r.CommittedAt.Local().Format("2006-01-02 15:04:05 -0700")})
	if r.Commit != "" {
		rows = append(rows, []string{"from git", fmt.Sprintf("%.10s, by %s, %s", r.Commit, r.GitAuthor, render.ShowTime(r.When()))})
	}
	if verdict.Verdict == store.Overridden {
		rows = append(rows, []string{"verdict", fmt.Sprintf("%s, overridden: %s", verdict.Objection, verdict.Reason)})
	} else if verdict.Verdict != "" {
		rows = append(rows, []string{"verdict", verdict.Verdict})
	}
	terminal.PrintColumns(rows)
	if message := strings.TrimSpace(r.Message); message != "" {
		fmt.Fprintf(terminal.Stdout, "\n    %s\n", strings.ReplaceAll(message, "\n", "\n    "))
	}
	render.PrintFindings(terminal.Stdout, verdict)
}
