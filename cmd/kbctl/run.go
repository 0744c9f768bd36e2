package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func runCommand(all []plugins.Plugin) *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "ask a reasoner a question, and record the answer",
		ArgsUsage: "PLUGIN TASK [ARG...]",
		UsageText: "kbctl run owl entails 'Sparrow SubClassOf Bird'\nkbctl run owl classify --rev 1..main\n" +
			"kbctl run owl classify --file zoo.kb --output inferred.ofn",
		Flags: slices.Concat([]cli.Flag{
			revisionFlag("ask this `REVISION`, or each from A to B of A..B"),
			&cli.BoolFlag{Name: "dry-run", Usage: "show what the task would change, and record nothing"},
			&cli.StringFlag{Name: "allow-change", Usage: "land the task's changes though the gate objects, and record this `REASON`"},
			&cli.BoolFlag{Name: "queue", Usage: "leave the run to a worker, and print the number of its job"},
			&cli.BoolFlag{Name: "fresh", Usage: "run the task even if the record has its answer"},
			&cli.StringSliceFlag{Name: "file", KeepSpace: true, Usage: "reason over this `FILE`, with no database; may be repeated"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the knowledge base, with the task's changes and conclusions, to this `FILE`"},
		}, writingFlags("output-format"), readingFlags()),
		Subcommands: each(all, pluginCommand),
	}
}

func run(c *cli.Context, plugin plugins.Plugin, question *ask.Question) error {
	out, err := runDestination(c)
	if err != nil {
		return err
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	inquiry := repo.Inquiry{
		Plugin: plugin.Name(), Question: question, ForJSON: c.Bool("json"),
		Fresh: c.Bool("fresh"), DryRun: c.Bool("dry-run"), Whole: out != nil, Read: files.read, Origin: files.origin,
		AllowChange: strings.TrimSpace(c.String("allow-change")),
	}
	var finding *repo.Finding
	switch {
	case c.Bool("queue"):
		return queueRun(c, inquiry)
	case c.IsSet("file") && c.IsSet("rev"):
		return usagef("--file and --rev contradict each other")
	case c.IsSet("file"):
		finding, err = runOnFiles(c, inquiry, files)
	case strings.Contains(c.String("rev"), ".."):
		return runOnRange(c, inquiry)
	default:
		err = withRepo(func(c *cli.Context, r *repo.Repo) (err error) {
			finding, err = runOnRevision(c, r, inquiry, files)
			return err
		})(c)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		finding, err = outOfTime(), nil
	}
	if err != nil {
		return err
	}
	return printFinding(c, finding, out, files.warnings())
}

func outOfTime() *repo.Finding {
	result := ask.OutOfTime()
	return &repo.Finding{Reply: repo.Reply{Answer: result.Answer, Reason: result.Reason}}
}

func runOnFiles(c *cli.Context, inquiry repo.Inquiry, files *fileReader) (*repo.Finding, error) {
	if !inquiry.Whole {
		files.need(inquiry.Question.Task.Boxes)
	}
	base, err := files.read(c.Context, c.StringSlice("file"), nil)
	if err != nil {
		return nil, err
	}
	return repo.Ask(c.Context, base, ask.NewHost(func() (*kb.Base, error) { return base, nil }, files.origin, progress), inquiry)
}

func runOnRevision(c *cli.Context, r *repo.Repo, inquiry repo.Inquiry, files *fileReader) (finding *repo.Finding, err error) {
	if c.IsSet("rev") {
		if inquiry.Revision, err = r.Stated(c.Context, c.String("rev")); err != nil {
			return nil, err
		}
	}
	files.options.Stored = func() (*kb.Base, error) {
		revision, err := r.Stated(c.Context, cmp.Or(c.String("rev"), r.Branch))
		if err != nil {
			return nil, err
		}
		return r.Load(c.Context, revision, kb.AllBoxes)
	}
	return r.Run(c.Context, inquiry)
}

func printFinding(c *cli.Context, finding *repo.Finding, out *destination, warnings []string) error {
	finding.Warnings = slices.DeleteFunc(finding.Warnings, func(warning string) bool { // reading may have said the same, with a place
		return slices.ContainsFunc(warnings, func(earlier string) bool { return strings.HasSuffix(earlier, ": "+warning) })
	})
	warn(finding.Warnings)
	warnings = slices.Concat(warnings, finding.Warnings)
	if out != nil {
		more, err := writeFinding(out, finding)
		if err != nil {
			return err
		}
		warnings = append(warnings, more...)
	}
	err := printReply(c, finding.Reply, warnings, recordJSON(finding))
	if c.Bool("json") || finding.Raw {
		return err
	}
	for _, step := range finding.Steps {
		if step.Revision != 0 {
			fmt.Fprintf(stdout, "committed revision %d to %s: %s\n", step.Revision, c.String("branch"), step.Cause)
		} else if c.Bool("dry-run") {
			fmt.Fprintf(stdout, "\n%s\n", step.Cause)
			printLines(step.Changes)
		}
	}
	return err
}

// recordJSON returns the members that say what a run read and wrote.
func recordJSON(finding *repo.Finding) object {
	members := object{}
	if len(finding.Steps) > 0 {
		members["revisions"] = finding.Steps
	}
	if finding.Revision.Number != 0 {
		members["revision"], members["recalled"] = finding.Revision.Number, finding.Result == nil
		members["run"], members["result_revision"] = orNull(finding.Receipt.Run), orNull(finding.Receipt.Result)
	}
	return members
}

// runDestination returns nil if there is no --output.
func runDestination(c *cli.Context) (*destination, error) {
	switch {
	case !c.IsSet("output"):
		return nil, nil
	case c.String("output") == "-":
		return nil, usagef("the answer needs standard output for itself; name a file for --output")
	case c.Bool("dry-run"):
		return nil, usagef("--dry-run and --output contradict each other")
	}
	return newDestination(c, c.String("output"), "output-format")
}

// writeFinding writes the knowledge base as the task leaves it. Half a result would pass for a whole one, so it is not written.
func writeFinding(out *destination, finding *repo.Finding) (warnings []string, err error) {
	if statusOfReply(finding.Reply) != statusDone {
		warnings = []string{out.path + " is not written, since the answer is " + finding.Answer}
		warn(warnings)
		return warnings, nil
	}
	base := finding.Base
	for _, step := range finding.Result.Steps {
		base = base.Apply(step.Change)
	}
	return out.write(withConclusions(base, finding.Result.Inferred))
}

// withConclusions adds those that the base does not state, which it may do with annotations or in an import.
func withConclusions(base *kb.Base, conclusions []kb.Term) *kb.Base {
	if len(conclusions) == 0 {
		return base
	}
	stated := kb.NewBase(base.Axioms(store.BoxesOf(conclusions))...)
	return base.Apply(kb.Change{Added: slices.DeleteFunc(slices.Clone(conclusions), stated.Has)})
}
