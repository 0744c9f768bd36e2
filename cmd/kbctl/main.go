// Kbctl is version control that understands what an ontology means.
//
// Each verb has a file with a function that returns its cli.Command, and a line in [newApp].
// A command's ArgsUsage, such as "IN [OUT]" or "FILE...", also fixes how many arguments it accepts,
// and its UsageText holds examples, one a line. Its action reads flags, global ones too, from the
// cli.Context, calls the packages below, prints to [stdout] or with [printJSON], and returns an error or a [status].
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/plugins"
)

func main() {
	tuneCollector()
	os.Exit(int(execute(newApp(builtinPlugins()), os.Args[1:])))
}

func newApp(all []plugins.Plugin) *cli.App {
	return &cli.App{
		Name:      "kbctl",
		Usage:     "version control that understands what an ontology means",
		UsageText: "kbctl commit zoo.kb -m 'First version'\nkbctl run owl classify\nkbctl help run owl",
		Flags:     globalFlags(),
		Commands: []*cli.Command{
			commitCommand(),
			checkCommand(all),
			checkoutCommand(),
			updateCommand(),
			exportCommand(),
			runCommand(all),
			statusCommand(),
			logCommand(),
			showCommand(),
			diffCommand(),
			blameCommand(),
			branchCommand(),
			tagCommand(),
			mergeCommand(),
			revertCommand(),
			gitCommand(),
			reviewCommand(),
			policyCommand(),
			userCommand(),
			sqlCommand(),
			jobsCommand(),
			workerCommand(),
			serveCommand(),
			convertCommand(),
			pluginsCommand(all),
			verifyCommand(),
			dumpCommand(),
			restoreCommand(),
			dbCommand(),
			completionCommand(),
		},
		Metadata: map[string]any{pluginsKey: all},
		// A file name may have a comma in it.
		DisableSliceFlagSeparator: true,
	}
}

// execute carries out one command line, and reports whatever goes wrong.
func execute(app *cli.App, args []string) status {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the program at once
	// A reader that leaves early, such as head, must not end the work or change its status.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	app, line := withOutsidePlugins(ctx, app, args)
	err := dispatch(ctx, app, line)
	screen.clearProgress()
	if failure := screen.failure(); failure != nil {
		err = failure
	}
	return conclude(err, line)
}

func dispatch(ctx context.Context, app *cli.App, line *commandLine) (err error) {
	defer func() {
		// Left alone, a panic would exit with the status of wrong usage.
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v\n%s", r, debug.Stack())
		}
	}()
	switch {
	case line.err != nil:
		return line.err
	case line.isOn("help"):
		printHelp(stdout, line.path)
		return nil
	case line.isOn("version"):
		return printVersion(line.isOn("json"))
	}
	arranged, err := line.arrange()
	if err != nil {
		return err
	}
	cancel := func() {}
	defer func() { cancel() }()
	app.Before = func(c *cli.Context) error {
		if limit := timeoutOf(c); limit > 0 {
			c.Context, cancel = context.WithTimeout(c.Context, limit)
		}
		return nil
	}
	leaveUsageToUs(app, line.path)
	return app.RunContext(ctx, arranged)
}

// leaveUsageToUs stops urfave/cli from printing help and errors, and from exiting.
func leaveUsageToUs(app *cli.App, path []*cli.Command) {
	app.HideHelp = true
	app.ExitErrHandler = func(*cli.Context, error) {}
	app.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return badFlagValue(err) }
	for _, command := range path {
		command.HideHelp, command.OnUsageError = true, app.OnUsageError
	}
}
