package hosting

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func DumpCommand() *cli.Command {
	return &cli.Command{
		Name:        "dump",
		Usage:       "write the knowledge base, with its whole history, to a file",
		ArgsUsage:   "FILE",
		Description: "A name that ends in .gz is gzipped, and - is standard output. Users are left out, since they belong to a server.",
		UsageText:   "kbctl dump zoo.dump.gz",
		Action:      verb.WithRepo(dump),
	}
}

func dump(c *cli.Context, r *repo.Repo) error {
	path, revisions := c.Args().First(), 0
	write := func(w io.Writer) (err error) {
		terminal.Progress("dumping", 0, 0)
		revisions, err = r.Dump(c.Context, w)
		return err
	}
	switch {
	case path == "-" && c.Bool("json"):
		return verb.Usagef("--json needs standard output for itself; name a file to write")
	case path == "-":
		return write(terminal.DataOut())
	}
	if err := syntax.ReplaceFile(path, write); err != nil {
		return err
	}
	return printMoved(c, "dumped", r.Name, revisions)
}

func RestoreCommand() *cli.Command {
	return &cli.Command{
		Name:        "restore",
		Usage:       "make a new knowledge base from a dump",
		ArgsUsage:   "FILE",
		Description: "It has the name that it had, unless --kb gives another. Nothing is ever overwritten.",
		UsageText:   "kbctl restore zoo.dump.gz --db postgresql://owner@db.example.org/ontologies",
		Action:      verb.WithStore(restore),
	}
}

func restore(c *cli.Context, s *store.Store) (err error) {
	path, file, name := c.Args().First(), os.Stdin, ""
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer file.Close()
	}
	if c.IsSet("kb") {
		name = c.String("kb")
	}
	terminal.Progress("restoring", 0, 0)
	k, revisions, err := s.Restore(c.Context, name, file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return printMoved(c, "restored", k.Name, revisions)
}

func printMoved(c *cli.Context, act, name string, revisions int) error {
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "kb": name, "revisions": revisions})
	}
	fmt.Fprintf(terminal.Stdout, "%s %s, with %s\n", act, name, render.Count(revisions, "revision"))
	return nil
}
