// Package reasoning has the commands that run the tasks of plugins, at once or through workers.
package reasoning

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func RunCommand(all []plugins.Plugin) *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "ask a reasoner a question or make an edit, and record the run",
		ArgsUsage: "PLUGIN TASK [ARG...]",
		UsageText: "kbctl run owl entails 'Sparrow SubClassOf Bird'\nkbctl run owl classify --rev 1..main\n" +
			"kbctl run owl classify --file zoo.kb --output inferred.ofn",
		Flags: slices.Concat([]cli.Flag{
			verb.RevisionFlag("ask this `REVISION`, or each from A to B of A..B"),
			&cli.BoolFlag{Name: "dry-run", Usage: "show what the task would change, and record nothing"},
			&cli.StringFlag{Name: "allow-change", Usage: "land the task's changes though the gate objects, and record this `REASON`"},
			&cli.StringFlag{Name: "message", Aliases: []string{"m"}, Usage: "say in this `TEXT` why an edit is made"},
			&cli.StringSliceFlag{Name: "only", Usage: "with --allow-change, override this `KIND` of change alone in an edit; may be repeated"},
			&cli.BoolFlag{Name: "request", Usage: "if the gate refuses an edit, keep it for a maintainer to review"},
			&cli.StringFlag{Name: "prefer", Usage: "settle the conflicts of an edit that waits for this `SIDE`: current or incoming"},
			&cli.BoolFlag{Name: "queue", Usage: "leave the run to a worker, and print the number of its job"},
			&cli.BoolFlag{Name: "fresh", Usage: "run the task even if the record has its answer"},
			&cli.StringSliceFlag{Name: "file", KeepSpace: true, Usage: "reason over this `FILE`, with no database; may be repeated"},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the knowledge base, with the task's changes and conclusions, to this `FILE`"},
		}, verb.WritingFlags("output-format"), verb.ReadingFlags()),
		Subcommands: render.Each(all, pluginCommand),
	}
}

func run(c *cli.Context, options kbctl.RunOptions, question *ask.Question) error {
	out, err := runDestination(c)
	if err != nil {
		return err
	}
	reading, err := verb.ReadOptionsOf(c)
	if err != nil {
		return err
	}
	options.KB, options.Branch, options.Revision, options.Reading = c.String("kb"), c.String("branch"), c.String("rev"), kbctl.ReadOptions(reading)
	options.Fields, options.Fresh, options.DryRun, options.Keep = c.Bool("json"), c.Bool("fresh"), c.Bool("dry-run"), out != nil
	options.AllowChange = strings.TrimSpace(c.String("allow-change"))
	if question.Task.Edits {
		if _, err := verb.LandingOptions(c); err != nil {
			return err
		}
	}
	options.Message, options.Only, options.Request, options.Prefer = c.String("message"), c.StringSlice("only"), c.Bool("request"), c.String("prefer")
	files := reading.NewReader(terminal.WarnOf, terminal.Progress)
	inquiry := repo.Inquiry{
		Plugin: options.Plugin, Question: question, ForJSON: options.Fields, Fresh: options.Fresh, DryRun: options.DryRun,
		Read: files.Read, Origin: files.Origin, AllowChange: options.AllowChange,
	}
	var reply *kbctl.Reply
	switch {
	case c.Bool("queue"):
		return queueRun(c, inquiry)
	case c.IsSet("file") && c.IsSet("rev"):
		return verb.Usagef("--file and --rev contradict each other")
	case c.IsSet("file"):
		reply, err = verb.ConfigOf(c).RunOnFiles(c.Context, c.StringSlice("file"), options)
	case strings.Contains(c.String("rev"), ".."):
		if err := question.Open(c.Context, files.Open); err != nil {
			return err
		}
		return runOnRange(c, inquiry)
	default:
		err = verb.WithClient(func(c *cli.Context, client *kbctl.Client) (err error) {
			reply, err = client.Run(c.Context, options)
			return err
		})(c)
	}
	if errors.Is(err, context.DeadlineExceeded) { // before there was a connection
		return verb.PrintShown(c, render.Reply{Finding: repo.OutOfTime()})
	}
	if err == nil && out != nil {
		err = writeResult(out, reply)
	}
	if err != nil {
		return err
	}
	return verb.PrintReply(c, reply, reply.Raw, reply.Report)
}

// runDestination returns nil if there is no --output.
func runDestination(c *cli.Context) (*verb.Destination, error) {
	switch {
	case !c.IsSet("output"):
		return nil, nil
	case c.String("output") == "-":
		return nil, verb.Usagef("the answer needs standard output for itself; name a file for --output")
	case c.Bool("dry-run"):
		return nil, verb.Usagef("--dry-run and --output contradict each other")
	}
	return verb.NewDestination(c, c.String("output"), "output-format")
}

// writeResult writes the knowledge base as the task leaves it. Half a result would pass for a whole one, so it is not written.
func writeResult(out *verb.Destination, reply *kbctl.Reply) error {
	if reply.Base == nil {
		reply.Warnings = append(reply.Warnings, out.Path+" is not written, since the answer is "+reply.Answer)
		terminal.WarnOf(reply.Warnings[len(reply.Warnings)-1])
		return nil
	}
	warnings, err := out.Write(reply.Base)
	reply.Warnings = append(reply.Warnings, warnings...)
	return err
}
