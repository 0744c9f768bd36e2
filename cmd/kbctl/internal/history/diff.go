package history

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func DiffCommand() *cli.Command {
	return &cli.Command{
		Name:      "diff",
		Usage:     "compare two revisions or files, by their statements or by their meaning",
		ArgsUsage: "[OLD] [NEW]",
		Description: "Each side is a revision or a file; two files need no database. One file is compared with the head of the branch,\n" +
			"and so is one revision. With neither, the head is compared with its parent.",
		UsageText: "kbctl diff zoo.kb\nkbctl diff main birds --semantic\nkbctl diff old.owl new.owl --semantic --format markdown",
		Flags: slices.Concat([]cli.Flag{
			verb.StatFlag(),
			&cli.BoolFlag{Name: "semantic", Usage: "show which edits have an effect, and the inferences gained and lost"},
			&cli.StringFlag{Name: "format", Usage: "with --semantic, the `LAYOUT`: text or markdown"},
		}, verb.ReadingFlags()),
		Action: diff,
	}
}

// A side is one of the two versions that are compared.
type side struct {
	name     string
	revision store.Revision // zero for a file
	content  func() (*kb.Base, error)
	origin   func(kb.Term) string
}

func diff(c *cli.Context) error {
	switch {
	case c.IsSet("format") && !c.Bool("semantic"):
		return verb.Usagef("--format needs --semantic")
	case c.Bool("stat") && c.Bool("semantic"):
		return verb.Usagef("--stat and --semantic contradict each other")
	}
	names, branch := c.Args().Slice(), c.String("branch")
	switch first := c.Args().First(); {
	case len(names) == 0:
		names = []string{branch + "~1", branch}
	case len(names) == 2:
	case namesFile(first):
		names = []string{branch, first}
	default:
		old, next, _ := strings.Cut(first, "..")
		names = []string{cmp.Or(old, branch), cmp.Or(next, branch)}
	}
	if namesFile(names[0]) && namesFile(names[1]) {
		return compare(c, nil, names)
	}
	return verb.WithRepo(func(c *cli.Context, r *repo.Repo) error { return compare(c, r, names) })(c)
}

// namesFile takes a name with the extension of a format for a file even if there is none, so that the error says so.
func namesFile(name string) bool {
	info, err := os.Stat(name)
	return name == "-" || err == nil && !info.IsDir() || syntax.FormatOf(name) != ""
}

// compare needs no repo for two files.
func compare(c *cli.Context, r *repo.Repo, names []string) error {
	old, err := sideOf(c, r, names[0])
	if err != nil {
		return err
	}
	next, err := sideOf(c, r, names[1])
	if err != nil {
		return err
	}
	if c.Bool("semantic") {
		return compareMeaning(c, old, next)
	}
	change, host, err := compareStatements(c, r, old, next)
	if err != nil {
		return err
	}
	words := verb.DescribeChange(c, host, change)
	if !c.Bool("json") {
		words.Print()
		return nil
	}
	return terminal.PrintJSON(struct {
		Added   int `json:"added"`
		Removed int `json:"removed"`
		verb.ChangeInWords
	}{len(change.Added), len(change.Removed), words})
}

func sideOf(c *cli.Context, r *repo.Repo, name string) (side, error) {
	if !namesFile(name) {
		revision, err := r.Resolve(c.Context, name)
		content := sync.OnceValues(func() (*kb.Base, error) { return r.Load(c.Context, revision, kb.AllBoxes) })
		return side{name, revision, content, r.Host(c.Context, revision).Origin}, err
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return side{}, err
	}
	if r != nil {
		head, err := r.Head(c.Context, r.Branch)
		if err != nil {
			return side{}, err
		}
		files.BorrowImports(c.Context, r, head)
	}
	content := sync.OnceValues(func() (*kb.Base, error) { return files.Read(c.Context, []string{name}, nil) })
	return side{name: name, content: content, origin: files.Origin}, nil
}

func compareStatements(c *cli.Context, r *repo.Repo, old, next side) (kb.Change, plugins.Host, error) {
	if old.revision.Number != 0 && next.revision.Number != 0 {
		change, err := r.Difference(c.Context, old.revision, next.revision)
		return change, r.Host(c.Context, old.revision, change.Added...), err
	}
	before, err := old.content()
	if err != nil {
		return kb.Change{}, nil, err
	}
	after, err := next.content()
	if err != nil {
		return kb.Change{}, nil, err
	}
	change := repo.Compare(before, after)
	return change, ask.NewHost(func() (*kb.Base, error) { return repo.WithNames(before, change.Added), nil }, nil, nil), nil
}

// compareMeaning leaves the work to the task "conservative diff".
func compareMeaning(c *cli.Context, old, next side) error {
	task, err := ask.TaskOf(verb.PluginsOf(c), "conservative", "diff")
	if err != nil {
		return err
	}
	options := map[string][]string{}
	if c.IsSet("format") {
		options["format"] = []string{c.String("format")}
	}
	question, err := ask.New(task, []string{next.name}, options)
	if err != nil {
		return err
	}
	base, err := old.content()
	if err != nil {
		return err
	}
	host := ask.NewHost(old.content, func(axiom kb.Term) string { return cmp.Or(next.origin(axiom), old.origin(axiom)) }, terminal.Progress)
	finding, err := repo.Ask(c.Context, base, host, repo.Inquiry{
		Question: question, ForJSON: c.Bool("json"),
		Read: func(context.Context, []string, []kb.Term) (*kb.Base, error) { return next.content() },
	})
	if errors.Is(err, context.DeadlineExceeded) {
		finding, err = repo.OutOfTime(), nil
	}
	if err != nil {
		return err
	}
	terminal.Warn(finding.Warnings)
	return verb.PrintReply(c, render.Reply{Finding: finding, Warned: finding.Warnings}, finding.Raw, finding.Report)
}
