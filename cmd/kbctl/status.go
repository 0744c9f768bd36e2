package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/workdir"
)

func statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "show the head of the branch, and which files here are edited or behind",
		UsageText: "kbctl status",
		Flags:     readingFlags(),
		Action:    withRepo(showStatus),
	}
}

// A fileStatus is the state of the files that one note is on.
type fileStatus struct {
	Files    []string `json:"files"`
	State    string   `json:"state"` // "unchanged", "edited", "missing", "unreadable" or "no-base"
	Revision int      `json:"revision"`
	Behind   bool     `json:"behind"`
	Added    int      `json:"added"`
	Removed  int      `json:"removed"`
}

func showStatus(c *cli.Context, r *repo.Repo) error {
	head, err := r.Head(c.Context, r.Branch)
	if err != nil {
		return err
	}
	notes, err := workdir.List(r.Lineage)
	if err != nil {
		return err
	}
	statuses := make([]fileStatus, len(notes))
	for i, note := range notes {
		if statuses[i], err = statusOfFiles(c, r, head, &note); err != nil {
			return err
		}
	}
	if c.Bool("json") {
		return printJSON(object{"kb": r.Name, "branch": r.Branch, "revision": orNull(head.Number), "statements": head.Size, "role": r.Role, "files": statuses})
	}
	fmt.Fprintf(stdout, "%s of %s is at revision %d, with %d statements; you are a %s\n", r.Branch, r.Name, head.Number, head.Size, r.Role)
	printColumns(each(statuses, func(s fileStatus) []string {
		state, base := s.State, fmt.Sprint("from revision ", s.Revision)
		if s.Added+s.Removed > 0 {
			state += fmt.Sprintf(" +%d -%d", s.Added, s.Removed)
		}
		if s.Behind {
			base += ", behind " + r.Branch
		}
		return []string{"", strings.Join(s.Files, " "), state, base}
	}))
	return nil
}

func statusOfFiles(c *cli.Context, r *repo.Repo, head store.Revision, note *workdir.Note) (fileStatus, error) {
	s := fileStatus{Files: each(note.Files, workdir.Relative), State: "no-base", Revision: note.Revision}
	base, err := versionOf(c, r, note)
	if base == nil || err != nil {
		return s, err
	}
	if s.Behind, err = r.IsBehind(c.Context, *base, head); err != nil {
		return s, err
	}
	if slices.ContainsFunc(s.Files, func(path string) bool { return !isFile(path) }) {
		s.State = "missing"
		return s, nil
	}
	files, err := newFileReader(c)
	if err != nil {
		return s, err
	}
	files.borrowImports(c, r, base.Revision)
	content, err := files.read(c.Context, s.Files, nil)
	if err != nil {
		warn([]string{describe(err)})
		s.State = "unreadable"
		return s, c.Err()
	}
	change, err := r.Edited(c.Context, *base, content)
	if s.State, s.Added, s.Removed = "unchanged", len(change.Added), len(change.Removed); !change.IsEmpty() {
		s.State = "edited"
	}
	return s, err
}
