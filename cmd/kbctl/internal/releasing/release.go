// Package releasing has the command that publishes an ontology.
package releasing

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/release"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func ReleaseCommand() *cli.Command {
	return &cli.Command{
		Name:      "release",
		Usage:     "tag the head, and write the files to publish",
		ArgsUsage: "VERSION",
		Description: "Writes NAME, merged and reasoned, and NAME-base, with only what is said of the ontology's own terms, each as\n" +
			".owl, .obo and .json, and CHANGES.md. An ontology that is not proved coherent is not released.",
		UsageText: "kbctl release 2026-01-01 -o dist\nkbctl release 2026-01-01 --rev 2026-01-01 -o again --name cl",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the files into this `FOLDER`"},
			&cli.StringFlag{Name: "name", DefaultText: "from the ontology's IRI", Usage: "start the files' names with this `NAME`"},
			&cli.StringSliceFlag{Name: "own", Usage: "count the terms with this `PREFIX*` as the ontology's own; may be repeated"},
			&cli.StringFlag{Name: "since", DefaultText: "the last release", Usage: "list the changes since this `REVISION`"},
			verb.RevisionFlag("release this `REVISION`"),
		},
		Action: func(c *cli.Context) error {
			if err := checkUsage(c); err != nil {
				return verb.Usagef("%v", err)
			}
			return verb.WithRepo(publish)(c)
		},
	}
}

func checkUsage(c *cli.Context) error {
	switch version := c.Args().First(); {
	case c.String("output") == "" || c.String("output") == "-":
		return errors.New("name a folder for the files with --output")
	case c.IsSet("name") && release.CheckWord("name", c.String("name")) != nil:
		return release.CheckWord("name", c.String("name"))
	case version != "" && strings.Trim(version, "0123456789") == "":
		return fmt.Errorf("the version %s would be taken for the number of a revision; write v%[1]s", version)
	default:
		return release.CheckWord("version", version)
	}
}

func publish(c *cli.Context, r *repo.Repo) error {
	rel, err := r.PrepareRelease(c.Context, repo.ReleaseOptions{
		Version: c.Args().First(), Name: c.String("name"), Revision: c.String("rev"), Since: c.String("since"),
		Own: c.StringSlice("own"), ForJSON: c.Bool("json"),
	})
	if err != nil {
		return err
	}
	terminal.Warn(rel.Warnings)
	if rel.Answer != plugins.Done {
		rel.Reason = "nothing is released, since " + rel.Reason
		return verb.PrintShown(c, render.Reply{Finding: rel.Finding, Warned: rel.Warnings})
	}
	stage, err := newStage(c.String("output"))
	if err != nil {
		return err
	}
	defer stage.discard()
	warnings, err := write(c.Context, stage, rel)
	if err != nil {
		return err
	}
	// Once files are moving, Ctrl-C must not leave it open whether the tag was made.
	if err := stage.install(func() error { return r.TagRelease(context.WithoutCancel(c.Context), rel) }); err != nil {
		return err
	}
	terminal.Warn(warnings)
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{
			"answer": plugins.Done, "version": rel.Version, "revision": rel.Revision.Number, "output": stage.folder, "files": stage.names,
			"own": rel.Own.Rule, "since": rel.Since, "terms": rel.Notes.Counts(), "warnings": render.List(slices.Concat(rel.Warnings, warnings)),
		})
	}
	fmt.Fprintf(terminal.Stdout, "released revision %d as %s\n  in %s: %s\n  own terms: %s\n%s\n",
		rel.Revision.Number, rel.Version, stage.folder, strings.Join(stage.names, " "), rel.Own.Rule, rel.Notes.Summary(rel.Since))
	return nil
}

// write puts all the files of a release on the stage, a few at a time, since each needs memory for the whole ontology.
func write(ctx context.Context, stage *stage, rel *repo.Release) (warnings []string, err error) {
	terminal.Progress("writing "+stage.folder, 0, 0)
	group, writing := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 3))
	extensions := []string{".owl", ".obo", ".json"}
	losses := make([][]string, 2*len(extensions))
	for i := range losses {
		name, content := fileOf(rel, i >= len(extensions))
		name += extensions[i%len(extensions)]
		path := stage.add(name)
		group.Go(func() error {
			lost, err := syntax.WriteFile(path, content, "", syntax.WriteOptions{Plain: true, Stopped: writing.Err})
			if err != nil {
				return fmt.Errorf("writing %s: %w", name, err)
			}
			losses[i] = render.Each(lost, func(loss string) string { return name + ": " + loss })
			return nil
		})
	}
	notes := stage.add("CHANGES.md")
	group.Go(func() error {
		return syntax.ReplaceFile(notes, func(w io.Writer) error {
			_, err := io.WriteString(w, rel.Notes.Markdown(rel.Name+" "+rel.Version, rel.Since))
			return err
		})
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(losses...), ctx.Err()
}

func fileOf(rel *repo.Release, isBase bool) (name string, content *kb.Base) {
	if isBase {
		return rel.Name + "-base", rel.Base
	}
	return rel.Name, rel.Full
}
