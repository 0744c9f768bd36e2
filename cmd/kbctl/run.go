package main

import (
	"context"
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func runCommand(all []plugins.Plugin) *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "ask a reasoner a question",
		ArgsUsage: "PLUGIN TASK [ARG...]",
		UsageText: "kbctl run owl entails 'Sparrow SubClassOf Bird' --file zoo.kb\nkbctl run owl classify --file zoo.kb --output inferred.ofn",
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "file", KeepSpace: true, Usage: "reason over this `FILE`, with no database; may be repeated"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the knowledge base, with the task's changes and conclusions, to this `FILE`"},
		}, writingFlags("output-format"), readingFlags()),
		Subcommands: each(all, pluginCommand),
	}
}

// An outcome is a result, with what is needed to present it.
type outcome struct {
	result   *plugins.Result
	versions comparison // its old version is the one that the task read
}

func run(c *cli.Context, question *ask.Question) error {
	out, err := runDestination(c)
	if err != nil {
		return err
	}
	files, err := newFileReader(c)
	if err != nil {
		return err
	}
	runOn := runOnFiles
	if !c.IsSet("file") {
		runOn = runOnRevision
	}
	o, err := runOn(c, question, files)
	if errors.Is(err, context.DeadlineExceeded) {
		o, err = outcome{result: ask.OutOfTime()}, nil
	}
	if err != nil {
		return err
	}

	warn(o.result.Warnings)
	warnings := slices.Concat(files.warnings(), o.result.Warnings)
	if out != nil {
		more, err := writeOutcome(out, o)
		if err != nil {
			return err
		}
		warnings = append(warnings, more...)
	}
	if !c.Bool("json") {
		printResult(o.result, o.versions)
	} else if err := printJSON(resultJSON(o.result, o.versions, warnings)); err != nil {
		return err
	}
	return statusOfResult(o.result)
}

func runOnFiles(c *cli.Context, question *ask.Question, files *fileReader) (outcome, error) {
	if !c.IsSet("output") {
		files.need(question.Task.Boxes)
	}
	base, err := files.read(c.Context, c.StringSlice("file"), nil)
	if err != nil {
		return outcome{}, err
	}
	host := ask.NewHost(func() (*kb.Base, error) { return base, nil }, files.origin, progress)
	request, err := question.Request(c.Context, base, host, files.read)
	if err != nil {
		return outcome{}, err
	}
	progress("reasoning", 0, 0)
	result, err := ask.Run(c.Context, question.Task.Run, request)
	return outcome{result, comparison{host, base, host.Other()}}, err
}

func runOnRevision(*cli.Context, *ask.Question, *fileReader) (outcome, error) {
	return outcome{}, usagef("--file is needed, to say what to reason over")
}

// runDestination returns nil if there is no --output.
func runDestination(c *cli.Context) (*destination, error) {
	switch {
	case !c.IsSet("output"):
		return nil, nil
	case c.String("output") == "-":
		return nil, usagef("the answer needs standard output for itself; name a file for --output")
	}
	return newDestination(c, c.String("output"), "output-format")
}

// writeOutcome writes the knowledge base as the task leaves it. Half a result would pass for a whole one, so it is not written.
func writeOutcome(out *destination, o outcome) (warnings []string, err error) {
	if statusOfResult(o.result) != statusDone {
		warnings = []string{out.path + " is not written, since the answer is " + o.result.Answer}
		warn(warnings)
		return warnings, nil
	}
	base := o.versions.old
	for _, step := range o.result.Steps {
		base = base.Apply(step.Change)
	}
	return out.write(base.Apply(kb.Change{Added: unstated(o.result.Inferred, base)}))
}

// unstated drops the conclusions that the base states, which it may do with annotations or in an import.
func unstated(conclusions []kb.Term, base *kb.Base) []kb.Term {
	stated := kb.NewBase(base.Axioms(kb.AllBoxes)...)
	return slices.DeleteFunc(slices.Clone(conclusions), stated.Has)
}
