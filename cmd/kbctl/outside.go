package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/outside"
	"github.com/kbctl/kbctl/plugins"
)

// withOutsidePlugins parses a command line, with the plugins on PATH if it may concern them.
// Finding those takes a while, so a command that does not list plugins or name an unknown one is spared it.
func withOutsidePlugins(ctx context.Context, app *cli.App, args []string) (*cli.App, *commandLine) {
	line := parseLine(app, args)
	if len(line.path) != 2 || !slices.Contains([]string{"run", "plugins", "worker", "policy"}, line.command().Name) {
		return app, line
	}
	all := slices.Clone(app.Metadata[pluginsKey].([]plugins.Plugin))
	names := slices.DeleteFunc(outside.Names(), func(name string) bool {
		return slices.ContainsFunc(all, func(builtin plugins.Plugin) bool { return builtin.Name() == name })
	})
	isNamed := len(line.arguments) > 0 && slices.Contains(names, line.arguments[0])
	if isNamed {
		names = line.arguments[:1]
	}
	for _, name := range names {
		switch plugin, err := outside.Load(ctx, name); {
		case err == nil:
			all = append(all, plugin)
		case isNamed:
			line.err = err
			return app, line
		default:
			fmt.Fprintln(stderr, "warning:", err)
		}
	}
	app = newApp(all)
	return app, parseLine(app, args)
}
