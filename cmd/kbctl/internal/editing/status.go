package editing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
)

func StatusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "show the head of the branch, and which files here are edited or behind",
		UsageText: "kbctl status",
		Flags:     verb.ReadingFlags(),
		Action:    verb.WithRepo(showStatus),
	}
}

func showStatus(c *cli.Context, r *repo.Repo) error {
	head, err := r.Head(c.Context, r.Branch)
	if err != nil {
		return err
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	files.Rereads = true
	statuses, err := files.Folder(r).Status(c.Context, head)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"kb": r.Name, "branch": r.Branch, "revision": render.OrNull(head.Number), "statements": head.Size, "role": r.Role, "files": statuses})
	}
	fmt.Fprintf(terminal.Stdout, "%s of %s is at revision %d, with %d statements; you are a %s\n", r.Branch, r.Name, head.Number, head.Size, r.Role)
	var rows [][]string
	for _, s := range statuses {
		state, base := s.State, fmt.Sprint("from revision ", s.Revision)
		if s.Added+s.Removed > 0 {
			state += fmt.Sprintf(" +%d -%d", s.Added, s.Removed)
		} else if state == "unchanged" && len(s.Changed) > 0 {
			state = "same statements"
		}
		if s.Behind {
			base += ", behind " + r.Branch
		}
		rows = append(rows, []string{"", strings.Join(s.Files, " "), state, base})
		if len(s.Changed) == 1 && slices.Equal(s.Files, []string{s.Changed[0].Path}) && s.Changed[0].State == s.State {
			continue // it would only repeat that row
		}
		for _, file := range s.Changed {
			rows = append(rows, []string{"", "  " + file.Path, file.State})
		}
	}
	terminal.PrintColumns(rows)
	return nil
}
