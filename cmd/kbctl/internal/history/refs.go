package history

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func BranchCommand() *cli.Command {
	return refCommand(store.Branch, "branches", "kbctl branch birds\nkbctl commit --add birds.kb --branch birds\nkbctl branch --delete birds")
}

func TagCommand() *cli.Command {
	return refCommand(store.Tag, "tags", "kbctl tag v1.0\nkbctl tag before-birds main~3")
}

func refCommand(kind store.RefKind, plural, examples string) *cli.Command {
	return &cli.Command{
		Name:        string(kind),
		Usage:       "list, create or delete " + plural,
		ArgsUsage:   "[NAME] [REVISION]",
		Description: "Without a revision, a new one is put at the head of --branch. Deleting one removes no revision.",
		UsageText:   examples,
		Flags:       []cli.Flag{&cli.BoolFlag{Name: "delete", Aliases: []string{"d"}, Usage: "delete the " + string(kind)}},
		Action: verb.WithRepo(func(c *cli.Context, r *repo.Repo) error {
			switch {
			case c.Bool("delete") && c.NArg() != 1:
				return verb.Usagef("--delete needs one NAME")
			case c.Bool("delete"):
				revision, err := r.DeleteRef(c.Context, kind, c.Args().First())
				if err != nil {
					return err
				}
				return printRef(c, "deleted", kind, revision)
			case c.Args().Present():
				return createRef(c, r, kind)
			}
			return listRefs(c, r, kind, plural)
		}),
	}
}

func createRef(c *cli.Context, r *repo.Repo, kind store.RefKind) error {
	revision, err := r.Resolve(c.Context, cmp.Or(c.Args().Get(1), r.Branch))
	if err != nil {
		return err
	}
	if err := r.CreateRef(c.Context, kind, c.Args().First(), revision.Number); err != nil {
		return err
	}
	return printRef(c, "created", kind, revision.Number)
}

func printRef(c *cli.Context, act string, kind store.RefKind, revision int) error {
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "name": c.Args().First(), "revision": revision})
	}
	fmt.Fprintf(terminal.Stdout, "%s %s %s at revision %d\n", act, kind, c.Args().First(), revision)
	return nil
}

func listRefs(c *cli.Context, r *repo.Repo, kind store.RefKind, plural string) error {
	refs, err := r.Refs(c.Context)
	if err != nil {
		return err
	}
	refs = slices.DeleteFunc(refs, func(ref store.Ref) bool { return ref.Kind != kind })
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{plural: refs})
	}
	terminal.PrintColumns(render.Each(refs, func(ref store.Ref) []string { return []string{ref.Name, strconv.Itoa(ref.Revision)} }))
	return nil
}
