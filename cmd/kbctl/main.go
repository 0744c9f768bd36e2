// Kbctl is version control that understands what an ontology means.
//
// Each verb has a file in one of the packages under internal, with a function that returns its cli.Command, and a line
// in [newApp]. A command's ArgsUsage, such as "IN [OUT]" or "FILE...", also fixes how many arguments it accepts, and its
// UsageText holds examples, one a line. Its action reads flags, global ones too, from the cli.Context, calls the packages
// below, prints through package terminal, and returns an error or a [render.Status].
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/editing"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/gating"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/history"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/hosting"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/reasoning"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/releasing"
	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/heap"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func main() {
	heap.TuneCollector()
	os.Exit(int(execute(newApp(kbctl.Plugins()), os.Args[1:])))
}

func newApp(all []plugins.Plugin) *cli.App {
	return &cli.App{
		Name:      "kbctl",
		Usage:     "version control that understands what an ontology means",
		UsageText: "kbctl commit zoo.kb -m 'First version'\nkbctl run owl classify\nkbctl help run owl",
		Flags:     verb.GlobalFlags(),
		Commands: []*cli.Command{
			editing.CommitCommand(),
			gating.CheckCommand(all),
			editing.CheckoutCommand(),
			editing.UpdateCommand(),
			editing.ExportCommand(),
			releasing.ReleaseCommand(),
			reasoning.RunCommand(all),
			editing.StatusCommand(),
			history.LogCommand(),
			history.ShowCommand(),
			history.DiffCommand(),
			history.BlameCommand(),
			history.BranchCommand(),
			history.TagCommand(),
			editing.MergeCommand(),
			editing.RevertCommand(),
			editing.GitCommand(),
			gating.ReviewCommand(),
			gating.PolicyCommand(),
			hosting.UserCommand(),
			history.SQLCommand(),
			history.QueryCommand(),
			reasoning.JobsCommand(),
			reasoning.WorkerCommand(),
			hosting.ServeCommand(),
			editing.ConvertCommand(),
			reasoning.PluginsCommand(all),
			hosting.VerifyCommand(),
			hosting.DumpCommand(),
			hosting.RestoreCommand(),
			hosting.DBCommand(),
			completionCommand(),
		},
		Metadata: map[string]any{verb.PluginsKey: all},
		// A file name may have a comma in it.
		DisableSliceFlagSeparator: true,
	}
}

// execute carries out one command line, and reports whatever goes wrong.
func execute(app *cli.App, args []string) render.Status {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the program at once
	// A reader that leaves early, such as head, must not end the work or change its status.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	app, line := withOutsidePlugins(ctx, app, args)
	err := dispatch(ctx, app, line)
	if failure := terminal.Finish(); failure != nil {
		err = failure
	}
	return verb.Conclude(err, line)
}

func dispatch(ctx context.Context, app *cli.App, line *verb.Line) (err error) {
	defer func() {
		// Left alone, a panic would exit with the status of wrong usage.
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v\n%s", r, debug.Stack())
		}
	}()
	switch {
	case line.Err != nil:
		return line.Err
	case line.IsOn("help"):
		verb.PrintHelp(terminal.Stdout, line.Path)
		return nil
	case line.IsOn("version"):
		return printVersion(line.IsOn("json"))
	}
	arranged, err := line.Arrange()
	if err != nil {
		return err
	}
	cancel := func() {}
	defer func() { cancel() }()
	app.Before = func(c *cli.Context) error {
		if limit := verb.TimeoutOf(c); limit > 0 {
			c.Context, cancel = context.WithTimeout(c.Context, limit)
		}
		return nil
	}
	leaveUsageToUs(app, line.Path)
	return app.RunContext(ctx, arranged)
}

// leaveUsageToUs stops urfave/cli from printing help and errors, and from exiting.
func leaveUsageToUs(app *cli.App, path []*cli.Command) {
	app.HideHelp = true
	app.ExitErrHandler = func(*cli.Context, error) {}
	app.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return verb.BadFlagValue(err) }
	for _, command := range path {
		command.HideHelp, command.OnUsageError = true, app.OnUsageError
	}
}
